package tui

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"example.org/optstep/functions"
	"example.org/optstep/internal/session"
	"example.org/optstep/stepper"
)

// desk is the open exercise: its problem and its panes, and how they move together.
type desk struct {
	exercise Exercise // its Panes and Methods are stale while it is open
	problem  *functions.Problem
	panes    []*pane
}

var errTooManyPanes = fmt.Errorf("the screen holds %d methods at most: close one with x, or use optstep run", MaxPanes)

func openDesk(e Exercise, c Config) (*desk, error) {
	problem, err := problemIn(e, c)
	if err != nil {
		return nil, err
	}
	if len(e.Panes) > MaxPanes || len(e.Panes) == 0 && len(e.Methods) > MaxPanes {
		return nil, errTooManyPanes
	}
	d := &desk{exercise: e, problem: problem}
	if d.panes, err = openPanes(e, problem, c.Methods); err != nil {
		return nil, err
	}
	if len(d.running()) == 0 {
		return nil, d.panes[0].refusal
	}
	d.exercise.Focus = min(max(e.Focus, 0), len(d.panes)-1)
	return d, nil
}

func problemIn(e Exercise, c Config) (p *functions.Problem, err error) {
	if _, formula := e.Problem.Formula(); c.Problem == nil || formula != "" || e.Problem.Example != "" {
		p, err = e.Problem.Problem()
	} else {
		p, err = c.Problem.StartedAt(e.Problem.X0, e.Problem.Interval)
	}
	if err == nil && c.Admit != nil {
		err = c.Admit(p)
	}
	return p, err
}

func (d *desk) saved() Exercise {
	e := d.exercise
	e.Panes, e.Methods = nil, nil
	for _, p := range d.panes {
		e.Panes = append(e.Panes, p.saved())
	}
	return e
}

func (d *desk) options(methods stepper.Methods) stepper.Options {
	return stepper.Options{Tol: d.exercise.Tol, MaxIter: d.exercise.MaxIter, Methods: methods}
}

func (d *desk) focused() *pane { return d.panes[d.exercise.Focus] }

// withRun does work on the focused pane's run, if it has one.
func (d *desk) withRun(work func(*stepper.Run) error) error {
	if p := d.focused(); p.run != nil {
		return work(p.run)
	}
	return errors.New("this pane's method does not run on this problem: press m to change it")
}

func (d *desk) running() []*pane {
	return slices.DeleteFunc(slices.Clone(d.panes), func(p *pane) bool { return p.run == nil })
}

// moving lists the panes that the keys move.
func (d *desk) moving() []*pane {
	return slices.DeleteFunc(d.running(), func(p *pane) bool { return d.exercise.Unlocked && p != d.focused() })
}

// dueForward lists the panes that the next step moves. By evaluations, those
// are the ones that will have spent the least after it.
func (d *desk) dueForward() []*pane {
	due := slices.DeleteFunc(d.moving(), func(p *pane) bool { return p.run.Done() })
	if !d.exercise.ByEvals {
		return due
	}
	return extremes(due, func(p *pane) int { return -p.run.EvalsAt(p.run.K() + 1).Total() })
}

// dueBack undoes dueForward: a pane that ended early waits until the others have come back to it.
func (d *desk) dueBack() []*pane {
	moving := d.moving()
	if inside := slices.DeleteFunc(slices.Clone(moving), func(p *pane) bool { return p.run.Line() == 0 }); len(inside) > 0 {
		return inside
	}
	due := slices.DeleteFunc(moving, func(p *pane) bool { return p.run.K() == 0 })
	if d.exercise.ByEvals {
		return extremes(due, func(p *pane) int { return p.run.EvalsAt(p.run.K()).Total() })
	}
	furthest := d.furthest()
	return slices.DeleteFunc(due, func(p *pane) bool { return p.run.Done() && p.run.K() < furthest })
}

func (d *desk) furthest() (k int) {
	for _, p := range d.moving() {
		k = max(k, p.run.K())
	}
	return k
}

// extremes keeps the panes with the highest score.
func extremes(panes []*pane, score func(*pane) int) []*pane {
	best := math.MinInt
	for _, p := range panes {
		best = max(best, score(p))
	}
	return slices.DeleteFunc(panes, func(p *pane) bool { return score(p) < best })
}

// A stop is a breakpoint that a pane has hit.
type stop struct {
	pane       *pane
	breakpoint stepper.Breakpoint
}

// travel moves the due panes by up to one iteration, and reports the first breakpoint hit.
func travel(due []*pane, move func(*stepper.Run) (stepper.Breakpoint, bool)) (hit *stop) {
	for _, p := range due {
		if b, ok := move(p.run); ok {
			hit = cmp.Or(hit, &stop{p, b})
		}
	}
	return hit
}

func (d *desk) add(p *pane) error {
	if len(d.panes) == MaxPanes {
		return errTooManyPanes
	}
	d.exercise.Focus++
	d.panes = slices.Insert(d.panes, d.exercise.Focus, p)
	return nil
}

func (d *desk) close() error {
	if len(d.running()) == 1 && d.focused().run != nil {
		return errors.New("this is the last method that runs: m changes it, and q quits")
	}
	d.panes = slices.Delete(d.panes, d.exercise.Focus, d.exercise.Focus+1)
	d.exercise.Focus = min(d.exercise.Focus, len(d.panes)-1)
	return nil
}

func openPanes(e Exercise, problem *functions.Problem, methods stepper.Methods) ([]*pane, error) {
	saved, err := session.PanesOf(e, problem, methods)
	if err != nil {
		return nil, err
	}
	panes := make([]*pane, len(saved))
	for i, s := range saved {
		method, err := methods.Parse(s.Method)
		if err != nil {
			return nil, err
		}
		panes[i] = newPane(method, problem, session.Options(e, methods, s.Edits))
		panes[i].watches, panes[i].pending = slices.Clone(s.Watches), &s
	}
	return panes, nil
}
