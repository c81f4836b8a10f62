package tui

import (
	"cmp"
	"slices"
	"strings"

	"example.org/optstep/internal/debugger"
	"example.org/optstep/internal/screen"
	"example.org/optstep/stepper"
	"example.org/optstep/tui/internal/panel"
	"example.org/optstep/tui/internal/scene"
)

// page is the state for drawing one frame. Each pane is read once for it.
type page struct {
	*app
	exercise Exercise
	panes    []*debugger.Pane
	readings []debugger.Reading
	overflow int // the rows of the message beyond minMessageRows
}

func (p page) focused() debugger.Reading { return p.readings[p.exercise.Focus] }

func (p page) run() *stepper.Run { return p.panes[p.exercise.Focus].Run() }

func (p page) position(i int) panel.Position {
	return panel.Position{Index: i, Shared: len(p.panes) > 1, Focused: i == p.exercise.Focus}
}

func (p page) drawHeader(row screen.Area, banner string) {
	h := panel.Header{Problem: p.debugger.Problem(), Methods: p.methods(), Tol: cmp.Or(p.exercise.Tol, stepper.DefaultTol), Banner: banner}
	if p.exercise.Name != "" {
		h.Title = strings.TrimPrefix(p.debugger.Sheet().Title+": "+p.exercise.Name, ": ")
	}
	h.Draw(row)
}

// drawNote takes up to so many rows from the top of the area, and returns the rest.
func (p page) drawNote(area screen.Area, rows int) screen.Area {
	lines := area.Padded().Wrap(p.exercise.Note)
	note, rest := area.CutTop(min(len(lines), rows))
	note = note.Padded()
	note.Paragraph(0, screen.Warning, p.exercise.Note)
	if len(lines) > rows {
		more := []screen.Span{screen.Accent.In(" N"), screen.Dim.In(" shows the full note")}
		_, last := note.CutBottom(1)
		last.Clear()
		text, hint := last.CutRight(last.SpansWidth(more...))
		text.Text(0, 0, screen.Warning, lines[rows-1]+" …") // Text never cuts a number in two
		hint.Spans(0, 0, more...)
	}
	return rest
}

// drawMessage takes up to so many rows from the bottom of the area, and returns the rest.
func (p page) drawMessage(area screen.Area, rows int) screen.Area {
	var lines panel.Lines
	if job, leader := p.debugger.Job(), p.debugger.Leader(); job != nil && !job.Timed && leader != nil {
		lines = panel.Progress(area.Padded(), job.Label, p.readings[slices.Index(p.panes, leader)])
	} else {
		message := panel.Message{Notice: p.notice, Reading: p.focused(), Position: p.position(p.exercise.Focus), Lesson: p.lesson(), Data: p.debugger.Problem().Data}
		lines = message.Lines(area.Padded())
	}
	rest, bottom := area.CutBottom(min(max(minMessageRows, len(lines)), rows))
	lines.Draw(bottom.Padded())
	return rest
}

func (p page) drawPlot(frame screen.Area, i, textRows int) {
	p.plotOf(p.panes[i]).Draw(frame, p.panes[i].Run(), p.readings[i], p.position(i), textRows)
}

// compared lists the panes of those indexes that run, or all that do.
func (p page) compared(indexes ...int) (runs []scene.Compared) {
	for i, pane := range p.panes {
		if pane.Run() != nil && (indexes == nil || slices.Contains(indexes, i)) {
			runs = append(runs, scene.Compared{Run: pane.Run(), Index: i, Label: p.readings[i].Label})
		}
	}
	return runs
}

func (p page) drawErrors(frame screen.Area, indexes ...int) {
	runs := p.compared(indexes...)
	if len(runs) == 1 {
		runs[0].Label = ""
	}
	p.errors.Draw(frame, runs, p.readings[runs[0].Index], p.exercise.Focus, p.exercise.ByEvals)
}

func (p page) drawState(frame screen.Area) {
	panel.State(frame, p.run(), p.focused())
}

func (p page) drawCode(frame screen.Area) {
	panel.Code(frame, p.run(), p.focused())
}

func (p page) drawTable(frame screen.Area, title string) {
	p.table.Draw(frame, title, p.run(), p.focused())
}
