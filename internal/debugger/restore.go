package debugger

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"example.org/optstep/internal/exercise/session"
	"example.org/optstep/stepper"
)

// restoring tracks a pane's return to its saved position. A session stores no iterates, so the run is replayed.
type restoring struct {
	saved              session.Pane
	reached            int      // the iteration that it has got to
	pendingBreakpoints []string // breakpoints that no method so far has understood
	breakpointErr      error    // why the last of those was refused
}

func newRestoring(saved session.Pane) *restoring {
	return &restoring{saved: saved, pendingBreakpoints: slices.Clone(saved.Breakpoints)}
}

// addPending adds to s what is not restored yet, so that an interrupted restore loses nothing.
func (r *restoring) addPending(s *session.Pane) {
	s.Breakpoints = append(s.Breakpoints, r.pendingBreakpoints...)
	if s.K == r.reached && s.Line == 0 && slices.Equal(s.Edits, r.saved.Edits) {
		s.K, s.Line = r.saved.K, r.saved.Line
	}
}

// step replays one iteration, and reports whether there was one left.
func (r *restoring) step(run *stepper.Run) bool {
	// A breakpoint may belong to a method that an edit replaces, or brings in later.
	target, newMethod := r.saved.K, run.K() == 0
	for _, edit := range r.saved.Edits {
		if edit.Name == "method" && len(r.pendingBreakpoints) > 0 {
			target, newMethod = max(target, edit.K), newMethod || edit.K == run.K()
		}
	}
	if newMethod {
		r.setBreakpoints(run)
	}
	if run.K() >= target || !run.Step() {
		return false
	}
	r.reached = run.K()
	return true
}

func (r *restoring) setBreakpoints(run *stepper.Run) {
	var left []string
	for _, text := range r.pendingBreakpoints {
		if _, err := run.Break(text); err != nil {
			left, r.breakpointErr = append(left, text), fmt.Errorf("the breakpoint %.40q was left out: %w", text, err)
		}
	}
	r.pendingBreakpoints = left
}

// finish goes to the saved line, and returns what could not be restored.
func (r *restoring) finish(run *stepper.Run) error {
	run.Seek(r.saved.K)
	r.reached = run.K()
	for run.K() == r.saved.K && run.Line() < r.saved.Line && run.StepLine() {
		if run.K() > r.saved.K { // the iteration has fewer lines than it had
			run.Seek(r.saved.K)
			break
		}
	}
	if len(r.pendingBreakpoints) > 0 {
		return r.breakpointErr
	}
	return nil
}

// restore starts the job that replays panes to their saved positions.
func (d *Debugger) restore(panes ...*Pane) Result {
	if len(postponed(panes)) > 0 { // no slice is run yet, so that a frame is drawn first
		d.job = &Job{Label: "Waiting for Python", began: time.Now(), advance: func() (Result, bool) {
			d.startPostponed(panes...)
			return d.restore(panes...), true
		}}
		return Result{}
	}
	panes = slices.DeleteFunc(slices.Clone(panes), func(p *Pane) bool { return p.run == nil })
	var breakpointErr error
	return d.start(&Job{Label: "Returning to the saved place", advance: func() (Result, bool) {
		for len(panes) > 0 {
			p := panes[0]
			if p.restoring.step(p.run) {
				return Result{}, false
			}
			breakpointErr = cmp.Or(p.restoring.finish(p.run), breakpointErr)
			p.restoring, panes = nil, panes[1:]
		}
		if run := d.Focused().run; run != nil && run.Line() > 0 {
			return Result{Err: breakpointErr, Unit: Line}, true
		}
		return Result{Err: breakpointErr, Unit: Iteration}, true
	}})
}
