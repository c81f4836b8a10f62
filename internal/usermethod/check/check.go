// Package check decides whether a method is another one, and finds the line to change if it is not.
//
// It compares what the two do, never what their variables are called: their iterates, and the points
// at which they evaluate the problem. So any [stepper.Method] can be checked. With a [Subject] that
// describes its lines, a difference is traced back through them; a method file is also edited until it agrees.
package check

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"example.org/optstep/functions"
	"example.org/optstep/internal/numeric/eval"
	"example.org/optstep/internal/usermethod"
	"example.org/optstep/stepper"
)

// Check is a method, and the one that it should agree with.
type Check struct {
	Mine, Reference stepper.Method  // the parameters that the reference was given are fixed
	File            usermethod.File // of mine; empty for a built-in method
	Options         stepper.Options
	Evaluator       *eval.Evaluator

	// Like, if not nil, is a problem that mine is meant for. The usual problems are then of
	// its kind. If it has several variables mine must work in several, and otherwise in one.
	Like *functions.Problem
	// NoEdits leaves out the search for an edit that mends a file, which takes most of the time.
	NoEdits bool
	// Progress, if not nil, is told how many of the edits have been tried.
	Progress func(done, all int)
}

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

// All checks mine on the usual problems that suit the reference.
func (c Check) All() (Report, error) {
	if c.File.Name != "" && !usermethod.IsCode(c.File.Name) {
		return Report{}, errors.New("a recorded run is of one problem: give it, with --root or --min and its start")
	}
	subject, err := SubjectOf(c.File, c.Mine, nil)
	if err != nil {
		return Report{}, err
	}
	suites, err := c.suites(subject)
	if err != nil {
		return Report{}, err
	}
	// A file that does not say what it is for is given the benefit of the doubt.
	var likeliest *inquiry
	var refusal string
	for _, suite := range suites {
		q := c.inquire(&subject, suite)
		if len(q.result.compared()) == 0 {
			refusal = cmp.Or(refusal, q.result.findings[0].skipped)
		} else if likeliest == nil || q.outcome != Differs {
			if likeliest = q; q.outcome != Differs || subject.Goal != "" {
				break
			}
		}
	}
	if likeliest == nil {
		return Report{}, fmt.Errorf("no problem suits both %s and %s: give one\n%s", c.Mine.Name, c.Reference.Name, refusal)
	}
	if likeliest.outcome != Differs && likeliest.trials[0].problem.Rows() > 0 && c.ignoresChance(likeliest.result.method) {
		c.Reference, c.NoEdits = likeliest.result.method, true
		return c.On(unlikeRows())
	}
	return c.report(likeliest), nil
}

// On checks mine on one problem.
func (c Check) On(problem Problem) (Report, error) {
	t, err := c.newTrial(problem)
	if err != nil {
		return Report{}, err
	}
	t.isGiven = true
	for _, m := range []stepper.Method{c.Reference, c.Mine} {
		if _, err := stepper.New(m, t.problem, c.Options); err != nil {
			return Report{}, err
		}
	}
	subject, err := SubjectOf(c.File, c.Mine, t.problem)
	if err != nil {
		return Report{}, err
	}
	return c.report(c.inquire(&subject, []*trial{t})), nil
}

// Runs checks one run against another of the same problem, from their starts and with their edits. It does not move them.
func Runs(f usermethod.File, mine, reference *stepper.Run) (Report, error) {
	p := reference.Problem()
	subject, err := SubjectOf(f, mine.FirstMethod(), p)
	if err != nil {
		return Report{}, err
	}
	c := Check{Mine: mine.FirstMethod(), Reference: reference.FirstMethod(), File: f, Evaluator: eval.Of(p), Options: stepper.Options{Tol: reference.Tol()}}
	q := c.newInquiry(&subject, []*trial{{problem: p, isGiven: true}})
	q.named.start = reference.RestartOn
	q.mine.start = func(on *functions.Problem) (*stepper.Run, error) {
		own := *on
		own.X0, own.Interval = mine.Problem().X0, mine.Problem().Interval
		return mine.RestartOn(&own)
	}
	// Only the files as they stand can be variants, or be mended.
	isPlain := subject.Lines != nil && len(mine.Edits())+len(reference.Edits()) == 0 && slices.Equal(mine.Problem().Start(), p.Start())
	c.NoEdits = !isPlain
	if q.result = q.full(q.mine, q.named); !q.result.agrees() && isPlain {
		q.lookForVariant()
	} else if !q.result.agrees() {
		q.outcome = Differs
	}
	return c.report(q), nil
}

// inquiry is the state of a check on one list of problems.
type inquiry struct {
	*judge
	mine    *candidate
	outcome Outcome
	result  judgement
	near    []*target // the variants that mine comes near to, if it differs
}

// mineOptions gives mine time to stop by a stricter rule than the reference's.
func mineOptions(o stepper.Options) stepper.Options {
	o.MaxIter = min(2*cmp.Or(o.MaxIter, stepper.DefaultMaxIter), stepper.IterationLimit)
	return o
}

func (c Check) newInquiry(s *Subject, trials []*trial) *inquiry {
	options := c.Options
	if !trials[0].isGiven {
		options.MaxIter = cmp.Or(options.MaxIter, usualLimit)
	}
	j := &judge{
		trials: trials, began: time.Now(), named: newTarget(c.Reference, starterOf(c.Reference, options)), options: options,
		needsSeveral: c.Like != nil && c.Like.Dim() > 1, mustStart: c.Like != nil && !c.takesKindOf(trials[0].problem),
	}
	return &inquiry{judge: j, mine: newCandidate(s, starterOf(c.Mine, mineOptions(options))), outcome: Agrees}
}

func (c Check) inquire(s *Subject, trials []*trial) *inquiry {
	q := c.newInquiry(s, trials)
	if q.result = q.full(q.mine, q.named); !q.result.agrees() {
		q.lookForVariant()
	}
	return q
}

func (q *inquiry) lookForVariant() {
	q.outcome = Differs
	if q.hangs() {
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
		if r.Results = append(r.Results, result); f.trial == first.trial {
			r.First = result
		}
	}
	if q.outcome == Differs && q.mine.Record == nil && c.Options.Steps == 0 {
		r.Solved, r.Solves = q.result.solved()
	}
	return r
}

func (f finding) result(g *target) Result {
	r, c := Result{Problem: f.Problem}, f.comparison
	if f.mismatch != nil {
		r.Difference, r.Advice = f.describe(g), f.Trap
		f.explain(r.Difference)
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

// solved counts the problems on which mine converges, among as many as there is time to finish.
func (j judgement) solved() (solved, tried int) {
	deadline := time.Now().Add(time.Second / 2)
	for _, f := range j.compared() {
		if f.comparison != nil {
			mine := f.comparison.mine
			for k := 0; k < usualLimit && mine.reaches(k); k++ {
				if time.Now().After(deadline) {
					return solved, tried
				}
			}
			if mine.at(usualLimit).stops() && mine.run.Verdict().Status == stepper.Converged {
				solved++
			}
		}
		tried++
	}
	return solved, tried
}
