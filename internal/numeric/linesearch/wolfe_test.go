package linesearch_test

import (
	"math"
	"testing"

	"example.org/optstep/internal/numeric/linesearch"
)

// curve is a function of one variable, with its slope.
type curve struct{ f, g func(float64) float64 }

func (c curve) Value(x []float64) float64      { return c.f(x[0]) }
func (c curve) Residual(x []float64) []float64 { return []float64{c.g(x[0])} }
func (c curve) Noise(x ...float64) float64     { return 1e-16 * math.Abs(c.f(x[0])) }

func (c curve) search(w linesearch.Wolfe, x, first float64) linesearch.Result {
	return w.Search(c, linesearch.Point{X: []float64{x}, G: []float64{c.g(x)}, F: c.f(x)}, []float64{1}, first)
}

func TestBothConditionsHoldFromAnyFirstTrial(t *testing.T) {
	const from = -3
	c := curve{math.Cosh, math.Sinh}
	for _, w := range []linesearch.Wolfe{{C1: 1e-4, C2: 0.9}, {C1: 0.3, C2: 0.5}, {C2: 1e-8}} {
		for first := 1e-30; first < 1e30; first *= 7 {
			r := c.search(w, from, first)
			if !(r.F <= c.f(from)+w.C1*r.Alpha*c.g(from) && math.Abs(r.G[0]) <= -w.C2*c.g(from)) || r.X[0] != from+r.Alpha {
				t.Errorf("c1 = %v, c2 = %v, from α = %v: %+v", w.C1, w.C2, first, r)
			}
		}
	}
}

func TestASearchSaysWhyItFails(t *testing.T) {
	w := linesearch.Wolfe{C1: 1e-4, C2: 0.9}
	falling := func(float64) float64 { return -1 }
	if r := (curve{func(x float64) float64 { return -x }, falling}).search(w, 0, 1); !r.Unbounded {
		t.Errorf("on a falling line: %+v", r)
	}
	if r := (curve{math.Abs, falling}).search(w, 0, 1); r.Alpha != 0 || r.Unbounded {
		t.Errorf("from a minimum: %+v", r)
	}
}
