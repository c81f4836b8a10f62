package tui

import (
	"fmt"
	"slices"

	"example.org/optstep/functions"
	"example.org/optstep/stepper"
	"example.org/optstep/tui/internal/scene"
)

// pane is one method on the screen.
type pane struct {
	method  stepper.Method
	run     *stepper.Run // nil if the method refused the problem
	refusal error
	watches []string
	camera  scene.Camera
	pending *Pane // the saved place that it is on its way back to
}

func newPane(method stepper.Method, problem *functions.Problem, options stepper.Options) *pane {
	run, err := stepper.New(method, problem, options)
	return &pane{method: method, run: run, refusal: err}
}

// label tells the pane from others of the same method, by its parameters and edits.
func (p *pane) label() string {
	if p.run == nil {
		return p.method.String()
	}
	return p.run.Label()
}

func (p *pane) saved() Pane {
	if p.pending != nil {
		return *p.pending
	}
	s := Pane{Method: p.method.String(), Watches: slices.Clone(p.watches)}
	if p.run != nil {
		s.K, s.Line, s.Edits = p.run.K(), p.run.Line(), p.run.Edits()
		for _, b := range p.run.Breakpoints() {
			s.Breakpoints = append(s.Breakpoints, b.String())
		}
	}
	return s
}

// restoreStep takes one step back to the saved place, and reports whether the pane is there.
func (p *pane) restoreStep() bool {
	return p.pending == nil || p.run == nil || p.run.K() >= p.pending.K || !p.run.Step()
}

// settle finishes restoring, wherever the pane has got to, and returns what could not be restored.
func (p *pane) settle() (lost error) {
	s := p.pending
	if s == nil || p.run == nil {
		return nil
	}
	p.pending = nil
	k := p.run.K()
	for _, text := range s.Breakpoints {
		if err := p.breakWhereValid(text); err != nil {
			lost = fmt.Errorf("the breakpoint %.40q was left out: %w", text, err)
		}
	}
	p.run.Seek(k)
	for k == s.K && p.run.Line() < s.Line && p.run.StepLine() {
		if p.run.K() > k {
			p.run.Seek(k)
			break
		}
	}
	return lost
}

// breakWhereValid adds a breakpoint that may belong to a method which an edit has replaced, or will bring in.
func (p *pane) breakWhereValid(text string) error {
	_, err := p.run.Break(text)
	for _, edit := range append(p.run.Edits(), stepper.Edit{}) {
		if err != nil && (edit.Name == "method" || edit.K == 0) {
			p.run.Seek(edit.K)
			_, err = p.run.Break(text)
		}
	}
	return err
}
