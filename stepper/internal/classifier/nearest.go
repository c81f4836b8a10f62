package classifier

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/internal/numeric/kind"
	"example.org/optstep/internal/numeric/linalg"
)

// closeBy, as a share of the scale, is so near that no other point need be looked for.
const closeBy = 1e-3

// nearest tries Newton's method first. If that finds nothing close by, a root is sought with half steps, since the
// full ones overshoot where it is as steep as cbrt's, and a minimum is sought by a search, since it may be at a kink.
func (s *space) nearest(x []float64) Point {
	const farthest = 0.3 // of the scale; beyond it, x was not closing in on the point
	first := s.byNewton(x, 1)
	var second Point
	switch isMany := s.n > fewVariables; { // then a search is too dear to make beside a regular point, however far that is
	case first.Kind == Coarse, first.X != nil && s.distance(x, first.X) < closeBy, isMany && first.Evidence == SecondOrder:
		return first
	case s.target == kind.Root:
		second = s.byNewton(s.ontoFloor(x), 0.5)
	case isMany && s.exhausted() && first.X == nil:
		return Point{Kind: Undetermined}
	default:
		second = s.search(s.ontoFloor(x), farthest)
	}
	if first.X == nil && (first.Kind == None || second.Kind != None) {
		return second
	}
	if first.X == nil || second.X == nil || s.distance(x, second.X) >= s.distance(x, first.X)/2 {
		return first
	}
	if first.Evidence == SecondOrder && second.Evidence == Searched {
		if f := s.frameAt(second.X, noAxis); f != nil && s.isRegular(second.X, f) {
			return first // rounding hid the fall of f, but not its slope
		}
	}
	return second
}

// ontoFloor takes the best of the very short moves along one axis.
// Newton's method may instead run along a valley of solutions, as it does to the origin of x²y².
func (s *space) ontoFloor(x []float64) []float64 {
	best := x
	for axis := 0; axis < min(s.n, fewVariables) && !s.exhausted(); axis++ {
		if y := s.bestAlong(x, axis); s.distance(x, y) < closeBy {
			best = s.better(best, y)
		}
	}
	return s.snap(best, make([]float64, s.n))
}

// bestAlong moves one coordinate for as long as f, or the size of an equation, falls.
func (s *space) bestAlong(x []float64, axis int) []float64 {
	walk, ya, yb := (*line).towardsMinimum, slices.Clone(x), slices.Clone(x)
	if s.target == kind.Root {
		walk = (*line).towardsZero
	}
	ya[axis], yb[axis], _ = walk(s.line(x, axis), x[axis])
	return s.better(ya, yb)
}

// better is y if that has the lower f or ‖F‖, and otherwise x.
func (s *space) better(x, y []float64) []float64 {
	if s.target == kind.Optimum && s.f(y) < s.f(x) || s.target == kind.Root && linalg.Norm(s.residual(y)) < linalg.Norm(s.residual(x)) {
		return y
	}
	return x
}

// byNewton says what the zero of the residual is to which Newton's method leads from x.
func (s *space) byNewton(x []float64, damping float64) Point {
	if z, found := s.refine(x, damping); found {
		return s.classify(z)
	}
	return Point{Kind: None}
}

// classify says what a zero of the residual is.
func (s *space) classify(z zero) Point {
	switch {
	case z.regular && s.target == kind.Root:
		return s.located(z, Point{Kind: Root, Evidence: SecondOrder})
	case z.regular && floats.Min(z.frame.stiffness) > 0:
		return s.located(z, Point{Kind: Minimum, Evidence: SecondOrder})
	case z.regular:
		return s.saddle(z, nil)
	case s.target == kind.Root:
		return s.singularRoot(z)
	}
	// Rounding may have left z a little way from a flat minimum.
	found := s.search(z.x, max(closeBy, 100*s.length(z.blur)))
	if found.Evidence == LowerPoint {
		return s.saddle(z, found.Lower)
	}
	if found.Solves() {
		found = s.located(zero{x: found.X, blur: z.blur}, found)
	}
	return found
}

func (s *space) located(z zero, p Point) Point {
	p.X, p.Blur = z.x, linalg.Norm(z.blur)
	p.Noisy = p.Blur > noisyShare*floats.Max(s.size)
	p.Singular = p.Kind == Root && !p.Flat && (!z.regular || z.frame.hasSoftAxes())
	return p
}

// saddle classifies a stationary point by f along some straight lines. A lower point may be known already.
func (s *space) saddle(z zero, lower []float64) Point {
	// Far out in a steep valley, rounding allows any gradient. One that is larger than the start's has not vanished.
	if z.frame == nil || !z.regular && s.distance(z.x, s.start) > closeBy && linalg.Norm(s.residual(z.x)) > linalg.Norm(s.residual(s.start)) {
		return Point{Kind: None, Evidence: LowerPoint, Lower: lower}
	}
	p := Point{Kind: Maximum, Evidence: LowerPoint, Lower: lower}
	for _, line := range append(s.paths(z.x, z.frame), s.newPath(z.x, z.frame.axis(s.n-1), false)) {
		line.bends = false
		for _, side := range sides() {
			if way := line.follow(side); way.risen != nil {
				p.Kind = Saddle
			} else if p.Lower == nil {
				p.Lower = way.lower
			}
		}
	}
	if p.Lower == nil {
		return Point{Kind: Undetermined}
	}
	return s.located(z, p)
}
