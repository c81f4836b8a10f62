package algo

import (
	"cmp"
	"math"

	"example.org/optstep/stepper"
)

// leastViolation minimises the violation alone, from p. The result has only x and the constraints.
func leastViolation(t *stepper.Turn, p constrainedPoint, horizon float64) constrainedPoint {
	newton := &innerNewton{subproblem: distanceTerms(t, p), at: p, horizon: horizon}
	newton.minimise(t, func() {})
	return newton.at
}

// distanceTerms is half the sum of the squared violations, each divided by a size of its constraint at p, so that units do not matter.
func distanceTerms(t *stepper.Turn, p constrainedPoint) subproblem {
	plain, sizes := quadraticTerms(t.Problem(), nil, 1), make([]float64, len(p.c))
	for i := range sizes {
		sizes[i] = cmp.Or(p.size(i), 1)
	}
	return subproblem{withoutF: true, term: func(i int, c float64) term {
		scaled := plain.term(i, c/sizes[i])
		return term{scaled.value, scaled.slope / sizes[i], scaled.curvature / sizes[i] / sizes[i]}
	}}
}

// isLeastViolation reports a local minimum of ‖(h, max(g, 0))‖ that is not 0: its gradient
// is too small to bring it to 0 within any sensible distance, and it nowhere curves down.
func isLeastViolation(t *stepper.Turn, p constrainedPoint) bool {
	const far = 1e7
	s := quadraticTerms(t.Problem(), nil, 1)
	s.withoutF = true
	if !(s.value(0, p.c) > far*max(1, norm(p.x))*norm(s.gradient(p))) {
		return false
	}
	_, down, ok := flipped(s.hessian(t, p, make([]float64, len(p.c))))
	return ok && down == nil
}

// showsUnbounded reports that from a very distant p one can reach a feasible point where f is vastly lower than
// at an earlier one. Then the problem itself is unbounded, and not only a subproblem.
func (p constrainedPoint) showsUnbounded(t *stepper.Turn, before point) bool {
	const vast = 1e3
	feasible := leastViolation(t, p, math.Inf(1))
	usual := max(math.Abs(before.f), norm(before.g)*max(1, norm(before.x)))
	return feasible.isFeasible(t) && before.f-t.Value(feasible.x) > vast*usual
}
