package tui

import "example.org/optstep/internal/debugger"

func keyTable() []task {
	return []task{
		{"Step", steppingKeys(), "goto start speed"},
		{"Choose the problem and the method", choosingKeys(), "example method explain edit reload"},
		{"Look", lookingKeys(), "print watch unwatch plot scale plane"},
		{"Debug", debuggingKeys(), "break delete set then undo"},
		{"Compare", comparingKeys(), "split fork diff by"},
		{"In a lab", labKeys(), "answer predict hand present say"},
		{"Keep your work, and leave", leavingKeys(), "save open export"},
	}
}

func one(name, help string, act func(*app)) binding { return bind([]string{name}, name, help, act) }

func steppingKeys() []binding {
	return []binding{
		bind([]string{" ", "n", "right"}, "space n →", "one iteration forward", (*app).next).
			hint("space", "step", at{single: 1, split: 1, inTable: 1}).hint("space", "finish iteration", at{inCode: 3}),
		bind([]string{"p", "left"}, "← p", "one iteration back", does((*debugger.Debugger).Back)).
			hint("←", "back", at{single: 2, split: 2, inTable: 2, ended: 1}),
		bind([]string{"s", "down"}, "s ↓", "one line forward", does((*debugger.Debugger).NextLine)).
			hint("s", "into", at{single: 3, split: 9}).hint("s ↓", "next line", at{inCode: 1}),
		one("r", "restart, without edits", does((*debugger.Debugger).Restart)).
			hint("r", "restart", at{single: 12, ended: 2}),
		one("c", "continue to a breakpoint", does((*debugger.Debugger).Continue)).
			hint("c", "run", at{single: 4, split: 3, inTable: 5}).hint("c", "continue", at{inCode: 5}),
		one("esc", "stop running; close a view", (*app).escape).keepingJob().
			hint("esc", "stop", at{running: 1, autoplay: 1}),
		one("a", "autoplay", does((*debugger.Debugger).ToggleAutoplay)).keepingJob(),
		one("<", "autoplay slower", func(a *app) { a.show(a.debugger.ScaleSpeed(0.5)) }).keepingJob().
			hint("<", "slower", at{autoplay: 2}),
		one(">", "autoplay faster", func(a *app) { a.show(a.debugger.ScaleSpeed(2)) }).keepingJob().
			hint(">", "faster", at{autoplay: 3}),
		one("S", "pick another start", (*app).pickStart),
	}
}

func choosingKeys() []binding {
	return []binding{
		one("e", "type your own function", (*app).openEditor).
			hint("e", "edit", at{single: 5, ended: 3}),
		one("m", "change this pane's method", func(a *app) { a.pickMethod("Change the method", a.debugger.ChangeMethod) }).
			hint("m", "method", at{single: 6, split: 12, ended: 4}),
		one("o", "open another problem", (*app).pickProblem).
			hint("o", "open", at{single: 7, ended: 5}),
		one("i", "write a method of your own", func(a *app) { a.show(debugger.Result{Err: a.editFile("")}) }).
			hint("i", "edit code", at{inCode: 7}),
	}
}

