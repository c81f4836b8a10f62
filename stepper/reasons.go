package stepper

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.org/optstep/internal/kind"
	"example.org/optstep/internal/num"
	"example.org/optstep/stepper/internal/classifier"
)

// describe says in a clause what the run has found.
func (r *Run) describe(s *state, found classifier.Point) string {
	if found.X == nil {
		return r.say(s, r.describeNothing(found))
	}
	subject := "x = {x} is "
	if distance(s.x, found.X) > max(1e-6, s.setup.tol)*sizeOf(found.X) {
		subject = "x = {x} is near "
	}
	switch found.Kind {
	case classifier.Minimum:
		return r.say(s, subject+"a {minimum}")
	case classifier.BoundaryMinimum:
		return r.say(s, subject+"a {minimum} on the boundary")
	case classifier.Root:
		return r.say(s, subject+"a root")
	case classifier.Maximum, classifier.BoundaryMaximum:
		return r.say(s, subject+"a {maximum}, not a {minimum}") + r.curvature(s, found.X)
	case classifier.Saddle:
		return r.say(s, subject+"a saddle point, not a {minimum}") + r.curvature(s, found.X)
	case classifier.Inflection:
		return r.say(s, subject+"an inflection point: f′ has the same sign on both sides")
	case classifier.Pole:
		return r.say(s, subject+"a pole: f is unbounded there")
	default:
		x, reach := found.X[0], 4*num.Epsilon*max(math.Abs(found.X[0]), 1e-280)
		return r.say(s, subject+"a jump of f, from {} to {}", r.seen.Value([]float64{x - reach}), r.seen.Value([]float64{x + reach}))
	}
}

func (r *Run) describeNothing(found classifier.Point) string {
	switch {
	case found.Kind == classifier.Undetermined:
		return "the nature of x = {x} could not be determined"
	case r.kind.Judge == kind.ByZero:
		return "there is no root at x = {x}: {g} does not reach zero there"
	}
	return "there is no {minimum} at x = {x}: f goes on {falling}, or only flattens out"
}

func (r *Run) jacobian(x []float64) (j []float64, ok bool) {
	j = make([]float64, len(x)*len(x))
	r.seen.Jacobian(j, x)
	return j, num.Finite(floats.Norm(j, 1))
}

func (r *Run) curvature(s *state, x []float64) string {
	var eigen mat.EigenSym
	h, ok := r.jacobian(x)
	if !ok || !eigen.Factorize(mat.NewSymDense(len(x), h), false) {
		return ""
	}
	if len(x) == 1 {
		return r.say(s, " (f″ = {})", h[0])
	}
	values := eigen.Values(nil)
	return r.say(s, " (the Hessian's eigenvalues run from {} to {})", values[0], values[len(x)-1])
}

func (r *Run) warnings(s *state, found classifier.Point) (warnings []string) {
	left := distance(s.x, found.X)
	if left > farFactor*max(s.setup.tol, num.Epsilon)*sizeOf(found.X) {
		warnings = append(warnings, sentence(r.say(s, "x is still {} from the solution "+FormatPoint(found.X, 10)+": "+r.whyFar(s, found), left, r.residual(s.x))))
	}
	if found.Flat {
		warnings = append(warnings, "The solution is not isolated: f is constant next to it.")
	}
	if n := len(s.x); n > 1 && found.Kind == classifier.Root {
		if j, ok := r.jacobian(found.X); ok && !(scaledCondition(j, n) < 1e8) {
			warnings = append(warnings, "The Jacobian is singular, or nearly, at this root, so a small ‖F‖ says little about x.")
		}
	}
	return warnings
}

// whyFar is a format, which may take the residual.
func (r *Run) whyFar(s *state, found classifier.Point) string {
	switch {
	case r.residual(s.x) <= s.setup.tol:
		return "f is so flat, or so small in scale, that {|g|} is below tol this far out"
	case r.kind.Judge == kind.ByMinimum && r.blind(s, found):
		return "between the two, f changes by no more than its rounding error"
	}
	return "the method's own test is misled, since the true {|g|} is {}"
}

// scaledCondition is the condition number once each equation is scaled to unit size.
func scaledCondition(j []float64, n int) float64 {
	for row := range slices.Chunk(j, n) {
		if size := floats.Norm(row, 2); size > 1e-300 {
			floats.Scale(1/size, row)
		}
	}
	return mat.Cond(mat.NewDense(n, n, j), 2)
}
