package check

import (
	"slices"
)

// locate finds the line to change. It may restate the inquiry's result against the variant that mine comes nearest to.
func (c Check) locate(q *inquiry) Place {
	q.restate(q.nearest())
	place, lines := q.traceBack()
	if q.mine.Program == nil || c.NoEdits {
		return place
	}
	search := c.judgeForMend(q)
	targets := search.targetsForMend(q.mine, search.retarget(q.near))
	best, found := search.findMend(q.mine, c.Mine, targets, place.Lines, c.Progress)
	if !found {
		return place
	}
	if mended := targets[best.target]; !q.trials[0].isGiven && q.restate(mended) {
		place, lines = q.traceBack()
	}
	place.Line, place.Mistake, place.Hint = best.Line, best.Mistake, best.Hint
	place.Lines = slices.Insert(slices.DeleteFunc(place.Lines, func(line int) bool { return line == best.Line }), 0, best.Line)
	place.Code, place.Detail = q.mine.code(best.Line), lines.detail(best.Line)
	return place
}

// nearest is the reference, or the variant of it that mine follows for longest.
func (q *inquiry) nearest() *target {
	const horizon = 8
	if len(q.near) == 0 {
		return q.named
	}
	nearest, most := q.named, q.progress(q.mine, q.named, horizon)
	for _, g := range q.near {
		// A variant that gains less than an iteration on each problem may fit by chance.
		if progress := q.progress(q.mine, g, horizon); progress > most && (g.steered || progress >= most+float64(len(q.result.compared()))) {
			nearest, most = g, progress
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
		if suites, err := c.suites(*q.mine.Subject); err == nil {
			search.trials = append(search.trials, suites[0]...)
		}
		search.options.MaxIter, search.options.Steps, search.options.Stop = usualLimit, 0, ""
		search.named = newTarget(c.Reference, starterOf(c.Reference, search.options))
	}
	return &search
}

// retarget gives the same variants, with the options of this judge.
func (j *judge) retarget(targets []*target) (same []*target) {
	for _, g := range targets {
		if len(j.trials) > 0 && j.trials[0].isGiven {
			other := newTarget(g.method, starterOf(g.method, j.options))
			other.changes, other.steered = g.changes, g.steered
			g = other
		}
		same = append(same, g)
	}
	return same
}
