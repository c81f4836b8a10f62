package classifier

import (
	"math"

	"example.org/optstep/internal/numeric/num"
)

// A flank is what g does on one side of a point, once it stands clear of rounding.
type flank struct {
	end       float64 // of the stretch; infinite if g stayed lost in rounding for as far as we looked
	sign      float64
	edge      edge
	undefined bool
}

func (l *line) flank(x, side float64) flank {
	const farthest = 0x1p100 // times the scale: beyond any feature, but not so far that powers overflow
	isWithin := func(r float64) bool { return math.Abs(r) < farthest*l.scale(x) && num.Finite(x+r) }
	r := 2 * side * spacing(x)
	for ; l.lost(x + r); r *= 4 {
		if !isWithin(4 * r) {
			return flank{end: math.Inf(int(side))}
		}
	}
	f := flank{end: x + r, sign: num.Sign(l.g(x + r)), undefined: math.IsNaN(l.g(x + r))}
	if math.Abs(r) <= wideFloats*spacing(x) {
		return f
	}
	_, f.end = narrow(x+r/4, x+r, func(_, y float64) bool { return l.lost(y) })
	if f.undefined && !math.IsNaN(l.g(x+2*r)) { // a hole is no edge
		return f
	}
	least := max(l.noiseG(x), tiny)
	rise := func(y float64) float64 { return orInf(math.Abs(l.g(y)) / max(l.noiseG(y), least)) }
	for f.edge = fading; rise(x+r) < clearRise; r *= 4 {
		if !isWithin(4 * r) {
			return f
		}
	}
	f.edge = edgeBetween(x, x+r, spacing, rise)
	return f
}

// locate gives the point that the stretch around x stands for, in which g is lost in rounding.
// There is none if g only dies away there: for ever, as exp(x) does, or between two distant bumps.
func (l *line) locate(kind Kind, x float64, left, right flank) Point {
	isEndless := math.IsInf(right.end-left.end, 0)
	isExact := func(x float64) bool { return l.g(x) == 0 && l.noiseG(x) == 0 }
	underflows := underflows(l.noiseG(x))
	// A high power fades too, as x²⁰ does, but half the width further out it is still next to nothing.
	half := right.end/2 - left.end/2
	isPower := max(math.Abs(l.g(left.end-half)), math.Abs(l.g(right.end+half))) < clearOfUnderflow && !isEndless
	switch fades := (left.edge == fading || right.edge == fading) && !isPower; {
	case !isExact(x) && (fades && left.sign != -right.sign || isEndless && underflows):
		return Point{Kind: None}
	case isEndless || (left.edge == sharp || right.edge == sharp) && !underflows && right.end-left.end > noisyShare*l.scale(x):
		return Point{Kind: kind, X: []float64{x}, Flat: true, Stretch: []float64{left.end, right.end}}
	case left.end <= 0 && 0 <= right.end && l.lost(0): // rounding cannot tell x from 0
		x = 0
	}
	p := Point{Kind: kind, X: []float64{x}}
	if !isExact(x) {
		p.Blur = max(x-left.end, right.end-x)
	}
	if p.Noisy = p.Blur > noisyShare*l.scale(x); p.Noisy && x != 0 { // the middle is the best guess
		p.X[0], p.Blur = left.end/2+right.end/2, right.end/2-left.end/2
	}
	return p
}
