package tui

import (
	"math"

	tea "github.com/charmbracelet/bubbletea"

	"example.org/optstep/internal/screen"
	"example.org/optstep/tui/internal/dialog"
	"example.org/optstep/tui/internal/panel"
)

// mouse is the state of a click or a drag.
type mouse struct {
	on      bool
	held    *panel.Plot // where the button went down; nil while it is up
	x, y    int
	dragged bool
}

func (a *app) toggleMouse() {
	a.mouse = mouse{on: !a.mouse.on}
	if a.mouse.on {
		a.inform("The mouse is on: a click restarts from that point, the wheel zooms and a drag pans. M turns it off, so that text can be selected.")
	} else {
		a.inform("The mouse is off.")
	}
}

// plotAt finds the plot at a cell of the screen, and its pane's index, which is the focus for the overlay.
func (a *app) plotAt(column, row int) (plot *panel.Plot, pane int) {
	if _, inside := a.overlay.Locate(column, row); inside {
		return &a.overlay, a.debugger.Exercise().Focus
	}
	for i, p := range a.debugger.Panes() {
		if _, inside := a.plotOf(p).Locate(column, row); inside {
			return a.plotOf(p), i
		}
	}
	return nil, 0
}

func (a *app) handleMouse(event tea.MouseMsg) {
	m := &a.mouse
	plot, pane := a.plotAt(event.X, event.Y)
	prediction, predicting := a.dialog.(*dialog.Prediction)
	switch {
	case !m.on || a.class.shown || a.state().Viewing != nil:
	case predicting && event.Button == tea.MouseButtonLeft:
		prediction.PointAt(event.X, event.Y)
	case a.dialog != nil:
	case event.Action == tea.MouseActionMotion && m.held != nil:
		for _, moved := range a.affectedPlots() {
			moved.Drag(event.X-m.x, event.Y-m.y)
		}
		m.x, m.y, m.dragged = event.X, event.Y, m.dragged || event.X != m.x || event.Y != m.y
	case event.Action == tea.MouseActionRelease:
		if plot != nil && plot == m.held && !m.dragged {
			a.debugger.Stop()
			a.notice = screen.Span{}
			a.startAt(plot, event.X, event.Y)
		}
		m.held = nil
	case plot == nil || event.Action != tea.MouseActionPress:
	case event.Button == tea.MouseButtonLeft:
		*m = mouse{on: true, held: plot, x: event.X, y: event.Y}
		a.debugger.MoveFocus(pane - a.debugger.Exercise().Focus)
	default:
		at, _ := plot.Locate(event.X, event.Y)
		factor := math.Sqrt2
		if event.Button == tea.MouseButtonWheelUp {
			factor = 1 / factor
		}
		for _, moved := range a.affectedPlots() {
			moved.ZoomAt(factor, at)
		}
	}
}
