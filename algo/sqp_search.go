package algo

import (
	"math"
	"slices"

	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/stepper"
)

// meritWeights is the rule of Powell (1978), with a margin: each weight stays above its
// multiplier, so that d leads downhill, and falls only halfway towards it.
func meritWeights(old, multipliers []float64) []float64 {
	const margin = 1.5
	weights := make([]float64, len(old))
	for i, multiplier := range multipliers {
		needed := margin * math.Abs(multiplier)
		weights[i] = max(needed, (old[i]+needed)/2)
	}
	return weights
}

// penaltyTerm is Σ weight·|violation|.
func (m *sqp) penaltyTerm(t *stepper.Turn, c []float64) (sum float64) {
	for i, v := range violations(t.Problem(), c) {
		sum += m.weights[i] * math.Abs(v)
	}
	return sum
}

// searchMerit backtracks on f + Σ weight·|violation| until Armijo's test holds.
func (m *sqp) searchMerit(t *stepper.Turn, step *sqpStep) (next constrainedPoint, ok bool) {
	merit := m.f + m.penaltyTerm(t, m.c)
	slope := dot(m.g, step.d) + m.penaltyTerm(t, m.predicted(step.d)) - m.penaltyTerm(t, m.c)
	noise := t.Noise(m.x...) + dot(m.weights, m.noise(t))
	step.belowNoise = math.Abs(slope) <= noiseMargin*noise
	if slope >= 0 && !step.belowNoise {
		return next, false
	}
	lower, upper := t.Problem().Bounds()
	passes := func(x []float64) bool {
		for j := range x { // rounding must not cross a bound, beyond which f may be undefined
			x[j] = min(max(x[j], min(lower[j], m.x[j])), max(upper[j], m.x[j]))
		}
		next = valuesAt(t, x)
		value, line := next.f+m.penaltyTerm(t, next.c), merit+defaultC1*m.search.alpha*slope
		t.Line("try", "α = {} gives f = {~}, and a violation of {}", m.search.alpha, next.f, norm(violations(t.Problem(), next.c)))
		good := num.Finite(value) && (value < merit && value <= line || step.belowNoise && value <= merit+noise)
		if good && m.farFromLinear(t, next.c) {
			return t.Test("good", false, "it {fell}, but the constraints are far from their linearisation")
		}
		if good {
			if next = next.withDerivatives(t); !next.isFinite() {
				return t.Test("good", false, "it {fell}, but a derivative is undefined there")
			}
		}
		return t.Test("good", good, "it is {~}, and the line is at {~}", value, line)
	}
	found := m.search.backtrack(1, 0.5, 0, func(x []float64) bool {
		if passes(x) {
			return true
		}
		if m.search.alpha < 1 || step.elastic || !(m.penaltyTerm(t, next.c) > m.penaltyTerm(t, m.c)) {
			return false
		}
		if corrected, ok := m.correction(t, step.d, next.c); ok {
			step.corrected = passes(plus(m.x, 1, corrected))
		}
		return step.corrected
	})
	if found == nil || slices.Equal(next.x, m.x) {
		return next, false
	}
	// Steps that are cut this far make no headway towards the feasible set.
	const minAlpha = 1e-4
	stuck := m.search.alpha < minAlpha && !m.isFeasible(t)
	m.shortSteps++
	if !stuck {
		m.shortSteps = 0
	}
	return next, m.shortSteps < 3
}
