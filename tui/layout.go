package tui

import (
	"fmt"

	"example.org/optstep/internal/classroom/room"
	"example.org/optstep/internal/debugger"
	"example.org/optstep/internal/screen"
)

const (
	minWidth, minHeight = 60, 16
	maxWidth, maxHeight = 500, 200 // a larger terminal is not filled

	minMessageRows = 2

	// From this size on, the pseudo-code and the table are always shown.
	largeWidth, largeHeight = 110, 34
)

// layout is which panels are open.
type layout struct {
	showCode  bool // on a screen too small to show it always
	showTable bool
	maximised bool
	overlaid  bool
}

// follow opens the panels that show what a command did.
func (l *layout) follow(r debugger.Result) {
	if r.Unit != debugger.SameUnit {
		l.showCode = r.Unit == debugger.Line
		l.showTable = l.showTable && !l.showCode
	}
	if r.Added != nil {
		l.maximised = false
	}
}

func (a *app) blankFrame() screen.Area {
	return screen.New(min(a.size.W, maxWidth), min(a.size.H, maxHeight), a.theme)
}

// draw draws the user's own screen.
func (a *app) draw(whole screen.Area, state room.State) {
	if area := a.ownArea(whole); a.class.shown {
		a.drawClass(area, a.topBanner(state))
	} else {
		a.drawDebugger(area, a.topBanner(state))
	}
	drawAtFoot(whole, screen.Selected.In(a.announced.text))
}

const maxFootRows = 3

// ownArea leaves rows for the teacher's line, unless too few would remain.
func (a *app) ownArea(whole screen.Area) screen.Area {
	if area, _ := whole.CutBottom(min(len(whole.Padded().Wrap(a.announced.text)), maxFootRows)); area.H >= minHeight {
		return area
	}
	return whole
}

func drawAtFoot(area screen.Area, line screen.Span) {
	_, foot := area.CutBottom(min(len(area.Padded().Wrap(line.Text)), maxFootRows))
	foot.Clear()
	foot.Padded().Paragraph(0, line.Style, line.Text)
}

func (a *app) drawDebugger(whole screen.Area, banner string) {
	if whole.W < minWidth || whole.H < minHeight {
		whole.Paragraph(0, screen.Warning, fmt.Sprintf("optstep needs %d×%d; this terminal is %d×%d. Enlarge it, or press q.", minWidth, minHeight, whole.W, whole.H))
		return
	}
	p := page{app: a, exercise: a.debugger.Exercise(), panes: a.debugger.Panes()}
	for _, pane := range p.panes {
		p.readings = append(p.readings, pane.Read())
		p.plotOf(pane).Hide()
		p.plotOf(pane).Alone()
	}
	debugger.MarkDifferences(p.panes, p.readings)
	a.overlay.Hide()
	header, rest := whole.CutTop(1)
	rest, footer := rest.CutBottom(1)
	p.drawHeader(header.Padded(), banner)
	a.drawFooter(footer.Padded())
	rest = p.drawNote(rest, max(1, whole.H/12))
	body := p.drawMessage(rest, max(4, whole.H/4))
	p.overflow = rest.H - minMessageRows - body.H

	switch run := p.run(); {
	case a.showTable && run != nil:
		p.drawTable(body, "iterations of "+p.focused().Label)
	case a.overlaid:
		p.drawOverlay(body)
	case len(p.panes) > 1 && (!a.maximised || run == nil):
		p.drawSplit(body)
	case len(p.panes) == 1 && a.maximised && !a.showCode, p.plotOf(p.panes[p.exercise.Focus]).Wide():
		p.drawPlot(body, p.exercise.Focus, 0)
	case whole.W >= largeWidth && whole.H >= largeHeight:
		p.drawLarge(body)
	default:
		p.drawSmall(body)
	}
	if a.dialog != nil {
		a.dialog.Draw(whole)
	}
}
