package tui

import (
	"fmt"

	"example.org/optstep/tui/internal/screen"
)

const (
	minWidth, minHeight = 60, 16
	maxWidth, maxHeight = 500, 200 // a larger terminal is not filled

	// From this size on, the pseudo-code and the table are always shown.
	roomyWidth, roomyHeight = 110, 34
)

func pick[T any](first bool, a, b T) T {
	if first {
		return a
	}
	return b
}

func (m *model) draw(whole screen.Area) {
	if whole.W < minWidth || whole.H < minHeight {
		whole.Paragraph(0, screen.Warning, fmt.Sprintf("optstep needs %d×%d; this terminal is %d×%d. Enlarge it, or press q.", minWidth, minHeight, whole.W, whole.H))
		return
	}
	header, rest := whole.CutTop(1)
	rest, footer := rest.CutBottom(1)
	m.drawHeader(header.Padded())
	m.drawFooter(footer.Padded())

	if lines := min(len(rest.Padded().Wrap(m.exercise.Note)), max(1, whole.H/12)); lines > 0 {
		var note screen.Area
		note, rest = rest.CutTop(lines)
		note.Padded().Paragraph(0, screen.Warning, m.exercise.Note)
	}
	message := m.message(rest.Padded(), max(4, whole.H/4))
	body, messageArea := rest.CutBottom(max(2, len(message)))
	for y, line := range message {
		messageArea.Padded().Spans(0, y, line...)
	}

	switch p, roomy := m.focused(), whole.W >= roomyWidth && whole.H >= roomyHeight; {
	case m.showTable && p.run != nil:
		m.drawTable(body, p)
	case len(m.panes) > 1 && (!m.maximised || p.run == nil):
		m.drawSplit(body)
	case roomy:
		m.drawRoomy(body, p)
	default:
		m.drawSmall(body, p)
	}
	if m.dialog != nil {
		m.dialog.draw(m, whole)
	}
}

func (m *model) drawSmall(body screen.Area, p *pane) {
	left, state := body.CutRight(min(max(body.W*7/20, 24), 36))
	m.drawState(state, p)
	if m.showCode {
		plot, code := left.CutBottom(min(codeHeight(left, p), left.H/2))
		m.drawPlot(plot, p, 0)
		drawCode(code, p)
		return
	}
	plot, errors := left.CutBottom(max(5, left.H*7/20))
	m.drawPlot(plot, p, 0)
	m.drawErrors(errors, []*pane{p})
}

func (m *model) drawRoomy(body screen.Area, p *pane) {
	upper, table := body.CutBottom(body.H / 4)
	left, right := upper.CutRight(min(max(body.W*3/8, 46), 62))
	plot, errors := left.CutBottom(upper.H / 3)
	state, code := right.CutBottom(min(max(codeHeight(right, p), upper.H/3), upper.H-15))
	m.drawPlot(plot, p, 0)
	m.drawErrors(errors, []*pane{p})
	m.drawState(state, p)
	drawCode(code, p)
	m.drawTable(table, p)
}

func (m *model) drawSplit(body screen.Area) {
	const leastPaneWidth, leastPaneHeight = 26, 11
	n := len(m.panes)
	grid, bottom := body.CutBottom(max(n+3, min(body.H*2/5, max(7, body.H*3/10))))
	if grid.H < 7 {
		grid, bottom = body.CutTop(0)
	}
	rows := min(max(1, grid.H/leastPaneHeight), pick(n > 3 || n > grid.W/leastPaneWidth, 2, 1))
	columns := min((n+rows-1)/rows, grid.W/pick(n > 3, 38, leastPaneWidth))
	columns = max(columns, min(n, 2))
	// The panes that don't fit are still in the scoreboard, and tab brings each into view.
	first := max(0, m.exercise.Focus+1-rows*columns)
	cell := func(i int) screen.Area {
		column, row := i%columns, i/columns
		x, y := column*grid.W/columns, row*grid.H/rows
		return grid.Sub(x, y, (column+1)*grid.W/columns-x, (row+1)*grid.H/rows-y)
	}
	for i, p := range m.panes[first:min(n, first+rows*columns)] {
		m.drawPlot(cell(i), p, pick(grid.H/rows >= 16, 4, pick(m.problem.Dim() > 1, 1, 2)))
	}

	hasSpareCell := n < rows*columns && m.focused().run != nil
	if hasSpareCell {
		drawCode(cell(n), m.focused())
	}

	left, score := bottom.CutRight(min(m.scoreboardWidth(bottom), bottom.W*3/5))
	switch {
	case !m.showCode || hasSpareCell || m.focused().run == nil:
		m.drawErrors(left, m.running())
		m.drawScoreboard(score)
	case bottom.W < roomyWidth:
		drawCode(bottom, m.focused())
	default:
		drawCode(left, m.focused())
		m.drawScoreboard(score)
	}
}
