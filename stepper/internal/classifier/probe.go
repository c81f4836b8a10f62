package classifier

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.org/optstep/internal/num"
)

// isPlainMinimum reports that the Hessian is positive definite beyond doubt.
// Near the inflection of x³ + y² it is positive too, but Newton's method gets
// there slowly and one pivot ends up tiny.
func (z zero) isPlainMinimum() bool {
	if z.iterations > quickly || !num.AllFinite(z.jacobian) {
		return false
	}
	pivots, ok := cholesky(z.jacobian, len(z.x))
	return ok && floats.Min(pivots) > 1e-6*max(1, floats.Max(pivots)) && floats.Max(pivots) < 1e12
}

// probe classifies a stationary point by the values of f around it, along the
// Hessian's eigenvectors and along mixtures of them.
func (s space) probe(z zero) (kind Kind, flat bool) {
	axes, curvatures := s.eigen(z.jacobian)
	stiffest := floats.Norm(curvatures, math.Inf(1))
	soft := 0
	for soft < s.n && curvatures[soft] <= 1e-6*max(stiffest, 1) {
		soft++
	}
	// Sliding down the walls of a curved valley finds a fall that no straight line shows.
	slide := func(y []float64) []float64 {
		for range 2 {
			g := s.residual(y)
			for i := soft; i < s.n; i++ {
				y = moved(y, -floats.Dot(axes[i], g)/curvatures[i], axes[i])
			}
		}
		return y
	}
	stay := func(y []float64) []float64 { return y }

	seen := map[trend]bool{}
	look := func(direction []float64, settle func([]float64) []float64) {
		seen[s.trend(z, direction, 1, settle)], seen[s.trend(z, direction, -1, settle)] = true, true
	}
	for _, axis := range axes {
		look(axis, stay)
	}
	flat = seen[level]
	for _, direction := range append(mixtures(axes[:soft]), axes[:soft]...) {
		look(direction, slide)
	}
	switch {
	case seen[falls] && seen[rises]:
		return Saddle, false
	case seen[falls]:
		return Maximum, flat
	case !seen[rises] && !seen[level]:
		return Undetermined, false
	}
	return Minimum, flat
}

// eigen returns the eigenvectors by ascending eigenvalue, or the coordinate
// axes where the Hessian is not finite.
func (s space) eigen(hessian []float64) (axes [][]float64, values []float64) {
	var e mat.EigenSym
	vectors := mat.NewDense(s.n, s.n, nil)
	if num.AllFinite(hessian) && e.Factorize(mat.NewSymDense(s.n, hessian), true) {
		e.VectorsTo(vectors)
		values = e.Values(nil)
	} else {
		values = make([]float64, s.n)
		for i := range s.n {
			vectors.Set(i, i, 1)
		}
	}
	for i := range s.n {
		axes = append(axes, mat.Col(nil, i, vectors))
	}
	return axes, values
}

// mixtures returns unit vectors spread over the span of the axes, the same each time.
func mixtures(axes [][]float64) (directions [][]float64) {
	if len(axes) < 2 {
		return nil
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 64 {
		d := make([]float64, len(axes[0]))
		for _, axis := range axes {
			floats.AddScaled(d, random.NormFloat64(), axis)
		}
		floats.Scale(1/floats.Norm(d, 2), d)
		directions = append(directions, d)
	}
	return directions
}

type trend int

const (
	falls trend = iota - 1
	level
	rises
	undefined
)

// trend is the first change in f, going out from z, that rounding cannot explain.
func (s space) trend(z zero, direction []float64, side float64, settle func([]float64) []float64) trend {
	f, noise, size := s.f(z.x), s.problem.Noise(nil, z.x), scale(floats.Norm(z.x, 2))
	if excess := floats.Norm(z.jacobian, 2) * 64 * resolution(z.x) * resolution(z.x); num.Finite(excess) {
		noise += excess // z is only a float, and may be this much above the true point
	}
	tilt := floats.Norm(s.residual(z.x), 2) // nor is it quite level
	for r := min(max(1e-8*size, 30*z.blur), size/100); r <= size/5; r *= 4 {
		y := settle(moved(z.x, side*r, direction))
		change := s.f(y) - f
		if math.IsNaN(change) {
			return undefined
		}
		if math.Abs(change) > 4*(noise+s.problem.Noise(nil, y)+tilt*r) {
			return trend(num.Sign(change))
		}
	}
	return level
}
