// Package check decides whether a method is another one, and finds the line to change if it is not.
//
// It compares what the two do, never what their variables are called: their iterates, and the points
// at which they evaluate the problem. So any [stepper.Method] can be checked. If it has source
// lines, a difference is traced back through them; a method file is also edited until it agrees.
//
// "Mine" is the user's method throughout. The parts, from the bottom up:
//
//   - A tape records one run: its iterates and evaluations.
//   - A comparison follows my tape beside the reference's on one problem, up to their first mismatch.
//   - A judge compares a candidate (mine, or an edit of it) with a target (the reference, or a variant of it) on a list of problems.
//   - An inquiry decides the outcome with a judge, and then locates the line.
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
	// NoEdits leaves out what takes most of the time for a method that differs: the search
	// for an edit that mends it, [Difference.Why], and the count of the problems on which it converges.
	NoEdits bool
	// TimeLimit, if not 0, cuts those short on a slow machine. The comparisons that decide the outcome have no such limit.
	TimeLimit time.Duration
	// Progress, if not nil, is told how many of the edits have been tried.
	Progress func(done, all int)

	meter *meter
}

// UsualTimeLimit leaves time to finish the report within 5 s.
const UsualTimeLimit = 4500 * time.Millisecond

// All checks mine on the usual problems that suit the reference.
func (c Check) All() (Report, error) {
	if c.File.Name != "" && !usermethod.IsCode(c.File.Name) {
		return Report{}, errors.New("a recorded run is of one problem: give it, with --root or --min and its start")
	}
	c.meter = newMeter(c.TimeLimit)
	s, err := subjectOf(c.File, c.Mine, nil)
	if err != nil {
		return Report{}, err
	}
	suites, err := c.suites(s)
	if err != nil {
		return Report{}, err
	}
	// A file that does not say what it is for is given the benefit of the doubt.
	var likeliest *inquiry
	var refusal string
	for _, suite := range suites {
		q := c.newInquiry(&s, suite)
		if q.decide(); len(q.result.compared()) == 0 {
			refusal = cmp.Or(refusal, q.refusal())
		} else if likeliest == nil || q.outcome != Differs {
			if likeliest = q; q.outcome != Differs || s.Goal != "" {
				break
			}
		}
	}
	if likeliest == nil {
		return Report{}, fmt.Errorf("no problem suits both %s and %s: give one\n%s", c.Mine.Name, c.Reference.Name, refusal)
	}
	if likeliest.outcome != Differs && likeliest.trials[0].problem.Rows() > 0 && c.ignoresRandomRows(likeliest.result.method) {
		return c.onUnlikeRows(&s, likeliest.result.method)
	}
	return c.report(likeliest), nil
}

// On checks mine on one problem.
func (c Check) On(problem Problem) (Report, error) {
	c.meter = newMeter(c.TimeLimit)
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
	s, err := subjectOf(c.File, c.Mine, t.problem)
	if err != nil {
		return Report{}, err
	}
	q := c.newInquiry(&s, []*trial{t})
	q.decide()
	return c.report(q), nil
}

// Runs checks one run against another of the same problem, from their starts and with their edits. It does not move them.
func Runs(f usermethod.File, mine, reference *stepper.Run) (Report, error) {
	p := reference.Problem()
	s, err := subjectOf(f, mine.FirstMethod(), p)
	if err != nil {
		return Report{}, err
	}
	c := Check{
		Mine: mine.FirstMethod(), Reference: reference.FirstMethod(), File: f,
		Evaluator: eval.Of(p), Options: stepper.Options{Tol: reference.Tol()}, meter: newMeter(UsualTimeLimit),
	}
	q := c.newInquiry(&s, []*trial{{problem: p, isGiven: true, meter: c.meter}})
	q.named.start = reference.RestartOn
	q.mine.start = func(on *functions.Problem) (*stepper.Run, error) {
		own := *on
		own.X0, own.Interval = mine.Problem().X0, mine.Problem().Interval
		return mine.RestartOn(&own)
	}
	// Only the files as they stand can be variants, or be mended.
	isPlain := s.Lines != nil && len(mine.Edits())+len(reference.Edits()) == 0 && slices.Equal(mine.Problem().Start(), p.Start())
	if c.NoEdits = !isPlain; isPlain {
		q.decide()
	} else {
		q.decideWithoutVariants()
	}
	return c.report(q), nil
}
