package tui

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.org/optstep/functions"
	"example.org/optstep/stepper"
)

// The limits on an exercise.
const (
	MaxPanes = 6  // methods open at once
	MaxMarks = 50 // breakpoints, watches or edits in one pane
)

// Session is a sheet of exercises, with whatever progress has been made on them.
type Session struct {
	Title     string
	Exercises []Exercise
	Current   string // the name of the one to open; if empty, the user chooses
}

// Exercise is one problem with the methods to try on it.
type Exercise struct {
	Name, Note string
	Problem    functions.Spec
	Methods    []string // each NAME[:PARAM=VALUE,...]; none gives the usual one
	Tol        float64
	MaxIter    int

	// Panes, if there are any, take the place of Methods.
	Panes    []Pane
	Focus    int // from 0
	Unlocked bool
	ByEvals  bool
}

// Pane is one method's place in a saved session.
type Pane struct {
	Method      string
	K, Line     int
	Edits       []stepper.Edit
	Breakpoints []string
	Watches     []string
}

// Find returns the index of the exercise of that name, or of the first for an empty name.
func (s *Session) Find(name string) (int, error) {
	names := make([]string, len(s.Exercises))
	for i, e := range s.Exercises {
		names[i] = e.Name
	}
	i := slices.Index(names, name)
	if i < 0 {
		i = slices.IndexFunc(names, func(known string) bool { return name == "" || strings.EqualFold(known, name) })
	}
	if i < 0 {
		return 0, &functions.NameError{Kind: "exercise", Name: name, Known: names}
	}
	return i, nil
}

// Runs starts a run for each of the exercise's methods, with the edits of its panes.
func (e Exercise) Runs(methods stepper.Methods) ([]*stepper.Run, error) {
	problem, err := e.Problem.Problem()
	if err != nil {
		return nil, err
	}
	panes, err := e.open(problem, methods)
	if err != nil {
		return nil, err
	}
	runs := make([]*stepper.Run, len(panes))
	for i, p := range panes {
		if runs[i] = p.run; p.refusal != nil {
			return nil, p.refusal
		}
	}
	return runs, nil
}

// open makes the exercise's panes. A method that does not suit the problem is
// no error: its pane says why.
func (e Exercise) open(problem *functions.Problem, methods stepper.Methods) ([]*pane, error) {
	saved := e.Panes
	if len(saved) == 0 {
		for _, name := range e.Methods {
			saved = append(saved, Pane{Method: name})
		}
	}
	if len(saved) == 0 {
		usual, err := methods.Default(problem)
		if err != nil {
			return nil, err
		}
		saved = []Pane{{Method: usual.Name}}
	}
	panes := make([]*pane, len(saved))
	for i, s := range saved {
		method, err := methods.Parse(s.Method)
		if err != nil {
			return nil, err
		}
		panes[i] = newPane(method, problem, stepper.Options{Tol: e.Tol, MaxIter: e.MaxIter, Edits: s.Edits, Methods: methods})
		panes[i].watches, panes[i].pending = slices.Clone(s.Watches), &s
	}
	return panes, nil
}

// Add appends an exercise, names it if it has no name, and makes it the current one.
func (s *Session) Add(e Exercise) {
	e.Name = s.nameFor(e)
	s.Exercises, s.Current = append(slices.Clip(s.Exercises), e), e.Name
}

func (s *Session) nameFor(e Exercise) string {
	name := cmp.Or(e.Name, e.Problem.Example, "problem")
	for n, candidate := 2, name; ; n++ {
		if _, err := s.Find(candidate); err != nil {
			return candidate
		}
		candidate = fmt.Sprint(name, "-", n)
	}
}
