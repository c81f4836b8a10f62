package algo

import (
	"cmp"
	"math"

	"example.org/optstep/stepper"
)

// minimiseViolation minimises the violation alone, from p. The result has only x and the constraints.
func minimiseViolation(t *stepper.Turn, p constrainedPoint, divergenceRadius float64) constrainedPoint {
	newton := &innerNewton{subproblem: violationTerms(t, p), at: p, divergenceRadius: divergenceRadius}
	newton.minimise(t, func() {})
	return newton.at
}

// violationTerms is half the sum of the squared violations, each divided by a size of its constraint at p, so that units do not matter.
func violationTerms(t *stepper.Turn, p constrainedPoint) subproblem {
	plain, sizes := quadraticTerms(t.Problem(), nil, 1), make([]float64, len(p.c))
	for i := range sizes {
		sizes[i] = cmp.Or(p.size(i), 1)
	}
	return subproblem{withoutF: true, term: func(i int, c float64) term {
		scaled := plain.term(i, c/sizes[i])
		return term{scaled.value, scaled.slope / sizes[i], scaled.curvature / sizes[i] / sizes[i]}
	}}
}

// isInfeasibleMinimum reports a local minimum of ‖(h, max(g, 0))‖ that is not 0: its gradient
// is too small to bring it to 0 within any sensible distance, and it nowhere curves down.
func isInfeasibleMinimum(t *stepper.Turn, p constrainedPoint) bool {
	const far = 1e7
	s := quadraticTerms(t.Problem(), nil, 1)
	s.withoutF = true
	if !(s.value(0, p.c) > far*max(1, norm(p.x))*norm(s.gradient(p))) {
		return false
	}
	_, negativeCurvature, ok := absoluteEigenvalues(s.hessian(t, p, make([]float64, len(p.c))))
	return ok && negativeCurvature == nil
}

// isEvidenceOfUnbounded reports that from a very distant p one can reach a feasible point where f is vastly lower than
// at an earlier one. Then the problem itself is unbounded, and not only a subproblem.
func (p constrainedPoint) isEvidenceOfUnbounded(t *stepper.Turn, before point) bool {
	const vast = 1e3
	feasible := minimiseViolation(t, p, math.Inf(1))
	usual := max(math.Abs(before.f), norm(before.g)*max(1, norm(before.x)))
	return feasible.isFeasible(t) && before.f-t.Value(feasible.x) > vast*usual
}
