package panel

import (
	"slices"

	"example.org/optstep/internal/debugger"
	"example.org/optstep/internal/screen"
	"example.org/optstep/stepper"
)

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
		case word == "true" || word == "false" || v.Value.IsArray():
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
