package classifier

import (
	"math"
	"slices"

	"example.org/optstep/internal/numeric/num"
)

// stationary classifies the place between the neighbouring floats a and b,
// where a search for a minimum, or for f′ = 0, ended.
func (l *line) stationary(a, b float64) Point {
	x := l.smaller(a, b)
	if b < l.low || b > l.high {
		x = a
	}
	if found, ok := l.unbounded(x, spacing(x)); ok {
		if found == None {
			return Point{Kind: None}
		}
		return Point{Kind: found, X: []float64{x}}
	}
	for _, beside := range [...]float64{math.Nextafter(a, math.Inf(1)), math.Nextafter(a, math.Inf(-1))} {
		if p, ok := l.jump(a, beside); ok {
			return p
		}
	}
	left, right := l.flank(x, -1), l.flank(x, 1)
	fallsLeft, fallsRight := left.sign > 0, right.sign < 0
	endsLeft := left.undefined || left.end <= l.low
	endsRight := right.undefined || right.end >= l.high
	kind := Inflection
	switch {
	case math.IsNaN(l.f(x)) || left.undefined && right.undefined && left.edge != sharp && right.edge != sharp:
		return Point{Kind: None}
	case !fallsLeft && !fallsRight && !left.undefined && !right.undefined:
		kind = Minimum
	case endsLeft && !fallsRight, endsRight && !fallsLeft:
		kind = BoundaryMinimum
	case fallsLeft && fallsRight:
		kind = Maximum
	case left.undefined || right.undefined:
		kind = BoundaryMaximum
	case !l.touchesZero(x):
		return Point{Kind: None}
	}
	return l.locate(kind, x, left, right)
}

// unbounded reports that f is infinite at x, give or take a grain. Towards a cusp
// the changes of f over ever shorter distances die away; towards a pole, even ln|x|, they don't.
func (l *line) unbounded(x, grain float64) (Kind, bool) {
	const undiminished = 0.9
	for _, side := range sides() {
		if x <= l.low && side < 0 || x >= l.high && side > 0 {
			continue
		}
		at := func(grains float64) float64 { return x + side*grains*grain }
		near, middle, far := l.f(at(0x1p8)), l.f(at(0x1p16)), l.f(at(0x1p24))
		if math.IsInf(near, 0) {
			if math.IsInf(l.f(x+side*l.scale(x)/4), 0) {
				return None, true // overflow, which has no far side
			}
			return Pole, true
		}
		if change := math.Abs(near - middle); change > undiminished*math.Abs(middle-far) && change > noiseMargin*l.noiseF(at(0x1p8)) {
			return Pole, true
		}
	}
	return None, false
}

// jump classifies a jump of f between a and b, if there is one. The lower side
// is a minimum when f rises away from the jump and takes its lower value there.
func (l *line) jump(a, b float64) (Point, bool) {
	if b < l.low || b > l.high {
		return Point{}, false
	}
	if l.f(b) < l.f(a) {
		a, b = b, a
	}
	const floats = 0x1p16 // a slope changes f more over these than across the jump
	away := num.Sign(a-b) * floats * spacing(a)
	drift := math.Abs(l.f(a+away)-l.f(a)) + math.Abs(l.f(b-away)-l.f(b))
	if !(l.f(b)-l.f(a) > drift+l.noiseF(a)+l.noiseF(b)) {
		return Point{}, false
	}
	// Floats cannot tell x < 1 from x ≤ 1, but the formula can.
	atJump := l.function.ValueAtJump(slices.Clone(l.at(a)), l.at(b))
	attained := atJump <= l.f(a)+drift+l.noiseF(a)
	if rise := num.Sign(l.g(a+away)) * num.Sign(away); rise >= 0 && attained {
		return Point{Kind: Minimum, X: []float64{a}, Flat: rise == 0}, true
	}
	return Point{Kind: Jump, X: []float64{a}}, true
}
