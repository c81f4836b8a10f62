package check

import (
	"cmp"
	"slices"
)

// inquiry is the state of a check on one list of problems.
type inquiry struct {
	*judge
	mine    *candidate
	outcome Outcome
	result  judgement
	near    []*target // the variants that mine comes near to, if it differs
}

func (c Check) newInquiry(s *subject, trials []*trial) *inquiry {
	options := c.Options
	if !trials[0].isGiven {
		options.MaxIter = cmp.Or(options.MaxIter, usualLimit)
	}
	j := &judge{
		trials: trials, meter: c.meter, named: newTarget(c.Reference, options),
		needsSeveral: c.Like != nil && c.Like.Dim() > 1, mustStart: c.Like != nil && !c.takesKindOf(trials[0].problem),
	}
	mine := c.Mine
	if s.Program != nil {
		mine, _ = j.methodOf(s.Program, c.Mine) // these are its own parameters
	}
	return &inquiry{judge: j, mine: j.newCandidate(s, mine)}
}

// decideWithoutVariants compares mine with the reference as it was named.
func (q *inquiry) decideWithoutVariants() {
	if q.result, q.outcome = q.full(q.mine, q.named), Differs; q.result.agrees() {
		q.outcome = Agrees
	}
}

// decide compares mine with the reference and, if they differ, with its variants.
func (q *inquiry) decide() {
	if q.decideWithoutVariants(); q.outcome == Agrees || q.hangs() {
		return
	}
	variant, near := q.identify(q.mine)
	if q.near = near; variant == nil {
		return
	}
	result := q.full(q.mine, variant)
	if !result.agrees() {
		return
	}
	if q.result, q.outcome = result, Variant; variant.changes == nil && !result.hasOwnSearch() {
		q.outcome = Agrees
	}
}

func (j judgement) hasOwnSearch() bool {
	return j.steered && slices.ContainsFunc(j.compared(), func(f finding) bool { return f.comparison != nil && !f.comparison.searchIsTheirs(f.mismatch) })
}

// refusal says why no problem was compared: by mine's own refusal, if there is one.
func (q *inquiry) refusal() string {
	for _, f := range q.result.findings {
		if err := q.mine.errors[f.trial]; err != nil {
			return err.Error()
		}
	}
	return q.result.findings[0].skipped
}
