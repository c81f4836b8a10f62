package tui

import (
	"fmt"
	"slices"

	"example.org/optstep/internal/printable"
	"example.org/optstep/stepper"
	"example.org/optstep/tui/internal/chart"
	"example.org/optstep/tui/internal/screen"
)

func seriesMark(index int) screen.Span {
	mark := chart.SeriesMark(index)
	mark.Text += " "
	return mark
}

// drawPlot draws a pane's picture. With textRows, it has its key figures under it and, given four, its sentence.
func (m *model) drawPlot(frame screen.Area, p *pane, textRows int) {
	inside := m.framePane(frame, p)
	if p.run == nil {
		inside.Padded().Paragraph(0, screen.Warning, p.refusal.Error())
		return
	}
	plot, text := inside.CutBottom(textRows)
	c, record := chart.New(plot, m.problem.Dim() > 1), p.run.Record()
	sc := p.camera.Take(p.run, record, c.Size())
	c.Draw(sc)

	about := screen.Span{Style: screen.Dim, Text: pick(sc.Title == "f", "", sc.Title)}
	if sc.Remark != "" {
		about.Text += pick(about.Text == "", "", ", ") + sc.Remark
	}
	// The top edge has room for it beside a short name; otherwise it goes before the legend.
	legendRoom := frame.W - 6
	if frame.SpansWidth(m.paneTitle(frame, p)...)+frame.Width(about.Text)+9 <= frame.W {
		frame.Caption(0, true, about)
	} else if about.Text != "" && frame.Width(about.Text) <= legendRoom {
		frame.Caption(frame.H-1, true, about)
		legendRoom -= frame.Width(about.Text) + 3
	}
	frame.Caption(frame.H-1, false, chart.Legend(frame, sc, legendRoom)...)

	if textRows > 0 {
		figures, sentence := text.Padded().CutTop(min(2, textRows))
		drawFigures(figures, p, record)
		if v := p.run.Verdict(); v.Status == stepper.Running {
			sentence.Paragraph(0, screen.Dim, narrate(record))
		} else {
			sentence.Paragraph(0, statusStyle(v), string(v.Status)+": "+v.Reason)
		}
	}
}

func (m *model) framePane(frame screen.Area, p *pane) screen.Area {
	return frame.Frame(pick(len(m.panes) > 1 && p == m.focused(), screen.Curve, screen.Dim), m.paneTitle(frame, p)...)
}

// paneTitle shortens the name, if anything, so that the iteration always shows.
func (m *model) paneTitle(frame screen.Area, p *pane) (title []screen.Span) {
	name, position := screen.Span{Style: screen.Strong}, screen.Span{}
	if len(m.panes) > 1 {
		title, name.Style = append(title, seriesMark(slices.Index(m.panes, p))), pick(p == m.focused(), screen.Selected, screen.Plain)
	}
	if p.run != nil {
		position.Text = fmt.Sprintf(pick(frame.W < 34, " k=%d", "  k = %d"), p.run.K())
		if p.run.Line() > 0 {
			position.Text += fmt.Sprint(" → ", p.run.K()+1)
		}
	}
	name.Text = shorten(frame, p.label(), frame.W-6-frame.SpansWidth(title...)-frame.SpansWidth(position))
	return append(title, name, position)
}

// shorten cuts the middle out of a label: its two ends are what tell it from others.
func shorten(area screen.Area, label string, width int) string {
	if area.Width(label) <= width {
		return label
	}
	text, dots := []rune(printable.Cells(label, area.ASCII())), pick(area.ASCII(), "~", "…")
	head := min(max(0, (width-1)/3), len(text))
	tail := min(max(0, width-1-head), len(text)-head)
	return string(text[:head]) + dots + string(text[len(text)-tail:])
}

// drawFigures flows as many of the pane's values as fit.
func drawFigures(area screen.Area, p *pane, record stepper.Record) {
	x, y, exact := 0, 0, p.run.Exact()
	// A step's length is the first thing to give up its place: the plot shows it.
	vars := slices.Clone(record.Vars)
	if i := slices.IndexFunc(vars, func(v stepper.Var) bool { return v.Name == "step" }); i >= 0 {
		vars = append(slices.Delete(vars, i, i+1), record.Vars[i])
	}
	items := slices.Concat(p.watched(), []stepper.Var{{Name: "x"}}, vars)
	for i, item := range items {
		text := item.Value.Text(pick(slices.Contains(exact, item.Name), 7, 4))
		if i == len(p.watches) {
			text = stepper.FormatPoint(record.X, pick(len(record.X) == 1, 7, 4))
		}
		spans := []screen.Span{{Style: screen.Dim, Text: item.Name + " "}, {Text: text}}
		width := area.SpansWidth(spans...)
		if x > 0 && x+width > area.W && y < area.H-1 {
			x, y = 0, y+1
		}
		if isFlag := i > len(p.watches) && (text == "true" || text == "false"); text != "" && !isFlag && (x == 0 || x+width <= area.W) {
			x = 2 + area.Spans(x, y, spans...)
		}
	}
}

func (p *pane) watched() (vars []stepper.Var) {
	for _, text := range p.watches {
		value, _ := p.run.Eval(text) // after a change of method it may mean nothing, and shows as unknown
		vars = append(vars, stepper.Var{Name: text, Value: value})
	}
	return vars
}
