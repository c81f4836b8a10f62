package classifier

import (
	"math"

	"example.org/optstep/functions"
	"example.org/optstep/internal/kind"
	"example.org/optstep/internal/num"
)

// line searches along the axis of a problem in one variable. As in the
// methods, g is f′ for a minimum and f for a root, and h is g′.
type line struct {
	problem     *functions.Problem
	orientation float64
	low, high   float64
	in, out     []float64
}

func newLine(q Query) *line {
	l := &line{q.Problem, kind.Of(q.Problem.Goal).Sign, math.Inf(-1), math.Inf(1), make([]float64, 1), make([]float64, 1)}
	if q.Bounds != nil {
		l.low, l.high = min(q.Bounds[0], q.Bounds[1]), max(q.Bounds[0], q.Bounds[1])
	}
	return l
}

func (l *line) at(x float64) []float64 {
	l.in[0] = x
	return l.in
}

func (l *line) f(x float64) float64 { return l.orientation * l.problem.Value(l.at(x)) }

func (l *line) g(x float64) float64 {
	l.problem.Residual(l.out, l.at(x))
	return l.orientation * l.out[0]
}

func (l *line) h(x float64) float64 {
	l.problem.Jacobian(l.out, l.at(x))
	return l.orientation * l.out[0]
}

func (l *line) noiseF(x float64) float64 { return 4 * l.problem.Noise(nil, l.at(x)) }

func (l *line) noiseG(x float64) float64 {
	l.problem.Noise(l.out, l.at(x))
	return 4 * l.out[0]
}

// spacing is the distance between floats near x, kept clear of the subnormals.
func spacing(x float64) float64 { return max(num.Epsilon*math.Abs(x), 1e-300) }

func scale(x float64) float64 { return max(1, math.Abs(x)) }

// nearest tries each way of getting from x to a point, and keeps the closest.
func (l *line) nearest(x, reach float64) Point {
	reach = max(reach, 4*spacing(x))
	isRoot := kind.Of(l.problem.Goal).Judge == kind.ByZero
	classify := l.stationary
	if isRoot {
		classify = l.zero
	}
	var found []Point
	if a, b := max(x-reach, l.low), min(x+reach, l.high); num.Sign(l.g(a))*num.Sign(l.g(b)) < 0 && l.g(x) != 0 {
		side := num.Sign(l.g(a))
		found = append(found, classify(narrow(a, b, func(_, y float64) bool { return num.Sign(l.g(y)) == side })))
	}
	if a, b, ok := l.towardsZero(x); ok && (a != b || isRoot || l.quiet(x)) {
		found = append(found, classify(a, b))
	}
	if !isRoot {
		lowest := l.lowestOf(x, x-reach, x+reach)
		below := l.downhill(lowest)
		if lowest != x && below.Flat && l.g(x) == 0 { // x is on the edge of a stair, and the level stretch is the one under it
			return Point{Kind: Jump, X: below.X}
		}
		found = append(found, below)
	}
	best, least := Point{Kind: None}, math.Inf(1)
	for _, s := range found {
		if s.X == nil {
			continue
		}
		distance := math.Abs(s.X[0] - x)
		if s.Solves() {
			distance -= reach + s.Blur
		}
		if distance < least {
			best, least = s, distance
		}
	}
	if best.X != nil && l.aliased(best.X[0]) {
		return Point{Kind: Undetermined}
	}
	return best
}

// aliased reports that x is so large that g swings between neighbouring floats,
// as a sine does at 1e15. Nothing can be said of a point there.
func (l *line) aliased(x float64) bool {
	for _, side := range [...]float64{-1, 1} {
		seen := map[float64]bool{}
		for floats := 4.0; floats < 1e5 && math.Abs(x) > 1e9; floats *= 1.7 {
			if y := x + side*floats*spacing(x); math.Abs(l.g(y)) > l.noiseG(y) || l.noiseG(y) > l.largestAround(x, 1e-2)/1e3 {
				seen[num.Sign(l.g(y))] = true
			}
		}
		if seen[1] && seen[-1] {
			return true
		}
	}
	return false
}

func (l *line) lowestOf(x float64, others ...float64) float64 {
	for _, y := range others {
		if y = min(max(y, l.low), l.high); l.f(y) < l.f(x)-l.noiseF(x) {
			x = y
		}
	}
	return x
}

// towardsZero follows |g| down from x as far as it goes.
func (l *line) towardsZero(x float64) (a, b float64, ok bool) {
	side := num.Sign(l.g(x))
	direction := -side * num.Sign(l.h(x))
	if direction == 0 {
		return x, x, !math.IsNaN(l.g(x))
	}
	return walk(x, direction, func(_, y float64) bool { return num.Sign(l.g(y)) == side && num.Sign(l.h(y)) == -side*direction })
}

// downhill follows f down from x as far as it goes.
func (l *line) downhill(x float64) Point {
	direction := -num.Sign(l.g(x))
	if direction == 0 {
		return l.stationary(x, x)
	}
	a, b, ok := walk(x, direction, func(last, y float64) bool {
		return l.low <= y && y <= l.high && num.Sign(l.g(y)) == -direction && (l.f(y) <= l.f(last) || l.f(y) <= l.f(last)+l.noiseF(last))
	})
	if !ok {
		return Point{Kind: None}
	}
	return l.stationary(a, b)
}

// walk takes doubling steps from x until holds fails, and returns the two
// neighbouring floats between which it does. holds is also told the last point
// at which it held.
func walk(x, direction float64, holds func(last, y float64) bool) (last, first float64, ok bool) {
	for step := max(spacing(x), 1e-30); ; step *= 2 {
		y := min(max(x+direction*step, -math.MaxFloat64), math.MaxFloat64)
		if y == x {
			return 0, 0, false
		}
		if !holds(x, y) {
			last, first = narrow(x, y, holds)
			return last, first, true
		}
		x = y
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

// A flank is what g does on one side of a point, once it stands clear of rounding.
type flank struct {
	sign      float64
	distance  float64
	undefined bool
}

// level reports that g stayed lost in rounding for as far as we looked.
func (f flank) level() bool { return f.sign == 0 && !f.undefined }

func (l *line) flank(x, direction float64) flank {
	for r := 2 * spacing(x); r < 2*scale(x) && num.Finite(x+direction*r); r *= 4 {
		y := x + direction*r
		switch g := l.g(y); {
		case math.IsNaN(g):
			return flank{undefined: true, distance: r}
		case math.Abs(g) > l.noiseG(y):
			return flank{sign: num.Sign(g), distance: r}
		}
	}
	return flank{}
}

// place makes a point of x, which is 0 if rounding cannot tell it from 0.
func place(kind Kind, x float64, left, right flank) Point {
	if x-left.distance <= 0 && 0 <= x+right.distance {
		x = 0
	}
	return Point{Kind: kind, X: []float64{x}, Blur: max(left.distance, right.distance), Flat: left.level() || right.level()}
}
