package check

import (
	"cmp"
	"fmt"
	"slices"
)

// finding is a candidate's result on one problem.
type finding struct {
	*trial
	comparison *comparison // nil if either cannot start
	mismatch   *mismatch
	skipped    string // why it was left out
	isLimit    bool   // the mismatch is only the candidate's limit on iterations
}

func (f finding) counts() bool {
	return f.mismatch != nil && f.SpecialCase == "" && !f.isLimit && f.skipped == ""
}

// judgement is a candidate against one target.
type judgement struct {
	*target
	findings []finding
}

// first is the difference that counts and shows most: the earliest in the iterates, or else in an ending.
// A tie goes to the problem with fewest variables, which is the easiest to read.
func (j judgement) first() (first finding, found bool) {
	differing := slices.DeleteFunc(slices.Clone(j.findings), func(f finding) bool { return !f.counts() })
	if len(differing) == 0 {
		return first, false
	}
	rank := func(f finding) []int {
		inEnding := 0
		if f.mismatch.cause >= stopsEarly {
			inEnding = 1
		}
		return []int{inEnding, f.mismatch.k, f.problem.Dim()}
	}
	return slices.MinFunc(differing, func(a, b finding) int { return slices.Compare(rank(a), rank(b)) }), true
}

func (j judgement) compared() (findings []finding) {
	return slices.DeleteFunc(slices.Clone(j.findings), func(f finding) bool { return f.skipped != "" || f.SpecialCase != "" })
}

// agrees needs a problem to agree on. A variant needs more, since it was chosen to fit.
func (j judgement) agrees() bool {
	compared := j.compared()
	if len(compared) == 0 || slices.ContainsFunc(compared, finding.counts) {
		return false
	}
	if !j.steered && j.changes == nil {
		return true
	}
	const spare = 2 // iterations beyond one for each parameter that was fitted
	iterations, longest, stopped := 0, 0, 0
	for _, f := range compared {
		made := f.comparison.mine.upTo(usualLimit)
		iterations, longest = iterations+made, max(longest, made)
		if f.comparison.mine.at(usualLimit).stops() {
			stopped++
		}
	}
	isEvidence := iterations >= len(j.changes)+spare && (longest >= fewestSteps || j.changes == nil)
	return isEvidence && (!j.steered || 2*stopped >= len(compared))
}

// The reasons for leaving a problem out, beside the reference's failure on it.
const (
	forOneVariable = "the method is for one variable"
	noDirections   = "in one variable there are no directions to compare"
	tooSlow        = "a difference had been found, and the method takes long"
)

// judge compares candidates with targets on a list of problems.
type judge struct {
	trials       []*trial
	meter        *meter
	named        *target
	needsSeveral bool // a candidate for one variable will not do
	mustStart    bool // nor will one that refuses a problem
}

// compare runs a candidate beside a target on one problem, whether that is fair or not.
func (j *judge) compare(m *candidate, g *target, t *trial, quick bool, horizon int) finding {
	if t.length == 0 && j.named.on(t) != nil {
		t.length = lengthOf(j.named.on(t).tape)
	}
	f, theirs := finding{trial: t}, g.on(t)
	mine, err := m.tape(t)
	several := t.problem.Dim() > 1
	needed := t.isGiven || several && (m.ForSeveral || j.needsSeveral)
	switch {
	case theirs == nil:
		f.skipped = g.whySkipped(t)
	case m.Python != nil && m.Python.Variables > 1 && m.Python.Variables != t.problem.Dim() && !t.isGiven:
		f.skipped = fmt.Sprintf("the method is written for %d variables", m.Python.Variables)
	case err != nil && (needed || j.mustStart && several == j.needsSeveral):
		f.mismatch = &mismatch{cause: cannotStart, reason: err.Error()}
	case err != nil && several:
		f.skipped = forOneVariable
	case err != nil:
		f.skipped = err.Error()
	case g.steered && !several && !g.comparesStepsInOneVariable(m):
		f.skipped = noDirections
	default:
		theirs.length = t.length
		f.comparison = &comparison{subject: m.subject, traits: g.traits, mine: mine, theirs: theirs, quick: quick && !t.isGiven, horizon: horizon}
		if g.steered {
			f.comparison.steering = &steering{mine: mine, directions: map[int][]float64{}}
			f.comparison.theirs = g.steeredOn(t, f.comparison.steering)
		}
		f.mismatch = f.comparison.firstMismatch()
		if t.AnyEnding && f.mismatch != nil && f.mismatch.isInEnding() && !f.comparison.stopsAtOnce(f.mismatch) {
			f.mismatch = nil
		}
		if f.mismatch != nil && f.mismatch.cause == fault && several && !needed {
			f.skipped = forOneVariable
		}
	}
	return f
}

// full judges a candidate on every problem. Once it has found a difference, it goes on only within a budget.
func (j *judge) full(m *candidate, g *target) judgement {
	result, further := judgement{target: g}, j.meter.allow(furtherProblemsBudget)
	for _, t := range j.trials {
		skipped := g.whySkipped(t)
		if (further.isSpentOrLate() || m.hasHung()) && slices.ContainsFunc(result.findings, isCertain) {
			skipped = cmp.Or(skipped, tooSlow)
		}
		if skipped != "" {
			result.findings = append(result.findings, finding{trial: t, skipped: skipped})
		} else {
			result.findings = append(result.findings, j.compare(m, g, t, false, 0))
		}
	}
	result.judgeLimit(m)
	return result
}

// quick judges a candidate until a difference is certain.
func (j *judge) quick(m *candidate, g *target) judgement {
	result := judgement{target: g}
	for _, t := range j.trials {
		if !g.counts(t) {
			continue
		}
		f := j.compare(m, g, t, true, 0)
		if result.findings = append(result.findings, f); isCertain(f) {
			return result
		}
	}
	result.judgeLimit(m)
	return result
}
