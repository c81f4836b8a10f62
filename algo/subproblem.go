package algo

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"example.org/optstep/functions"
	"example.org/optstep/internal/numeric/kind"
	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/stepper"
)

// A term is what one constraint adds to f, as a function of its value c, with its two derivatives.
// At the subproblem's minimum the slope estimates the constraint's multiplier.
type term struct{ value, slope, curvature float64 }

// subproblem is φ(x) = f(x) + Σ termᵢ(cᵢ(x)), which a method minimises in place of f.
type subproblem struct {
	term func(i int, c float64) term

	withoutF      bool // φ is the terms alone
	hasEqualities bool // φ is minimised subject to h = 0
}

// quadraticTerms is the augmented Lagrangian of Rockafellar (1973). With no multipliers it is the quadratic penalty.
//
//	λh + (w/2)·h²   and   (max(μ + wg, 0)² − μ²)/(2w)
func quadraticTerms(p *functions.Problem, multipliers []float64, weight float64) subproblem {
	return subproblem{term: func(i int, c float64) term {
		multiplier := 0.0
		if multipliers != nil {
			multiplier = multipliers[i]
		}
		if slope := multiplier + weight*c; p.Constraints[i].Equality || !(slope <= 0) {
			return term{multiplier*c + weight/2*c*c, slope, weight}
		}
		return term{value: -multiplier * multiplier / (2 * weight)}
	}}
}

func (s subproblem) value(f float64, c []float64) float64 {
	if s.withoutF {
		f = 0
	}
	for i := range c {
		f += s.term(i, c[i]).value
	}
	return f
}

func (s subproblem) slopes(c []float64) []float64 {
	slopes := make([]float64, len(c))
	for i := range c {
		slopes[i] = s.term(i, c[i]).slope
	}
	return slopes
}

func (s subproblem) gradient(p constrainedPoint) []float64 {
	if s.withoutF {
		return p.combined(s.slopes(p.c))
	}
	return p.lagrangianGradient(s.slopes(p.c))
}

// hessian is that of φ, plus the curvature of the equalities times their multipliers.
func (s subproblem) hessian(t *stepper.Turn, p constrainedPoint, equalityMultipliers []float64) *mat.Dense {
	n, weights := len(p.x), plus(s.slopes(p.c), 1, equalityMultipliers)
	h := mat.NewDense(n, n, nil)
	if s.withoutF {
		t.Problem().ConstraintHessian(entries(h), p.x, weights)
	} else {
		h = t.LagrangianHessian(p.x, weights)
	}
	for i, c := range p.c {
		if curvature := s.term(i, c).curvature; curvature != 0 {
			symmetric(entries(h)).addRankOne(curvature, p.normal(i))
		}
	}
	t.Spend(n * n * (n + len(p.c)))
	return h
}

// noise is the size below which a change in φ is only rounding. The weights are those of any other use of c.
func (s subproblem) noise(t *stepper.Turn, p constrainedPoint, weights []float64) (noise float64) {
	if !s.withoutF {
		noise = t.Noise(p.x...)
	}
	for i, uncertainty := range p.noise(t) {
		term := s.term(i, p.c[i])
		noise += (math.Abs(term.slope)+weights[i])*uncertainty + num.Epsilon*math.Abs(term.value)
	}
	return noise
}

// shape is φ for the screen. The parameters are all that its terms depend on.
func (s subproblem) shape(label string, parameters ...float64) stepper.Subproblem {
	return stepper.Subproblem{Label: label, Parameters: slices.Clip(parameters), F: func(p *functions.Problem, x []float64) float64 {
		c := make([]float64, len(p.Constraints))
		p.ConstraintValues(c, x)
		return s.value(kind.Of(p.Goal).Orient(p.Value(x)), c)
	}}
}
