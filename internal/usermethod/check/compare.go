package check

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/stepper"
)

// cause is the way in which two runs differ.
type cause int

const (
	wrongIterate cause = iota
	missingPoint       // the reference evaluates the problem at a point, and mine does not
	missingOrder       // the reference evaluates a derivative, and mine never does
	wrongStep          // mine has the reference's direction, but its line search is not sound
	fault              // mine breaks down
	stopsEarly         // far from where the reference stops
	neverStops         // by its own rule
	cannotStart        // on this problem
)

// mismatch is the first place where a run leaves a branch of the reference.
type mismatch struct {
	cause  cause
	k      int
	share  float64   // of the reference's points in iteration k that mine has too
	point  []float64 // the first of those that it lacks
	reason string    // for wrongStep and cannotStart
	branch *branch
}

// isInEnding reports a difference in how a run stops, or in the last step of the reference, which may be special.
func (m *mismatch) isInEnding() bool {
	return m.cause >= stopsEarly || m.cause != fault && m.k > 1 && !m.branch.reaches(m.k+1)
}

// progress measures how long the two agree.
func (m *mismatch) progress() float64 {
	if m == nil {
		return math.Inf(1)
	}
	return float64(m.k) + m.share/2
}

// comparison is my run beside the reference's, on one problem.
type comparison struct {
	*subject
	traits   // of the reference
	mine     *tape
	theirs   *reference
	steering *steering // nil unless the reference takes my step lengths
	quick    bool      // the problem has no early tie, and only a yes or a no is wanted
	horizon  int       // if not 0, later iterations and the endings are not compared
}

// firstMismatch is nil if mine agrees with any branch of the reference.
func (c *comparison) firstMismatch() *mismatch {
	if c.Record != nil {
		_, m := c.align()
		return m
	}
	return c.onAnyBranch(c.follow)
}

// onAnyBranch returns the latest of the mismatches with each branch.
func (c *comparison) onAnyBranch(follow func(*branch) *mismatch) *mismatch {
	latest := follow(c.theirs.branch)
	if latest == nil || c.isTooEarlyForRounding(latest.k) {
		return latest
	}
	for _, b := range c.theirs.allBranches()[1:] {
		if m := follow(b); m == nil {
			return nil
		} else if m.k > latest.k {
			latest = m
		}
	}
	return latest
}

// isTooEarlyForRounding reports that rounding cannot explain a gross difference at iteration k, so that the perturbed runs need not be made.
func (c *comparison) isTooEarlyForRounding(k int) bool {
	const early = 3
	return c.quick && k <= early
}

// comparesEvaluations is false if a right method need not evaluate what the reference does: it
// solves a subproblem in its own way, or computes with the problem's constants.
func (c *comparison) comparesEvaluations() bool { return !c.solvesSubproblem && c.Takes == nil }

func (c *comparison) floor() float64 {
	if c.search == exactSearch && !c.isSteered() || c.solvesSubproblem {
		return looseFloor * c.theirs.length
	}
	return usualFloor * c.theirs.length
}

func (c *comparison) least(b *branch, k int) float64 {
	return max(c.floor(), driftFactor*num.Epsilon*c.theirs.size(b, k))
}

// within applies a test at the least tolerance and, if that fails, at the one that rounding justifies.
func (c *comparison) within(b *branch, k int, holds func(tolerance float64) bool) bool {
	least := c.least(b, k)
	const gross = 1e-3 // of the problem's length
	return holds(least) || (!c.isTooEarlyForRounding(k) || holds(gross*c.theirs.length)) && holds(max(least, c.theirs.drift(b, k)))
}

// follow compares each iteration that both make, and then their endings. The start
// is passed over, since a method may call any point x until it has stepped.
func (c *comparison) follow(b *branch) *mismatch {
	if c.mine.at(0).Line > 0 {
		return &mismatch{cause: fault, branch: b}
	}
	for k := 1; c.mine.reaches(k) && b.reaches(k); k++ {
		if k == c.horizon {
			return nil
		}
		m := c.mismatchAt(b, k)
		if m == nil {
			continue
		}
		if c.isSafeguarded(b, k) {
			return nil
		}
		if !c.theirs.hasSettled(b, k-1, c.floor()) {
			return m
		}
		break
	}
	if c.horizon > 0 {
		return nil
	}
	return c.compareEnds(b)
}

