// Package linesearch has the line search that the built-in methods and method files share.
package linesearch

import (
	"math"

	"example.org/optstep/internal/numeric/num"
)

// Objective is the function that a search lowers.
type Objective interface {
	Value(x []float64) float64
	// Residual is the gradient.
	Residual(x []float64) []float64
	// Noise bounds the rounding error of the value at x.
	Noise(x ...float64) float64
}

// Point is x, with the value and the gradient there.
type Point struct {
	X, G []float64
	F    float64
}

// Roundings is how many times the noise of f a change must exceed to be trusted.
const Roundings = 16

// plainlyVisible is the change, relative to f, above which the noise is not worth estimating.
const plainlyVisible = 1e-6

func (p Point) isPlainlyVisible(change float64) bool {
	return change > plainlyVisible*max(1, math.Abs(p.F))
}

// WithinRounding reports that a change of f from this point is too small to trust.
func (p Point) WithinRounding(o Objective, change float64) bool {
	return !p.isPlainlyVisible(change) && change <= Roundings*o.Noise(p.X...)
}

// Armijo is the test f(x + αd) ≤ f(x) + c1·α·∇f(x)·d, for one search.
type Armijo struct {
	From       Point
	C1         float64
	Slope      float64 // ∇f(x)·d
	FirstAlpha float64 // that the search tried
}

// Passes tests the value f at step length α. Where the whole predicted reduction is
// lost in the rounding of f, it only asks that f does not visibly rise.
func (a Armijo) Passes(o Objective, alpha, f float64) bool {
	switch {
	case !num.Finite(f):
		return false
	case f < a.From.F && f <= a.From.F+alpha*(a.C1*a.Slope):
		return true
	case a.From.isPlainlyVisible(-alpha * a.Slope):
		return false
	}
	noise := o.Noise(a.From.X...)
	return -a.Slope*a.FirstAlpha <= Roundings*noise && f <= a.From.F+noise
}
