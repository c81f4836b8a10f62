package algo

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"example.org/optstep/internal/numeric/linalg"
	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/stepper"
)

func isExact(t *stepper.Turn) bool { return t.Param("hessian").Word() == "exact" }

// updateHessian brings B to the new x. best is the multipliers that fit best there.
func (m *sqp) updateHessian(t *stepper.Turn, before constrainedPoint, step sqpStep, best []float64) {
	if isExact(t) {
		if m.search.alpha < 1 || step.elastic || m.convexified { // the subproblem's multipliers are then not Newton's
			m.multipliers = best
		}
		m.b = m.exactHessian(t)
		t.Line("update", "its largest entry has size {}", mat.Norm(m.hessian(), math.Inf(1)))
		return
	}
	s := plus(m.x, -1, before.x)
	y := plus(m.lagrangianGradient(m.multipliers), -1, before.lagrangianGradient(m.multipliers))
	next, damping := dampedBFGS(m.b, s, y)
	if num.AllFinite(next) {
		m.b, m.updates = next, m.updates+1
		m.curvature = dot(s, next.times(1, s)) / dot(s, s)
	}
	t.Line("update", "Δx·Δ∇L = {~}, and the damping is θ = {}", dot(s, y), damping)
}

func (m *sqp) hessian() *mat.Dense { return mat.NewDense(len(m.x), len(m.x), m.b) }

// dampedBFGS is the update of Powell (1978). It blends y with B·s until s·y is a fifth of s·B·s, so B stays positive definite:
//
//	r = θ·y + (1 − θ)·B·s   and   B ← B − B·s·sᵀ·B/(s·B·s) + r·rᵀ/(s·r)
func dampedBFGS(b symmetric, s, y []float64) (next symmetric, theta float64) {
	const leastShare = 0.2
	bs := b.times(1, s)
	sbs, theta := dot(s, bs), 1.0
	if sy := dot(s, y); sy < leastShare*sbs {
		theta = (1 - leastShare) * sbs / (sbs - sy)
	}
	r := plus(times(theta, y), 1-theta, bs)
	next = slices.Clone(b) // earlier states share b
	next.addRankOne(-1/sbs, bs)
	next.addRankOne(1/dot(s, r), r)
	return next, theta
}

// resetHessian keeps only the curvature along the last step.
func (m *sqp) resetHessian() {
	if !(m.curvature > 0) {
		m.curvature = 1
	}
	m.b, m.updates = scaledIdentity(len(m.x), m.curvature), 0
}

// exactHessian is that of the Lagrangian, made positive definite. If it can, it does so without changing the step.
func (m *sqp) exactHessian(t *stepper.Turn) symmetric {
	h := t.LagrangianHessian(m.x, m.multipliers)
	var normals [][]float64
	for i, multiplier := range m.multipliers {
		if multiplier != 0 || t.Problem().Constraints[i].Equality {
			normals = append(normals, m.normal(i))
		}
	}
	model, ok := convexModel(h, normals)
	if m.updates, m.convexified = 1, !ok || model != h; ok {
		return entries(model)
	}
	if convex, _, ok := absoluteEigenvalues(h); ok && linalg.Norm(entries(h)) > 0 {
		t.Say("The Lagrangian is not {convex} along the constraints, so B has the sizes of its eigenvalues.")
		return entries(convex)
	}
	// With no curvature to go by, the steps double.
	return scaledIdentity(len(m.x), min(1, m.b[0]/2))
}