func (c *comparison) mismatchAt(b *branch, k int) *mismatch {
	mine, theirs := c.mine.at(k), b.at(k)
	switch {
	case mine.Line > 0 && theirs.Claim != stepper.Running && !theirs.stops(): // both fail
		return nil
	case mine.Line > 0:
		return &mismatch{cause: fault, k: k, branch: b}
	case mine.stops() && slices.Equal(mine.X, c.mine.at(k-1).X): // its rule is tested before its step
		return nil
	}
	m := mismatch{k: k, branch: b}
	c.within(b, k, func(tolerance float64) bool {
		m.point, m.share = c.missingPoint(b, k, tolerance)
		return m.point == nil
	})
	const ordersAt = 2 // the iteration at which the derivatives are compared; mine may need one only later
	switch {
	case !c.within(b, k, func(tolerance float64) bool { return c.isIterate(mine.X, b, k, tolerance) }):
		m.cause = wrongIterate
	case m.point != nil:
		m.cause = missingPoint
	case k == ordersAt && mine.order < b.at(1).order && c.mine.at(usualLimit).order < b.at(1).order && c.comparesEvaluations():
		m.cause = missingOrder
	default:
		if m.cause, m.reason = wrongStep, c.faultOfStep(k); m.reason == "" {
			return nil
		}
	}
	return &m
}

// isIterate reports that x is the reference's estimate. Against a bracket, that is also its
// middle before the cut, or any point in it that the reference has tried or is about to try.
func (c *comparison) isIterate(x []float64, b *branch, k int, tolerance float64) bool {
	if distance(x, b.at(k).X) <= tolerance {
		return true
	}
	if !b.run.Method().ByWidth {
		return false
	}
	tried := distance(x, b.at(k-1).X) <= tolerance || b.hasEvaluated(x, tolerance, k+1) || c.isEnd(x)
	if !tried {
		return false
	}
	bracket := b.bracket(k - 1)
	return bracket != nil && bracket[0]-tolerance <= x[0] && x[0] <= bracket[1]+tolerance
}

func (c *comparison) isEnd(x []float64) bool {
	return len(x) == 1 && slices.ContainsFunc(c.theirs.problem.Interval, func(end float64) bool { return math.Abs(end-x[0]) <= c.floor() })
}

// missingPoint finds a point that the reference's rule needs in iteration k, and that mine has not evaluated by the end of the
// next: a method may leave the new iterate until then. The ends of the interval are not needed, since they may only be tested.
func (c *comparison) missingPoint(b *branch, k int, tolerance float64) (point []float64, shareFound float64) {
	needed := b.at(k).points
	if k == 1 {
		needed = slices.Concat(b.at(0).points, needed)
	}
	switch {
	case !c.comparesEvaluations() || c.search == exactSearch:
		return nil, 0
	case c.isSteered():
		return c.untriedFullStep(k, tolerance), 0
	}
	for i, x := range needed {
		within := tolerance
		if k == 1 && distance(x, b.at(0).X) < distance(x, b.at(1).X) { // nothing has drifted yet
			within = min(tolerance, c.least(b, k))
		}
		if c.isEnd(x) || c.mine.hasEvaluated(x, within, k) || c.mine.hasEvaluated(x, within, k+1) || !c.mine.reaches(k+2) {
			continue
		}
		return x, float64(i) / float64(len(needed))
	}
	return nil, 1
}

// fewestSteps is the number of iterations that tell one method from another.
const fewestSteps = 3

// stopsAtOnce reports a stop in the first iterations, further from the solution than any tolerance allows.
func (c *comparison) stopsAtOnce(m *mismatch) bool {
	const loosestTolerance = 1e-2
	return m.cause == stopsEarly && m.k < fewestSteps && distance(c.mine.at(m.k).X, m.branch.last().X) > loosestTolerance
}

// compareEnds allows any stopping rule that ends near the reference's solution.
func (c *comparison) compareEnds(b *branch) *mismatch {
	const (
		nearShare      = 1e-3 // of the problem's length, or of ten times the solution's size if that is less
		patience, more = 2, 100
	)
	theirs := b.last()
	if !theirs.stops() && c.mine.reaches(b.iterations()) { // there is no ending to compare, so mine need go no further
		return nil
	}
	k := c.mine.upTo(patience*b.iterations() + more)
	mine := c.mine.at(k)
	scale := min(c.theirs.length, 10*max(1, floats.Norm(theirs.X, 2)))
	near := distance(mine.X, theirs.X) <= max(nearShare*scale, 10*b.run.Tol())
	switch {
	case near && (mine.stops() || c.Lines == nil):
		return nil
	case c.hasOwnRule(b, k, near):
		return nil
	case mine.stops():
		return &mismatch{cause: stopsEarly, k: k, branch: b}
	case mine.Line > 0:
		return &mismatch{cause: fault, k: k, branch: b}
	}
	return &mismatch{cause: neverStops, k: min(k, b.iterations()), branch: b}
}
