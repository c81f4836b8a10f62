package algo

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"example.org/optstep/internal/numeric/linalg"
	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/stepper"
)

// quadratic is a trust region's model, q(d) = gᵀd + ½dᵀBd, with the steps that it offers.
type quadratic struct {
	x, g        []float64
	b           *mat.Dense
	derivative  *mat.Dense // H or J
	newton      []float64  // its minimiser; nil if it has none
	tangent     stepper.Tangent
	gaussNewton bool // B is JᵀJ
}

// The limits of the steps' own arithmetic.
const (
	onBoundary = 1e-12 // a step this near to the radius, relatively, has reached it
	fallsShort = 1e-9  // and one this far inside has not
)

// newtonModel models f from its gradient and Hessian.
func newtonModel(x, g []float64, h *mat.Dense) quadratic {
	q := quadratic{x: x, g: g, b: h, derivative: h, tangent: tangentAt(x, g, h)}
	if d, ok := convexStep(h, g); ok {
		q.newton = d
	}
	return q
}

// gaussNewtonModel models ½‖F‖² by ½‖F + J·d‖².
func gaussNewtonModel(x, f []float64, j *mat.Dense) quadratic {
	q := quadratic{x: x, g: product(j.T(), f), b: &mat.Dense{}, derivative: j, tangent: tangentAt(x, f, j), gaussNewton: true}
	q.b.Mul(j.T(), j)
	if d, ok := newtonStep(j, f); ok {
		q.newton = d
	}
	return q
}

func (q quadratic) finite() bool { return linalg.Finite(q.b) && num.Finite(norm(q.g)) }

// predictedReduction is q(0) − q(d).
func (q quadratic) predictedReduction(d []float64) float64 {
	return -dot(q.g, d) - dot(d, product(q.b, d))/2
}

func (q quadratic) hasNegativeCurvature() bool {
	if q.gaussNewton {
		return false
	}
	s, ok := decompose(q.b)
	return ok && s.indefinite()
}

// step solves the trust-region subproblem by the rule that the parameter step names.
func (q quadratic) step(kind string, radius float64) []float64 {
	switch {
	case kind == "cauchy":
		return q.cauchy(radius)
	case q.newton != nil && norm(q.newton) < radius:
		return q.newton
	case kind == "dogleg", kind == "auto" && q.gaussNewton:
		return q.dogleg(radius)
	case len(q.g) == 1 && q.g[0] < 0:
		return []float64{radius}
	case len(q.g) == 1:
		return []float64{-radius}
	}
	return q.exact(radius)
}

// cauchy minimises q along −g, within the radius.
func (q quadratic) cauchy(radius float64) []float64 {
	slope := norm(q.g)
	if slope == 0 {
		return q.g
	}
	down := times(-1, unit(q.g))
	if curvature := dot(down, product(q.b, down)); curvature > 0 {
		radius = min(radius, slope/curvature)
	}
	return times(radius, down)
}

// dogleg goes to the Cauchy point, then towards Newton's as far as the boundary.
func (q quadratic) dogleg(radius float64) []float64 {
	cauchy := q.cauchy(radius)
	inside := norm(cauchy) / radius
	if q.newton == nil || inside >= 1-onBoundary {
		return cauchy
	}
	toNewton := unit(plus(q.newton, -1, cauchy))
	ahead := dot(cauchy, toNewton) / radius
	return plus(cauchy, radius*(math.Sqrt(ahead*ahead+1-inside*inside)-ahead), toNewton)
}

// exact minimises q on the boundary. In the eigenvectors' basis the answer is
// −g/(λ + μ), for the μ = max(0, −λ₁) + shift at which its length is the radius.
func (q quadratic) exact(radius float64) []float64 {
	s, ok := decompose(q.b)
	if !ok {
		return q.cauchy(radius)
	}
	g, minShift := product(s.vectors.T(), q.g), max(0, -s.least())
	d := make([]float64, len(g))
	lengthAt := func(shift float64) float64 {
		for i := range d {
			d[i] = 0
			if g[i] != 0 {
				d[i] = -g[i] / (s.values[i] + minShift + shift)
			}
		}
		return norm(d)
	}
	shift := leastShift(max(norm(g)/radius, tinyShift), 64, func(shift float64) bool { return !(lengthAt(shift) > radius) })
	// In the hard case g has no part along the most negative curvature, and d falls short.
	if reached := lengthAt(shift) / radius; reached < 1-fallsShort && s.indefinite() {
		d[0] = math.Copysign(math.Hypot(d[0], radius*math.Sqrt(1-reached*reached)), -g[0])
	}
	return product(s.vectors, d)
}
