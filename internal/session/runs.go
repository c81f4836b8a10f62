package session

import (
	"example.org/optstep/functions"
	"example.org/optstep/stepper"
)

// Runs starts a run for each of the exercise's methods, with the edits of its panes.
func (e Exercise) Runs(methods stepper.Methods) ([]*stepper.Run, error) {
	problem, err := e.Problem.Problem()
	if err != nil {
		return nil, err
	}
	return RunsOn(problem, e, methods)
}

// RunsOn is [Exercise.Runs] on a problem that has been read already.
func RunsOn(problem *functions.Problem, e Exercise, methods stepper.Methods) ([]*stepper.Run, error) {
	panes, err := PanesOf(e, problem, methods)
	if err != nil {
		return nil, err
	}
	runs := make([]*stepper.Run, len(panes))
	for i, pane := range panes {
		method, err := methods.Parse(pane.Method)
		if err != nil {
			return nil, err
		}
		if runs[i], err = stepper.New(method, problem, Options(e, methods, pane.Edits)); err != nil {
			return nil, err
		}
	}
	return runs, nil
}

// PanesOf lists the exercise's saved panes, or else a new one for each of its methods, or else one for the usual method.
func PanesOf(e Exercise, problem *functions.Problem, methods stepper.Methods) ([]Pane, error) {
	if len(e.Panes) > 0 {
		return e.Panes, nil
	}
	var panes []Pane
	for _, name := range e.Methods {
		panes = append(panes, Pane{Method: name})
	}
	if len(panes) > 0 {
		return panes, nil
	}
	usual, err := methods.Default(problem)
	return []Pane{{Method: usual.Name}}, err
}

// Options are the settings of one of the exercise's runs.
func Options(e Exercise, methods stepper.Methods, edits []stepper.Edit) stepper.Options {
	return stepper.Options{Tol: e.Tol, MaxIter: e.MaxIter, Edits: edits, Methods: methods}
}
