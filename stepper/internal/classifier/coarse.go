package classifier

import (
	"math"

	"example.org/optstep/internal/numeric/num"
)

// coarse reports that the floats near x are too far apart to follow g, as for a
// sine at 1e16. Nothing can be said of a point there.
func (l *line) coarse(x float64) bool {
	return l.swings(x, -1) || l.swings(x, 1) || l.swamped(x)
}

// swings reports that g turns back again and again within a short run of floats.
func (l *line) swings(x, side float64) bool {
	const (
		mostTurns                = 2           // a close pair of roots, or a root beside a pole
		nearest, farthest, ratio = 4, 1e5, 1.7 // in floats, at an uneven rate that no period can match
	)
	last, direction, turns := math.NaN(), 0.0, 0
	for floats := float64(nearest); floats < farthest; floats *= ratio {
		y := x + side*floats*spacing(x)
		g := l.g(y)
		if change := g - last; num.Sign(change) != direction && math.Abs(change) > 2*l.noiseG(y) {
			if direction != 0 {
				turns++
			}
			direction = num.Sign(change)
		}
		last = g
	}
	return turns > mostTurns
}

// swamped reports that the rounding of x inside the formula, as in sin(3x), is as large as anything that g does.
// It shows in a slope that is so steep that a few floats would cross all of g's range.
func (l *line) swamped(x float64) bool {
	const floats = 1e3
	slopes, largest := 0.0, 0.0
	for _, away := range [...]float64{1e2, 1e4, 1e6, 1e8} {
		y := x + away*spacing(x)
		slopes, largest = slopes+math.Abs(l.h(y))/4, max(largest, math.Abs(l.g(y)))
	}
	return floats*spacing(x)*slopes > largest && l.noiseG(x+1e8*spacing(x)) > largest/floats && largest > tiny
}
