package classifier

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/functions"
	"example.org/optstep/internal/kind"
	"example.org/optstep/internal/num"
)

// space searches among the points of a problem in several variables.
type space struct {
	problem     *functions.Problem
	orientation float64
	n           int
}

func newSpace(p *functions.Problem) space { return space{p, kind.Of(p.Goal).Sign, p.Dim()} }

func (s space) f(x []float64) float64 { return s.orientation * s.problem.Value(x) }

func (s space) residual(x []float64) []float64 {
	r := make([]float64, s.n)
	s.problem.Residual(r, x)
	floats.Scale(s.orientation, r)
	return r
}

func (s space) jacobian(x []float64) []float64 {
	j := make([]float64, s.n*s.n)
	s.problem.Jacobian(j, x)
	floats.Scale(s.orientation, j)
	return j
}

func (s space) noise(x []float64) []float64 {
	noise := make([]float64, s.n)
	s.problem.Noise(noise, x)
	return noise
}

func moved(x []float64, by float64, direction []float64) []float64 {
	return floats.AddScaledTo(make([]float64, len(x)), x, by, direction)
}

func (s space) nearest(start []float64) Point {
	z, ok := s.refine(start, solve)
	// Beside a whole curve of solutions, Newton's method slides along it. Leaving
	// out the softest directions finds the solution next door.
	if !ok || z.iterations > quickly {
		near, found := s.refine(start, func(j, r []float64) []float64 { return bestFit(j, r, 1e-6) })
		if found && (!ok || floats.Distance(near.x, start, 2) < floats.Distance(z.x, start, 2)/2) {
			z, ok = near, true
		}
	}
	if !ok { // at a root as steep as cbrt's, the full step overshoots
		z, ok = s.refine(start, func(j, r []float64) []float64 { return moved(make([]float64, s.n), 0.5, solve(j, r)) })
	}
	isRoot := kind.Of(s.problem.Goal).Judge == kind.ByZero
	switch {
	case !ok:
		return Point{Kind: None}
	case !isRoot && z.isPlainMinimum():
		return Point{Kind: Minimum, X: z.x, Blur: z.blur}
	case !num.Finite(s.f(z.x)) || s.isPole(z.x):
		return Point{Kind: Undetermined}
	case s.fadesOut(z.x):
		return Point{Kind: None}
	case isRoot:
		return Point{Kind: Root, X: z.x, Blur: z.blur}
	}
	point := Point{X: z.x, Blur: z.blur}
	point.Kind, point.Flat = s.probe(z)
	if point.Kind == Undetermined {
		point.X = nil
	}
	return point
}

// isPole reports that the residual is far larger at x than a little way off. Next
// to a pole, as next to a root, Newton's step is too short to change x.
func (s space) isPole(x []float64) bool {
	around := math.Inf(1)
	for axis := range x {
		y := slices.Clone(x)
		y[axis] += 1e-6 * scale(x[axis])
		around = min(around, floats.Norm(s.residual(y), 2))
	}
	return floats.Norm(s.residual(x), 2) > max(100*around, 1e-9)
}

// quickly is how many Newton iterations refine a regular solution, at most.
const quickly = 6

// resolution is the least move that counts at x.
func resolution(x []float64) float64 { return 2 * num.Epsilon * max(floats.Norm(x, 2), 1e-3) }

// A zero is a point at which the residual vanishes to rounding.
type zero struct {
	x, jacobian []float64
	blur        float64
	iterations  int
}

