package algo

import (
	"math"
	"slices"

	"example.org/optstep/stepper"
)

// outerIterate is the state of a method whose iteration is one whole minimisation.
type outerIterate struct {
	constrainedIterate
	minimised stepper.Subproblem // in the last iteration or, at the start, in the first
	inner     [][]float64        // the points of that minimisation
}

const innerCode = `
inner  |   one step of Newton's method on φ`

// minimise moves x to a minimum of the subproblem, and reports each step as a line.
func (it *outerIterate) minimise(t *stepper.Turn, s subproblem) (*innerNewton, innerOutcome) {
	const tolShare = 0.01
	newton := &innerNewton{subproblem: s, at: it.constrainedPoint, divergenceRadius: it.divergenceRadius, tol: tolShare * t.Tol()}
	it.from, it.inner = nil, [][]float64{it.x}
	t.Line("phi", "at first φ = {~}", s.value(it.f, it.c))
	outcome := newton.minimise(t, func() {
		it.goTo(t, newton.at)
		it.inner = append(slices.Clip(it.inner), it.x)
		t.Line("inner", "x = {x}, where φ = {~}", s.value(it.f, it.c))
	})
	it.from = it.inner[0]
	return newton, outcome
}

// stopIfUnsolved ends the run if the minimisation did not finish.
func (it *outerIterate) stopIfUnsolved(t *stepper.Turn, outcome innerOutcome) bool {
	switch outcome {
	case innerUnfinished:
		t.Stop(stepper.Stalled, "{} steps of Newton's method did not reach a {minimum} of φ, which may have none, or may not be smooth"+it.scalingAdvice(), maxInnerSteps)
	case innerBlocked:
		t.Stop(stepper.Breakdown, "Newton's method on φ has no step from {x}: a function or a derivative is undefined there or just beyond, or the linearised equalities contradict each other")
	default:
		return false
	}
	return true
}

// scalingAdvice is a clause for a failed minimisation. It is empty unless the constraints' gradients differ greatly in length.
func (it *outerIterate) scalingAdvice() string {
	const badRatio = 1e6 // its square enters the condition number of φ
	shortest, longest := math.Inf(1), 0.0
	for i := range it.c {
		if length := norm(it.normal(i)); length > 0 {
			shortest, longest = min(shortest, length), max(longest, length)
		}
	}
	if !(longest >= badRatio*shortest) {
		return ""
	}
	return " (the constraints' gradients differ in length by a factor of " + stepper.FormatNumber(longest/shortest, 2) + ": rescale the constraints, or try sqp)"
}

// stopIfUnbounded acts when a subproblem has no minimum. It ends the run if the problem has none either,
// and otherwise puts x back where it was.
func (it *outerIterate) stopIfUnbounded(t *stepper.Turn, before constrainedPoint) bool {
	nearest := minimiseViolation(t, before, it.divergenceRadius)
	if nearest.isFeasible(t) && it.isEvidenceOfUnbounded(t, before.point) {
		stopUnbounded(t)
		return true
	}
	it.goTo(t, before)
	it.inner = nil
	if nearest.isFeasible(t) {
		return false
	}
	t.Stop(stepper.Breakdown, "φ {falls} without bound, and a search for a feasible point ends at a violation of {}, so there may be none", norm(violations(t.Problem(), nearest.c)))
	return true
}

func (it *outerIterate) show(v *stepper.View) {
	it.constrainedIterate.show(v)
	if it.inner == nil {
		v.Number("inner", unset())
	} else {
		v.Number("inner", float64(len(it.inner)-1))
	}
	v.Draw(it.minimised, stepper.Path{Role: stepper.Trial, Label: "inner steps", Points: it.inner})
}

// place also forgets the inner steps, which led to another point.
func (it *outerIterate) place(t *stepper.Turn, x []float64) error {
	it.inner = nil
	return it.constrainedIterate.place(t, x)
}

// updateMultipliers is λ ← λ + ρh and μ ← max(μ + ρg, 0). It returns the length of that change, over ρ.
func (it *outerIterate) updateMultipliers(t *stepper.Turn, rho float64) float64 {
	next, change := plus(it.multipliers, rho, it.c), make([]float64, len(it.c))
	for i, c := range t.Problem().Constraints {
		change[i] = it.c[i]
		if !c.Equality && next[i] < 0 {
			next[i], change[i] = 0, it.multipliers[i]/rho
		}
	}
	it.multipliers = next
	t.Line("update", "they move by {}", rho*norm(change))
	return norm(change)
}

func stopIfSettled(t *stepper.Turn, change float64) bool {
	settled := t.Test("stop", change <= t.Tol(), "it is {}, tol is {}", change, t.Tol())
	if settled {
		t.Stop(stepper.Converged, "the multipliers have settled, with the constraints met to {}, which is below tol", change)
	}
	return settled
}
