package algo

import (
	"math"
	"slices"

	"example.org/optstep/functions"
	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/internal/numeric/qp"
	"example.org/optstep/stepper"
)

func (m *innerNewton) equalityPenalty(c []float64) (sum float64) {
	for i, weight := range m.weights {
		if weight > 0 {
			sum += weight * math.Abs(c[i])
		}
	}
	return sum
}

func (m *innerNewton) merit(p constrainedPoint) float64 {
	return m.value(p.f, p.c) + m.equalityPenalty(p.c)
}

// valuesAt evaluates the constraints, and then f only if φ includes it and the terms are finite.
func (m *innerNewton) valuesAt(t *stepper.Turn, x []float64) constrainedPoint {
	p := constrainedPoint{point: point{x: x}, c: t.Constraints(x)}
	if num.Finite(m.value(0, p.c)) && !m.withoutF {
		p.f = t.Value(x)
	}
	return p
}

func (m *innerNewton) withDerivatives(t *stepper.Turn, p constrainedPoint) constrainedPoint {
	if m.withoutF {
		p.a = t.ConstraintJacobian(p.x)
		return p
	}
	return p.withDerivatives(t)
}

// search backtracks until Armijo's test holds. If no point passes, the outcome says why.
func (m *innerNewton) search(t *stepper.Turn, direction innerDirection) (constrainedPoint, innerOutcome) {
	merit, noise, first := m.merit(m.at), m.noise(t, m.at, m.weights), 1.0
	if !direction.isNewton { // a long step might leap over the nearest minimum
		first = min(1, max(1, norm(m.at.x))/norm(direction.d))
	}
	// Below the noise of φ, steps are accepted for as long as each halves the predicted decrease.
	belowNoise := direction.slope < 0 && -direction.slope <= noiseMargin*noise
	if belowNoise && -direction.slope > m.lastDecrease/2 {
		return constrainedPoint{}, innerSolved
	}
	m.lastDecrease = math.Inf(1)
	if belowNoise {
		m.lastDecrease = -direction.slope
	}
	outcome := innerSolved
	for alpha := first; alpha > 0; alpha /= 2 {
		x := plus(m.at.x, alpha, direction.d)
		if slices.Equal(x, m.at.x) || direction.slope == 0 && alpha < num.Epsilon {
			break
		}
		next := m.secondOrderCorrection(t, m.valuesAt(t, x))
		value := m.merit(next)
		if m.hasEqualities && m.at.farFromLinear(t, next.c) {
			continue
		}
		passes := value < merit-noise || direction.slope < 0 && value < merit
		if passes && value <= merit+defaultC1*alpha*direction.slope || belowNoise && value <= merit+noise {
			if alpha == first && !direction.isNewton {
				next = m.extrapolate(t, next)
			}
			if next = m.withDerivatives(t, next); next.isFinite() {
				return next, innerSolved
			}
			value = math.NaN()
		}
		outcome = innerSolved
		if math.IsNaN(value) && !belowNoise {
			outcome = innerBlocked
		}
	}
	return constrainedPoint{}, outcome
}

// secondOrderCorrection moves a failed trial point so as to cancel the error of the linearised constraints.
// Long steps can then follow the narrow, curved valley of a large weight.
func (m *innerNewton) secondOrderCorrection(t *stepper.Turn, trial constrainedPoint) constrainedPoint {
	modelError := plus(trial.c, -1, m.at.predicted(plus(trial.x, -1, m.at.x)))
	curved := slices.ContainsFunc(t.Problem().Constraints, func(c functions.Constraint) bool { return !c.Linear })
	if !curved || m.merit(trial) < m.merit(m.at) {
		return trial
	}
	weightedError := make([]float64, len(modelError))
	for i, c := range m.at.c {
		weightedError[i] = m.term(i, c).curvature * modelError[i]
	}
	model := m.at.linearised(t)
	model.H, model.G, model.C = m.model, m.at.combined(weightedError), modelError
	correction, err := qp.Solve(restricted(model, func(i int) bool { return m.isEnforced(t, i) }))
	if err != nil || !(norm(correction.X) > 0 && norm(correction.X) < norm(plus(trial.x, -1, m.at.x))) {
		return trial
	}
	if corrected := m.valuesAt(t, plus(trial.x, 1, correction.X)); m.merit(corrected) < m.merit(m.at) {
		return corrected
	}
	return trial
}

// extrapolate doubles the step for as long as the merit function falls.
func (m *innerNewton) extrapolate(t *stepper.Turn, best constrainedPoint) constrainedPoint {
	for norm(best.x) <= m.divergenceRadius {
		further := m.valuesAt(t, plus(best.x, 1, plus(best.x, -1, m.at.x)))
		if value := m.merit(further); !(value < m.merit(best)) || math.IsInf(value, 0) || m.hasEqualities && m.at.farFromLinear(t, further.c) {
			break
		}
		best = further
	}
	return best
}
