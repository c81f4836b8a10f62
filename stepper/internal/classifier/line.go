package classifier

import (
	"cmp"
	"math"
	"slices"

	"example.org/optstep/internal/numeric/kind"
	"example.org/optstep/internal/numeric/num"
)

// line is one component of the residual along one axis: all that there is in
// one variable. As in the methods, g is f′ for a minimum and f for a root, and h is g′.
type line struct {
	function  function
	target    kind.Target
	axis      int
	size      float64 // the largest |x| that the run has met
	low, high float64
	scanning  bool // a pole counts even if g keeps its sign

	in, out []float64
}

func newLine(f function, q Query) *line {
	size := max(math.Abs(q.X[0]), math.Abs(q.Start[0]))
	for _, end := range q.interval() {
		size = max(size, math.Abs(end))
	}
	l := lineThrough(f, q.X, 0, cmp.Or(size, 1)) // a run that never left 0 has met no size at all
	if q.Bounds != nil {
		l.low, l.high = slices.Min(q.Bounds), slices.Max(q.Bounds)
	}
	return l
}

func lineThrough(f function, x []float64, axis int, size float64) *line {
	return &line{function: f, target: f.Seeks(), axis: axis, size: size, low: math.Inf(-1), high: math.Inf(1), in: slices.Clone(x), out: make([]float64, len(x))}
}

func (l *line) at(x float64) []float64 {
	l.in[l.axis] = x
	return l.in
}

func (l *line) f(x float64) float64 { return l.function.Value(l.at(x)) }

func (l *line) g(x float64) float64 { return l.function.Residual(l.out, l.at(x))[l.axis] }

func (l *line) h(x float64) float64 {
	n := len(l.in)
	switch {
	case n == 1:
		return l.function.Jacobian(l.out, l.at(x))[0]
	case l.target == kind.Root:
		return l.function.Jacobian(make([]float64, n*n), l.at(x))[l.axis*n+l.axis]
	}
	return l.function.HessianTimes(l.out, l.at(x), shifted(make([]float64, n), l.axis, 1))[l.axis]
}

func (l *line) noiseF(x float64) float64 { return noiseMargin * l.function.Noise(nil, l.at(x)) }

func (l *line) noiseG(x float64) float64 {
	l.function.Noise(l.out, l.at(x))
	return noiseMargin * l.out[l.axis]
}

func (l *line) lost(x float64) bool { return math.Abs(l.g(x)) <= l.noiseG(x) }

// scale is a length that is surely not small beside x.
func (l *line) scale(x float64) float64 { return max(l.size, math.Abs(x)) }

// classify names the point between two neighbouring floats at which g changes sign or vanishes.
func (l *line) classify(a, b float64) Point {
	if l.target == kind.Root {
		return l.zero(a, b)
	}
	return l.stationary(a, b)
}

// nearest tries each way of getting from x to a notable point, and keeps the closest.
func (l *line) nearest(x, width float64) Point {
	width = max(width, 4*spacing(x))
	seeksZero := l.target == kind.Root
	var found []Point
	if a, b := max(x-width, l.low), min(x+width, l.high); num.Sign(l.g(a))*num.Sign(l.g(b)) < 0 && l.g(x) != 0 {
		side := num.Sign(l.g(a))
		found = append(found, l.classify(narrow(a, b, func(_, y float64) bool { return num.Sign(l.g(y)) == side })))
	}
	if a, b, ok := l.towardsZero(x); ok && (a != b || seeksZero || l.quiet(x)) {
		found = append(found, l.classify(a, b))
	}
	if !seeksZero {
		lowest := l.lowestOf(x, x-width, x+width)
		below := l.downhill(lowest)
		if lowest != x && below.Flat && l.g(x) == 0 { // x is on the edge of a stair, and the level stretch is the one under it
			edge, _ := narrow(x, lowest, func(_, y float64) bool { return l.f(y) == l.f(x) })
			return Point{Kind: Jump, X: []float64{edge}}
		}
		found = append(found, below)
	}
	best, least := Point{Kind: None}, math.Inf(1)
	for _, p := range found {
		if p.X == nil {
			continue
		}
		distance := p.Distance([]float64{x})
		if p.Solves() {
			distance -= width + p.Blur
		}
		if distance < least {
			best, least = p, distance
		}
	}
	switch {
	case l.coarse(x):
		return Point{Kind: Coarse}
	case best.X != nil && l.coarse(best.X[0]):
		return Point{Kind: None}
	}
	return best
}

