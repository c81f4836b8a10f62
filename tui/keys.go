package tui

import "slices"

// A binding is one row of the key table, which also feeds the help.
type binding struct {
	keys  []string // as Bubble Tea names them
	shown string
	help  string
	act   func(*model)
	looks bool // it only changes the view, so a running job goes on
}

func bindings() []binding {
	on := func(keys ...string) []string { return keys }
	return []binding{
		{on(" ", "n", "right"), "space n →", "one iteration forward", (*model).step, false},
		{on("p", "left"), "← p", "one iteration back", (*model).back, false},
		{on("s", "down"), "s ↓", "one line forward", (*model).stepLine, false},
		{on("up"), "↑", "one line back", (*model).backLine, false},
		{on("c"), "c", "continue to a breakpoint", (*model).runForward, false},
		{on("C"), "C", "continue backwards", (*model).runBack, false},
		{on("esc"), "esc", "stop running; close a view", (*model).escape, true},
		{on("a"), "a", "autoplay", (*model).toggleAutoplay, true},
		{on("<"), "<", "autoplay slower", func(m *model) { m.setSpeed(m.speed / 2) }, true},
		{on(">"), ">", "autoplay faster", func(m *model) { m.setSpeed(m.speed * 2) }, true},
		{on("r"), "r", "restart, without edits", (*model).restart, false},
		{on("b"), "b", "breakpoint on this line", func(m *model) { m.report(m.toggleBreakpoint()) }, false},
		{on("v"), "v", "split: add a method", func(m *model) { m.pickMethod("Add a method", (*model).split) }, false},
		{on("m"), "m", "change this pane's method", func(m *model) { m.pickMethod("Change the method", (*model).changeMethod) }, false},
		{on("x"), "x", "close this pane", func(m *model) { m.report(m.close()) }, false},
		{on("tab"), "tab", "next pane", func(m *model) { m.moveFocus(1) }, false},
		{on("shift+tab"), "shift+tab", "previous pane", func(m *model) { m.moveFocus(-1) }, false},
		{on("L"), "L", "lock or unlock the panes", (*model).toggleLock, false},
		{on("E"), "E", "step by evaluations", func(m *model) { m.stepBy(!m.exercise.ByEvals) }, false},
		{on("z"), "z", "this pane alone, in full", func(m *model) { m.maximised = !m.maximised }, true},
		{on("e"), "e", "edit the problem", (*model).editProblem, false},
		{on("o"), "o", "open another problem", (*model).pickProblem, false},
		{on("f"), "f", "next view: f, f′, ...", (*model).nextPlot, true},
		{on("g"), "g", "plot the error in x or f", func(m *model) { m.errorOfF = !m.errorOfF }, true},
		{on("P"), "P", "next pair of variables", (*model).nextPlane, true},
		{on("t"), "t", "the table of iterations", func(m *model) { m.showTable, m.tableOffset = !m.showTable, 0 }, true},
		{on("pgup"), "pgup", "scroll the table back", func(m *model) { m.scrollTable(1) }, true},
		{on("pgdown"), "pgdown", "scroll it forward", func(m *model) { m.scrollTable(-1) }, true},
		{on("+", "="), "+", "zoom in", func(m *model) { m.zoom(0.5) }, true},
		{on("-"), "-", "zoom out", func(m *model) { m.zoom(2) }, true},
		{on("0"), "0", "zoom automatically", func(m *model) { m.zoom(0) }, true},
		{on(":"), ":", "a command", (*model).openPrompt, false},
		{on("?"), "?", "this help", func(m *model) { m.dialog = &help{} }, true},
		{on("q"), "q ctrl+c", "quit", (*model).quit, true},
		{nil, "ctrl+z", "suspend", nil, true},
	}
}

func (m *model) runBinding(key string) {
	for _, b := range bindings() {
		if slices.Contains(b.keys, key) {
			if !b.looks {
				m.stopJob()
			}
			b.act(m)
		}
	}
}
