// Package quiz works out the answers to a sheet's questions, keeps every try, and computes the marks.
package quiz

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/functions"
	"example.org/optstep/internal/exercise/session"
	"example.org/optstep/internal/lang/script"
	"example.org/optstep/internal/numeric/eval"
	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/stepper"
)

// ComputeAnswers computes each question's expected value from its exercise. It also validates each exercise's hide
// list.
func ComputeAnswers(s session.Session, methods stepper.Methods, evaluator *eval.Evaluator) (session.Session, error) {
	s.Exercises = slices.Clone(s.Exercises)
	for i, e := range s.Exercises {
		isOpen := func(q session.Question) bool { return q.Answer != "" && q.Expected == "" }
		checksHide := len(e.Hide) > 0 && len(e.Panes) == 0 // a saved session may have other methods by now
		if !slices.ContainsFunc(e.Questions, isOpen) && !checksHide {
			continue
		}
		runs, err := unhiddenRuns(e, methods, evaluator)
		if err == nil && checksHide {
			err = checkHide(e.Hide, runs)
		}
		if err != nil {
			return s, fmt.Errorf("exercise %.40q: %w", e.Name, err)
		}
		s.Exercises[i].Questions = slices.Clone(e.Questions)
		for n, q := range e.Questions {
			if !isOpen(q) {
				continue
			}
			if s.Exercises[i].Questions[n], err = withKey(q, runs[0]); err != nil {
				return s, fmt.Errorf("exercise %.40q, question %d: %w", e.Name, n+1, err)
			}
		}
	}
	return s, nil
}

// ComputeKeys is [ComputeAnswers] for a whole class: where an exercise varies, it adds the key for each student.
func ComputeKeys(s session.Session, methods stepper.Methods, evaluator *eval.Evaluator) (session.Session, error) {
	computed, err := ComputeAnswers(s, methods, evaluator)
	if err != nil {
		return s, err
	}
	for i, e := range s.Exercises {
		if e.Vary != nil && slices.ContainsFunc(e.Questions, func(q session.Question) bool { return q.Expected != "" && q.Choices == nil && q.Keys == nil }) {
			return s, fmt.Errorf("exercise %.40q varies, so expected cannot be every student's key: give answer instead", e.Name)
		}
		for _, constants := range session.AllConstants(e) {
			one, err := ComputeAnswers(session.Session{Exercises: []session.Exercise{session.WithConstants(e, constants)}}, methods, evaluator)
			if err != nil {
				return s, fmt.Errorf("with %s: %w", constants, err)
			}
			for n, q := range one.Exercises[0].Questions {
				if to := &computed.Exercises[i].Questions[n]; q.Answer != "" && e.Questions[n].Expected == "" {
					to.Keys = append(to.Keys, session.Key{For: constants.String(), Expected: q.Expected, Theory: q.Theory})
				}
			}
		}
	}
	return computed, nil
}

// withKey works out a question's answer. The order is measured on a few iterates, so the theory's is accepted too.
func withKey(q session.Question, run *stepper.Run) (_ session.Question, err error) {
	q.Expected, err = expected(q, run)
	if q.Answer != "order" || q.Choices != nil || q.At != nil && run.K() < *q.At {
		return q, err
	}
	if order := run.Theory().OrderValue; order > 0 {
		q.Theory = stepper.FormatNumber(order, -1)
	}
	if err != nil && q.Theory != "" && run.Verdict().Status.Success() { // too short a run to measure
		q.Expected, q.Theory, err = q.Theory, "", nil
	}
	return q, err
}

func unhiddenRuns(e session.Exercise, methods stepper.Methods, evaluator *eval.Evaluator) (runs []*stepper.Run, err error) {
	problem, err := e.Problem.Problem()
	if err != nil {
		return nil, err
	}
	e.Hide, problem = nil, eval.Attach(problem, evaluator)
	panes, err := session.PanesOf(e, problem, methods)
	for i := range panes {
		e.Panes = panes[i : i+1]
		one, refusal := session.RunsOn(problem, e, methods)
		if i == 0 && refusal != nil { // only the first method must run; a later one may be there to show a refusal
			return nil, refusal
		}
		runs = append(runs, one...)
	}
	return runs, err
}

func checkHide(hide []string, runs []*stepper.Run) error {
	known := []string{stepper.HideSolution, stepper.HideTheory, stepper.HideCode}
	for _, run := range runs {
		for _, v := range run.Record().Vars {
			known = append(known, v.Name)
		}
	}
	for _, name := range hide {
		if !slices.Contains(known, name) {
			return fmt.Errorf("hide: %w", &functions.NameError{Kind: "name", Name: name, Known: known})
		}
	}
	return nil
}

func expected(q session.Question, run *stepper.Run) (string, error) {
	if q.Choices != nil {
		choice, err := readKey(q.Choices, q.Answer)
		return strconv.Itoa(choice), err
	}
	if q.At == nil {
		run.Finish()
	} else {
		run.Seek(*q.At)
	}
	if q.At != nil && run.K() < *q.At {
		return "", fmt.Errorf("at is %d, but %s ends at iteration %d", *q.At, run.Label(), run.K())
	}
	value, err := run.Eval(q.Answer)
	switch {
	case err == nil && q.At == nil && tendsToZero(q.Answer, value, run):
		return "[" + strings.Repeat("0, ", len(entriesOf(value))-1) + "0]", nil
	case err == nil:
	case q.Answer == "yes" || q.Answer == "no":
		return strconv.FormatBool(q.Answer == "yes"), nil
	case q.Answer == "status":
		return string(run.Verdict().Status), nil
	case q.Answer == "rate":
		value, err = run.Convergence().Rate, nil
	case q.Answer == "order":
		value, err = run.Convergence().Order, nil
	default:
		return "", err
	}
	if value.Word() == "" && (!value.Known() || !num.AllFinite(entriesOf(value))) {
		err = errors.New(q.Answer + " has no finite value at iteration " + strconv.Itoa(run.K()))
	}
	return value.String(), err
}

// tendsToZero recognises x or f at the end of a run that converges to 0. A relative tolerance around its last value, such as 1e-10, would reject the answer 0.
func tendsToZero(expression string, value stepper.Value, run *stepper.Run) bool {
	const withinTheError, fallenBy = 2, 1e-8
	_, notOfThePoint := script.ParseExpression(expression, append([]string{"x", "f"}, run.Problem().Variables...), []string{"x"})
	if notOfThePoint != nil || run.Verdict().Status != stepper.Converged || !value.Known() || value.Word() != "" {
		return false
	}
	first, _ := run.EvalOver(expression, run.Trail()[:1]) // it has just been read
	size, atStart := floats.Norm(entriesOf(value), 2), floats.Norm(entriesOf(first[0]), 2)
	return size < atStart/1000 && size <= max(withinTheError*run.Record().Error.Float(), fallenBy*atStart)
}

func entriesOf(v stepper.Value) []float64 {
	if v.IsArray() {
		return slices.Concat(v.Rows()...)
	}
	return []float64{v.Float()}
}
