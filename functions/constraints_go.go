package functions

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/internal/numeric/eval"
	"example.org/optstep/internal/numeric/kind"
	"example.org/optstep/internal/numeric/num"
)

// ConstraintFunc is a constraint in Go: F(x) ≤ 0, or F(x) = 0. The rules of [Funcs] hold for its functions.
type ConstraintFunc struct {
	Name     string
	Equality bool
	Linear   bool // a promise, which lets a method project onto the constraint

	F        func(x []float64) float64
	Gradient func(dst, x []float64)
	Hessian  func(dst, x []float64) // row by row
}

// goConstraints is constraints written in Go, followed by the bounds.
type goConstraints struct {
	functions []*goFunction
	linear    []bool
	boundList []bound
}

// bound is the constraint sign·(x[variable] − value) ≤ 0.
type bound struct {
	variable    int
	sign, value float64
}

// constrainByFuncs gives the problem the constraints and the bounds of f.
func (p *Problem) constrainByFuncs(f Funcs) error {
	c := &goConstraints{}
	for i, given := range f.Constraints {
		if given.F == nil {
			return fmt.Errorf("constraint %d has no F", i+1)
		}
		c.functions = append(c.functions, &goFunction{f: &eval.Callback{Scalar: given.F}, first: vectorCallback(given.Gradient), second: vectorCallback(given.Hessian)})
		c.linear = append(c.linear, given.Linear)
		p.Constraints = append(p.Constraints, Constraint{Text: cmp.Or(given.Name, fmt.Sprint("constraint ", i+1)), Equality: given.Equality, Linear: given.Linear})
		p.Differenced = p.Differenced || given.Gradient == nil || given.Hessian == nil && !given.Linear
	}
	if err := errors.Join(c.addLimits(p, "Lower", f.Lower, -1), c.addLimits(p, "Upper", f.Upper, 1)); err != nil {
		return err
	}
	switch count := len(p.Constraints); {
	case count > MaxConstraints:
		return fmt.Errorf("there are %d constraints, and the limit is %d", count, MaxConstraints)
	case count > 0 && kind.Of(p.Goal).Seeks() == kind.Root:
		return errors.New("equations take no constraints: to solve them within a set, use LeastSquares")
	case count > 0:
		p.constraints = c
	}
	return nil
}

func (c *goConstraints) addLimits(p *Problem, field string, values []float64, sign float64) error {
	if values != nil && len(values) != p.Dim() {
		return fmt.Errorf("%s has %s, but the problem has %s", field, count(len(values), "value"), describeVariables(p.Variables))
	}
	relation := map[float64]string{-1: ">=", 1: "<="}[sign]
	for j, value := range values {
		switch {
		case math.IsInf(value, int(sign)):
		case !num.Finite(value):
			return fmt.Errorf("%s[%d] is %v, which no number meets", field, j, value)
		default:
			c.boundList = append(c.boundList, bound{j, sign, value})
			p.Constraints = append(p.Constraints, Constraint{Text: fmt.Sprintf("%s %s %v", p.Variables[j], relation, value), Linear: true, Bound: true, Variable: j})
		}
	}
	return nil
}

func (c *goConstraints) bounds(lower, upper []float64) ([]float64, []float64) {
	for _, b := range c.boundList {
		if b.sign < 0 {
			lower[b.variable] = b.value
		} else {
			upper[b.variable] = b.value
		}
	}
	return lower, upper
}

func (c *goConstraints) values(l link, dst, x []float64) {
	for i, g := range c.functions {
		dst[i] = g.value(l, x)
	}
	for i, b := range c.boundList {
		dst[len(c.functions)+i] = b.sign * (x[b.variable] - b.value)
	}
}

func (c *goConstraints) jacobian(l link, dst, x []float64) {
	clear(dst)
	rows := slices.Collect(slices.Chunk(dst, len(x)))
	for i, g := range c.functions {
		g.residual(l, rows[i], x)
	}
	for i, b := range c.boundList {
		rows[len(c.functions)+i][b.variable] = b.sign
	}
}

func (c *goConstraints) noise(l link, dst, x []float64) {
	for i, g := range c.functions {
		dst[i] = g.noise(l, nil, x)
	}
	for i, b := range c.boundList {
		dst[len(c.functions)+i] = num.Epsilon * math.Abs(x[b.variable]-b.value)
	}
}

func (c *goConstraints) hessian(l link, dst, x, weights []float64) {
	one := make([]float64, len(dst))
	for i, g := range c.functions {
		if weights[i] != 0 && !c.linear[i] {
			g.jacobian(l, one, x)
			floats.AddScaled(dst, weights[i], one)
		}
	}
}