func (l *line) lowestOf(x float64, others ...float64) float64 {
	for _, y := range others {
		y = min(max(y, l.low), l.high)
		if l.f(y) < orInf(l.f(x))-l.noiseF(x) {
			x = y
		}
	}
	return x
}

// towardsZero follows |g| down from x as far as it goes.
func (l *line) towardsZero(x float64) (a, b float64, ok bool) {
	side := num.Sign(l.g(x))
	direction := -side * num.Sign(l.h(x))
	if math.IsNaN(l.g(x)) {
		return x, x, false
	}
	return l.walk(x, direction, func(_, y float64) bool { return num.Sign(l.g(y)) == side && num.Sign(l.h(y)) == -side*direction })
}

// towardsMinimum follows f down from x as far as it goes.
func (l *line) towardsMinimum(x float64) (a, b float64, ok bool) {
	direction := -num.Sign(l.g(x))
	return l.walk(x, direction, func(last, y float64) bool {
		return l.low <= y && y <= l.high && num.Sign(l.g(y)) == -direction && (l.f(y) <= l.f(last) || l.f(y) <= l.f(last)+l.noiseF(last))
	})
}

// downhill classifies the place where f stops falling.
func (l *line) downhill(x float64) Point {
	if a, b, ok := l.towardsMinimum(x); ok {
		return l.stationary(a, b)
	}
	return Point{Kind: None}
}

// withEvidence completes a point that was found from x. In one variable every point is found
// between two neighbouring floats, at which f or f′ changes sign or is 0.
func (l *line) withEvidence(p Point, x float64) Point {
	if p.X != nil {
		p.Evidence, x = Bracketed, p.X[0]
	}
	if l.target == kind.Root || p.Solves() || p.Kind == Coarse || p.Kind == Pole || p.Kind == Jump {
		return p
	}
	for _, share := range [...]float64{1e-2, 1e-4, 1e-6, 1} { // one that is visibly apart, if there is one
		r := share * l.scale(x)
		if y := l.lowestOf(x, x-r, x+r); p.Lower == nil && l.f(y) < l.f(x)-l.noiseF(x)-l.noiseF(y) {
			p.Lower = []float64{y}
		}
	}
	if p.Lower != nil && p.Kind != Maximum && p.Kind != BoundaryMaximum {
		p.Evidence = LowerPoint
	}
	return p
}

// walk takes doubling steps from x until holds fails, and returns the two neighbouring floats between which
// it does. holds is also told the last point at which it held. If it never fails, both floats are x.
func (l *line) walk(x, direction float64, holds func(last, y float64) bool) (last, first float64, ok bool) {
	const shortest = 1e-30 // of the size: from 0, a float at a time would take a thousand doublings
	for last, step := x, max(spacing(x), shortest*l.size); ; step *= 2 {
		y := min(max(last+direction*step, -math.MaxFloat64), math.MaxFloat64)
		if y == last {
			return x, x, direction == 0
		}
		if !holds(last, y) {
			last, first = narrow(last, y, holds)
			return last, first, true
		}
		last = y
	}
}

// narrow bisects between a, where holds is true, and b, where it is not.
func narrow(a, b float64, holds func(last, y float64) bool) (last, first float64) {
	for {
		m := a/2 + b/2
		if num.Sign(a)*num.Sign(b) < 0 {
			m = 0
		}
		switch {
		case m == a || m == b || !num.Finite(m):
			return a, b
		case holds(a, m):
			a = m
		default:
			b = m
		}
	}
}
