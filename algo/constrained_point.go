package algo

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/functions"
	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/internal/numeric/qp"
	"example.org/optstep/stepper"
)

// constrainedPoint is x with f and the constraints there. In the methods' formulas
// the equalities are h = 0 and the inequalities g ≤ 0; here c lists both, as typed.
type constrainedPoint struct {
	point
	c []float64
	a []float64 // the Jacobian of c, row by row
}

// valuesAt evaluates f and c, but not their derivatives.
func valuesAt(t *stepper.Turn, x []float64) constrainedPoint {
	return constrainedPoint{point: point{x: x, f: t.Value(x)}, c: t.Constraints(x)}
}

func (p constrainedPoint) withDerivatives(t *stepper.Turn) constrainedPoint {
	p.g, p.a = t.Residual(p.x), t.ConstraintJacobian(p.x)
	return p
}

func (p constrainedPoint) isFinite() bool {
	return num.Finite(p.f) && num.AllFinite(p.c) && num.AllFinite(p.g) && num.AllFinite(p.a)
}

// normal is the gradient of one constraint.
func (p constrainedPoint) normal(i int) []float64 { return p.a[i*len(p.x):][:len(p.x)] }

// combined is Σ weights[i]·∇cᵢ.
func (p constrainedPoint) combined(weights []float64) []float64 {
	sum := make([]float64, len(p.x))
	for i, weight := range weights {
		if weight != 0 {
			floats.AddScaled(sum, weight, p.normal(i))
		}
	}
	return sum
}

func (p constrainedPoint) lagrangianGradient(multipliers []float64) []float64 {
	return plus(p.g, 1, p.combined(multipliers))
}

// predicted is the linearised constraints after the step d.
func (p constrainedPoint) predicted(d []float64) []float64 {
	c := slices.Clone(p.c)
	for i := range c {
		c[i] += dot(p.normal(i), d)
	}
	return c
}

// noise bounds the rounding error of each constraint: that of its formula, plus the effect of rounding x.
func (p constrainedPoint) noise(t *stepper.Turn) []float64 {
	noise := make([]float64, len(p.c))
	t.Problem().ConstraintNoise(noise, p.x)
	for k, slope := range p.a {
		noise[k/len(p.x)] += num.Epsilon * math.Abs(slope*p.x[k%len(p.x)])
	}
	return noise
}

// isFeasibleToRounding reports that no constraint is violated by more than its noise explains.
func (p constrainedPoint) isFeasibleToRounding(t *stepper.Turn) bool {
	noise := p.noise(t)
	for i, v := range violations(t.Problem(), p.c) {
		if math.Abs(v) > noiseMargin*noise[i] {
			return false
		}
	}
	return true
}

// isFeasible reports that the violation is within tol, or is only rounding.
func (p constrainedPoint) isFeasible(t *stepper.Turn) bool {
	return norm(violations(t.Problem(), p.c)) <= t.Tol() || p.isFeasibleToRounding(t)
}

// size is the scale of constraint i near p: |cᵢ| + max(1, ‖x‖)·‖∇cᵢ‖.
func (p constrainedPoint) size(i int) float64 {
	return math.Abs(p.c[i]) + max(1, norm(p.x))*norm(p.normal(i))
}

// farFromLinear reports that a violation at a trial point, whose constraints are c, is over ten times the constraint's size at p.
// A merit function cannot be trusted there. Its weights come from the multipliers at p, so they overlook
// an inactive constraint, and an f that falls faster than a violation rises.
func (p constrainedPoint) farFromLinear(t *stepper.Turn, c []float64) bool {
	const maxFactor = 10
	for i, v := range violations(t.Problem(), c) {
		if v != 0 && norm(p.normal(i)) > 0 && math.Abs(v) > maxFactor*p.size(i) {
			return true
		}
	}
	return false
}

// linearised is the quadratic programme for a step from p, with the identity for its Hessian.
func (p constrainedPoint) linearised(t *stepper.Turn) qp.Problem {
	model := qp.Problem{G: p.g, A: p.a, C: p.c, Noise: p.noise(t), Spend: t.Spend}
	for _, c := range t.Problem().Constraints {
		model.Equality = append(model.Equality, c.Equality)
	}
	return model
}

// restricted leaves some constraints out of a programme. They keep their places, as rows of zeros.
func restricted(model qp.Problem, keep func(i int) bool) qp.Problem {
	n := len(model.G)
	model.A, model.C = slices.Clone(model.A), slices.Clone(model.C)
	for i := range model.C {
		if !keep(i) {
			model.C[i] = 0
			clear(model.A[i*n:][:n])
		}
	}
	return model
}

// bestMultipliers returns the least-squares multipliers: they minimise ‖∇L‖, have the right signs, and are 0 unless chosen.
func (p constrainedPoint) bestMultipliers(t *stepper.Turn, chosen func(i int) bool) []float64 {
	cone := restricted(p.linearised(t), chosen)
	clear(cone.C)
	nearest, err := qp.Solve(cone)
	if err != nil {
		return make([]float64, len(p.c))
	}
	return nearest.Multipliers
}

// violations is h for each equality, and max(g, 0) for each inequality.
func violations(p *functions.Problem, c []float64) []float64 {
	v := slices.Clone(c)
	for i := range v {
		v[i] = admissible(p.Constraints[i], v[i])
	}
	return v
}

// admissible is v for an equality, and max(v, 0) for an inequality.
func admissible(c functions.Constraint, v float64) float64 {
	if c.Equality {
		return v
	}
	return max(v, 0)
}
