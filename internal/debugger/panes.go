package debugger

import (
	"errors"
	"slices"

	"example.org/optstep/internal/exercise/session"
	"example.org/optstep/stepper"
)

// MoveFocus moves the focus by that many panes, wrapping around.
func (d *Debugger) MoveFocus(by int) {
	d.exercise.Focus = (d.exercise.Focus + by + len(d.panes)) % len(d.panes)
}

// ToggleLock chooses between moving all the panes and the focused one.
func (d *Debugger) ToggleLock() Result {
	d.exercise.Unlocked = !d.exercise.Unlocked
	if d.exercise.Unlocked {
		return message("The panes are unlocked: the keys move only the focused one.")
	}
	return message("The panes are locked: the keys move them together.")
}

// ToggleByEvals switches between synchronising the panes by iterations and by evaluations.
func (d *Debugger) ToggleByEvals() Result { return d.syncBy(!d.exercise.ByEvals) }

func (d *Debugger) syncBy(evaluations bool) Result {
	d.exercise.ByEvals = evaluations
	if evaluations {
		return message("The panes now step by evaluations, and the error is plotted against them.")
	}
	return message("The panes now step by iterations.")
}

// Split adds a pane for a method, given as NAME[:PARAM=VALUE,...].
func (d *Debugger) Split(method string) Result {
	p, err := d.paneFor(method)
	if err != nil {
		return failure(err)
	}
	k := d.furthest()
	if err := d.add(p); err != nil {
		return failure(err)
	}
	return d.catchUp(p, k)
}

// ChangeMethod gives the focused pane another method.
func (d *Debugger) ChangeMethod(method string) Result {
	p, err := d.paneFor(method)
	switch {
	case err != nil:
		return failure(err)
	case p.run == nil && d.focusedIsLast():
		return failure(p.refusal)
	}
	d.panes[d.exercise.Focus] = p
	return d.catchUp(p, d.furthest())
}

func (d *Debugger) paneFor(text string) (*Pane, error) {
	text, err := d.loadNamed(text)
	if err != nil {
		return nil, err
	}
	method, err := d.config.Methods.Parse(text)
	if err != nil {
		return nil, err
	}
	p, err := d.newPane(d.workspace, session.Pane{Method: method.String(), Watches: d.exercise.Watches})
	if err == nil && p.run != nil {
		p.restoring = nil // there is nothing to restore
	}
	return p, err
}

// catchUp advances a new pane to iteration k, if the panes are locked by iterations.
func (d *Debugger) catchUp(p *Pane, k int) Result {
	r := Result{Added: p}
	if p.run == nil || d.exercise.Unlocked || d.exercise.ByEvals {
		return r
	}
	return r.then(d.seekPanes([]*Pane{p}, k))
}

func (d *Debugger) fork() Result {
	return d.withRun(func(run *stepper.Run) Result {
		original := d.Focused()
		fork := &Pane{method: original.method, from: original.from, run: run.Fork(), watches: slices.Clone(original.watches)}
		if err := d.add(fork); err != nil {
			return failure(err)
		}
		return Result{Message: "The copy has the focus: change it with :set, then step both.", Added: fork, Original: original}
	})
}

func (d *Debugger) add(p *Pane) error {
	if len(d.panes) == session.MaxPanes {
		return errTooManyPanes
	}
	d.exercise.Focus++
	d.panes = slices.Insert(d.panes, d.exercise.Focus, p)
	return nil
}

// Close closes the focused pane.
func (d *Debugger) Close() Result {
	if d.focusedIsLast() {
		return failure(errors.New("this is the last method that runs: m changes it, and q quits"))
	}
	d.panes = slices.Delete(d.panes, d.exercise.Focus, d.exercise.Focus+1)
	d.exercise.Focus = min(d.exercise.Focus, len(d.panes)-1)
	return Result{}
}

func (d *Debugger) focusedIsLast() bool { return len(d.running()) == 1 && d.Focused().run != nil }
