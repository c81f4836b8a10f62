package classifier

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/internal/numeric/kind"
	"example.org/optstep/internal/numeric/linalg"
)

// closeBy, as a share of the scale, is so near that no other point need be looked for.
const closeBy = 1e-3

// nearest looks for a zero of the residual first, and then for a minimum that is none, as at a kink.
func (s *space) nearest(x []float64) Point {
	const farthest = 0.3 // of the scale; beyond it, x was not closing in on the point
	smooth := Point{Kind: None}
	if z, found := s.refine(x); found {
		smooth = s.classify(z)
	}
	// With many variables a search is too dear to make beside a regular point, however far that is.
	isSettled := smooth.X != nil && (s.distance(x, smooth.X) < closeBy || s.n > fewVariables && smooth.Evidence == SecondOrder)
	if s.target == kind.Root || isSettled || smooth.Kind == Coarse {
		return smooth
	}
	if s.exhausted() && s.n > fewVariables && smooth.X == nil { // a search would prove nothing, and its first round is slow
		return Point{Kind: Undetermined}
	}
	searched := s.search(s.ontoFloor(x), farthest)
	if smooth.Evidence == SecondOrder && searched.Solves() && s.isRegularAt(searched.X) { // rounding hid the fall of f, but not its slope
		return smooth
	}
	if smooth.X == nil && (smooth.Kind == None || searched.Kind != None) || searched.X != nil && s.distance(x, searched.X) < s.distance(x, smooth.X)/2 {
		return searched
	}
	return smooth
}

// ontoFloor takes the best of the very short moves along one axis.
// Newton's method may instead run along a valley of minima, as it does to the origin of x²y².
func (s *space) ontoFloor(x []float64) []float64 {
	f, best, gain := s.f(x), x, 0.0
	for axis := 0; axis < min(s.n, fewVariables) && !s.exhausted(); axis++ {
		y := slices.Clone(x)
		y[axis] = s.line(x, axis, axis).lowest(x[axis])
		if fall := f - s.f(y); s.distance(x, y) < closeBy && fall > gain {
			best, gain = y, fall
		}
	}
	return best
}

// classify says what a zero of the residual is.
func (s *space) classify(z zero) Point {
	switch {
	case z.regular && s.target == kind.Root:
		return s.located(z, Point{Kind: Root, Evidence: SecondOrder})
	case z.regular && z.frame.isPositive():
		return s.located(z, Point{Kind: Minimum, Evidence: SecondOrder})
	case z.regular:
		return s.saddle(z, s.along(z.x, z.frame.axis(0)).lower)
	case s.coarse(z.x):
		return Point{Kind: Coarse}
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

// saddle classifies a stationary point that has a lower point nearby.
func (s *space) saddle(z zero, lower []float64) Point {
	if lower == nil {
		return Point{Kind: Undetermined}
	}
	p := Point{Kind: Maximum, Evidence: LowerPoint, Lower: lower}
	// Far out in a steep valley, rounding allows any gradient. One that is larger than the start's has not vanished.
	if z.frame == nil || !z.regular && s.distance(z.x, s.start) > closeBy && linalg.Norm(s.residual(z.x)) > linalg.Norm(s.residual(s.start)) {
		return Point{Kind: None, Evidence: LowerPoint, Lower: lower}
	}
	for _, direction := range append(s.softDirections(z.frame), z.frame.axis(s.n-1)) {
		if s.along(z.x, direction).rises {
			p.Kind = Saddle
			break
		}
	}
	return s.located(z, p)
}

// coarse asks, for each axis, the equations that change along it.
func (s *space) coarse(x []float64) bool {
	const resolved = 1e-9 // of f: on a crease the slope flips from one float to the next, though f is known well
	if s.target == kind.Optimum && s.valueError(x) < resolved*(math.Abs(s.f(x))+math.Abs(s.f(s.start))) {
		return false
	}
	here := s.residual(x)
	for axis := range min(s.n, fewVariables) {
		there := s.residual(shifted(x, axis, farthestFloat*spacing(x[axis])))
		for row := range here {
			if there[row] != here[row] && (row == axis || s.target == kind.Root && s.n <= fewVariables) && s.line(x, row, axis).coarse(x[axis]) {
				return true
			}
		}
	}
	return false
}
