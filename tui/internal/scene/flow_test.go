package scene

import (
	"math"
	"testing"

	"example.org/optstep/functions"
)

// Along a line of Newton's flow ∇f(x(t)) = exp(−t)·∇f(x(0)), so the gradient keeps its direction, and the line ends at x*.
func TestNewtonsFlowKeepsTheGradientsDirection(t *testing.T) {
	run := runOf(t, functions.Spec{Min: "exp(x) + exp(-y) + x^2 + x*y + y^4 + y^2", X0: "1.5, 1"}, "newton", 0)
	sc := (&Camera{Mode: NewtonFlow}).Take(run, run.Record(), Size{W: 300, H: 160})
	heading := func(at XY) (angle, length float64) {
		g := make([]float64, 2)
		run.Problem().Residual(g, []float64{at.X, at.Y})
		return math.Atan2(g[1], g[0]), math.Hypot(g[0], g[1])
	}
	want, first := heading(XY{1.5, 1})
	last := first
	for _, line := range sc.Lines {
		for _, at := range line.Points {
			if angle, length := heading(at); line.Label == "from x" {
				if last = length; length > first/20 && math.Abs(angle-want) > 0.01 {
					t.Fatalf("at %v the gradient points to %v, not %v", at, angle, want)
				}
			}
		}
	}
	if last > first/100 {
		t.Errorf("the line ends where ‖∇f‖ = %v", last)
	}
}

func TestAThinEllipseIsTracedToItsEnds(t *testing.T) {
	axis, subsampleTrail := newAxis("", -2, 2), conic{xx: 2, xy: 99, yy: 5000, level: 0.02}
	reach := 0.0
	for _, p := range subsampleTrail.trace(axis, axis, Size{W: 80, H: 80}) {
		if p.finite() {
			if reach = max(reach, p.X); math.Abs(subsampleTrail.value(p)-subsampleTrail.level) > 1e-9 {
				t.Errorf("%v is off the curve", p)
			}
		}
	}
	if want := math.Sqrt(2 * 0.02 * 5000 / (2*5000 - 99*99)); want-reach > 0.06 {
		t.Errorf("it reaches to %v, not %v", reach, want)
	}
}
