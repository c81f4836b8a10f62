package classifier

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.org/optstep/internal/numeric/kind"
	"example.org/optstep/internal/numeric/linalg"
	"example.org/optstep/internal/numeric/num"
)

// space is a problem in several variables, with the sizes that its run has met.
type space struct {
	function function
	target   kind.Target
	n        int
	start    []float64
	size     []float64 // the largest that each coordinate has been in the run
	scale    []float64 // how far the run moved in each coordinate, which does not depend on the origin
	floor    []float64 // the size below which a coordinate has no digits of its own

	// A large quadratic, or a large linear system, has its frame worked out once, and its valleys taken as straight.
	isQuadratic bool
	onlyFrame   *frame

	work int // arithmetic operations so far
}

// searchWork bounds a search, at about a second. One that it cuts short proves nothing.
const searchWork = 3e8

// fewVariables is as many as can afford a search along every axis.
const fewVariables = 20

func newSpace(f function, q Query) *space {
	n := len(q.X)
	s := &space{function: f, target: f.Seeks(), n: n, start: q.Start, size: make([]float64, n), scale: make([]float64, n)}
	for i, x := range q.X {
		s.size[i], s.scale[i] = max(math.Abs(x), math.Abs(q.Start[i])), math.Abs(x-q.Start[i])
	}
	// A coordinate that ends where it began has the scale of its way between, but no more than the others.
	farthest := floats.Max(s.scale)
	for i, spread := range q.Spread {
		if spread = min(spread, farthest); s.scale[i] < closeBy*spread {
			s.size[i], s.scale[i] = max(s.size[i], spread), spread
		}
	}
	// If a coordinate's scale is negligible, use the largest scale. A run that never left 0 uses 1.
	const negligible = 1e-9
	size, scale := cmp.Or(floats.Max(s.size), 1), floats.Max(s.scale)
	for i, start := range q.Start {
		if start == 0 && s.size[i] <= negligible*size {
			s.size[i] = size
		}
		if s.scale[i] <= negligible*s.size[i] {
			s.scale[i] = min(s.size[i], cmp.Or(scale, size))
		}
	}
	standard, isWhole := f.(standardForm)
	s.isQuadratic = isWhole && n > fewVariables && standard.problem.HasConstantJacobian()
	s.setFloor(q.X)
	return s
}

// setFloor lets a coordinate near 0 count as 0, unless it matters though it is so small, as a does in a·exp(700t).
func (s *space) setFloor(x []float64) {
	const (
		nearZero = 1e-3 // of the size
		matters  = 1e3  // times the residual, if it were 0
	)
	s.floor = scaled(nearZero, s.size)
	for i, v := range x {
		if v != 0 && math.Abs(v) < s.floor[i] && s.n <= fewVariables && linalg.Norm(s.residual(shifted(x, i, -v))) > matters*linalg.Norm(s.residual(x)) {
			s.floor[i] = math.Abs(v)
		}
	}
}

// spend counts the work of so many evaluations of f.
func (s *space) spend(evaluations int) { s.work += evaluations * (s.function.Cost() + 50) }

func (s *space) exhausted() bool { return s.work > searchWork }

func (s *space) f(x []float64) float64 {
	s.spend(1)
	return s.function.Value(x)
}

// residual is ∇f or F.
func (s *space) residual(x []float64) []float64 {
	s.spend(3)
	return s.function.Residual(make([]float64, s.n), x)
}

func (s *space) jacobian(x []float64) *mat.Dense {
	s.spend(6 * s.n)
	s.work += s.n * s.n * s.n / (1 + s.n/100) // a large factorisation is faster for each operation
	return mat.NewDense(s.n, s.n, s.function.Jacobian(make([]float64, s.n*s.n), x))
}

// noise is the rounding error of each entry of the residual.
func (s *space) noise(x []float64) []float64 {
	s.spend(10)
	noise := make([]float64, s.n)
	s.function.Noise(noise, x)
	return noise
}

// residualError bounds what rounding does to each entry of the residual, in the formula and in x itself.
func (s *space) residualError(x []float64, jacobian *mat.Dense) []float64 {
	return scaled(noiseMargin, moved(s.noise(x), 1, byRow(jacobian, absDot, s.resolution(x))))
}

// valueError bounds the same for f. The effect of rounding x is measured, since f may have a kink there.
func (s *space) valueError(x []float64) float64 {
	s.spend(4)
	f, shift := s.f(x), 0.0
	for _, signs := range signPatterns(s.n, 2) {
		step := times(signs, s.resolution(x))
		// The smaller change is taken, as the other side may lie across a jump or outside the domain.
		ahead, behind := math.Abs(s.f(moved(x, 2, step))-f), math.Abs(s.f(moved(x, -2, step))-f)
		if least := min(orInf(ahead), orInf(behind)); num.Finite(least) {
			shift = max(shift, least)
		}
	}
	return noiseMargin * (s.function.Noise(nil, x) + shift)
}

// isSwamped reports that rounding is a large part of f or of an equation, so that any path would look level and
// any equation solved. At a start where f is 0 it is always so: the run must have left it, or the floats be coarse.
func (s *space) isSwamped(x []float64) bool {
	const large, grown, longWay = 1e-3, 1e3, 1e-6
	if s.target == kind.Optimum {
		rounding, isCoarse := s.valueError(x), func(axis int) bool { return s.line(x, axis).coarse(x[axis]) }
		return clearRise*rounding > math.Abs(s.f(x))+math.Abs(s.f(s.start)) && // then no rise of f could be clear
			(floats.Distance(x, s.start, 2) > longWay*floats.Max(s.size) || slices.ContainsFunc(s.freeAxes(noAxis)[:min(s.n, fewVariables)], isCoarse))
	}
	before, noiseBefore, noise := s.residual(s.start), s.noise(s.start), s.noise(x)
	for i, value := range s.residual(x) {
		if limit := max(large*math.Abs(before[i]), grown*noiseBefore[i]); limit > 0 && !(math.Abs(value)+noise[i] <= limit) {
			return true
		}
	}
	return false
}

// resolution is the least move that counts in each coordinate, even where that is 0.
func (s *space) resolution(x []float64) []float64 {
	least, share := make([]float64, s.n), 2*num.Epsilon
	if s.function.IsDifferenced() {
		share = 4e-11 // ε^⅔, the accuracy of a central difference
	}
	for i, v := range x {
		least[i] = share * max(math.Abs(v), s.floor[i])
	}
	return least
}

// line is f, or the equation of the same number, along one axis.
func (s *space) line(x []float64, axis int) *line {
	s.spend(500)
	return lineThrough(s.function, x, axis, s.size[axis])
}

// length measures a step in units of each coordinate's scale.
func (s *space) length(d []float64) (most float64) {
	for i, v := range d {
		most = max(most, math.Abs(v)/s.scale[i])
	}
	return most
}

func (s *space) distance(x, y []float64) float64 { return s.length(moved(x, -1, y)) }
