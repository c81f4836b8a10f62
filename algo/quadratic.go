package algo

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"example.org/optstep/internal/num"
	"example.org/optstep/stepper"
)

// quadratic is a trust region's model, q(d) = gᵀd + ½dᵀBd, with the steps that it offers.
type quadratic struct {
	x, g    []float64
	b       *mat.Dense
	newton  []float64 // its minimiser; nil if it has none
	tangent stepper.Tangent
	solving bool
}

// newQuadratic models f from its gradient and Hessian, or ½‖F‖² from F and its Jacobian.
func newQuadratic(x, residual []float64, jacobian *mat.Dense, solving bool) quadratic {
	q := quadratic{x: x, g: residual, b: jacobian, tangent: tangentAt(x, residual, jacobian), solving: solving}
	solve := convexStep
	if solving {
		q.g, q.b, solve = product(jacobian.T(), residual), &mat.Dense{}, newtonStep
		q.b.Mul(jacobian.T(), jacobian)
	}
	if d, ok := solve(jacobian, residual); ok {
		q.newton = d
	}
	return q
}

func (q quadratic) finite() bool { return finiteMatrix(q.b) && num.Finite(norm(q.g)) }

func (q quadratic) fall(d []float64) float64 { return -dot(q.g, d) - dot(d, product(q.b, d))/2 }

func (q quadratic) bendsDown() bool {
	s, ok := decompose(q.b)
	return ok && s.indefinite()
}

func (q quadratic) step(kind string, radius float64) []float64 {
	switch {
	case kind == "cauchy":
		return q.cauchy(radius)
	case q.newton != nil && norm(q.newton) < radius:
		return q.newton
	case kind == "dogleg", kind == "auto" && q.solving:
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
	down := unit(q.g, -1)
	if curvature := dot(down, product(q.b, down)); curvature > 0 {
		radius = min(radius, slope/curvature)
	}
	return times(radius, down)
}

// unit is v, with the given sign, at length 1. It divides, since 1/‖v‖ may overflow.
func unit(v []float64, sign float64) []float64 {
	u, length := make([]float64, len(v)), sign*norm(v)
	for i := range u {
		u[i] = v[i] / length
	}
	return u
}

// dogleg goes to the Cauchy point, then towards Newton's as far as the boundary.
func (q quadratic) dogleg(radius float64) []float64 {
	cauchy := q.cauchy(radius)
	inside := norm(cauchy) / radius
	if q.newton == nil || inside >= 1-1e-12 {
		return cauchy
	}
	toNewton := unit(plus(q.newton, -1, cauchy), 1)
	ahead := dot(cauchy, toNewton) / radius
	return plus(cauchy, radius*(math.Sqrt(ahead*ahead+1-inside*inside)-ahead), toNewton)
}

// exact minimises q on the boundary. In the eigenvectors' basis the answer is
// −g/(λ + μ), for the μ ≥ max(0, −λ₁) at which its length is the radius.
func (q quadratic) exact(radius float64) []float64 {
	s, ok := decompose(q.b)
	if !ok {
		return q.cauchy(radius)
	}
	g, lift := product(s.vectors.T(), q.g), max(0, -s.least())
	d := make([]float64, len(g))
	lengthAt := func(excess float64) float64 {
		for i := range d {
			if d[i] = 0; g[i] != 0 {
				d[i] = -g[i] / (s.values[i] + lift + excess)
			}
		}
		return norm(d)
	}
	// Bisecting the exponent, rather than the value, suits an excess of any size.
	low, high := 1e-300, max(norm(g)/radius, 1e-300)
	for range 64 {
		if middle := math.Sqrt(low) * math.Sqrt(high); lengthAt(middle) > radius {
			low = middle
		} else {
			high = middle
		}
	}
	// In the hard case g has no part along the most negative curvature, and d falls short.
	if reached := lengthAt(high) / radius; reached < 1-1e-9 && s.indefinite() {
		d[0] = math.Copysign(math.Hypot(d[0], radius*math.Sqrt(1-reached*reached)), -g[0])
	}
	return product(s.vectors, d)
}

// shapes draws the model in one variable, and its two landmarks in several.
func (q quadratic) shapes(radius float64) []stepper.Shape {
	if len(q.x) == 1 {
		return []stepper.Shape{q.tangent}
	}
	if radius == 0 {
		return nil
	}
	shapes := []stepper.Shape{at(stepper.Landmark, "Cauchy", plus(q.x, 1, q.cauchy(radius))...)}
	if q.newton != nil {
		shapes = append(shapes, at(stepper.Landmark, "Newton", plus(q.x, 1, q.newton)...))
	}
	return shapes
}
