package tui

import (
	"math"
	"slices"
	"strings"

	"example.org/optstep/stepper"
	"example.org/optstep/tui/internal/chart"
	"example.org/optstep/tui/internal/scene"
	"example.org/optstep/tui/internal/screen"
)

func (m *model) drawErrors(frame screen.Area, panes []*pane) {
	inside := frame.Frame(screen.Dim)
	var compared []scene.Compared
	for _, p := range panes {
		compared = append(compared, scene.Compared{Run: p.run, Index: slices.Index(m.panes, p), Label: pick(len(panes) > 1, p.label(), "")})
	}
	c := chart.New(inside, true)
	sc := scene.Errors(compared, m.errorView(), c.Size())
	c.Draw(sc.WithOnTop(scene.Series + scene.Ink(m.exercise.Focus)))

	title := screen.Span{Style: screen.Strong, Text: sc.Title}
	frame.Caption(0, false, title)
	for _, about := range []string{"by " + sc.X.Label + ", " + sc.Remark, pick(m.exercise.ByEvals, "by evals", sc.Remark)} {
		if frame.SpansWidth(title)+frame.Width(about)+9 <= frame.W {
			frame.Caption(0, true, screen.Span{Style: screen.Dim, Text: about})
			break
		}
	}
	switch legend := chart.Legend(frame, sc, math.MaxInt); {
	case len(panes) > 1 && frame.SpansWidth(legend...) > frame.W-6:
		frame.Caption(frame.H-1, false, screen.Span{Style: screen.Dim, Text: "marks as on the right"})
	case len(legend) > 0:
		frame.Caption(frame.H-1, false, legend...)
	default:
		frame.Caption(frame.H-1, false, orderCaption(panes[0].run, m.errorOfF)...)
	}
}

// orderCaption sets the measured convergence beside the theory's.
func orderCaption(run *stepper.Run, ofF bool) []screen.Span {
	measured, theory := run.Convergence(), run.Theory()
	caption := []screen.Span{{Text: pick(measured.Class == stepper.UnknownClass, "order unknown", measured.String())}}
	if theory.Bound != nil && !ofF && theory.Text == string(stepper.Sublinear) {
		return append(caption, screen.Span{Style: screen.Dim, Text: "; theory: 1/k (g shows it)"})
	}
	if theory.Text != "" {
		// With the class named already, "linear, rate 0.5" needs only its figure.
		caption = append(caption, screen.Span{Style: screen.Dim, Text: "; theory: " + strings.TrimPrefix(theory.Text, string(measured.Class)+", ")})
	}
	return caption
}
