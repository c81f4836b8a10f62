package algo

import (
	"math"

	"example.org/optstep/internal/numeric/linesearch"
	"example.org/optstep/stepper"
)

// armijo is backtracking until f(x + αd) ≤ f(x) + c1·α·∇f·d (Armijo, 1966).
type armijo struct {
	first float64 // the α to start from
	c1    float64 // the sufficient-decrease constant
	beta  float64 // the factor by which α is cut

	// bySlope tests the slope where the change of f is only rounding. An unscaled direction needs that, since its step may be far too long.
	bySlope bool
}

// defaultC1 is the value that textbooks recommend.
const defaultC1 = 1e-4

func armijoParams() []stepper.Param {
	return []stepper.Param{
		{Name: "c1", Default: "1e-4", Help: "Armijo's sufficient-decrease constant", Range: between(0, 1)},
		{Name: "beta", Default: "0.5", Help: "the factor by which a step that fails is cut", Range: between(0, 1)},
	}
}

func armijoOf(t *stepper.Turn) armijo {
	return armijo{first: 1, c1: t.Param("c1").Float(), beta: t.Param("beta").Float()}
}

const armijoRest = `
good  |   until f(x + αd) {≤} f(x) + c1·α·{g}·d
move  | x ← x + αd
stop  | stop if {|g|} ≤ tol
`

// search returns the first point that passes. If none does, it ends the run.
func (a armijo) search(t *stepper.Turn, s *lineSearch, from point) (next point, ok bool) {
	if next, given := s.givenStep(t); given {
		return next, true
	}
	slope := dot(from.g, s.Direction)
	s.Decline = a.c1 * slope
	test := linesearch.Armijo{From: from.forSearch(), C1: a.c1, Slope: slope, FirstAlpha: a.first}
	next.x = s.backtrack(a.first, a.beta, 0, func(y []float64) bool {
		next.f = t.Value(y)
		t.Line("try", "α = {} gives f = {~}", s.alpha, next.f)
		if a.bySlope && test.From.WithinRounding(t, max(math.Abs(next.f-from.f), -s.alpha*slope)) {
			// On a parabola this is the same test (Hager and Zhang, 2005).
			next.g = t.Residual(y)
			there, most := dot(next.g, s.Direction), (2*a.c1-1)*slope
			return t.Test("good", there <= most, "f is flat to rounding, so the slope decides: {~} against {~}", there, most)
		}
		next.g = nil
		return t.Test("good", test.Passes(t, s.alpha, next.f), "f = {~}, and the line is at {~}", next.f, from.f+s.alpha*s.Decline)
	})
	if next.x == nil {
		noDescent(t)
		return next, false
	}
	if next.g == nil {
		next.g = t.Residual(next.x)
	}
	return next, true
}

// descend backtracks along the search's direction and, if a point passes, moves there.
func (it *iterate) descend(t *stepper.Turn, s *lineSearch, rule armijo) {
	if next, ok := rule.search(t, s, it.point); ok {
		it.accept(t, next)
		s.sayTaken(t, it.g)
		it.stopIfSolved(t)
	}
}
