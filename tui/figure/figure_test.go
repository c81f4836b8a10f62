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

func TestAPanicInTheFunctionLeavesAGap(t *testing.T) {
	draw := func(outside func() float64) string {
		p, err := functions.Funcs{X0: []float64{3}, F: func(x []float64) float64 {
			if 1.5 < x[0] && x[0] < 2.5 {
				return outside()
			}
			return x[0] * x[0]
		}}.Problem()
		if err != nil {
			t.Fatal(err)
		}
		newton, _ := algo.Parse("newton")
		run, err := stepper.New(newton, p, stepper.Options{})
		if err != nil {
			t.Fatal(err)
		}
		run.Finish()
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
