package stepper

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.org/optstep/internal/numeric/kind"
	"example.org/optstep/internal/numeric/linalg"
	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/stepper/internal/classifier"
)

// describe says in a clause what the run has found.
func (r *Run) describe(s *state, found finding) string {
	if found.X == nil {
		return r.describeNothing(s, found)
	}
	subject := r.say(s, "x = {x} is near ")
	if a, b, held := found.bracket(s); found.nearness == accurate {
		subject = r.say(s, "x = {x} is ")
	} else if held {
		subject = r.say(s, "[{}, {}] holds ", a, b)
	}
	switch found.Kind {
	case classifier.Minimum:
		return subject + r.say(s, "a {minimum}") + r.stateEvidence(s, found)
	case classifier.BoundaryMinimum:
		return subject + r.say(s, "a {minimum} on the boundary") + r.stateEvidence(s, found)
	case classifier.Root:
		return subject + "a root" + r.stateEvidence(s, found)
	case classifier.Maximum, classifier.BoundaryMaximum:
		return subject + r.say(s, "a {maximum}, not a {minimum}") + r.curvature(s, found.X) + r.nameLower(s, found.Lower)
	case classifier.Saddle:
		return subject + r.say(s, "a saddle point, not a {minimum}") + r.curvature(s, found.X) + r.nameLower(s, found.Lower)
	case classifier.Inflection:
		if r.isConstrained() {
			return subject + "an inflection point along the constraints" + r.nameLower(s, found.Lower)
		}
		return subject + "an inflection point: f′ has the same sign on both sides" + r.nameLower(s, found.Lower)
	case classifier.Pole:
		return subject + "a pole: f is unbounded there"
	default:
		if len(found.X) > 1 {
			return subject + "a jump of f, whose best value is approached but never reached"
		}
		const clearOfZero = 1e-280
		x, reach := found.X[0], 4*num.Epsilon*max(math.Abs(found.X[0]), clearOfZero)
		return subject + r.say(s, "a jump of f, from {} to {}", r.seen.Value([]float64{x - reach}), r.seen.Value([]float64{x + reach}))
	}
}

// stateEvidence says in brackets why a point is a solution.
func (r *Run) stateEvidence(s *state, found finding) string {
	isRoot := found.Kind == classifier.Root
	switch {
	case r.isConstrained():
		return r.stateConstrainedEvidence(s, found)
	case found.Evidence == classifier.SecondOrder && isRoot:
		return " (J is regular, and Newton's steps contract)"
	case found.Evidence == classifier.SecondOrder:
		return " (H is definite, and Newton's steps contract)"
	case found.Evidence == classifier.Searched && isRoot:
		return " (a search brought every equation within rounding of 0)"
	case found.Evidence == classifier.Searched:
		return r.say(s, " (a search found no {lower} point)")
	case found.Kind == classifier.BoundaryMinimum:
		return r.say(s, " (f {falls} towards it)")
	}
	x, beside := found.X[0], max(2*found.Blur, lastFloats*num.Epsilon*max(math.Abs(found.X[0]), found.length))
	residual := r.kind.Derivative(r.seen, r.kind.ResidualOrder())
	switch {
	case num.Sign(residual(x-beside))*num.Sign(residual(x+beside)) < 0:
		return r.say(s, " ({g} changes sign there)")
	case residual(x) == 0:
		return r.say(s, " ({g} is exactly 0 there)")
	case isRoot:
		return r.say(s, " ({g} comes within rounding of 0 there)")
	}
	return r.say(s, " (f jumps there, and is {lower} than on either side)")
}

// nameLower is a clause that gives a better point than x, if there is one.
func (r *Run) nameLower(s *state, lower []float64) string {
	if lower == nil || r.Hides(HideSolution) {
		return ""
	}
	// Enough digits to tell the point from x.
	digits := int(min(17, 4+max(0, math.Log10(floats.Norm(lower, 2)/floats.Distance(lower, s.x, 2)))))
	gain := r.kind.Improvement(r.seen.Value(s.x), r.seen.Value(lower))
	if !(gain > 0) {
		return r.say(s, "; f is {lower} at ") + FormatPoint(lower, digits)
	}
	return r.say(s, "; f is {lower} by {} at ", gain) + FormatPoint(lower, digits)
}

// describeNothing is for a run that has found no point.
func (r *Run) describeNothing(s *state, found finding) string {
	const advice = "; try another start, or a method that is meant for such a function"
	switch {
	case found.Kind == classifier.Coarse:
		return r.say(s, "at x = {x} the floats are too far apart to follow the function, so nothing can be told there; start nearer, or reformulate the problem")
	case found.unresolved != nil:
		return r.say(s, "x = {x} cannot be shown to be a {minimum}") + r.adviseOnCancellation(found.unresolved)
	case found.Kind == classifier.Undetermined && found.Lower != nil:
		return r.say(s, "f is level around x = {x}, which says nothing of a {minimum}") + r.nameLower(s, found.Lower) + ", so start there"
	case found.Kind == classifier.Undetermined:
		return r.say(s, "there is no evidence of what x = {x} is") + cmp.Or(r.adviseOnCancellation(s.x), advice)
	case r.kind.Seeks() == kind.Root:
		return r.say(s, "there is no root at x = {x}: {g} does not reach zero there")
	case found.Lower != nil:
		return r.say(s, "there is no {minimum} at x = {x}") + r.nameLower(s, found.Lower) + r.adviseOnCancellation(s.x)
	}
	return r.say(s, "there is no {minimum} at x = {x}: f only flattens out there") + cmp.Or(r.adviseOnCancellation(s.x), "; try another start")
}

func (r *Run) jacobian(x []float64) (j []float64, ok bool) {
	j = make([]float64, len(x)*len(x))
	r.seen.Jacobian(j, x)
	return j, num.Finite(floats.Norm(j, 1))
}

func (r *Run) curvature(s *state, x []float64) string {
	if r.isConstrained() {
		return " along the constraints"
	}
	h, finite := r.jacobian(x)
	values, _, ok := linalg.EigenSym(mat.NewDense(len(x), len(x), h))
	if !finite || !ok || len(x) > 1 && values[0]*values[len(x)-1] >= 0 && r.kind.Orient(values[0]) >= 0 { // then the Hessian does not show it
		return ""
	}
	if len(x) == 1 {
		return r.say(s, " (f″ = {})", h[0])
	}
	return r.say(s, " (the Hessian's eigenvalues run from {} to {})", values[0], values[len(x)-1])
}

// explainRise is a clause for a minimiser that has ended higher than it began, and otherwise empty.
func (r *Run) explainRise(s *state) string {
	first, last := r.seen.Value(s.guard.start), r.seen.Value(s.x)
	if s.k == s.setup.since || !(r.kind.Improvement(first, last) < -math.Abs(first)) {
		return ""
	}
	return r.say(s, "; f {rose} from {} to {}, so the steps are too long, or go the wrong way", first, last)
}
