package check

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.org/optstep/functions"
	"example.org/optstep/internal/lang/script"
	"example.org/optstep/internal/numeric/eval"
	"example.org/optstep/internal/numeric/kind"
	"example.org/optstep/stepper"
)

// usualLimit is the number of iterations that are compared on one of the usual problems.
const usualLimit = 1000

// trial is a problem that is ready to be run.
type trial struct {
	Problem
	problem *functions.Problem
	isGiven bool   // by the user, so it is never left out
	skipped string // why it is left out, whatever it is compared with
	meter   *meter
	length  float64 // see [reference]; 0 until it is needed
}

func (c Check) newTrial(problem Problem) (*trial, error) {
	p, err := problem.Spec.Problem()
	if err != nil {
		return nil, err
	}
	return &trial{Problem: problem, problem: eval.Attach(p, c.Evaluator), meter: c.meter}, nil
}

// suites lists the usual problems that the reference takes, for each kind that mine may be written for. The likeliest comes first.
func (c Check) suites(s subject) (suites [][]*trial, err error) {
	byForm := map[kind.Form][]*trial{}
	forms := c.likelyForms(s)
	all, err := c.problemsFor(s)
	if err != nil {
		return nil, err
	}
	for _, problem := range all {
		if !problem.mayHaveForm(forms) || !problem.maySuit(c.Reference) || c.Like == nil && !problem.mayHaveGoalOf(c.Mine) {
			continue
		}
		t, err := c.newTrial(problem)
		if err != nil {
			return nil, err
		}
		p := t.problem
		if c.Reference.Suits(p) != nil || c.Reference.From != stepper.FromPoint && p.Interval == nil {
			continue
		}
		if c.Reference.From == stepper.FromBracket && p.Interval[0] > p.Interval[1] { // a textbook takes a < b
			p.Interval = []float64{p.Interval[1], p.Interval[0]}
			t.Spec.Interval = stepper.FormatList(p.Interval)
		}
		form := kind.Of(p.Goal).Form()
		byForm[form] = append(byForm[form], t)
	}
	for _, form := range forms {
		if suite := c.ofTheSizeAsked(byForm[form]); len(suite) > 0 && (c.Like != nil || c.takesKindOf(suite[0].problem)) {
			s.skipUnreadConstraints(suite)
			suites = append(suites, suite)
		}
	}
	if suites == nil {
		return nil, errors.New(c.noKindInCommon())
	}
	return suites, nil
}

// problemsFor lists the usual problems that are meant for the reference, and that have the constants and the constraints that mine reads.
func (c Check) problemsFor(s subject) ([]Problem, error) {
	isForOthers := func(p Problem) bool { return p.For != nil && !slices.Contains(p.For, c.Reference.Name) }
	switch {
	case s.readsConstraints() && c.Reference.Constraints == stepper.RefusesConstraints:
		return nil, fmt.Errorf("%s is for problems with constraints, and %s takes none", c.Mine.Name, c.Reference.Name)
	case s.Takes == nil:
		return slices.DeleteFunc(problems(), isForOthers), nil
	case c.Like != nil:
		if _, err := stepper.New(c.Mine, c.Like, c.Options); err != nil {
			return nil, err
		}
	}
	linear := slices.DeleteFunc(linearProblems(), isForOthers)
	if len(linear) == 0 || slices.ContainsFunc(s.Takes, func(name string) bool { return name != "A" && name != "b" }) {
		return nil, fmt.Errorf("%s is given %s, which the usual problems for %s do not have: give a problem of your own, with its --let",
			c.Mine.Name, strings.Join(s.Takes, ", "), c.Reference.Name)
	}
	return linear, nil
}

// mayHaveForm is a test that can be made before the formulas are parsed, which is slow.
func (p Problem) mayHaveForm(forms []kind.Form) bool {
	switch {
	case p.Spec.Min != "":
		return slices.Contains(forms, kind.OneFunction)
	case p.Spec.Root != "":
		return slices.Contains(forms, kind.EquationList)
	case p.Spec.FixedPoint != "":
		return slices.Contains(forms, kind.MapList)
	case p.Spec.LeastSquares != "":
		return slices.Contains(forms, kind.MisfitList)
	}
	return true
}

// maySuit is another such test, for a method.
func (p Problem) maySuit(m stepper.Method) bool {
	return p.mayHaveGoalOf(m) && (m.From == stepper.FromPoint || p.Spec.Example != "" || p.Spec.Interval != "")
}

func (p Problem) mayHaveGoalOf(m stepper.Method) bool {
	return m.Minimises == m.Solves || (m.Minimises || p.Spec.Min == "") && (m.Solves || p.Spec.Root == "")
}

func (c Check) noKindInCommon() string {
	if c.Like != nil {
		return fmt.Sprintf("%s has no problems of this kind to be checked on", c.Reference.Name)
	}
	return fmt.Sprintf("%s and %s have no kind of problem in common: look at the goal line", c.Mine.Name, c.Reference.Name)
}

// takesKindOf leaves aside the number of variables, which is judged problem by problem.
func (c Check) takesKindOf(p *functions.Problem) bool {
	m := c.Mine
	m.OneVariable = false
	return m.Suits(p) == nil
}

func (c Check) likelyForms(s subject) []kind.Form {
	calls := func(call script.Call) bool { return slices.Contains(s.Calls, call) }
	switch {
	case c.Like != nil:
		return []kind.Form{kind.Of(c.Like.Goal).Form()}
	case c.Reference.Goals != nil:
		return []kind.Form{kind.Of(c.Reference.Goals[0]).Form()}
	case calls(script.CallMap):
		return []kind.Form{kind.MapList, kind.EquationList, kind.OneFunction}
	case s.Goal == "min" && (calls(script.CallEquations) || calls(script.CallJacobian)):
		return []kind.Form{kind.MisfitList}
	case s.Goal == "min", s.Goal == "" && calls(script.CallCurvature):
		return []kind.Form{kind.OneFunction, kind.EquationList}
	}
	return []kind.Form{kind.EquationList, kind.OneFunction}
}

// ofTheSizeAsked keeps to one variable if the problem that mine is meant for has only one.
func (c Check) ofTheSizeAsked(suite []*trial) []*trial {
	if c.Like == nil || c.Like.Dim() > 1 {
		return suite
	}
	return slices.DeleteFunc(suite, func(t *trial) bool { return t.problem.Dim() > 1 })
}
