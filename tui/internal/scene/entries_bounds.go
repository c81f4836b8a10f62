package scene

import (
	"math"
	"slices"

	"example.org/optstep/internal/numeric/num"
)

// bounds are the limits on each variable, or ∓Inf. They are nil without constraints.
type bounds struct{ lower, upper []float64 }

func (s builder) bounds() (b bounds) {
	if len(s.problem.Constraints) > 0 {
		b.lower, b.upper = s.problem.Bounds()
	}
	return b
}

// includeIn widens the range of the entries to the bounds that are near it. A far one would flatten the vector.
func (b bounds) includeIn(y *extent) {
	near := extent{y.low - y.width()/2, y.high + y.width()/2}
	for _, limit := range slices.Concat(b.lower, b.upper) {
		if y.width() == 0 || near.low <= limit && limit <= near.high {
			y.include(limit)
		}
	}
}

// drawBounds draws the bounds against i, and marks what lies beyond them as infeasible.
func (s builder) drawBounds(sc *Scene, b bounds) {
	if !slices.ContainsFunc(slices.Concat(b.lower, b.upper), num.Finite) {
		return
	}
	sc.line(Allowed, "bounds", slices.Concat(profile(b.lower), []XY{gap()}, profile(b.upper))...)
	sc.Raster = newRaster(s.size, func(x, y float64) Tone {
		if i, v := sc.X.At(x)-1, sc.Y.At(y); v < limitAt(b.lower, i) || v > limitAt(b.upper, i) {
			return Tone{Kind: Infeasible, Depth: 1}
		}
		return Tone{}
	})
}

// limitAt interpolates the limits at an index from 0. Beside an entry that has none, it is that of the nearest entry.
func limitAt(limits []float64, index float64) float64 {
	index = min(max(index, 0), float64(len(limits)-1))
	whole, share := math.Modf(index)
	left, right := limits[int(whole)], limits[int(math.Ceil(index))]
	if !num.Finite(left) || !num.Finite(right) {
		return limits[int(math.Round(index))]
	}
	return left + share*(right-left)
}

// drawActiveBounds draws the bounds in bold where they are active.
func (s builder) drawActiveBounds(sc *Scene, b bounds) {
	var pieces []XY
	for k, state := range s.constraints {
		c := s.problem.Constraints[k]
		if !c.Bound || !state.Active {
			continue
		}
		j, limits := c.Variable, b.lower
		if math.Abs(b.upper[j]-s.record.X[j]) < math.Abs(b.lower[j]-s.record.X[j]) {
			limits = b.upper
		}
		for _, offset := range [...]float64{-0.49, 0, 0.49} { // short of the next entry, which may have no bound
			pieces = append(pieces, XY{float64(j+1) + offset, limitAt(limits, float64(j)+offset)})
		}
		pieces = append(pieces, gap())
	}
	sc.line(ActiveBound, "active", pieces...)
}
