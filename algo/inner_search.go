package algo

import (
	"math"
	"slices"

	"example.org/optstep/functions"
	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/internal/numeric/qp"
	"example.org/optstep/stepper"
)

func (m *innerNewton) weighted(c []float64) (sum float64) {
	for i, weight := range m.weights {
		if weight > 0 {
			sum += weight * math.Abs(c[i])
		}
	}
	return sum
}

func (m *innerNewton) merit(p constrainedPoint) float64 { return m.value(p.f, p.c) + m.weighted(p.c) }

// valuesAt does not ask for f where the terms forbid the point, or where φ has no f.
func (m *innerNewton) valuesAt(t *stepper.Turn, x []float64) constrainedPoint {
	p := constrainedPoint{point: point{x: x}, c: t.Constraints(x)}
	if num.Finite(m.value(0, p.c)) && !m.withoutF {
		p.f = t.Value(x)
	}
	return p
}

func (m *innerNewton) withSlopes(t *stepper.Turn, p constrainedPoint) constrainedPoint {
	if m.withoutF {
		p.a = t.ConstraintJacobian(p.x)
		return p
	}
	return p.withSlopes(t)
}

// search backtracks until Armijo's test holds. If no point passes, the outcome says why.
func (m *innerNewton) search(t *stepper.Turn, along innerDirection) (constrainedPoint, innerOutcome) {
	merit, noise, first := m.merit(m.at), m.noise(t, m.at, m.weights), 1.0
	if !along.scaled { // a long step might leap over the nearest minimum
		first = min(1, max(1, norm(m.at.x))/norm(along.d))
	}
	// Where φ cannot show the fall, steps are trusted for as long as they shrink as Newton's do.
	unseen := along.slope < 0 && -along.slope <= roundings*noise
	if unseen && -along.slope > m.lastFall/2 {
		return constrainedPoint{}, innerSolved
	}
	m.lastFall = math.Inf(1)
	if unseen {
		m.lastFall = -along.slope
	}
	outcome := innerSolved
	for alpha := first; alpha > 0; alpha /= 2 {
		x := plus(m.at.x, alpha, along.d)
		if slices.Equal(x, m.at.x) || along.slope == 0 && alpha < num.Epsilon {
			break
		}
		next := m.bentBack(t, m.valuesAt(t, x))
		value := m.merit(next)
		if m.keepsEqualities && m.at.strays(t, next.c) {
			continue
		}
		passes := value < merit-noise || along.slope < 0 && value < merit
		if passes && value <= merit+defaultC1*alpha*along.slope || unseen && value <= merit+noise {
			if alpha == first && !along.scaled {
				next = m.extend(t, next)
			}
			if next = m.withSlopes(t, next); next.isFinite() {
				return next, innerSolved
			}
			value = math.NaN()
		}
		outcome = innerSolved
		if math.IsNaN(value) && !unseen {
			outcome = innerBlocked
		}
	}
	return constrainedPoint{}, outcome
}

// bentBack is a second-order correction for a trial point that fails. It undoes the error of the linearised
// constraints, so that long steps can follow the curved and narrow valley of a large weight.
func (m *innerNewton) bentBack(t *stepper.Turn, trial constrainedPoint) constrainedPoint {
	miss := plus(trial.c, -1, m.at.predicted(plus(trial.x, -1, m.at.x)))
	curved := slices.ContainsFunc(t.Problem().Constraints, func(c functions.Constraint) bool { return !c.Linear })
	if !curved || m.merit(trial) < m.merit(m.at) {
		return trial
	}
	pull := make([]float64, len(miss))
	for i, c := range m.at.c {
		pull[i] = m.term(i, c).curvature * miss[i]
	}
	model := m.at.linearised(t)
	model.H, model.G, model.C = m.model, m.at.combined(pull), miss
	back, err := qp.Solve(restricted(model, func(i int) bool { return m.isKept(t, i) }))
	if err != nil || !(norm(back.X) > 0 && norm(back.X) < norm(plus(trial.x, -1, m.at.x))) {
		return trial
	}
	if bent := m.valuesAt(t, plus(trial.x, 1, back.X)); m.merit(bent) < m.merit(m.at) {
		return bent
	}
	return trial
}

// extend doubles a step whose length meant nothing, for as long as the merit function falls.
func (m *innerNewton) extend(t *stepper.Turn, best constrainedPoint) constrainedPoint {
	for norm(best.x) <= m.horizon {
		further := m.valuesAt(t, plus(best.x, 1, plus(best.x, -1, m.at.x)))
		if value := m.merit(further); !(value < m.merit(best)) || math.IsInf(value, 0) || m.keepsEqualities && m.at.strays(t, further.c) {
			break
		}
		best = further
	}
	return best
}
