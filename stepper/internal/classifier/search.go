package classifier

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.org/optstep/internal/numeric/num"
)

// search is the evidence for a minimum that is flat, on a ridge or at a kink: it looks for a lower point, and goes
// there, until it finds none. It gives up, and names a lower point, once it is further from x than reach times the scale.
func (s *space) search(x []float64, reach float64) Point {
	const mostRounds = 60
	noMinimum := Point{Kind: None}
	y, ceiling := x, s.f(x)-s.valueError(x)
	for range mostRounds {
		y = s.descend(y, noAxis, closeBy, reach-s.distance(x, y))
		if (noMinimum.Lower == nil || s.distance(x, y) < 1) && s.f(y) < ceiling-s.valueError(y) {
			noMinimum.Evidence, noMinimum.Lower = LowerPoint, y
		}
		if !num.Finite(s.f(y)) || s.distance(x, y) > reach {
			return noMinimum
		}
		if z, found := s.refine(y, 1); found && z.regular && floats.Min(z.frame.stiffness) > 0 && s.distance(y, z.x) < closeBy {
			return s.classify(z)
		}
		if s.isSwamped(y) {
			return Point{Kind: Coarse}
		}
		switch seen, isFlat, isTail := s.survey(y); {
		case s.exhausted() && noMinimum.Lower == nil:
			return Point{Kind: Undetermined}
		case s.exhausted(), seen.lower == nil && isTail:
			return noMinimum
		case seen.lower == nil:
			return s.confirm(y, isFlat, noMinimum)
		case !seen.pastPlateau || noMinimum.Lower != nil:
			y = seen.lower
		case underflows(largest(s.noise(y))):
			return Point{Kind: None, Lower: seen.lower}
		default: // a plateau is a minimum, though only in name
			return Point{Kind: Undetermined, Lower: seen.lower}
		}
	}
	return noMinimum
}

// survey follows each path from x, both ways, until one falls. A fall from the sharp end of a level
// valley is too far away to count, as for x²y beyond y = 0, unless f is level in every direction.
func (s *space) survey(x []float64) (falling course, isFlat, isTail bool) {
	var distant course
	hasWalls := false
	for _, p := range s.paths(x, s.frameAt(x, noAxis)) {
		ways := [...]course{p.follow(-1), p.follow(1)}
		for i, way := range ways {
			isOpen := ways[1-i].isLevel && ways[1-i].risen == nil
			switch {
			case way.lower != nil && !way.pastPlateau:
				return way, false, false
			case way.lower != nil && way.isLevel && p.rise(way.lower) < -clearRise && p.edge(way.lower) == sharp:
				distant, isFlat = way, true
			case way.lower != nil:
				falling = way
			case way.risen == nil:
				isFlat = isFlat || way.isLevel
			case isOpen:
				isTail = isTail || p.edge(way.risen) == fading
			case way.isLevel:
				isFlat = isFlat || s.isQuadratic || p.edge(way.risen) == sharp
			}
		}
		hasWalls = hasWalls || p.hasWalls()
	}
	if falling.lower == nil && !hasWalls {
		falling = distant
	}
	return falling, isFlat, isTail
}

// paths gives straight lines along the axes on which the Hessian does not show that f rises, and along mixtures of
// them. Then come the valleys: of every variable, since at a kink the Hessian shows nothing, or just two of many.
func (s *space) paths(x []float64, f *frame) (paths []path) {
	const mostSoft, mixtures, mostOfMany = 8, 8, 2
	var soft, valleys [][]float64
	for i := 0; f != nil && i < len(f.stiffness) && f.stiffness[i] < softBelow; i++ {
		soft = append(soft, scaled(1/s.length(f.axis(i)), f.axis(i)))
	}
	lines := slices.Clone(soft[:min(len(soft), mostSoft)])
	if len(soft) > 1 {
		rows := mat.NewDense(len(soft), s.n, slices.Concat(soft...))
		for _, weights := range signPatterns(len(soft), mixtures) {
			lines = append(lines, combine(rows, weights))
		}
	}
	for axis := range s.n {
		valleys = append(valleys, shifted(make([]float64, s.n), axis, 1))
	}
	if s.n > fewVariables {
		valleys = slices.Concat(lines, valleys)[:mostOfMany]
	}
	for i, direction := range slices.Concat(lines, valleys) {
		paths = append(paths, s.newPath(x, direction, i >= len(lines) && !s.isQuadratic))
	}
	return paths
}

// confirm asks the check in one variable about each axis, since no search can tell a minimum from a pole, a jump or a tail.
func (s *space) confirm(x []float64, isFlat bool, otherwise Point) Point {
	const apart = 1e-6 // of the scale
	p := Point{Kind: Minimum, Evidence: Searched, X: slices.Clone(x), Flat: isFlat}
	for axis := 0; axis < min(s.n, fewVariables) && !s.isQuadratic; axis++ { // a quadratic has none of those
		l := s.line(x, axis)
		along := l.downhill(x[axis])
		if _, isPole := l.unbounded(x[axis], max(spacing(x[axis]), 1e-15*s.scale[axis])); isPole || along.Kind == None || along.Kind == Pole {
			return otherwise
		}
		isHere := along.X != nil && along.Distance(x[axis:axis+1]) <= apart*s.scale[axis]+along.Blur
		switch {
		case along.Kind == Jump && isHere:
			return Point{Kind: Jump, Evidence: Bracketed, X: p.X}
		case !along.Solves() && !isHere: // right on a crease, rounding may give the slope any sign
			return Point{Kind: Undetermined}
		case along.Kind == BoundaryMinimum && isHere:
			p.Kind = BoundaryMinimum
		}
		// f may be too coarse to place a flat minimum as well as its slope does.
		if y := shifted(p.X, axis, along.X[0]-p.X[axis]); along.Solves() && !along.Flat && s.f(y) <= s.f(p.X) && (isHere || !isFlat) {
			p.X = y
		}
	}
	return p
}