// refine runs Newton's method for as long as its steps shrink. At a multiple
// root they do so slowly; along a tail like exp(x) they don't at all.
func (s space) refine(x []float64, solve func(j, r []float64) []float64) (z zero, found bool) {
	const (
		shrinks  = 0.97
		patience = 10
	)
	last, idle := math.Inf(1), 0
	if snapped := s.snap(zero{x: x}); floats.Norm(s.residual(snapped), 2) == 0 { // a kink at 0
		x = snapped
	}
	for k := 0; k < 400 && idle < patience; k++ {
		r, j := s.residual(x), s.jacobian(x)
		if floats.Norm(r, math.Inf(1)) == 0 {
			z, found = zero{x: x, jacobian: j, iterations: k}, true
			break
		}
		if !num.AllFinite(r) || !num.AllFinite(j) {
			break
		}
		step := solve(j, r)
		length := floats.Norm(step, 2)
		settled := length <= resolution(x)
		stuck := !(length < shrinks*last)
		if (settled || k > 0) && idle < 3 && s.vanishes(x, r, j, settled || stuck) && (!found || !stuck) {
			z, found = zero{x, j, 2 * min(length, last), k}, true
		}
		if (settled || stuck) && found || length == 0 || !num.Finite(length) {
			break
		}
		idle++
		if !stuck {
			idle = 0
		}
		x, last = moved(x, -1, step), length
	}
	if found {
		z.x = s.snap(z)
	}
	return z, found
}

// snap replaces by 0 the coordinates that cannot be told from it, if that does no harm.
func (s space) snap(z zero) []float64 {
	x := slices.Clone(z.x)
	for i, v := range x {
		if math.Abs(v) <= 4*(z.blur+num.Epsilon) {
			x[i] = 0
		}
	}
	if slices.Equal(x, z.x) || floats.Norm(s.residual(x), 2) <= floats.Norm(s.residual(z.x), 2) {
		return x
	}
	return z.x
}

// vanishes reports that each residual is no more than a change in the last
// digits of x would cause or, if asked, than its own rounding noise.
func (s space) vanishes(x, r, j []float64, countNoise bool) bool {
	var noise []float64
	for i := range r {
		row := j[i*s.n : (i+1)*s.n]
		allowed := min(floats.Norm(row, 1)*8*min(resolution(x), 1e-12), 1e-14) // for a coordinate that is 0
		for c, v := range x {
			allowed += 16 * num.Epsilon * math.Abs(row[c]*v)
		}
		if math.Abs(r[i]) <= allowed {
			continue
		}
		if !countNoise {
			return false
		}
		if noise == nil {
			noise = s.noise(x)
		}
		if math.Abs(r[i]) > allowed+8*noise[i] {
			return false
		}
	}
	return true
}

// fadesOut reports that some residual is zero all around x only because it
// underflows or cancels.
func (s space) fadesOut(x []float64) bool {
	noise := s.noise(x)
	alive := make([]bool, s.n)
	for axis := range x {
		for _, side := range [...]float64{-1, 1} {
			y := slices.Clone(x)
			y[axis] += side * scale(x[axis]) / 100
			for i, r := range s.residual(y) {
				alive[i] = alive[i] || noise[i] == 0 || !(math.Abs(r) <= 8*noise[i])
			}
		}
	}
	return slices.Contains(alive, false)
}

// descend goes downhill by damped Newton steps, to where refine can take over.
func (s space) descend(x []float64) []float64 {
	f, damping := s.f(x), 1e-3
	for range min(500, 10+2e5/(s.n*s.n)) {
		g, h := s.residual(x), s.jacobian(x)
		size := floats.Norm(h, math.Inf(1))
		if !num.AllFinite(g) || !num.AllFinite(h) || damping > 1e12 {
			break
		}
		for i := range s.n {
			h[i*s.n+i] += damping * max(size, 1e-8*floats.Norm(g, 2))
		}
		damping *= 10
		if _, ok := cholesky(h, s.n); !ok {
			continue
		}
		step := solve(h, g)
		if y := moved(x, -1, step); s.f(y) < f {
			x, f, damping = y, s.f(y), max(damping/100, 1e-14)
		} else if floats.Norm(step, 2) < 1e-6*scale(floats.Norm(x, 2)) {
			break
		}
	}
	return x
}
