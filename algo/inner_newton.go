package algo

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"example.org/optstep/internal/numeric/qp"
	"example.org/optstep/stepper"
)

// innerOutcome is how the minimisation of a subproblem ended.
type innerOutcome int

const (
	innerSolved     innerOutcome = iota // to tol, or as far as rounding allows
	innerUnbounded                      // x passed divergenceRadius, or φ was still falling far from the start
	innerUnfinished                     // the limit on steps came first
	innerBlocked                        // the Hessian is not finite, or the domain ends while φ still falls
)

const maxInnerSteps = 500

// innerNewton minimises a subproblem by Newton's method with a line search. The textbook methods
// take that minimum to be exact, so it goes on to well below tol, and leaves any saddle that it meets.
type innerNewton struct {
	subproblem
	at               constrainedPoint
	divergenceRadius float64
	tol              float64 // on ‖∇φ‖

	h                   *mat.Dense // at the last point
	model               *mat.Dense // h made positive definite
	equalityMultipliers []float64  // 0 for an inequality, and for all unless hasEqualities
	weights             []float64  // of the equalities' violations, in the merit function

	lastDecrease float64 // predicted for the last step, if it was below the noise of φ; otherwise +Inf
}

// innerDirection is a direction of search, with the slope of the merit function along it.
type innerDirection struct {
	d        []float64
	slope    float64
	isNewton bool // the Hessian needed no change, so α = 1 is the natural step
}

// minimise calls visit after each step.
func (m *innerNewton) minimise(t *stepper.Turn, visit func()) innerOutcome {
	m.equalityMultipliers, m.weights, m.lastDecrease = make([]float64, len(m.at.c)), make([]float64, len(m.at.c)), math.Inf(1)
	length := max(1, norm(m.at.x))
	for range maxInnerSteps {
		direction, ok := m.direction(t)
		if !ok {
			return innerBlocked
		}
		if direction.d == nil {
			return innerSolved
		}
		next, outcome := m.search(t, direction)
		if next.x == nil {
			return outcome
		}
		m.at = next
		visit()
		if norm(next.x) > m.divergenceRadius || m.value(next.f, next.c) < -1e150 {
			return innerUnbounded
		}
	}
	const escape = 1e6
	if norm(m.at.x) > escape*length {
		return innerUnbounded
	}
	return innerUnfinished
}

func (m *innerNewton) isEnforced(t *stepper.Turn, i int) bool {
	return m.hasEqualities && t.Problem().Constraints[i].Equality
}

// direction is Newton's, with the Hessian made positive definite. It is nil at a minimum.
func (m *innerNewton) direction(t *stepper.Turn) (direction innerDirection, ok bool) {
	g := m.gradient(m.at)
	m.h = m.hessian(t, m.at, m.equalityMultipliers)
	var normals [][]float64
	for i := range m.at.c {
		if m.isEnforced(t, i) {
			normals = append(normals, m.at.normal(i))
		}
	}
	model, isNewton := convexModel(m.h, normals)
	var negativeCurvature []float64
	if !isNewton {
		if model, negativeCurvature, ok = absoluteEigenvalues(m.h); !ok {
			return direction, false
		}
	}
	var d []float64
	m.model = model
	if normals == nil {
		d, ok = convexStep(model, g)
	} else {
		d, ok = m.stepAlongEqualities(t, model, g)
		negativeCurvature = nil
	}
	switch {
	case !ok:
		return direction, false
	case norm(plus(g, 1, m.at.combined(m.equalityMultipliers))) > m.tol || m.equalityViolation(t, m.at.c) > m.tol:
		return innerDirection{d, dot(g, d) - m.equalityPenalty(m.at.c), isNewton}, true
	case negativeCurvature != nil:
		negativeCurvature = times(math.Copysign(max(1, norm(m.at.x)), -dot(g, negativeCurvature)), unit(negativeCurvature))
		return innerDirection{d: negativeCurvature}, true
	}
	return direction, true
}

// stepAlongEqualities minimises the model subject to the linearised equalities, and updates their multipliers.
func (m *innerNewton) stepAlongEqualities(t *stepper.Turn, h *mat.Dense, g []float64) (d []float64, ok bool) {
	model := restricted(m.at.linearised(t), func(i int) bool { return m.isEnforced(t, i) })
	model.H, model.G = h, g
	step, err := qp.Solve(model)
	if err != nil {
		return nil, false
	}
	// The term that augmentHessian adds must not enter the multipliers, or it would grow with each step.
	slope := m.at
	slope.g = plus(g, 1, product(m.h, step.X))
	m.equalityMultipliers, m.weights = slope.bestMultipliers(t, func(i int) bool { return m.isEnforced(t, i) }), meritWeights(m.weights, step.Multipliers)
	return step.X, true
}

func (m *innerNewton) equalityViolation(t *stepper.Turn, c []float64) (violation float64) {
	for i := range c {
		if m.isEnforced(t, i) {
			violation = math.Hypot(violation, c[i])
		}
	}
	return violation
}
