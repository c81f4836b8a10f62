package classifier

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/internal/numeric/num"
)

// A valley is the path on which one variable moves, and f is minimised over the others. It follows a crease too, however that bends.
type valley struct {
	*space
	pivot         int
	origin        []float64
	level         float64 // f at the origin, with its rounding error
	last, tangent []float64
}

func (s *space) newValley(x []float64, pivot int, directions [][]float64) valley {
	v := valley{space: s, pivot: pivot, origin: x, level: s.f(x) + s.valueError(x), last: x, tangent: shifted(make([]float64, s.n), pivot, 1)}
	for _, direction := range directions {
		if math.Abs(direction[pivot]) > s.scale[pivot]*s.length(direction)/10 {
			floats.ScaleTo(v.tangent, 1/direction[pivot], direction)
			break
		}
	}
	return v
}

// moveTo gives the floor of the valley where the pivot has this value, or nil if f is undefined there.
func (v *valley) moveTo(place float64) []float64 {
	by := place - v.last[v.pivot]
	y, plain := moved(v.last, by, v.tangent), slices.Clone(v.last)
	y[v.pivot], plain[v.pivot] = place, place
	offset := math.Abs(by) / v.scale[v.pivot]
	if !(v.f(y) <= orInf(v.f(plain))) {
		y = v.intoDomain(plain, v.pivot, offset)
	}
	if y == nil || by == 0 {
		return y
	}
	if v.n <= fewVariables || v.f(y) > v.level+v.valueError(y) { // in a straight valley the tangent is enough
		y = v.descend(y, v.pivot, min(offset, 1), math.Inf(1))
	}
	v.last, v.tangent = y, floats.ScaleTo(make([]float64, v.n), 1/by, moved(y, -1, v.last))
	return y
}

// explore follows the valley to one side.
func (v valley) explore(side float64) (seen survey, lastLevel []float64) {
	places := v.pivotPlaces(v.origin[v.pivot], side*v.scale[v.pivot])
	seen, lastLevel = v.follow(v.origin, len(places), func(i int) ([]float64, float64) {
		return v.moveTo(places[i]), math.Abs(places[i]-v.origin[v.pivot]) / v.scale[v.pivot]
	})
	if seen.isFlat && seen.lower == nil {
		seen.isFlat = !v.slopes(lastLevel)
	}
	seen.risesAt = v.last[v.pivot]
	return seen, lastLevel
}

// slopes reports that the gradient shows a slope along the valley that f is too coarse to show, as beside the minimum of 1 + x⁸.
func (v valley) slopes(x []float64) bool {
	if v.n > fewVariables {
		return false
	}
	g, bound := v.residual(x), v.residualError(x, v.jacobian(x))
	return withinBound(g, bound, v.pivot) && !withinBound(g, bound, noAxis)
}

// risesByDegrees looks at where a level stretch ends. At the edge of a floor, f leaves
// its rounding error within a tiny distance. On a tail such as exp(−x) it does so slowly.
func (v valley) risesByDegrees(level []float64, risen float64) bool {
	const halvings, barely = 12, 1e4
	if level == nil {
		level = v.origin
	}
	least := v.f(v.origin)
	for range halvings {
		v.last = level
		y := v.moveTo(level[v.pivot]/2 + risen/2)
		if y == nil {
			return false
		}
		switch rise, rounding := v.f(y)-least, v.level-least+v.valueError(y); {
		case rise <= rounding:
			level = y
		case rise < barely*rounding:
			return true
		default:
			risen = y[v.pivot]
		}
	}
	return false
}

// pivotPlaces lists the values that a variable is given. On the way to 0 they halve ever
// faster, since what matters to a rate or an amplitude may be its order of magnitude.
func (s *space) pivotPlaces(from, unit float64) (places []float64) {
	passedZero := from == 0 || num.Sign(from) == num.Sign(unit)
	for _, offset := range growingOffsets() {
		if !passedZero && offset*math.Abs(unit) > math.Abs(from)/2 {
			for share := 0.5; share > 1e-30 && math.Abs(from) > flatFrom*math.Abs(unit); share *= share {
				places = append(places, from*share)
			}
			passedZero = true
		}
		if place := from + offset*unit; !passedZero || len(places) == 0 || (place-places[len(places)-1])*unit > 0 {
			places = append(places, place)
		}
	}
	return places
}

// intoDomain moves one other variable until f is defined, or returns nil.
func (s *space) intoDomain(x []float64, pivot int, offset float64) []float64 {
	if !math.IsNaN(s.f(x)) {
		return x
	}
	for share := offset / 64; share < 1e3*offset; share *= 4 {
		for _, axis := range s.freeAxes(pivot) {
			for _, side := range sides() {
				if y := shifted(x, axis, side*share*s.scale[axis]); num.Finite(s.f(y)) {
					return y
				}
			}
		}
	}
	return nil
}
