package figure_test

import (
	"strings"
	"testing"

	"example.org/optstep/functions"
	"example.org/optstep/tui/figure"
)

func TestAFigureShowsTheConstraints(t *testing.T) {
	p, err := functions.Spec{Example: "corner"}.Problem()
	run := finished(t, "sqp", p, err)
	var svg strings.Builder
	if err := figure.Write(&svg, figure.SVG, run); err != nil {
		t.Fatal(err)
	}
	const veil = "fill:#E4E4E4"
	for _, want := range []string{"subject to  x ≤ -1/2;  y ≤ -1/2<", ">y ≤ -1/2<", ">−grad f<", ">grad g2<", veil} {
		if !strings.Contains(svg.String(), want) {
			t.Errorf("the figure lacks %q", want)
		}
	}
}
