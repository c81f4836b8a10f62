package classifier

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/internal/numeric/num"
)

// The distances along a path, as shares of the scale.
const (
	firstOffset = 1e-7
	flatFrom    = 0.03 // a level stretch this long may be flat
	horizon     = 1e6
)

// A path leads away from a point, as one variable moves: the pivot. If it bends, f is
// minimised over the others, so that it follows a valley or a crease.
type path struct {
	*space
	origin          []float64
	level, rounding float64 // of f at the origin
	pivot           int
	bends           bool
	last, tangent   []float64
}

func (s *space) newPath(x, direction []float64, bends bool) path {
	shares := floats.DivTo(make([]float64, s.n), direction, s.scale)
	pivot := floats.MaxIdx(times(shares, shares))
	return path{s, x, s.f(x), s.valueError(x), pivot, bends, x, scaled(1/direction[pivot], direction)}
}

// rise is how far f is above its level, in rounding errors.
func (p *path) rise(y []float64) float64 {
	return (p.f(y) - p.level) / max(p.rounding+p.valueError(y), math.SmallestNonzeroFloat64)
}

// moveTo gives the point of the path at which the pivot has this value.
func (p *path) moveTo(place float64) []float64 {
	by := place - p.last[p.pivot]
	y, plain := moved(p.last, by, p.tangent), slices.Clone(p.last)
	y[p.pivot], plain[p.pivot] = place, place
	if !p.bends || by == 0 || p.n > fewVariables && p.rise(y) <= 1 { // a straight valley saves many variables the work
		return y
	}
	offset := math.Abs(by) / p.scale[p.pivot]
	if !(p.f(y) <= orInf(p.f(plain))) {
		y = p.intoDomain(plain, offset)
	}
	// A valley is continuous. Without a limit, x²y would fall without end as soon as x left 0.
	reach := horizon * offset
	floor := p.descend(y, p.pivot, min(offset, 1), reach)
	if distance := p.distance(floor, y); distance > reach {
		floor = p.better(y, moved(y, reach/distance, moved(floor, -1, y)))
	}
	if y = floor; num.Finite(p.f(y)) {
		p.last, p.tangent = y, scaled(1/by, moved(y, -1, p.last))
	}
	return y
}

// intoDomain moves one other variable until f is defined, if it can.
func (p *path) intoDomain(x []float64, offset float64) []float64 {
	for share := offset / 64; share < 1e3*offset && math.IsNaN(p.f(x)); share *= 4 {
		for _, axis := range p.freeAxes(p.pivot) {
			for _, side := range sides() {
				if y := shifted(x, axis, side*share*p.scale[axis]); num.Finite(p.f(y)) {
					return y
				}
			}
		}
	}
	return x
}

// places lists the values that the pivot is given, at growing offsets. On the way to 0 they
// halve ever faster, since what matters to a rate or an amplitude may be its order of magnitude.
func (p *path) places(side float64) (places []float64) {
	from, unit := p.origin[p.pivot], p.scale[p.pivot]
	for offset := firstOffset; offset < horizon; offset *= 4 {
		places = append(places, from+side*offset*unit)
	}
	for share := 0.5; share > 1e-30 && -side*from > flatFrom*unit; share *= share {
		places = append(places, from*share)
	}
	if slices.Sort(places); side < 0 {
		slices.Reverse(places)
	}
	return places
}

// A course is what f does along a path, to one side.
type course struct {
	lower       []float64 // by more than rounding
	pastPlateau bool      // f is level on the way there
	isLevel     bool      // for a long way
	risen       []float64 // where f is clearly higher
}

// hasWalls reports that f is higher a short way along the tangent, on both sides.
func (p path) hasWalls() bool {
	step := scaled(closeBy*p.scale[p.pivot], p.tangent)
	return p.rise(moved(p.origin, 1, step)) > 1 && p.rise(moved(p.origin, -1, step)) > 1
}

// follow goes on until f clearly rises. If it falls, the path is followed to its lowest point.
func (p path) follow(side float64) (c course) {
	const abrupt = 1e6
	wasLevel := false
	for _, place := range p.places(side) {
		y := p.moveTo(place)
		isFar := math.Abs(place-p.origin[p.pivot]) >= flatFrom*p.scale[p.pivot]
		switch rise := p.rise(y); {
		case p.exhausted():
			return c
		case rise < -1:
			if c.lower == nil { // a smooth fall comes out of rounding by degrees; a step down from a plateau does not
				c.pastPlateau = c.isLevel || wasLevel && rise < -abrupt
			}
			if c.lower, p.level = y, p.f(y); isFar {
				return c
			}
		case c.lower != nil, c.isLevel && !num.Finite(rise): // overflow, or the end of the domain
			return c
		case rise <= 1:
			c.isLevel, wasLevel, c.risen = isFar, true, nil
		case c.risen != nil: // one rise may only be a failure to reach the floor of the valley
			return c
		case !(rise < clearRise):
			c.risen = y
		}
	}
	return c
}

// edge says how the level stretch ends, on the way to a point where f is clearly different.
func (p path) edge(beyond []float64) edge {
	// Each halving takes a descent, so look closely only near the start, where the run came down.
	resolution := func(place float64) float64 {
		return max(0x1p-24*math.Abs(place-p.start[p.pivot]), spacing(place), spacing(p.scale[p.pivot]))
	}
	return edgeBetween(p.origin[p.pivot], beyond[p.pivot], resolution, func(place float64) float64 {
		trial := p
		rise := orInf(math.Abs(trial.rise(trial.moveTo(place))))
		if rise <= 1 {
			p = trial // the next trial begins on the floor of the valley
		}
		return rise
	})
}
