package functions

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/internal/kind"
	"example.org/optstep/internal/num"
)

// Funcs describes a problem by Go functions. They must be pure, since going
// back in a run calls them again, and must not change or keep x. Derivatives
// that are left nil are taken by central differences.
type Funcs struct {
	Goal Goal // Min if empty
	Name string

	// F is the function to minimise or maximise, or one equation to solve.
	F        func(x []float64) float64
	Gradient func(dst, x []float64)
	Hessian  func(dst, x []float64) // row by row

	// System, in place of F, is as many equations as there are variables.
	System   func(dst, x []float64)
	Jacobian func(dst, x []float64) // row by row

	X0       []float64
	Interval []float64
}

// Problem checks the description and makes a problem of it.
func (f Funcs) Problem() (*Problem, error) {
	p := &Problem{
		Goal: cmp.Or(f.Goal, Min), Formula: cmp.Or(f.Name, "a Go function"),
		Variables: defaultVariables(len(f.X0)), X0: slices.Clone(f.X0), Interval: slices.Clone(f.Interval),
	}
	g := &goFunction{f: f.F, first: f.Gradient, second: f.Hessian}
	if err := kind.Check(p.Goal); err != nil {
		return nil, err
	}
	switch equations := kind.Of(p.Goal).Equations; {
	case (f.F == nil) == (f.System == nil):
		return nil, errors.New("give either F or System")
	case f.System != nil && f.Goal != "" && !equations:
		return nil, errors.New("a System can only be solved: set Goal to Root")
	case f.System != nil:
		p.Goal, g = Root, &goFunction{first: f.System, second: f.Jacobian}
	case equations && p.Dim() > 1:
		return nil, fmt.Errorf("one equation cannot fix the %d values of X0: give a System in place of F", p.Dim())
	case equations:
		g = &goFunction{first: func(dst, x []float64) { dst[0] = f.F(x) }, second: f.Gradient}
	}
	p.function, p.Differenced = g, g.first == nil || g.second == nil
	return p, p.Check()
}

func defaultVariables(n int) []string {
	if n <= 1 {
		return []string{"x"}
	}
	names := make([]string, n)
	for i := range names {
		names[i] = fmt.Sprint("x", i+1)
	}
	return names
}

const (
	// These steps balance truncation against rounding: ε^⅓ for one
	// difference, ε^¼ for a difference of differences.
	firstStep  = 6e-6
	secondStep = 1e-4
)

type goFunction struct {
	f             func(x []float64) float64 // nil for equations
	first, second func(dst, x []float64)    // the residual and its derivative; nil if differenced
}

func (g *goFunction) value(x []float64) float64 {
	if g.f != nil {
		return g.f(x)
	}
	f := make([]float64, len(x))
	if g.first(f, x); len(f) == 1 {
		return f[0]
	}
	return floats.Norm(f, 2)
}

// neighbours returns x moved either way along one axis, and the distance between the two.
func neighbours(x []float64, axis int, step float64) (ahead, behind []float64, gap float64) {
	ahead, behind = slices.Clone(x), slices.Clone(x)
	h := step * max(1, math.Abs(x[axis]))
	ahead[axis], behind[axis] = x[axis]+h, x[axis]-h
	return ahead, behind, ahead[axis] - behind[axis]
}

func (g *goFunction) residual(dst, x []float64) {
	if g.first != nil {
		g.first(dst, x)
		return
	}
	for i := range x {
		ahead, behind, gap := neighbours(x, i, firstStep)
		dst[i] = (g.f(ahead) - g.f(behind)) / gap
	}
}

func (g *goFunction) jacobian(dst, x []float64) {
	if g.second != nil {
		g.second(dst, x)
		return
	}
	n, step := len(x), firstStep
	if g.first == nil {
		step = secondStep
	}
	high, low := make([]float64, n), make([]float64, n)
	for j := range n {
		ahead, behind, gap := neighbours(x, j, step)
		g.residual(high, ahead)
		g.residual(low, behind)
		for i := range n {
			dst[i*n+j] = (high[i] - low[i]) / gap
		}
	}
}

func (g *goFunction) hessianTimes(dst, x, v []float64) {
	n := len(x)
	if length := floats.Norm(v, 2); g.second == nil && length > 0 {
		h := firstStep * max(1, floats.Norm(x, 2)) / length
		low := make([]float64, n)
		g.residual(dst, floats.AddScaledTo(make([]float64, n), x, h, v))
		g.residual(low, floats.AddScaledTo(make([]float64, n), x, -h, v))
		floats.Sub(dst, low)
		floats.Scale(1/(2*h), dst)
		return
	}
	hessian := make([]float64, n*n)
	g.jacobian(hessian, x)
	for i := range dst {
		dst[i] = floats.Dot(hessian[i*n:(i+1)*n], v)
	}
}

// noise cannot see inside a Go function, so it measures: over a move of a few
// hundred floats a smooth function is straight, and what bends is rounding.
func (g *goFunction) noise(dst, x []float64) float64 {
	shifted := func(by float64) []float64 {
		y := slices.Clone(x)
		floats.Scale(1+by*num.Epsilon, y)
		return y
	}
	roughness := func(low, middle, high float64) float64 {
		bend := math.Abs(low - 2*middle + high)
		// A bend as large as the change itself is a jump or a pole, unless it is tiny.
		if !(bend < 1e-9 || bend < 1e-9*math.Abs(middle)) {
			bend = 0
		}
		return 4*num.Epsilon*math.Abs(middle) + bend
	}
	behind, ahead := shifted(-256), shifted(256)
	noise := roughness(g.value(behind), g.value(x), g.value(ahead))
	if dst != nil {
		low, high := make([]float64, len(x)), make([]float64, len(x))
		g.residual(low, behind)
		g.residual(dst, x)
		g.residual(high, ahead)
		for i := range dst {
			dst[i] = roughness(low[i], dst[i], high[i]) + math.SmallestNonzeroFloat64
			if g.first == nil {
				dst[i] += noise / firstStep
			}
		}
	}
	return noise
}

func (g *goFunction) cost() int { return 100 }
