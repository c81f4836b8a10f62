package classifier

import "math"

// An edge is the way in which a function rises out of its rounding error, at the end of a level stretch.
type edge int

const (
	blurred edge = iota // as a power of the distance from within the stretch, which is one point that rounding hides
	sharp               // as a power of the distance from the end: the stretch is truly level
	fading              // no faster than an exponential: the stretch is a tail
)

// clearRise is a rise, in rounding errors, that shows the shape of an edge.
const clearRise = 1e5

// edgeBetween finds where the rise is 10, 1000 and 100,000 rounding errors. For a power, each
// hundredfold rise takes a longer way than the one before. For an exponential they are equal.
// It looks no closer than the resolution.
func edgeBetween(level, risen float64, resolution, rise func(x float64) float64) edge {
	const longer, short = 1.5, 0.1 // which tell powers up to the tenth
	var at [3]float64
	inner := level
	for i, height := range [...]float64{clearRise / 1e4, clearRise / 100, clearRise} {
		for outer := risen; math.Abs(outer-inner) > resolution(inner); {
			middle := inner/2 + outer/2
			switch there := rise(middle); {
			case there < height:
				inner = middle
			case there < clearRise:
				outer = middle
			default:
				outer, risen = middle, middle
			}
		}
		at[i] = inner
	}
	switch first, second := math.Abs(at[1]-at[0]), math.Abs(at[2]-at[1]); {
	case first > 8*resolution(at[0]) && second < longer*first:
		return fading
	case first < short*math.Abs(at[0]-level):
		return sharp
	}
	return blurred
}
