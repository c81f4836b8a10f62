package linesearch

import (
	"math"

	"example.org/optstep/internal/numeric/num"
)

// Sample is a point of a function of one variable, with f and f′ there.
type Sample struct{ X, F, G float64 }

// Hermite is the cubic that matches f and f′ at two points.
type Hermite struct {
	A, B Sample
	Z    float64 // 3(f(a) − f(b))/(b − a) + f′(a) + f′(b)

	// LostInRounding reports that f(a) and f(b) were too close to be of use, so the slopes alone were matched.
	LostInRounding bool
}

// NewHermite fits the cubic. noise bounds the rounding error of f.
func NewHermite(a, b Sample, noise float64) Hermite {
	s := b.X - a.X
	// The slopes predict a change of up to a quarter of s·Δf′.
	if math.Abs(a.F-b.F) <= Roundings*noise && math.Abs(s*(b.G-a.G))/4 <= Roundings*noise {
		return Hermite{a, b, -(a.G + b.G) / 2, true}
	}
	return Hermite{a, b, 3*(a.F-b.F)/s + a.G + b.G, false}
}

// Minimum is NaN if the cubic has none. This form also works on a quadratic.
func (c Hermite) Minimum() float64 {
	s := c.B.X - c.A.X
	scale := max(math.Abs(c.Z), math.Abs(c.A.G), math.Abs(c.B.G)) // keeps the squares in range
	z, ga, gb := c.Z/scale, c.A.G/scale, c.B.G/scale
	const cancelled = 1e-8 // half the digits are gone
	w := num.Sign(s) * math.Sqrt(z*z-ga*gb)
	if denominator := gb - ga + 2*w; math.Abs(denominator) > cancelled {
		return c.A.X + s*(w+z-ga)/denominator
	}
	return c.A.X + s*ga/(z+ga-w) // the same root, where the first form is 0/0
}