func lookingKeys() []binding {
	return []binding{
		one("f", "next view: f, f′, ...", (*app).nextView).keepingJob().
			hint("f", "view", at{single: 10}),
		one("z", "this pane alone, in full", func(a *app) { a.maximised = !a.maximised }).keepingJob().
			toggleHint("z", "full", "all", func(a *app) bool { return a.maximised }, at{split: 6, single: 13}),
		one("B", "the basins of the solutions", (*app).toggleBasins).keepingJob().
			hint("B", "basins", at{single: 14, ended: 9}),
		one("F", "flow lines", (*app).nextFlow).keepingJob(),
		one("g", "plot the error in x or f", func(a *app) { a.errors.Toggle() }).keepingJob(),
		one("P", "next pair of variables", (*app).nextPlane).keepingJob(),
		one("t", "the table of iterations", (*app).toggleTable).keepingJob().
			hint("t", "table", at{single: 11, ended: 6}).hint("t", "plots", at{inTable: 4}),
		one("pgup", "scroll the table back", func(a *app) { a.scrollTable(1) }).keepingJob().
			hint("pgup pgdown", "scroll", at{inTable: 3}),
		one("pgdown", "scroll it forward", func(a *app) { a.scrollTable(-1) }).keepingJob(),
		bind([]string{"+", "="}, "+", "zoom in", func(a *app) { a.zoom(0.5) }).keepingJob(),
		one("-", "zoom out", func(a *app) { a.zoom(2) }).keepingJob(),
		one("0", "follow the steps again", func(a *app) { a.zoom(0) }).keepingJob(),
		bind([]string{"shift+left"}, "shift+←", "pan, with any arrow", pan(-1, 0)).keepingJob(),
		one("shift+right", "", pan(1, 0)).keepingJob(),
		one("shift+up", "", pan(0, 1)).keepingJob(),
		one("shift+down", "", pan(0, -1)).keepingJob(),
		one("M", "the mouse, on or off", (*app).toggleMouse).keepingJob(),
	}
}

func debuggingKeys() []binding {
	return []binding{
		one("b", "breakpoint on this line", does((*debugger.Debugger).ToggleBreakpoint)).
			hint("b", "break", at{inCode: 4}),
		bind([]string{"up"}, "↑", "one line back", does((*debugger.Debugger).BackLine)).
			hint("↑", "back", at{inCode: 2}),
		one("C", "continue backwards", does((*debugger.Debugger).Rewind)),
		one(":", "a command", (*app).openPrompt).
			hint(":", "command", at{single: 9, split: 13, ended: 7, inCode: 6}),
	}
}

func comparingKeys() []binding {
	return []binding{
		one("v", "split: add a method", func(a *app) { a.pickMethod("Add a method", a.debugger.Split) }).
			hint("v", "split", at{single: 8, split: 10, ended: 8}),
		one("x", "close this pane", does((*debugger.Debugger).Close)).
			hint("x", "close", at{split: 11}),
		one("tab", "next pane", func(a *app) { a.debugger.MoveFocus(1) }).
			hint("tab", "pane", at{split: 4}),
		one("shift+tab", "previous pane", func(a *app) { a.debugger.MoveFocus(-1) }),
		one("O", "overlay them on one plot", (*app).toggleOverlay).keepingJob().
			toggleHint("O", "overlay", "panes", func(a *app) bool { return a.overlaid }, at{split: 5}),
		one("L", "lock or unlock the panes", does((*debugger.Debugger).ToggleLock)).
			toggleHint("L", "unlock", "lock", func(a *app) bool { return a.debugger.Exercise().Unlocked }, at{split: 7}),
		one("E", "step by evaluations", does((*debugger.Debugger).ToggleLevel)).
			toggleHint("E", "by evaluations", "by iterations", func(a *app) bool { return a.debugger.Exercise().ByEvals }, at{split: 8}),
	}
}

func labKeys() []binding {
	return []binding{
		one("A", "the exercise's questions", (*app).openQuestions),
		one("N", "read its whole note", (*app).readNote).keepingJob(),
		one("J", "join the presentation", (*app).followPresentation),
		one("T", "teacher: the class", (*app).showClass).keepingJob(),
	}
}

func leavingKeys() []binding {
	return []binding{
		one("?", "this help", (*app).openHelp).keepingJob().
			hint("?", "help", at{everywhere: 1}),
		bind([]string{"q"}, "q ctrl+c", "quit", (*app).quit).keepingJob().
			hint("q", "quit", at{everywhere: 2}),
		bind(nil, "ctrl+z", "suspend", nil),
		bind(nil, "ctrl+l", "draw the screen afresh", nil),
	}
}
