package tui

import "example.org/optstep/internal/debugger"

func keyTable() []task {
	return []task{
		{"Step", steppingKeys(), "goto start speed"},
		{"Choose the problem and the method", choosingKeys(), "example method explain edit reload"},
		{"View", lookingKeys(), "print watch unwatch plot scale plane"},
		{"Debug", debuggingKeys(), "break delete set then undo"},
		{"Compare", comparingKeys(), "split fork diff by"},
		{"In a lab", labKeys(), "answer predict hand present say"},
		{"Keep your work, and leave", leavingKeys(), "save open export"},
	}
}

func bindKey(name, help string, act func(*app)) binding { return bind([]string{name}, name, help, act) }

func steppingKeys() []binding {
	return []binding{
		bind([]string{" ", "n", "right"}, "space n →", "one iteration forward", (*app).next).
			hint("space", "step", places{single: 1, split: 1, inTable: 1}).hint("space", "finish iteration", places{inCode: 3}),
		bind([]string{"p", "left"}, "← p", "one iteration back", debuggerAction((*debugger.Debugger).Back)).
			hint("←", "back", places{single: 2, split: 2, inTable: 2, ended: 1}),
		bind([]string{"s", "down"}, "s ↓", "one line forward", debuggerAction((*debugger.Debugger).NextLine)).
			hint("s", "into", places{single: 3, split: 9, ownFile: 1}).hint("s ↓", "next line", places{inCode: 1}),
		bindKey("r", "restart, without edits", debuggerAction((*debugger.Debugger).Restart)).
			hint("r", "restart", places{single: 12, ended: 2}),
		bindKey("c", "continue to a breakpoint", debuggerAction((*debugger.Debugger).Continue)).
			hint("c", "run", places{single: 4, split: 3, inTable: 5}).hint("c", "continue", places{inCode: 5}),
		bindKey("esc", "stop running; close a view", (*app).escape).keepingJob().
			hint("esc", "stop", places{running: 1, autoplay: 1}),
		bindKey("a", "autoplay", debuggerAction((*debugger.Debugger).ToggleAutoplay)).keepingJob(),
		bindKey("<", "autoplay slower", func(a *app) { a.show(a.debugger.ScaleSpeed(0.5)) }).keepingJob().
			hint("<", "slower", places{autoplay: 2}),
		bindKey(">", "autoplay faster", func(a *app) { a.show(a.debugger.ScaleSpeed(2)) }).keepingJob().
			hint(">", "faster", places{autoplay: 3}),
		bindKey("S", "pick another start", (*app).pickStart),
	}
}

func choosingKeys() []binding {
	return []binding{
		bindKey("e", "type your own function", (*app).openEditor).
			hint("e", "edit", places{single: 5, ended: 3}),
		bindKey("m", "change this pane's method", func(a *app) { a.pickMethod("Change the method", a.debugger.ChangeMethod) }).
			hint("m", "method", places{single: 6, split: 12, ended: 4}),
		bindKey("o", "open an example or exercise", (*app).pickProblem).
			hint("o", "open", places{single: 7, ended: 5}),
		bindKey(editCodeKey, "write a method of your own", func(a *app) { a.show(debugger.Result{Err: a.editFile("")}) }).
			hint(editCodeKey, "edit code", places{inCode: 7, ownFile: 2}),
	}
}

