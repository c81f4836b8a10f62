package algo

import "example.org/optstep/stepper"

// quasiNewtonMove searches from alpha for the strong Wolfe conditions, and moves to the point found.
// It returns s = Δx and y = Δ∇f, or false if the search has ended the run.
func (it *iterate) quasiNewtonMove(t *stepper.Turn, search *lineSearch, alpha float64) (s, y []float64, ok bool) {
	const c2 = 0.9 // the usual value for a quasi-Newton method
	next, ok := wolfe{c1: defaultC1, c2: c2}.search(t, search, it.point, alpha)
	if !ok {
		return nil, nil, false
	}
	s, y = plus(next.x, -1, it.x), plus(next.g, -1, it.g)
	it.accept(t, next)
	search.sayTaken(t, it.g)
	return s, y, true
}

// isSpoilt reports a quasi-Newton direction that does not lead downhill, though the gradient does. Only rounding causes that.
func isSpoilt(d, g []float64) bool { return !(dot(d, g) < 0) && norm(g) > 0 }
