package stepper

import (
	"errors"
	"slices"

	"example.org/optstep/functions"
	"example.org/optstep/internal/kind"
)

// Turn is what a [Stepper] works with during one call: it evaluates the
// function, counting as it goes, and takes the method's reports.
type Turn struct {
	state   *state
	problem *functions.Problem
	kind    *kind.Kind
	lines   *[]passedLine // nil unless someone is stepping by line
}

// passedLine is the state just after one line of the pseudo-code.
type passedLine struct {
	label   string
	detail  phrase
	outcome Value
	stepper Stepper
	evals   Evals
}

// Problem gives the goal and the start. What is evaluated through it is not counted, and not negated for a maximum.
func (t *Turn) Problem() *functions.Problem { return t.problem }

// On returns a turn that evaluates, and counts, another problem of the same shape.
func (t *Turn) On(p *functions.Problem) *Turn {
	other := *t
	other.problem, other.kind = p, kind.Of(p.Goal)
	return &other
}

// Tol is the tolerance of the stopping rule.
func (t *Turn) Tol() float64 { return t.state.setup.tol }

// Param is the present value of one of the method's parameters.
func (t *Turn) Param(name string) Value { return t.state.setup.params.Get(name) }

// Line reports that the line with this label has just run. The detail gives
// its numbers, as in [Turn.Say].
func (t *Turn) Line(label, detail string, args ...float64) {
	if t.lines != nil {
		t.record(label, Value{}, detail, args)
	}
}

// Test reports a line that tests a condition, and returns the condition.
func (t *Turn) Test(label string, holds bool, detail string, args ...float64) bool {
	if t.lines != nil {
		t.record(label, flag(holds), detail, args)
	}
	return holds
}

func (t *Turn) record(label string, outcome Value, detail string, args []float64) {
	*t.lines = append(*t.lines, passedLine{label, newPhrase(detail, args), outcome, t.state.stepper.Clone(), t.state.evals})
}

// Say adds a sentence on what the iteration did and why. In the format, these stand for:
//
//	{}        the next of up to six numbers
//	{~}       the same, for a value of f or a derivative: its sign is turned back for a maximum
//	{x}       the current point
//	{g} {h}   f′ and f″, or f and f′ for a root; ∇f and H, or F and J, in several variables
//	{|g|}     the norm of g
//	{rose}    that word, or its opposite for a maximum; also {minimum}, {lower}, {<}, {≤}, {−} and the like
func (t *Turn) Say(format string, args ...float64) {
	t.state.notes = append(t.state.notes, newPhrase(format, args))
}

// Stop ends the run, for a reason given as a clause in the format of
// [Turn.Say]. [Converged] only claims that the method's own rule is met; the
// verdict checks the point. The first call counts.
func (t *Turn) Stop(status Status, format string, args ...float64) {
	if t.state.end == nil {
		t.state.end = &ending{status, newPhrase(format, args)}
	}
}

// Refuse makes an error for Start or Set, in the format of [Turn.Say].
func (t *Turn) Refuse(format string, args ...float64) error {
	return errors.New(newPhrase(format, args).text(t.problem, slices.Clone(t.state.stepper.X())))
}
