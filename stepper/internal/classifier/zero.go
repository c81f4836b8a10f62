package classifier

import (
	"math"

	"example.org/optstep/internal/num"
)

// zero classifies the place between the neighbouring floats a and b, where a
// search for g = 0 ended.
func (l *line) zero(a, b float64) Point {
	x := l.smaller(a, b)
	crosses := a != b && num.Sign(l.g(a)) != num.Sign(l.g(b))
	if l.g(x) != 0 && crosses && l.isPole(a, b) {
		return Point{Kind: Pole, X: []float64{x}}
	}
	if crosses && !math.IsNaN(l.g(b)) && !l.passesThroughZero(a, b) {
		return Point{Kind: Jump, X: []float64{x}}
	}
	if beyond := b + 2*num.Sign(b-a)*spacing(b); !l.touchesZero(x) && (!crosses || !l.vanishes(a, a-b)) {
		if math.IsNaN(l.g(b)) && num.Sign(l.g(beyond)) == -num.Sign(l.g(a)) {
			return Point{Kind: Jump, X: []float64{b}}
		}
		return Point{Kind: None}
	}
	if math.IsNaN(l.g(b)) && l.g(a) != 0 && !l.quiet(a) && !math.IsNaN(l.g(b+2*num.Sign(b-a)*spacing(b))) {
		return Point{Kind: None} // a hole just where the root would be
	}
	left, right := l.flank(x, -1), l.flank(x, 1)
	if (left.level() || right.level()) && !l.exactlyZero(x) {
		return Point{Kind: None} // it only underflows or cancels, as exp(x) does
	}
	if !l.exactlyZero(x) && (l.endsAbruptly(x, -left.distance) || l.endsAbruptly(x, right.distance)) {
		return Point{Kind: None}
	}
	return place(Root, x, left, right)
}

// endsAbruptly reports that a wide stretch on which g underflows ends in a
// singularity, as that of exp(1/x) does at 0, instead of rising from a root.
func (l *line) endsAbruptly(x, to float64) bool {
	if math.Abs(to) < 1e-6*scale(x) {
		return false
	}
	_, edge := narrow(x, x+to, func(_, y float64) bool { return math.Abs(l.g(y)) <= l.noiseG(y) })
	return !num.Finite(l.g(edge))
}

func (l *line) smaller(a, b float64) float64 {
	if math.Abs(l.g(b)) < math.Abs(l.g(a)) {
		return b
	}
	return a
}

func (l *line) exactlyZero(x float64) bool { return l.g(x) == 0 && l.noiseG(x) == 0 }

// largestAround is the largest finite |g| at the given relative distances from x.
func (l *line) largestAround(x float64, distances ...float64) float64 {
	most := 0.0
	for _, d := range distances {
		for _, y := range [...]float64{x - d*scale(x), x + d*scale(x), x * (1 - d)} {
			if g := math.Abs(l.g(y)); g > most && num.Finite(g) && y != x {
				most = g
			}
		}
	}
	return most
}

// isPole reports that |g| at a or b stands far above its surroundings.
func (l *line) isPole(a, b float64) bool {
	for _, x := range [...]float64{a, b} {
		g := math.Abs(l.g(x))
		if math.IsInf(g, 0) || g > 2*l.largestAround(x, 1e-8, 1e-6, 1e-4) && !l.quiet(x) {
			return true
		}
	}
	return false
}

// quiet reports that g(x) is only rounding noise. Next to a pole or a jump the
// noise is as large as g itself, so g must also be small beside its surroundings.
func (l *line) quiet(x float64) bool {
	g := math.Abs(l.g(x))
	return g == 0 || g <= l.noiseG(x) && g <= 1e-3*max(l.largestAround(x, 1e-4, 1e-2, 1), 1e-300)
}

// vanishes reports that g tends to 0 as it nears x from the given side,
// however steeply: cbrt does, and a jump does not.
func (l *line) vanishes(x, side float64) bool {
	return l.quiet(x) || math.Abs(l.g(x)) < math.Abs(l.g(x+num.Sign(side)*0x1p20*spacing(x)))/2
}

func (l *line) passesThroughZero(a, b float64) bool {
	if l.g(b) == 0 {
		return l.vanishes(a, a-b) || l.vanishes(b+num.Sign(b-a)*spacing(b), b-a)
	}
	return l.vanishes(a, a-b) && l.vanishes(b, b-a)
}

// touchesZero reports that |g| comes down to 0 at x, as (x² - 2)² does between two floats.
func (l *line) touchesZero(x float64) bool {
	r := 256 * spacing(x)
	return l.quiet(x) || math.Abs(l.g(x)) < min(math.Abs(l.g(x-r)), math.Abs(l.g(x+r)))/2
}
