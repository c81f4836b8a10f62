package python

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"

	"example.org/optstep/functions"
	"example.org/optstep/internal/lang/script"
	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/stepper"
)

// Script is a Python file or a notebook.
type Script struct {
	Name, Text  string
	Path        string       // where it was read from, if that is not Name
	Interpreter *Interpreter // nil unless the user has asked for the file to be run
}

// programRequest asks the driver to find a method, and to bind it.
type programRequest struct {
	Path       string             `json:"path"`
	Cells      []cell             `json:"cells"`
	Notebook   bool               `json:"notebook"`
	Function   string             `json:"function"`
	Hints      map[string]string  `json:"hints"`
	Like       string             `json:"like"` // the built-in method beside it
	Parameters map[string]float64 `json:"parameters"`
}

// description is what the driver has found out from the text of a method.
type description struct {
	Signature string   `json:"signature"`
	Said      []string `json:"said"`     // what was bound by more than its name
	Notes     []fault  `json:"notes"`    // what was left out
	Choice    string   `json:"choice"`   // the function, if there were several
	FromLike  []string `json:"fromLike"` // the hints that the method beside it supplied

	Roles      []string          `json:"roles"`     // that optstep fills in
	Functions  map[string]string `json:"functions"` // the file's name for each function of the problem, by role
	Goal       string            `json:"goal"`
	Variables  int               `json:"variables"` // the only number that it works in, or 0
	ForSeveral bool              `json:"forSeveral"`
	Bracket    bool              `json:"bracket"`
	Tolerance  float64           `json:"tolerance"` // of its own, or 0
	Counts     []int             `json:"counts"`    // of steps, of its own
	Constants  []float64         `json:"constants"`

	Slots     []string    `json:"slots"`   // the variables: X[-1] is the newest entry of a list, and h.t is t in the helper h
	Points    []string    `json:"points"`  // those that hold points
	Returns   []string    `json:"returns"` // those that a return statement reads
	Inputs    []string    `json:"inputs"`  // those that the iterations do not change
	Limits    []string    `json:"limits"`  // those that optstep has given its tolerance or a large limit
	Raises    []int       `json:"raises"`  // the lines of raise statements
	FirstLine int         `json:"firstLine"`
	Facts     []lineFacts `json:"facts"`

	// hasHung shortens the wait in later runs, since a check makes many.
	hasHung atomic.Bool
	// slowStart is the latest recording whose first passes were interrupted or failed. Making it again could take seconds.
	slowStart atomic.Pointer[recording]
}

// HasHung reports that some run was stopped for making no progress.
func (d *description) HasHung() bool { return d.hasHung.Load() }

type lineFacts struct {
	Line int `json:"line"`
	script.LineFacts
}

func (d *description) takes(roles ...string) bool {
	return slices.ContainsFunc(roles, func(role string) bool { return slices.Contains(d.Roles, role) })
}

func (d *description) takesEnds() bool { return d.takes("a", "b", "interval") }

// Program is the method of a script, as some hints choose and bind it.
type Program struct {
	*description
	script  Script
	source  *source
	hints   hints
	request *programRequest
	facts   []script.LineFacts
}

// Method is the script as a method, whose settings are hints. Parsing those starts Python, if the script has an interpreter.
func (s Script) Method() stepper.Method {
	m := stepper.Method{Name: s.Name, Summary: "your own Python", Example: "--example well", New: func() stepper.Stepper { return &replay{} }}
	plain := m
	m.Configure = func(settings string) (stepper.Method, error) {
		if s.Interpreter == nil {
			return plain, nil
		}
		p, err := s.Program(settings)
		if err != nil {
			return plain, err
		}
		return p.method(plain), nil
	}
	return m
}

func (p *Program) method(m stepper.Method) stepper.Method {
	m.New, m.Code, m.OneVariable = func() stepper.Stepper { return &replay{program: p} }, p.source.code(), p.Variables == 1
	switch {
	case p.Bracket:
		m.From = stepper.FromBracket
	case p.takesEnds():
		m.From = stepper.FromTwoPoints
	}
	return m
}

// Program finds the script's method, and loads what that needs.
func (s Script) Program(settings string) (*Program, error) {
	return s.program(settings, stepper.Method{})
}

// Beside adds to some hints what follows from a built-in method next to the script: the function that is named like it, and its parameters.
func (s Script) Beside(settings string, other stepper.Method) (string, error) {
	p, err := s.program(settings, other)
	if err != nil {
		return "", err
	}
	return p.hints.with(strings.Join(append([]string{p.Choice}, p.FromLike...), ",")).String(), nil
}

func (s Script) program(settings string, like stepper.Method) (*Program, error) {
	p := &Program{script: s}
	var err error
	if p.source, err = readSource(s.Name, s.Text); err == nil {
		p.hints, err = parseHints(settings)
	}
	if err == nil {
		err = p.describe(like)
	}
	if err != nil {
		return nil, s.located(err, p.source, p.hints)
	}
	p.facts = make([]script.LineFacts, len(p.source.lines))
	for _, f := range p.Facts {
		if f.Line <= len(p.facts) {
			p.facts[f.Line-1] = f.LineFacts
		}
	}
	for i, text := range p.source.lines {
		p.facts[i].Text = text
	}
	return p, nil
}