func lookingKeys() []binding {
	return []binding{
		bindKey("f", "next view: f, f′, ...", (*app).nextView).keepingJob().
			hint("f", "view", places{single: 10}),
		bindKey("z", "maximise this pane", func(a *app) { a.maximised = !a.maximised }).keepingJob().
			toggleHint("z", "full", "all", func(a *app) bool { return a.maximised }, places{split: 6, single: 13}),
		bindKey("B", "the basins of the solutions", (*app).toggleBasins).keepingJob().
			hint("B", "basins", places{single: 14, ended: 9}),
		bindKey("F", "flow lines", (*app).nextFlow).keepingJob(),
		bindKey("g", "plot the error in x or f", func(a *app) { a.errors.Toggle() }).keepingJob(),
		bindKey("P", "next pair of variables", (*app).nextPlane).keepingJob(),
		bindKey("t", "the table of iterations", (*app).toggleTable).keepingJob().
			hint("t", "table", places{single: 11, ended: 6}).hint("t", "plots", places{inTable: 4}),
		bindKey("pgup", "scroll the table back", func(a *app) { a.scrollTable(1) }).keepingJob().
			hint("pgup pgdown", "scroll", places{inTable: 3}),
		bindKey("pgdown", "scroll the table forward", func(a *app) { a.scrollTable(-1) }).keepingJob(),
		bind([]string{"+", "="}, "+", "zoom in", func(a *app) { a.zoom(0.5) }).keepingJob(),
		bindKey("-", "zoom out", func(a *app) { a.zoom(2) }).keepingJob(),
		bindKey("0", "reset zoom and pan", func(a *app) { a.zoom(0) }).keepingJob(),
		bind([]string{"shift+left"}, "shift+←", "pan, with any arrow", pan(-1, 0)).keepingJob(),
		bindKey("shift+right", "", pan(1, 0)).keepingJob(),
		bindKey("shift+up", "", pan(0, 1)).keepingJob(),
		bindKey("shift+down", "", pan(0, -1)).keepingJob(),
		bindKey("M", "the mouse, on or off", (*app).toggleMouse).keepingJob(),
	}
}

func debuggingKeys() []binding {
	return []binding{
		bindKey("b", "breakpoint on this line", debuggerAction((*debugger.Debugger).ToggleBreakpoint)).
			hint("b", "break", places{inCode: 4}),
		bind([]string{"up"}, "↑", "one line back", debuggerAction((*debugger.Debugger).BackLine)).
			hint("↑", "back", places{inCode: 2}),
		bindKey("C", "continue backwards", debuggerAction((*debugger.Debugger).Rewind)),
		bindKey(":", "a command", (*app).openPrompt).
			hint(":", "command", places{single: 9, split: 13, ended: 7, inCode: 6}),
	}
}

func comparingKeys() []binding {
	return []binding{
		bindKey("v", "split: add a method", func(a *app) { a.pickMethod("Add a method", a.debugger.Split) }).
			hint("v", "split", places{single: 8, split: 10, ended: 8}),
		bindKey("x", "close this pane", debuggerAction((*debugger.Debugger).Close)).
			hint("x", "close", places{split: 11}),
		bindKey("tab", "next pane", func(a *app) { a.debugger.MoveFocus(1) }).
			hint("tab", "pane", places{split: 4}),
		bindKey("shift+tab", "previous pane", func(a *app) { a.debugger.MoveFocus(-1) }),
		bindKey("O", "overlay the runs on one plot", (*app).toggleOverlay).keepingJob().
			toggleHint("O", "overlay", "panes", func(a *app) bool { return a.overlaid }, places{split: 5}),
		bindKey("L", "lock or unlock the panes", debuggerAction((*debugger.Debugger).ToggleLock)).
			toggleHint("L", "unlock", "lock", func(a *app) bool { return a.debugger.Exercise().Unlocked }, places{split: 7}),
		bindKey("E", "step by evaluations", debuggerAction((*debugger.Debugger).ToggleByEvals)).
			toggleHint("E", "by evaluations", "by iterations", func(a *app) bool { return a.debugger.Exercise().ByEvals }, places{split: 8}),
	}
}

func labKeys() []binding {
	return []binding{
		bindKey("A", "the exercise's questions", (*app).openQuestions),
		bindKey("N", "the exercise's full note", (*app).readNote).keepingJob(),
		bindKey("J", "join the presentation", (*app).followPresentation),
		bindKey("T", "teacher: the class", (*app).showClass).keepingJob(),
	}
}

func leavingKeys() []binding {
	return []binding{
		bindKey("?", "this help", (*app).openHelp).keepingJob().
			hint("?", "help", places{everywhere: 1}),
		bind([]string{"q"}, "q ctrl+c", "quit", (*app).quit).keepingJob().
			hint("q", "quit", places{everywhere: 2}),
		bind(nil, "ctrl+z", "suspend", nil),
		bind(nil, "ctrl+l", "redraw the screen", nil),
	}
}
