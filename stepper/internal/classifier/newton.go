package classifier

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/internal/numeric/linalg"
	"example.org/optstep/internal/numeric/num"
)

// A zero is a point at which the residual vanishes to rounding.
type zero struct {
	x       []float64
	blur    []float64 // Newton's last step
	frame   *frame    // nil if the Jacobian is not finite
	regular bool      // see [space.isRegular]
}

// refine runs Newton's method for as long as its steps shrink. At a multiple
// zero they do so slowly, and along a tail like exp(x) they do not at all.
func (s *space) refine(x []float64, damping float64) (z zero, found bool) {
	const (
		shrinks, mostIterations = 0.97, 400
		patience                = 10   // steps in a row that do not shrink
		contraction             = 0.01 // a frame is kept while its steps shrink so fast
	)
	z = zero{x: x, blur: make([]float64, s.n)}
	last, idle := math.Inf(1), 0
	for k := 0; k < mostIterations && idle < patience && (k == 0 || !s.exhausted()); k++ {
		residual := s.residual(z.x)
		if k == 0 || z.frame.hasSoftAxes() || !(s.length(z.frame.step(z.frame.coordinates(residual))) < contraction*last) {
			z.frame = s.frameAt(z.x, noAxis)
		}
		if z.frame == nil || !num.AllFinite(residual) {
			return z, largest(residual) == 0
		}
		bound := s.residualError(z.x, z.frame.jacobian)
		step := s.newtonStep(z.x, z.frame, bound)
		length := s.length(step)
		if length == 0 {
			if z.regular = s.isRegular(z.x, z.frame); z.regular {
				z = s.polish(z)
			}
			z.x = s.snap(z.x, z.blur)
			floats.Scale(float64(2*s.n), bound) // each axis may have left its share of rounding
			// After steps that did not shrink, a small residual is an accident.
			return z, z.regular || idle < 3 && withinBound(residual, bound, noAxis)
		}
		if idle++; length < shrinks*last {
			idle = 0
		}
		z.x, z.blur, last = moved(z.x, -damping, step), step, length
	}
	return z, false
}

// newtonStep leaves out what is only rounding, so that it does not slide along a valley of solutions.
// For the same reason it reaches the floor of a valley, in two steps, before it moves along a soft axis.
func (s *space) newtonStep(x []float64, f *frame, bound []float64) []float64 {
	step, blur := make([]float64, s.n), f.blur(bound)
	for pass := 0; pass == 0 || pass < 3 && f.hasSoftAxes(); pass++ {
		c := f.coordinates(s.residual(moved(x, -1, step)))
		for i := range c {
			if math.Abs(c[i]) <= blur[i]/noiseMargin || isSoft(f.stiffness[i]) && (pass < 2 || math.Abs(c[i]) <= blur[i]) {
				c[i] = 0
			}
		}
		floats.Add(step, f.step(c))
	}
	return step
}

// isRegular is the second-order evidence, in the spirit of Kantorovich's theorem. It reports that the linear
// model of the residual is right to a quarter on a box around x that is eight times Newton's step. Then the
// box holds one zero, of the kind that the Jacobian shows. A pole, a tail, a kink and a flat minimum all fail.
func (s *space) isRegular(x []float64, f *frame) bool {
	const beyond, agreement = 8, 0.25
	here := f.coordinates(s.residual(x))
	radius := beyond * max(largest(here), largest(f.blur(s.residualError(x, f.jacobian))))
	for _, corner := range signPatterns(s.n, 3) {
		for _, side := range sides() {
			change := moved(f.coordinates(s.residual(moved(x, side*radius, f.step(corner)))), -1, here)
			if !(largest(moved(change, -side*radius, corner)) < agreement*radius) {
				return false
			}
		}
	}
	return true
}

// polish goes on below the bound on rounding, for as long as the steps halve.
func (s *space) polish(z zero) zero {
	const mostSteps = 60
	here := z.frame.coordinates(s.residual(z.x))
	for range mostSteps {
		y := moved(z.x, -1, z.frame.step(here))
		next := z.frame.coordinates(s.residual(y))
		if !(largest(next) < largest(here)/2) {
			break
		}
		z.x, here = y, next
	}
	z.blur = scaled(2, z.frame.step(here))
	return z
}

// snap replaces by 0 the coordinates that cannot be told from it, if that does no harm.
func (s *space) snap(x, blur []float64) []float64 {
	snapped := slices.Clone(x)
	for i, v := range x {
		if math.Abs(v) <= noiseMargin*(math.Abs(blur[i])+num.Epsilon*s.size[i]) {
			snapped[i] = 0
		}
	}
	if slices.Equal(snapped, x) || linalg.Norm(s.residual(snapped)) <= linalg.Norm(s.residual(x)) {
		return snapped
	}
	return x
}

// singularRoot tests a point at which every equation is within rounding of 0. Each must be exactly 0, or rise
// far above that on both sides along some line. It does not at a pole, on a tail, or where rounding swamps it.
func (s *space) singularRoot(z zero) Point {
	const farAbove = 1e3
	here, noise := s.residual(z.x), s.noise(z.x)
	if s.isSwamped(z.x) {
		return Point{Kind: Undetermined}
	}
	rises := make([]bool, s.n)
	for _, signs := range signPatterns(s.n, 4) {
		for _, share := range [...]float64{1e-6, 1e-4, 1e-2, 1} {
			step := times(signs, s.scale)
			ahead, behind := s.residual(moved(z.x, share, step)), s.residual(moved(z.x, -share, step))
			for i := range here {
				least := min(orInf(math.Abs(ahead[i])), orInf(math.Abs(behind[i])))
				rises[i] = rises[i] || num.Finite(least) && least > max(farAbove*(math.Abs(here[i])+noise[i]), clearOfUnderflow)
			}
		}
	}
	for i := range here {
		switch {
		case rises[i] || here[i] == 0 && noise[i] == 0:
		case math.Abs(here[i]) < clearOfUnderflow:
			return Point{Kind: None}
		default:
			return Point{Kind: Undetermined}
		}
	}
	return s.located(z, Point{Kind: Root, Evidence: Searched, Flat: s.hasRootsBeside(z)})
}

// hasRootsBeside reports that Newton's method, from a little way along the softest axis, finds another singular root there.
func (s *space) hasRootsBeside(z zero) bool {
	if z.frame == nil || !(s.length(z.blur) < closeBy) {
		return false
	}
	axis := z.frame.axis(s.n - 1)
	return slices.ContainsFunc([]float64{flatFrom, -flatFrom}, func(by float64) bool {
		beside := moved(z.x, by/s.length(axis), axis)
		other, found := s.refine(beside, 1)
		return found && !other.regular && s.distance(other.x, beside) < flatFrom/2
	})
}
