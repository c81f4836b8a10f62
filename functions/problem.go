// Package functions defines the problems that optstep solves: typed formulas
// with exact derivatives ([Spec]), plain Go functions ([Funcs]), and the
// built-in [Examples].
package functions

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/internal/numeric/eval"
	"example.org/optstep/internal/numeric/kind"
	"example.org/optstep/internal/numeric/num"
)

// Goal is what is asked of a function.
type Goal string

// The goals.
const (
	Min  Goal = "min"
	Max  Goal = "max"
	Root Goal = "root"

	FixedPoint   Goal = "fixed-point"   // x = G(x), which is the root of G(x) − x
	LeastSquares Goal = "least-squares" // the minimum of ½‖r‖²
	Fit          Goal = "fit"           // the same, with an entry of r for each row of data
	Loss         Goal = "loss"          // the minimum of a mean over the rows of data
)

// The limits on the size of a problem.
const (
	MaxDim       = 500 // variables in any problem
	MaxVariables = 100 // variables in a problem that a classroom server takes
)

// Problem is a function, a goal and a start. Make one with [Spec.Problem] or
// [Funcs.Problem]. Its methods give the function as it was written, also for
// [Max], and return NaN outside its domain.
type Problem struct {
	Goal      Goal
	Formula   string // as it was understood, or the name of the Go function
	Variables []string
	Constants []Constant
	Arrays    []Array   // the constants that are vectors or matrices
	Seed      uint64    // of the random numbers in its constants, its start and its methods
	X0        []float64 // nil if not given
	X0Text    string    // X0 as it was typed, if it was
	Interval  []float64 // nil, or its two ends in the order given
	Lesson    string    // what an example teaches
	Data      *Data     // of a [Fit]

	Constraints []Constraint // in the order typed
	constraints constraintSet

	// Differenced reports that some derivatives are finite differences.
	Differenced bool

	typed      typing
	statements []statement
	function   function
	squares    squares                        // nil unless it is a sum of squares
	image      func(l link, dst, x []float64) // G; nil unless the goal is a fixed point
	link
}

type link = eval.Link

// Constant is a named number in a formula.
type Constant struct {
	Name  string
	Value float64
}

// function is what formulas and Go functions have in common.
type function interface {
	value(l link, x []float64) float64
	residual(l link, dst, x []float64)
	jacobian(l link, dst, x []float64)
	hessianTimes(l link, dst, x, v []float64)
	noise(l link, dst, x []float64) float64
	cost() int
}

// Dim is the number of variables.
func (p *Problem) Dim() int { return len(p.Variables) }

// Start is the point to start from: X0, or else the second end of the interval.
func (p *Problem) Start() []float64 {
	if p.X0 == nil && p.Interval != nil {
		return []float64{p.Interval[1]}
	}
	return slices.Clone(p.X0)
}

// Value is f(x). For a system of equations it is the norm of F(x).
func (p *Problem) Value(x []float64) float64 { return p.function.value(p.link, x) }

// Residual writes the vector that vanishes at a solution: ∇f(x), or F(x) for [Root].
func (p *Problem) Residual(dst, x []float64) { p.function.residual(p.link, dst, x) }

// Jacobian writes the derivative of the residual, row by row: the Hessian of
// f, or the Jacobian of F for [Root].
func (p *Problem) Jacobian(dst, x []float64) { p.function.jacobian(p.link, dst, x) }

// HessianTimes writes the product of the Hessian of f with v, without forming
// the matrix. For [Root] it needs a lone equation, and gives f″·v.
func (p *Problem) HessianTimes(dst, x, v []float64) { p.function.hessianTimes(p.link, dst, x, v) }

// Noise estimates the rounding error in Value(x) and, unless dst is nil,
// writes that of each component of the residual.
func (p *Problem) Noise(dst, x []float64) float64 { return p.function.noise(p.link, dst, x) }

// Map writes G(x), for [FixedPoint]. For [Root] it writes x + F(x), whose fixed points are the roots.
func (p *Problem) Map(dst, x []float64) {
	if kind.Of(p.Goal).Form() == kind.EquationList {
		p.Residual(dst, x)
		floats.Add(dst, x)
		return
	}
	p.image(p.link, dst, x)
}

// Equation gives one equation's value Fᵢ(x) and its slope ∂Fᵢ/∂xᵢ, for i from 0. It is for [Root] and [FixedPoint].
func (p *Problem) Equation(i int, x []float64) (value, slope float64) {
	if typed, ok := p.function.(*compiled); ok && typed.system {
		return typed.equation(p.link, i, x)
	}
	n := len(x)
	values, jacobian := make([]float64, n), make([]float64, n*n)
	p.Residual(values, x)
	p.Jacobian(jacobian, x)
	return values[i], jacobian[i*n+i]
}

// HasConstantJacobian reports that the formulas show f to be a quadratic, or the equations to be linear.
func (p *Problem) HasConstantJacobian() bool {
	switch typed := p.function.(type) {
	case *compiled:
		return typed.isPolynomial
	case *meanLoss:
		return typed.isQuadratic
	}
	return false
}

// Cost is a rough count of the arithmetic operations in one call of Value.
func (p *Problem) Cost() int { return p.function.cost() }

// Check reports whether the goal and the start suit the function.
func (p *Problem) Check() error {
	switch {
	case p == nil || p.function == nil:
		return errors.New("the problem has no function: make it with Spec.Problem or Funcs.Problem")
	case kind.Check(p.Goal) != nil:
		return kind.Check(p.Goal)
	case kind.Of(p.Goal).Offers(kind.Map) && p.image == nil, kind.Of(p.Goal).Offers(kind.Misfits) && p.squares == nil,
		kind.Of(p.Goal).Offers(kind.Rows) && p.Rows() == 0:
		return fmt.Errorf("the function was not made for the goal %s", p.Goal)
	case p.Dim() > MaxDim:
		return fmt.Errorf("the problem has %d variables, and the limit is %d", p.Dim(), MaxDim)
	case p.X0 == nil && p.Interval == nil && p.Data != nil:
		return fmt.Errorf("there is no start, and the problem has %s: give --x0 with a value for each (%s)", describeVariables(p.Variables), p.Data.choices)
	case p.X0 == nil && p.Interval == nil && p.Dim() == 1:
		return errors.New("there is no start: give --x0 V or --interval A,B")
	case p.X0 == nil && p.Interval == nil:
		return fmt.Errorf("there is no start, and the problem has %s: give --x0 with a value for each", describeVariables(p.Variables))
	case p.X0 == nil && p.Dim() != 1:
		return fmt.Errorf("the problem has %s, and an interval is a start for one variable only: give --x0 with a value for each", describeVariables(p.Variables))
	case p.X0 != nil && len(p.X0) != p.Dim():
		return fmt.Errorf("x0 has %d values, but the problem has %s", len(p.X0), describeVariables(p.Variables))
	case p.Interval != nil && (len(p.Interval) != 2 || p.Interval[0] == p.Interval[1]):
		return errors.New("the interval needs two different ends: give --interval A,B")
	case !num.AllFinite(slices.Concat(p.X0, p.Interval)):
		return errors.New("the start must be finite")
	}
	return nil
}
