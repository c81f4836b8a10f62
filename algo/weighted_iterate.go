package algo

import (
	"math"

	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/stepper"
)

// weightedIterate is the state of a method with a quadratic penalty.
type weightedIterate struct {
	outerIterate
	weight float64 // for the next minimisation
}

// largestWeight keeps the penalty clear of overflow.
const largestWeight = 1e100

func weightParams(first string) []stepper.Param {
	return []stepper.Param{
		{Name: "weight", Default: first, Help: "w, the weight of the penalty", Range: between(0, largestWeight)},
		{Name: "grow", Default: "10", Help: "the factor by which w grows", Range: stepper.Range{Low: 1, High: math.Inf(1), WithLow: true}},
	}
}

func (it *weightedIterate) grow(t *stepper.Turn) {
	it.weight = min(it.weight*t.Param("grow").Float(), largestWeight)
	t.Line("grow", "w = {}", it.weight)
}

// minimiseOrRetreat is nil if the subproblem has no minimum. It has then ended the run, or put x back and raised the weight.
func (it *weightedIterate) minimiseOrRetreat(t *stepper.Turn, s subproblem) *innerNewton {
	before := it.constrainedPoint
	newton, outcome := it.minimise(t, s)
	switch {
	case it.stopIfUnsolved(t, outcome):
	case outcome == innerSolved:
		return newton
	case it.stopIfUnbounded(t, before):
	case it.weight == largestWeight || t.Param("grow").Float() == 1:
		t.Stop(stepper.Breakdown, "φ {falls} without bound outside the feasible set, even with w = {}: try sqp", it.weight)
	default:
		t.Say("With w = {}, φ {falls} without bound outside the feasible set. So x stays, and w grows.", it.weight)
		it.grow(t)
	}
	return nil
}

// stopIfStuck ends a run whose violation no weight can reduce.
func (it *weightedIterate) stopIfStuck(t *stepper.Turn) {
	switch {
	case it.violation > 0 && it.isFeasibleToRounding(t) && it.weight*it.violation*noiseMargin > norm(it.g):
		t.Stop(stepper.Stalled, "the violation of {} is only rounding, so a larger weight cannot help", it.violation)
	case isInfeasibleMinimum(t, it.constrainedPoint):
		stopInfeasible(t, it.violation)
	case len(it.inner) == 1 && it.isPenaltyDominant(t):
		t.Stop(stepper.Stalled, "Newton's method on φ makes no progress in double precision, and a larger weight would only rescale φ"+it.scalingAdvice())
	case it.weight == largestWeight:
		t.Stop(stepper.Stalled, "even a weight of {} leaves a violation of {}", it.weight, it.violation)
	}
}

// isPenaltyDominant reports that ∇f is lost in the rounding of the penalty's gradient.
func (it *weightedIterate) isPenaltyDominant(t *stepper.Turn) bool {
	slope := it.weight * norm(it.combined(violations(t.Problem(), it.c)))
	return num.Epsilon*slope > max(1, norm(it.g)) // at a kink, ∇f may be 0 though f is steep
}
