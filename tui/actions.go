package tui

import (
	"example.org/optstep/internal/debugger"
	"example.org/optstep/internal/screen"
	"example.org/optstep/tui/internal/panel"
)

// withoutArgument makes a command from an action that takes no argument.
func withoutArgument(act func()) func(*debugger.Debugger, string) debugger.Result {
	return func(*debugger.Debugger, string) debugger.Result {
		act()
		return debugger.Result{}
	}
}

// withArgument makes a command from an action that takes the rest of the line.
func withArgument(act func(string) error) func(*debugger.Debugger, string) debugger.Result {
	return func(_ *debugger.Debugger, text string) debugger.Result { return debugger.Result{Err: act(text)} }
}

// screenCommands are the commands that need a screen.
func (a *app) screenCommands() debugger.Commands {
	return debugger.Commands{
		{Name: "plot", Usage: "[EXPR]", Help: "plot EXPR in place of the error", Run: withArgument(a.plotExpression), Words: (*debugger.Debugger).ValueNames},
		{Name: "scale", Usage: "[linear | log | loglog]", Help: "set the lower plot's axes", Run: withArgument(a.setScale), Words: scaleNames},
		{Name: "explain", Usage: "[METHOD]", Help: "describe the method", Run: withArgument(a.explain), Words: func(d *debugger.Debugger) []string { return d.Methods().Names() }},
		{
			Name: "plane", Usage: "VAR VAR", Help: "choose the two variables to plot",
			Run:   withArgument(a.choosePlane),
			Words: func(d *debugger.Debugger) []string { return d.Problem().Variables },
		},
		{
			Name: "edit", Usage: "[FILE]", Help: "edit a method file, as the key i does",
			Run:   withArgument(a.editFile),
			Words: (*debugger.Debugger).OtherMethodFiles,
		},
		{Name: "predict", Help: "guess each step first (on or off)", Run: withoutArgument(a.togglePrediction)},
		{Name: "help", Alias: "h", Help: "the same as the key ?", Run: withoutArgument(a.openHelp)},
		{Name: "quit", Alias: "q", Help: "the same as the key q", Run: withoutArgument(a.quit)},
	}
}

func (a *app) quit() {
	if name := a.debugger.Unsaved(); name != "" && !a.warned {
		a.warned, a.notice = true, screen.Warning.In(name+" has unsaved edits: i returns to them, and q again quits.")
		return
	}
	a.quitting = true
	if a.debugger.Exporting() {
		a.inform("Finishing the export first; ctrl+c quits at once.")
	}
}

func (a *app) escape() {
	if a.debugger.Job() != nil {
		a.abandon(errEscape)
	} else if !a.closeWideViews() {
		a.layout = layout{}
	}
}

func (a *app) toggleTable() { a.showTable, a.table = !a.showTable, panel.Table{} }

func (a *app) scrollTable(pages int) {
	const otherRows = 10 // of the screen, beside the table's own
	if run := a.debugger.Focused().Run(); run != nil {
		a.showTable = true
		a.table.Scroll(run, pages*max(1, a.size.H-otherRows))
	}
}
