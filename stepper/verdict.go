package stepper

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/internal/kind"
	"example.org/optstep/internal/num"
	"example.org/optstep/stepper/internal/classifier"
)

// farFactor times tol is the relative error beyond which a converged run gets a warning.
const farFactor = 1000

// Verdict judges the run. Its status is [Running] unless the position is at the end.
func (r *Run) Verdict() Verdict {
	if !r.Done() {
		return Verdict{Status: Running, Point: Undetermined}
	}
	judge := func() {
		verdict := r.judge(r.state)
		r.cache.verdict, r.cache.verdictOf = verdict, r.state
	}
	if r.cache.verdictOf != r.state && !r.analyse(judge) {
		return Verdict{Status: Running, Point: Undetermined}
	}
	return r.cache.verdict
}

func sizeOf(x []float64) float64 { return max(1, floats.Norm(x, 2)) }

// query asks about the point of s, which a bracket vouches for only up to reach.
func (r *Run) query(s *state, reach float64) classifier.Query {
	q := classifier.Query{Problem: r.seen, X: s.x}
	if s.setup.method.From == FromBracket {
		q.Bounds = r.problem.Interval
		if q.Bounds != nil && (s.x[0] < min(q.Bounds[0], q.Bounds[1]) || s.x[0] > max(q.Bounds[0], q.Bounds[1])) {
			q.Bounds = nil // an edit took it elsewhere
		}
		if width := find(s.view().Vars, "width").Float(); num.Finite(width) {
			q.Reach = min(width, reach)
		}
	}
	return q
}

func (r *Run) nearest(s *state) classifier.Point {
	if !num.Finite(floats.Norm(s.x, 1)) {
		return classifier.Point{Kind: classifier.None}
	}
	return classifier.Nearest(r.query(s, max(s.setup.tol, 1e-7*math.Abs(s.x[0]))))
}

func (r *Run) judge(s *state) Verdict {
	if s.end == nil {
		return r.judgeUnfinished(s)
	}
	why := s.end.reason.text(r.problem, s.x)
	if s.end.fault {
		return Verdict{Status: Breakdown, Point: NoPoint, Reason: sentence(why)}
	}
	switch s.end.status {
	case Converged:
		return r.judgeClaim(s, r.nearest(s), why)
	case Finished:
		return Verdict{Status: Finished, Point: Undetermined, Reason: sentence(why)}
	case Stalled, Cycle, Breakdown:
		return r.judgeFailure(s, r.nearest(s), s.end.status, why)
	default:
		return Verdict{Status: s.end.status, Point: NoPoint, Reason: sentence(why)}
	}
}

func (r *Run) judgeUnfinished(s *state) Verdict {
	if s.guard.escaping(s.x, 1e12) && r.outlook().solution.X == nil {
		return r.diverged(runaway, s)
	}
	why := fmt.Sprintf("the limit of %d iterations came before the stopping rule, with {|g|} = {}", s.k)
	switch {
	case r.outlook().solution.X != nil:
	case r.kind.Judge == kind.ByZero:
		why += " and no root in sight"
	default:
		why += " and no {minimum} in sight: f may be unbounded"
	}
	return Verdict{Status: MaxIterations, Point: Undetermined, Reason: sentence(r.say(s, why, r.residual(s.x)))}
}

func (r *Run) diverged(why string, s *state) Verdict {
	return Verdict{Status: Diverged, Point: NoPoint, Reason: sentence(r.say(s, why))}
}

// judgeClaim checks a method that says that its rule is met.
func (r *Run) judgeClaim(s *state, found classifier.Point, why string) Verdict {
	if !found.Solves() && math.IsInf(r.seen.Value(s.x), 0) && found.Kind != classifier.Pole {
		return r.judgeFailure(s, found, Breakdown, r.say(s, "f overflows at {x}, so its derivatives mean nothing there"))
	}
	if found.X != nil && r.stoppedShort(s, found) {
		if s.guard.escaping(s.x, 1e6) {
			return r.diverged(runaway, s)
		}
		rest := r.say(s, ", but there is no solution within {}: ", distance(s.x, found.X)) + r.say(s, r.whyFar(s, found), r.residual(s.x))
		return Verdict{Status: WrongPoint, Point: NoPoint, Reason: sentence(why + rest)}
	}
	v := Verdict{Status: WrongPoint, Point: r.kindOf(found), Reason: sentence(why + ", but " + r.describe(s, found))}
	if found.Solves() {
		v.Status, v.Reason, v.Warnings = Converged, sentence(why+", and "+r.describe(s, found)), r.warnings(s, found)
	}
	return v
}

