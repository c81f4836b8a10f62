package check

import (
	"slices"
)

// locate finds the line to change. It may restate the inquiry's result against the variant that mine comes nearest to.
func (c Check) locate(q *inquiry) Place {
	q.restate(q.nearestTarget())
	place, lines := q.traceBack()
	if q.mine.Program == nil || c.NoEdits {
		return place
	}
	search := c.judgeForMend(q)
	targets := search.targetsForMend(q.mine, search.retarget(q.near))
	mends := search.findMends(q.mine, c.Mine, targets, place.Lines, c.Progress)
	if mends == nil {
		return place
	}
	best := mends[0]
	if mended := targets[best.target]; !q.trials[0].isGiven && q.restate(mended) {
		place, lines = q.traceBack()
	}
	place.Line, place.Mistake, place.Hint = best.Line, best.Mistake, best.Hint
	for _, m := range slices.Backward(mends) {
		if m.target == best.target {
			place.Lines = slices.Insert(slices.DeleteFunc(place.Lines, func(line int) bool { return line == m.Line }), 0, m.Line)
		}
	}
	place.Code, place.Detail = q.mine.code(best.Line), lines.detail(best.Line)
	return place
}

// nearestTarget is the reference, or the variant that mine agrees with for longest on the problems that both are compared on.
func (q *inquiry) nearestTarget() *target {
	const horizon = 8
	if len(q.near) == 0 {
		return q.named
	}
	nearest, most, named := q.named, 0.0, q.progress(q.mine, q.named, horizon)
	for _, g := range q.near {
		gain := 0.0
		for i, progress := range q.progress(q.mine, g, horizon) {
			if progress > 0 && named[i] > 0 {
				gain += progress - named[i]
			}
		}
		// A parameter that gains less than an iteration on each problem may fit by chance.
		if gain > most && (g.steered || gain >= float64(len(q.result.compared()))) {
			nearest, most = g, gain
		}
	}
	return nearest
}

// restate judges mine against another target, if it differs from that too.
func (q *inquiry) restate(g *target) bool {
	if g == q.result.target {
		return false
	}
	result := q.full(q.mine, g)
	_, differs := result.first()
	if differs {
		q.result = result
	}
	return differs
}

// traceBack goes from the first difference to the lines behind it.
func (q *inquiry) traceBack() (place Place, lines trace) {
	f, found := q.result.first()
	if !found || f.comparison == nil {
		return place, lines
	}
	if record := q.mine.Record; record != nil {
		line := record.Rows[max(0, f.mismatch.k-f.comparison.firstRow())].Line
		return Place{Line: line, Lines: []int{line}}, lines
	}
	if q.mine.Lines == nil {
		return place, lines
	}
	d := f.describe(q.result.target)
	lines = newTrace(q.mine.linesOn(f), f.comparison.mine, d.K)
	rightElsewhere := slices.ContainsFunc(q.result.compared(), func(other finding) bool { return other.mismatch == nil })
	if place.Lines = lines.suspects(d, f.mismatch, rightElsewhere); place.Lines != nil {
		place.Line = place.Lines[0]
		place.Code, place.Detail = q.mine.code(place.Line), lines.detail(place.Line)
		if q.mine.Python != nil {
			place.IsPython, place.Cell = true, q.mine.Python.InCell(place.Line)
		}
	}
	return place, lines
}

// judgeForMend has a list of problems of its own, which it reorders. One problem is too few
// to trust a mend, so a problem that was given is joined by the usual ones of its kind.
func (c Check) judgeForMend(q *inquiry) *judge {
	search := *q.judge
	search.trials = slices.Clone(q.trials)
	if given := q.trials[0]; given.isGiven {
		c.Like = given.problem
		if suites, err := c.suites(*q.mine.subject); err == nil {
			search.trials = append(search.trials, suites[0]...)
		}
		options := q.named.options
		options.MaxIter, options.Steps, options.Stop = usualLimit, 0, ""
		search.named = newTarget(c.Reference, options)
	}
	return &search
}

// retarget gives the same variants, with the options of this judge.
func (j *judge) retarget(targets []*target) (same []*target) {
	for _, g := range targets {
		if j.trials[0].isGiven {
			other := newTarget(g.method, j.named.options)
			other.changes, other.steered = g.changes, g.steered
			g = other
		}
		same = append(same, g)
	}
	return same
}
