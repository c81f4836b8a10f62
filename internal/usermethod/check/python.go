package check

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/internal/lang/script"
	"example.org/optstep/internal/numeric/kind"
	"example.org/optstep/stepper"
)

// linesOn describes the listing for a trace on one problem, where a run of Python shows which of its variables is x.
func (s subject) linesOn(f finding) []script.LineFacts {
	if s.Python == nil {
		return s.Lines
	}
	run := f.comparison.mine.run
	if reading, err := s.Python.ReadOn(run.Problem(), run.Tol()); err == nil {
		return reading.Lines
	}
	return s.Lines
}

// reading says how a Python file was read, on the problem that the report is about.
func (q *inquiry) reading() string {
	compared := q.result.compared()
	if q.mine.Python == nil || len(compared) == 0 {
		return ""
	}
	first, _ := q.result.first()
	reading, _ := q.mine.Python.ReadOn(cmp.Or(first.trial, compared[0].trial).problem, cmp.Or(q.named.options.Tol, stepper.DefaultTol)) // a refusal is a finding
	return reading.Text
}

// hangs reports that the difference is a hang in Python. No parameter explains that, and each further problem would take a second.
func (q *inquiry) hangs() bool {
	first, found := q.result.first()
	return found && first.mismatch.cause == fault && q.mine.hasHung()
}

func (s subject) hasHung() bool { return s.Python != nil && s.Python.HasHung() }

// hasOwnRule reports that Python which has agreed up to iteration k ends there by a sound rule of its own: a count of steps, or a
// tolerance on any of the usual measures. A rule that is stricter than the reference's need only have come near.
func (c *comparison) hasOwnRule(b *branch, k int, near bool) bool {
	const (
		margin   = 10
		rounding = 1e-12 // a smaller tolerance may never be met
	)
	p, mine := c.Python, c.mine.at(k)
	switch {
	case p == nil || mine.Line > 0:
		return false
	case !mine.stops():
		return near && (len(p.Counts) > 0 || p.Tolerance > 0 && p.Tolerance < rounding)
	case mine.Claim == stepper.Finished:
		return k >= fewestSteps
	}
	return c.leastMeasure(b, k) <= margin*max(p.Tolerance, b.run.Tol())
}

// leastMeasure is the least of what a stopping rule may test after iteration k: the residual, the bracket, and the change in x or f.
func (c *comparison) leastMeasure(b *branch, k int) float64 {
	problem := c.theirs.problem
	standard := kind.Of(problem.Goal).Standard(problem)
	least := standard.Stationarity(c.mine.at(k).X)
	if len(problem.Variables) > 1 {
		least = min(least, least*least)
	}
	if bracket := b.bracket(k); bracket != nil {
		least = min(least, (bracket[1]-bracket[0])/max(1, math.Abs(bracket[0])))
	}
	for i := max(1, k); i <= k+1 && b.reaches(i); i++ {
		from, to := b.at(i-1).X, b.at(i).X
		least = min(least, floats.Distance(from, to, math.Inf(1))/max(1, floats.Norm(to, 2)))
		if kind.Of(problem.Goal).Seeks() == kind.Optimum && !b.run.Method().ByWidth {
			least = min(least, math.Abs(standard.Value(from)-standard.Value(to))/max(1, math.Abs(standard.Value(to))))
		}
	}
	return least
}