// stoppedShort reports that x is too far from the point found to pass for it: a long
// way off and not even half the way there, or plainly on a slope.
func (r *Run) stoppedShort(s *state, found classifier.Point) bool {
	left, size := distance(s.x, found.X), sizeOf(found.X)
	if left > max(size/4, s.setup.tol) && left > distance(r.at(s.setup.since).x, found.X)/2 {
		return true
	}
	return left > max(1e-2, farFactor*s.setup.tol)*size+found.Blur && r.residual(s.x) > s.setup.tol && !r.blind(s, found)
}

// blind reports that rounding hides the difference in f between x and the point found.
func (r *Run) blind(s *state, found classifier.Point) bool {
	return math.Abs(r.seen.Value(s.x)-r.seen.Value(found.X)) <= 8*r.seen.Noise(nil, s.x)
}

// judgeFailure checks a method that could not go on. It may have failed only
// because it had nothing left to do: on a steep function no float meets tol.
func (r *Run) judgeFailure(s *state, found classifier.Point, status Status, why string) Verdict {
	v := Verdict{Status: status, Point: NoPoint, Reason: sentence(why)}
	switch {
	case found.X != nil && r.arrived(s, found) && found.Solves():
		v = Verdict{
			Status: Converged, Point: r.kindOf(found), Warnings: r.warnings(s, found),
			Reason: sentence("the method can get no closer, and " + r.describe(s, found)),
		}
		v.Warnings = append(v.Warnings, sentence("its own stopping rule was not met: "+why))
	case found.X != nil && distance(s.x, found.X) <= farFactor*s.setup.tol*sizeOf(found.X) && !found.Solves():
		v.Point, v.Reason = r.kindOf(found), sentence(why+"; "+r.describe(s, found))
	case r.plunged(s):
		return r.diverged("f {falls} without bound, and is about to overflow at {x}", s)
	case status != Cycle && (s.guard.escaping(s.x, 1e6) || sizeOf(s.x) > escapeFactor*s.guard.startSize),
		status == Breakdown && s.guard.thrownOut(s.x) && !math.IsNaN(r.seen.Value(s.x)):
		return r.diverged(runaway, s)
	}
	return v
}

// plunged reports that f has improved to where its square overflows, by a vast factor.
func (r *Run) plunged(s *state) bool {
	gain := -r.kind.Sign * r.seen.Value(s.x)
	return r.kind.Judge == kind.ByMinimum && gain > 1e150 && gain > 1e6*math.Abs(r.seen.Value(r.at(s.setup.since).x))
}

// arrived reports that x is within tol of the point found, or as near as rounding lets any method tell.
func (r *Run) arrived(s *state, found classifier.Point) bool {
	left, size := distance(s.x, found.X), sizeOf(found.X)
	if !num.Finite(r.seen.Value(s.x)) {
		return false
	}
	if left <= max(min(s.setup.tol, DefaultTol), 64*num.Epsilon*size) {
		return true
	}
	return r.blind(s, found) && left <= farFactor*DefaultTol*size
}

func (r *Run) kindOf(found classifier.Point) PointKind {
	kind := PointKind(found.Kind)
	mirror := map[PointKind]PointKind{Minimum: Maximum, Maximum: Minimum, BoundaryMinimum: BoundaryMaximum, BoundaryMaximum: BoundaryMinimum}
	if r.kind.Mirrored() && mirror[kind] != "" {
		return mirror[kind]
	}
	return kind
}

func (r *Run) say(s *state, format string, args ...float64) string {
	return newPhrase(format, args).text(r.problem, s.x)
}