func (p *Program) describe(like stepper.Method) error {
	in := p.script.Interpreter
	if in == nil {
		return ErrNotAllowed
	}
	path, err := filepath.Abs(cmp.Or(p.script.Path, p.script.Name))
	if err != nil {
		return err
	}
	p.request = &programRequest{path, p.source.cells, isNotebook(p.script.Name), p.hints.function, p.hints.values(), like.Name, parametersOf(like)}
	key, err := json.Marshal(p.request)
	if err != nil {
		return err
	}
	if known, found := in.descriptions.Load(string(key)); found {
		p.description, _ = known.(*description)
		return nil
	}
	a, err := in.ask(request{Program: p.request}, nil)
	if err == nil && a.Description == nil {
		err = errors.New("the driver gave no description")
	}
	if p.description = a.Description; err == nil {
		in.descriptions.Store(string(key), a.Description)
	}
	return err
}

// parametersOf gives the values of a method's parameters that are numbers.
func parametersOf(m stepper.Method) map[string]float64 {
	_, settings, _ := strings.Cut(m.String(), ":")
	given, _ := parseHints(settings) // one that this cannot read keeps its default
	values := map[string]float64{}
	for _, p := range m.Params {
		if v, err := functions.ParseNumber(cmp.Or(given.values()[p.Name], p.Default)); err == nil && num.Finite(v) {
			values[p.Name] = v
		}
	}
	return values
}

// Calls lists what the method asks of a problem, in the terms of a method file.
func (p *Program) Calls() (calls []script.Call) {
	for role, call := range map[string]script.Call{"d2f": script.CallCurvature, "residuals": script.CallEquations, "jacobian": script.CallJacobian} {
		if p.takes(role) {
			calls = append(calls, call)
		}
	}
	return calls
}

// Lines describes each line of the listing, by the file's own names.
func (p *Program) Lines() []script.LineFacts { return p.facts }

// InCell says where a line of the listing is in a notebook, as " (cell 3, line 2)". It is empty for a plain file.
func (p *Program) InCell(line int) string { return p.source.inCell(line) }

// Reading is how a method was read, on one problem.
type Reading struct {
	Text  string             // as in: ran dicho(f, a, b, eps), with c as x
	Lines []script.LineFacts // in which x is the iterate, whatever the file calls that
}

// ReadOn runs the first iterations on a problem, to see which variable is the iterate.
func (p *Program) ReadOn(problem *functions.Problem, tol float64) (Reading, error) {
	r, x, err := p.begin(problem, tol)
	if err != nil {
		return Reading{}, err
	}
	lines, iterate := slices.Clone(p.facts), x.variables(p.description)
	rename := func(names []string) (renamed []string) {
		for _, name := range names {
			if renamed = append(renamed, name); name == "x" {
				renamed[len(renamed)-1] = ownX
			}
		}
		return renamed
	}
	for i, line := range lines {
		lines[i].Reads, lines[i].Writes = rename(line.Reads), rename(line.Writes)
		if slices.ContainsFunc(line.Writes, func(name string) bool { return slices.Contains(iterate, name) }) {
			lines[i].Writes = append(lines[i].Writes, "x")
		}
	}
	return Reading{"ran " + p.reading(r, x), lines}, nil
}

// reading says what was chosen.
func (p *Program) reading(r *recording, x *iterate) string {
	said := append([]string{x.name + " as x"}, p.Said...)
	if r.problem.differentiates {
		said = append(said, "f′ as "+p.Functions["f"])
	}
	if last := len(said) - 1; last > 0 {
		said = append(said[:last-1], said[last-1]+" and "+said[last])
	}
	text := p.Signature + ", with " + strings.Join(said, ", ") + "."
	for _, note := range p.Notes {
		text += fmt.Sprintf(" Line %d%s: %s.", note.Line, p.InCell(note.Line), note.Text)
	}
	return text
}

// begin records the first iterations, and finds the iterate in them.
func (p *Program) begin(problem *functions.Problem, tol float64) (*recording, *iterate, error) {
	switch n := problem.Dim(); {
	case p.takesEnds() && problem.Interval == nil:
		return nil, nil, fmt.Errorf("%s starts from two points, and not from one: give --interval A,B", p.Signature)
	case p.Variables > 0 && p.Variables != n:
		return nil, nil, fmt.Errorf("%s is written for %d variables, and this problem has %d", p.Signature, p.Variables, n)
	}
	supplied, err := supply(problem, p.description)
	if err != nil {
		return nil, nil, err
	}
	r := p.slowStart.Load()
	if r == nil || !r.isOf(problem, tol) {
		r = newRecording(p, supplied, tol)
	}
	before := p.slowStart.Swap(r)
	first := r.first(problem) // if this is interrupted, r stays there for the next attempt
	switch end := first[len(first)-1].ending; {
	case end == nil || end.Fault == "":
		p.slowStart.CompareAndSwap(r, before)
	case end.Refused:
		return nil, nil, errors.New(p.onLine(end.Line) + end.Fault)
	}
	x, err := findIterate(p, first, r.start, problem.Interval)
	return r, x, err
}

func (p *Program) onLine(line int) string {
	if line == 0 {
		return ""
	}
	return fmt.Sprintf("on line %d%s, ", line, p.InCell(line))
}
