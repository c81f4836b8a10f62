package classifier

import (
	"math"

	"example.org/optstep/internal/numeric/num"
)

// zero classifies the place between the neighbouring floats a and b, where a
// search for g = 0 ended.
func (l *line) zero(a, b float64) Point {
	x, beyond := l.smaller(a, b), b+2*num.Sign(b-a)*spacing(b)
	crosses, hole := a != b && num.Sign(l.g(a)) != num.Sign(l.g(b)), math.IsNaN(l.g(b))
	switch {
	case l.g(x) != 0 && (crosses || l.scanning) && l.isPole(a, b):
		return Point{Kind: Pole, X: []float64{x}}
	case crosses && !hole && !l.passesThroughZero(a, b):
		return Point{Kind: Jump, X: []float64{x}}
	case !l.touchesZero(x) && (!crosses || !l.vanishes(a, a-b)):
		if hole && num.Sign(l.g(beyond)) == -num.Sign(l.g(a)) {
			return Point{Kind: Jump, X: []float64{b}}
		}
		return Point{Kind: None}
	case hole && !l.quiet(a) && !math.IsNaN(l.g(beyond)): // just where the root would be
		return Point{Kind: None}
	}
	return l.locate(Root, x, l.flank(x, -1), l.flank(x, 1))
}

func (l *line) smaller(a, b float64) float64 {
	if math.Abs(l.g(b)) < math.Abs(l.g(a)) {
		return b
	}
	return a
}

// largestAround is the largest finite |g| at the given shares of the scale from x.
func (l *line) largestAround(x float64, shares ...float64) float64 {
	most := 0.0
	for _, share := range shares {
		for _, y := range [...]float64{x - share*l.scale(x), x + share*l.scale(x), x * (1 - share)} {
			if g := math.Abs(l.g(y)); g > most && num.Finite(g) && y != x {
				most = g
			}
		}
	}
	return most
}

// isPole reports that |g| at a or b stands far above its surroundings, both near and further off.
func (l *line) isPole(a, b float64) bool {
	for _, x := range [...]float64{a, b} {
		g := math.Abs(l.g(x))
		if math.IsInf(g, 0) || g > 2*l.largestAround(x, 1e-12, 1e-10, 1e-8) && !l.quiet(x) {
			return true
		}
	}
	return false
}

// quiet reports that g(x) is only rounding noise. Next to a pole or a jump the
// noise is as large as g itself, so g must also be small beside its surroundings.
func (l *line) quiet(x float64) bool {
	const small = 1e-3
	g := math.Abs(l.g(x))
	return g == 0 || g <= l.noiseG(x) && g <= small*max(l.largestAround(x, 1e-10, 1e-8, 1e-6, 1e-4, 1e-2, 1), tiny)
}

// vanishes reports that g tends to 0 as it nears x from the given side,
// however steeply: cbrt does, and a jump does not.
func (l *line) vanishes(x, side float64) bool {
	const floats = 0x1p20 // over these even x^0.1 more than doubles
	return l.quiet(x) || math.Abs(l.g(x)) < math.Abs(l.g(x+num.Sign(side)*floats*spacing(x)))/2
}

func (l *line) passesThroughZero(a, b float64) bool {
	if l.g(b) == 0 {
		return l.vanishes(a, a-b) || l.vanishes(b+num.Sign(b-a)*spacing(b), b-a)
	}
	return l.vanishes(a, a-b) && l.vanishes(b, b-a)
}

// touchesZero reports that |g| comes down to 0 at x, as (x² - 2)² does between two floats.
func (l *line) touchesZero(x float64) bool {
	const floats = 256
	r := floats * spacing(x)
	return l.quiet(x) || math.Abs(l.g(x)) < min(math.Abs(l.g(x-r)), math.Abs(l.g(x+r)))/2
}
