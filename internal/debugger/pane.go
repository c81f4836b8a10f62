package debugger

import (
	"slices"

	"example.org/optstep/internal/exercise/session"
	"example.org/optstep/internal/numeric/eval"
	"example.org/optstep/internal/numeric/kind"
	"example.org/optstep/stepper"
)

// Pane is one method's run on the open problem.
type Pane struct {
	differsOn int // the line of its file that diff has pointed to

	method  stepper.Method
	run     *stepper.Run // nil if the method refused the problem
	refusal error
	watches []string
	from    string

	restoring *restoring    // nil once it has reached its saved position
	held      *session.Pane // the saved pane, while its Python waits for consent
	postponed bool          // its Python may run, and was too slow to start before the screen opened
}

func (d *Debugger) newPane(w *workspace, saved session.Pane) (*Pane, error) {
	method, err := d.config.Methods.Parse(saved.Method)
	if err != nil {
		return nil, err
	}
	p := &Pane{method: method, from: saved.From, watches: slices.Clone(saved.Watches)}
	if d.workspace == nil && p.IsPython() {
		d.startOrPostpone(w, p, saved)
	} else {
		d.startPane(w, p, saved)
	}
	return p, nil
}

func (d *Debugger) startPane(w *workspace, p *Pane, saved session.Pane) {
	p.run, p.refusal = stepper.New(p.method, w.problem, session.Options(w.exercise, d.config.Methods, saved))
	p.restoring, p.held, p.postponed = newRestoring(saved), nil, false
}

// Method is the method that the pane starts with.
func (p *Pane) Method() stepper.Method { return p.method }

// Run is nil if the method refused the problem. It is for reading: commands move it.
func (p *Pane) Run() *stepper.Run { return p.run }

func (p *Pane) saved() session.Pane {
	if p.held != nil {
		return *p.held
	}
	if p.run == nil {
		return p.restoring.saved
	}
	s := session.Pane{Method: p.method.String(), From: p.from, K: p.run.K(), Line: p.run.Line(), Edits: p.run.Edits(), Watches: slices.Clone(p.watches)}
	for _, b := range p.run.Breakpoints() {
		s.Breakpoints = append(s.Breakpoints, b.String())
	}
	if p.restoring != nil {
		p.restoring.addPending(&s)
	}
	return s
}

// DiffersOn is the line of its method file that diff has pointed to, or 0.
func (p *Pane) DiffersOn() int { return p.differsOn }

// Reading is what there is to show of a pane at its present position.
type Reading struct {
	Label   string // tells the pane from others, by its parameters and edits
	Refusal error  // if not nil, there is no run, and the rest is empty

	Record      stepper.Record
	Inside      bool   // it is part of the way through an iteration
	Counter     string // the name of the iteration's number
	Verdict     stepper.Verdict
	Convergence stepper.Convergence
	Theory      stepper.Theory
	Solution    []float64
	Exact       []string // the variables whose every digit matters
	Differing   []string // those that differ in another pane; see [MarkDifferences]
	Watches     []stepper.Var
	Breakpoints []stepper.Breakpoint

	// Partial reports that time ran out, so that a NaN may only mean "not yet".
	Partial bool
	// Checking reports that the run has ended, but its verdict is not ready.
	Checking bool
}

// Read reads the pane.
func (p *Pane) Read() Reading {
	run := p.run
	if run == nil {
		return Reading{Label: p.method.String(), Refusal: p.refusal}
	}
	evaluator := eval.Of(run.Problem())
	skipped := evaluator.Skipped()
	r := Reading{
		Label: run.Label(), Verdict: run.Verdict(), Record: run.Record(), Inside: run.Line() > 0,
		Convergence: run.Convergence(), Theory: run.Theory(), Solution: run.Outlook().Solution,
		Exact: run.Exact(), Breakpoints: run.Breakpoints(), Counter: kind.Counter(run.Problem().Variables),
	}
	for _, text := range p.watches {
		value, _ := run.Eval(text) // after a change of method it may mean nothing, and shows as unknown
		r.Watches = append(r.Watches, stepper.Var{Name: text, Value: value})
	}
	r.Partial, r.Checking = evaluator.Skipped() > skipped, run.Done() && r.Verdict.Status == stepper.Running
	return r
}
