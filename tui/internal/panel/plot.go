package panel

import (
	"fmt"
	"slices"
	"strings"

	"example.org/optstep/internal/debugger"
	"example.org/optstep/stepper"
	"example.org/optstep/tui/internal/chart"
	"example.org/optstep/tui/internal/scene"
	"example.org/optstep/tui/internal/screen"
)

// Seat is a pane's place among the others.
type Seat struct {
	Index   int
	Shared  bool // there are others
	Focused bool
}

// Plot is one pane's picture. Its state is the camera.
type Plot struct{ scene.Camera }

// captionEdges is what a frame's corners and the gaps around one caption take of its width.
const captionEdges = 6

// fitsBeside reports that a frame's edge has room for text beside a caption.
func fitsBeside(frame screen.Area, caption []screen.Span, text string) bool {
	return frame.SpansWidth(caption...)+frame.Width(text)+captionEdges+3 <= frame.W
}

// Draw draws the run. With textRows, it has its key figures under it and, given four, its sentence.
func (p *Plot) Draw(frame screen.Area, run *stepper.Run, r debugger.Reading, seat Seat, textRows int) {
	border, title := screen.Dim, paneTitle(frame, r, seat)
	if seat.Shared && seat.Focused {
		border = screen.Curve
	}
	inside := frame.Frame(border, title...)
	if r.Refusal != nil {
		inside.Padded().Paragraph(0, screen.Warning, r.Refusal.Error())
		return
	}
	plot, text := inside.CutBottom(textRows)
	c := chart.New(plot, run.Problem().Dim() > 1)
	sc := p.Take(run, r.Record, c.Size())
	c.Draw(sc)
	drawCaptions(frame, title, sc)
	if textRows == 0 {
		return
	}
	figures, sentence := text.Padded().CutTop(min(2, textRows))
	drawFigures(figures, r)
	if v := r.Verdict; v.Status == stepper.Running {
		sentence.Paragraph(0, screen.Dim, narrate(r.Record))
	} else {
		sentence.Paragraph(0, statusStyle(v), string(v.Status)+": "+v.Reason)
	}
}

// drawCaptions says what is plotted: beside a short title, or else before the legend.
func drawCaptions(frame screen.Area, title []screen.Span, sc scene.Scene) {
	var parts []string
	if sc.Title != "f" {
		parts = append(parts, sc.Title)
	}
	if sc.Remark != "" {
		parts = append(parts, sc.Remark)
	}
	about, legendRoom := screen.Dim.In(strings.Join(parts, ", ")), frame.W-captionEdges
	if fitsBeside(frame, title, about.Text) {
		frame.Caption(0, true, about)
	} else if about.Text != "" && frame.Width(about.Text) <= legendRoom {
		frame.Caption(frame.H-1, true, about)
		legendRoom -= frame.Width(about.Text) + 3
	}
	frame.Caption(frame.H-1, false, chart.Legend(frame, sc, legendRoom)...)
}

// paneTitle shortens the name, if anything, so that the iteration always shows.
func paneTitle(frame screen.Area, r debugger.Reading, seat Seat) (title []screen.Span) {
	const narrow = 34
	style := screen.Strong
	if seat.Shared {
		title, style = append(title, seriesMark(seat.Index)), screen.Plain
	}
	if seat.Shared && seat.Focused {
		style = screen.Selected
	}
	var position string
	switch {
	case r.Refusal != nil:
	case frame.W < narrow:
		position = fmt.Sprint(" k=", r.Record.K)
	default:
		position = fmt.Sprint("  k = ", r.Record.K)
	}
	if r.Inside {
		position += fmt.Sprint(" → ", r.Record.K+1)
	}
	name := shorten(frame, r.Label, frame.W-captionEdges-frame.SpansWidth(title...)-frame.Width(position))
	return append(title, style.In(name), screen.Plain.In(position))
}

type figure struct{ name, text string }

// figuresOf lists a pane's values, the most wanted first.
func figuresOf(r debugger.Reading) (figures []figure) {
	const long, short = 7, 4
	of := func(v stepper.Var) figure {
		if slices.Contains(r.Exact, v.Name) {
			return figure{v.Name, v.Value.Text(long)}
		}
		return figure{v.Name, v.Value.Text(short)}
	}
	for _, v := range r.Watches {
		figures = append(figures, of(v))
	}
	digits := short
	if len(r.Record.X) == 1 {
		digits = long
	}
	figures = append(figures, figure{"x", stepper.FormatPoint(r.Record.X, digits)})
	var last []figure
	for _, v := range r.Record.Vars {
		switch word := v.Value.Word(); {
		case word == "true" || word == "false":
		case v.Name == "step": // the plot shows it
			last = append(last, of(v))
		default:
			figures = append(figures, of(v))
		}
	}
	return append(figures, last...)
}

// drawFigures flows as many of the pane's values as fit.
func drawFigures(area screen.Area, r debugger.Reading) {
	x, y := 0, 0
	for _, f := range figuresOf(r) {
		spans := []screen.Span{screen.Dim.In(f.name + " "), screen.Plain.In(f.text)}
		width := area.SpansWidth(spans...)
		if x > 0 && x+width > area.W && y < area.H-1 {
			x, y = 0, y+1
		}
		if f.text != "" && (x == 0 || x+width <= area.W) {
			x = 2 + area.Spans(x, y, spans...)
		}
	}
}
