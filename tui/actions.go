package tui

import (
	"errors"
	"slices"
	"strings"

	"example.org/optstep/functions"
	"example.org/optstep/internal/debugger"
	"example.org/optstep/tui/internal/panel"
	"example.org/optstep/tui/internal/scene"
	"example.org/optstep/tui/internal/screen"
)

// screenCommands are those that the debugger's core has no part in.
func (a *app) screenCommands() debugger.Commands {
	asKey := func(act func()) func(*debugger.Debugger, string) debugger.Result {
		return func(*debugger.Debugger, string) debugger.Result {
			act()
			return debugger.Result{}
		}
	}
	return debugger.Commands{
		{
			Name: "plane", Usage: "VAR VAR", Help: "the two variables to plot",
			Run: func(_ *debugger.Debugger, text string) debugger.Result {
				return debugger.Result{Err: a.choosePlane(text)}
			},
			Words: func(d *debugger.Debugger) []string { return d.Problem().Variables },
		},
		{
			Name: "edit", Usage: "[FILE]", Help: "write a method file, as i",
			Run:   func(_ *debugger.Debugger, name string) debugger.Result { return debugger.Result{Err: a.editFile(name)} },
			Words: (*debugger.Debugger).OtherMethodFiles,
		},
		{Name: "help", Alias: "h", Help: "as ?", Run: asKey(a.openHelp)},
		{Name: "quit", Alias: "q", Help: "as q", Run: asKey(a.quit)},
	}
}

func (a *app) quit() {
	if name := a.debugger.Unsaved(); name != "" && !a.warned {
		a.warned, a.notice = true, screen.Warning.In(name+" has edits that do not run yet: i returns to them, and q again quits.")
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
	} else {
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

func (a *app) nextView() {
	focused := a.debugger.Focused()
	if focused.Run() == nil {
		return
	}
	mode := a.plotOf(focused).NextMode(focused.Run())
	for _, p := range a.debugger.Moving() {
		a.plotOf(p).Mode = mode
	}
}

func (a *app) zoom(factor float64) {
	for _, p := range a.debugger.Moving() {
		a.plotOf(p).Zoom(factor)
	}
}

func (a *app) nextPlane() {
	n, plane := a.debugger.Problem().Dim(), a.plotOf(a.debugger.Focused()).Plane
	i, j := plane[0], max(plane[1], plane[0]+1)+1
	if j >= n && n > 1 {
		i = (i + 1) % (n - 1)
		j = i + 1
	}
	a.show(debugger.Result{Err: a.showPlane([2]int{i, j})})
}

func (a *app) choosePlane(text string) error {
	names, variables := strings.Fields(strings.ReplaceAll(text, ",", " ")), a.debugger.Problem().Variables
	if len(names) != 2 || names[0] == names[1] {
		return errors.New("plane takes two different variables, as in: plane x1 x3")
	}
	var plane [2]int
	for i, name := range names {
		plane[i] = slices.Index(variables, name)
		if plane[i] < 0 {
			return &functions.NameError{Kind: "variable", Name: name, Known: variables}
		}
	}
	return a.showPlane(plane)
}

func (a *app) showPlane(plane [2]int) error {
	if a.debugger.Problem().Dim() < 2 {
		return errors.New("a plane needs two variables, and this problem has one")
	}
	for _, p := range a.debugger.Panes() {
		plot := a.plotOf(p)
		plot.Camera = scene.Camera{Mode: plot.Mode, Plane: plane}
	}
	return nil
}
