package figure_test

import (
	"math"
	"strings"
	"testing"

	"example.org/optstep/algo"
	"example.org/optstep/functions"
	"example.org/optstep/stepper"
	"example.org/optstep/tui/figure"
)

// finished runs a method to its end, on a problem that was made with that error.
func finished(t *testing.T, method string, p *functions.Problem, err error) *stepper.Run {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	m, _ := algo.Parse(method)
	run, err := stepper.New(m, p, stepper.Options{})
	if err != nil {
		t.Fatal(err)
	}
	run.Finish()
	return run
}

func TestAPanicInTheFunctionLeavesAGap(t *testing.T) {
	draw := func(outside func() float64) string {
		p, err := functions.Funcs{X0: []float64{3}, F: func(x []float64) float64 {
			if 1.5 < x[0] && x[0] < 2.5 {
				return outside()
			}
			return x[0] * x[0]
		}}.Problem()
		run := finished(t, "newton", p, err)
		var svg strings.Builder
		if err := figure.Write(&svg, figure.SVG, run); err != nil {
			t.Fatal(err)
		}
		return svg.String()
	}
	if got := draw(func() float64 { panic("out of range") }); got != draw(math.NaN) || got == draw(func() float64 { return 4 }) {
		t.Error("it is not drawn as a stretch outside the domain is")
	}
}
