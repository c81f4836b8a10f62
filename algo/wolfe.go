package algo

import (
	"example.org/optstep/internal/numeric/linesearch"
	"example.org/optstep/stepper"
)

// wolfe is [linesearch.Wolfe], with each trial reported and drawn.
type wolfe struct{ c1, c2 float64 }

// exactC2 makes a Wolfe search exact: the slope must all but vanish.
const exactC2 = 1e-8

// search starts from the given α, and returns the best point found. If none is lower, it ends the run.
func (w wolfe) search(t *stepper.Turn, s *lineSearch, from point, alpha float64) (next point, ok bool) {
	if next, given := s.givenStep(t); given {
		return next, true
	}
	if norm(from.g) == 0 { // no α would move x
		t.Say("{g} is exactly 0, so there is no direction to search along.")
		noDescent(t)
		return next, false
	}
	slope := dot(from.g, s.Direction)
	s.Decline, s.Tried = w.c1*slope, make([]float64, 0, 2)
	found := linesearch.Wolfe{
		C1: w.c1, C2: w.c2, OnTrial: s.record,
		OnDecrease: func(holds bool, f float64) {
			t.Line("try", "α = {} gives f = {~}", s.alpha, f)
			t.Test("good", holds, "f = {~}, from {~}", f, from.f)
		},
		OnCurvature: func(holds bool, there float64) { t.Test("flat", holds, "the slope is {~}, from {~}", there, slope) },
	}.Search(t, from.forSearch(), s.Direction, alpha)
	if found.Alpha == 0 {
		noDescent(t)
		return next, false
	}
	if found.Unbounded {
		t.Stop(stepper.Diverged, "f {falls} without bound along the search direction")
	}
	s.alpha = found.Alpha
	return point{x: found.X, g: found.G, f: found.F}, true
}

func (p point) forSearch() linesearch.Point { return linesearch.Point{X: p.x, G: p.g, F: p.f} }
