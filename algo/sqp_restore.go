package algo

import (
	"math"
	"slices"

	"example.org/optstep/stepper"
)

// restoreFeasibility minimises the violation alone, when the subproblem gives no step. At a feasible point it ends the run.
func (m *sqp) restoreFeasibility(t *stepper.Turn) {
	m.shortSteps = 0
	if m.isFeasible(t) {
		t.Stop(stepper.Stalled, "no step along the search direction makes the merit function any {lower}")
		return
	}
	before, was := m.constrainedPoint, m.violation
	from := valuesAt(t, insideBounds(t, m.x)).withDerivatives(t) // a pole may lie between x and its bounds
	if !from.isFinite() {
		from = before
	}
	next := valuesAt(t, minimiseViolation(t, from, m.divergenceRadius).x).withDerivatives(t)
	if !next.isFinite() {
		next = valuesAt(t, insideBounds(t, next.x)).withDerivatives(t)
	}
	if !next.isFinite() {
		t.Stop(stepper.Breakdown, "the way to the feasible set leaves the domain of f")
		return
	}
	m.goTo(t, next)
	m.from, m.search, m.model = before.x, noSearch(), stepper.Linearised{}
	t.Line("move", "x = {x}")
	t.Say("The subproblem gives no useful step, so Newton's method minimises the violation alone: from {} to {}.", was, m.violation)
	const minGain = 0.5
	if !m.isFeasible(t) && !(m.violation < minGain*m.restoredViolation) {
		stopInfeasible(t, m.violation)
		return
	}
	m.restoredViolation = m.violation
	m.restart(t)
}

// insideBounds moves x a little way inside its bounds, where a function such as x·log(x) is smooth.
func insideBounds(t *stepper.Turn, x []float64) []float64 {
	const share = 0.01
	lower, upper := t.Problem().Bounds()
	inside := slices.Clone(x)
	for j := range x {
		margin := func(bound float64) float64 { return share * max(0, min(max(1, math.Abs(bound)), upper[j]-lower[j])) }
		if x[j] <= lower[j] {
			inside[j] = lower[j] + margin(lower[j])
		} else if x[j] >= upper[j] {
			inside[j] = upper[j] - margin(upper[j])
		}
	}
	return inside
}
