package check

import (
	"fmt"
	"slices"

	"example.org/optstep/stepper"
)

// Outcome is what a method turns out to be.
type Outcome string

// The outcomes.
const (
	Agrees  Outcome = "agrees"  // it is the reference
	Variant Outcome = "variant" // it is the reference with another value of a parameter, or with a sound line search of its own
	Differs Outcome = "differs"
)

// Report is the answer of a check.
type Report struct {
	Outcome Outcome
	// Against is the method that the results are of: the reference, or the variant that mine is or comes nearest to.
	Against   stepper.Method
	OwnSearch bool   // mine has a line search of its own, so only its directions were compared
	Reading   string // which function and variables of a Python file were taken, and for what

	Results        []Result
	Skipped        []Skipped
	ForOneVariable bool // it was not compared in several variables, though the reference works there

	// These are only for a method that differs.
	First          Result // the difference that shows most
	Place          Place
	Solved, Solves int // it converges on Solved problems of Solves
}

// Result is the outcome on one problem.
type Result struct {
	Problem
	Difference *Difference // nil if they agree
	Advice     string      // if a difference is not held against the method
	Iterations int         // that both made

	Slack     float64 // what a recorded run's digits leave open in its last row
	Alignment string  // how its rows were lined up, if not as they stand
}

// Counts reports a difference that is held against the method.
func (r Result) Counts() bool { return r.Difference != nil && r.Advice == "" }

// Skipped is a problem that was left out.
type Skipped struct{ Name, Why string }

// VariantName says which variant mine is, as in gradient:alpha=0.01. It is empty for any other outcome.
func (r Report) VariantName() string {
	switch {
	case r.Outcome != Variant:
		return ""
	case r.OwnSearch:
		return r.Against.String() + " with a line search of its own"
	}
	return r.Against.String()
}

func (c Check) report(q *inquiry) Report {
	var place Place
	if q.outcome == Differs {
		place = c.locate(q)
	}
	r := Report{Outcome: q.outcome, Against: q.result.method, OwnSearch: q.result.hasOwnSearch(), Place: place}
	r.Reading = q.reading()
	first, _ := q.result.first()
	for _, f := range q.result.findings {
		if f.skipped != "" {
			r.Skipped, r.ForOneVariable = append(r.Skipped, Skipped{f.Name, f.skipped}), r.ForOneVariable || f.skipped == forOneVariable
			continue
		}
		result := f.result(q.result.target)
		if result.Difference != nil && !c.NoEdits {
			f.explain(result.Difference)
		}
		if r.Results = append(r.Results, result); f.trial == first.trial {
			r.First = result
		}
	}
	if q.outcome == Differs && q.mine.Record == nil && c.Options.Steps == 0 && !c.NoEdits {
		r.Solved, r.Solves = q.result.solved(c.meter.allow(convergenceBudget))
	}
	return r
}

func (f finding) result(g *target) Result {
	r, c := Result{Problem: f.Problem}, f.comparison
	if f.mismatch != nil {
		r.Difference, r.Advice = f.describe(g), f.SpecialCase
	}
	if f.isLimit {
		r.Advice = fmt.Sprintf("It gives up after %d iterations, and this problem needs more.", f.mismatch.k)
	}
	if c != nil && f.mismatch == nil {
		r.Iterations = c.mine.upTo(c.theirs.iterations())
	}
	if c != nil && c.Record != nil {
		alignment, _ := c.align()
		r.Slack, r.Alignment = slices.Max(c.Record.Rows[len(c.Record.Rows)-1].Slack), alignment.note(g.method.Name)
	}
	return r
}

// solved counts the problems on which mine converges, among as many as the budget lets it finish.
func (j judgement) solved(b budget) (solved, tried int) {
	for _, f := range j.compared() {
		if f.comparison != nil {
			mine := f.comparison.mine
			for k := 0; k < usualLimit && mine.reaches(k); k++ {
				if b.isSpentOrLate() {
					return solved, tried
				}
			}
			if mine.at(usualLimit).stops() && mine.status() == stepper.Converged {
				solved++
			}
		}
		tried++
	}
	return solved, tried
}
