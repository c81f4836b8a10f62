package tui

import (
	"errors"
	"math"
	"strconv"

	"example.org/optstep/internal/debugger"
	"example.org/optstep/stepper"
	"example.org/optstep/tui/internal/dialog"
	"example.org/optstep/tui/internal/panel"
	"example.org/optstep/tui/internal/scene"
)

var errNoPlane = errors.New("this view does not show the variables: press f for one that does, or type :start X")

// startText formats the point at a cell, rounded to the plot's resolution.
func (a *app) startText(plot *panel.Plot, column, row int) (string, error) {
	run := a.debugger.Focused().Run()
	at, inside := plot.Locate(column, row)
	if run == nil || !inside || plot.Point(run, at) == nil {
		return "", errNoPlane
	}
	next, _ := plot.Locate(column+1, row)
	round := func(v float64) float64 {
		digits := math.Floor(math.Log10(math.Abs(v))) - math.Floor(math.Log10((next.X-at.X)/2)) + 1
		if !(digits >= 1) {
			return 0
		}
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', int(min(digits, 17)), 64), 64)
		return rounded
	}
	return stepper.FormatList(plot.Point(run, scene.XY{X: round(at.X), Y: round(at.Y)})), nil
}

func (a *app) startAt(plot *panel.Plot, column, row int) {
	text, err := a.startText(plot, column, row)
	if err != nil {
		a.show(debugger.Result{Err: err})
		return
	}
	a.show(a.debugger.StartFrom(text))
}

// crosshair begins on the iterate of the plot that has the focus.
func (a *app) crosshair() (*dialog.Crosshair, error) {
	plot := a.plotOf(a.debugger.Focused())
	if a.overlaid {
		plot = &a.overlay
	}
	column, row := plot.Cell(plot.Focus())
	if _, err := a.startText(plot, column, row); err != nil {
		return nil, err
	}
	return &dialog.Crosshair{
		Column: column, Row: row,
		Describe: func(column, row int) (string, bool) {
			text, err := a.startText(plot, column, row)
			return text, err == nil
		},
		Take: func(column, row int) { a.startAt(plot, column, row) },
	}, nil
}

// pickStart does with the keys what a click does.
func (a *app) pickStart() {
	if c, err := a.crosshair(); err != nil {
		a.show(debugger.Result{Err: err})
	} else {
		a.dialog = c
	}
}
