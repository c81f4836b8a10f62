package panel

import (
	"math"
	"strings"

	"example.org/optstep/internal/debugger"
	"example.org/optstep/internal/screen"
	"example.org/optstep/stepper"
	"example.org/optstep/tui/internal/chart"
	"example.org/optstep/tui/internal/scene"
)

// Errors is the convergence plot.
type Errors struct{ scene.ErrorView }

// Toggle chooses between the error in x and in f, or returns to them from an expression.
func (e *Errors) Toggle() { e.OfF, e.Of = !e.OfF && e.Of == "", "" }

// Draw draws the runs, with the one of that index on top. The first run's reading gives the order.
func (e *Errors) Draw(frame screen.Area, runs []scene.Compared, first debugger.Reading, onTop int, byEvals bool) {
	c := chart.New(frame.Frame(screen.Dim), true)
	e.ByEvals = byEvals
	sc := scene.Errors(runs, e.ErrorView, c.Size())
	c.Draw(sc.WithOnTop(scene.Series + scene.Ink(onTop)))

	title, brief := []screen.Span{screen.Strong.In(sc.Title)}, sc.Remark
	frame.Caption(0, false, title...)
	if byEvals {
		brief = "by evals"
	}
	for _, about := range []string{strings.TrimSuffix("by "+sc.X.Label+", "+sc.Remark, ", "), brief} {
		if fitsBeside(frame, title, about) {
			frame.Caption(0, true, screen.Dim.In(about))
			break
		}
	}
	switch legend := chart.Legend(frame, sc, math.MaxInt); {
	case len(runs) > 1 && frame.SpansWidth(legend...) > frame.W-captionEdges:
		text := "legend: see the scoreboard"
		if frame.Width(text) > frame.W-captionEdges {
			text = "legend: scoreboard"
		}
		frame.Caption(frame.H-1, false, screen.Dim.In(text))
	case len(legend) > 0:
		frame.Caption(frame.H-1, false, legend...)
	case e.Of == "":
		frame.Caption(frame.H-1, false, e.orderCaption(frame, first.Convergence, first.Theory)...)
	}
}

// orderCaption gives the measured and the theoretical order of convergence.
func (e *Errors) orderCaption(frame screen.Area, measured stepper.Convergence, theory stepper.Theory) []screen.Span {
	caption := []screen.Span{{Text: measured.String()}}
	if measured.Class == stepper.UnknownClass {
		caption[0].Text = "order unknown"
	}
	if theory.Bound != nil && !e.OfF && theory.Text == string(stepper.Sublinear) {
		return append(caption, screen.Dim.In("; theory: 1/k (g shows it)"))
	}
	if theory.Text != "" {
		// With the class named already, "linear, rate 0.5" needs only its figure.
		text := strings.TrimPrefix(theory.Text, string(measured.Class)+", ")
		if !strings.HasPrefix(text, "rate") && !strings.HasPrefix(text, "order") {
			text = theory.Text
		}
		caption = append(caption, screen.Dim.In("; theory: "+text))
	}
	if theory.Text != "" && measured.Class == stepper.UnknownClass && frame.SpansWidth(caption...) > frame.W-captionEdges {
		return []screen.Span{screen.Dim.In("theory: " + theory.Text)}
	}
	return caption
}
