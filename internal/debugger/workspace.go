package debugger

import (
	"fmt"
	"math"
	"slices"

	"example.org/optstep/functions"
	"example.org/optstep/internal/exercise/session"
	"example.org/optstep/internal/numeric/eval"
)

// workspace is the open exercise: its problem and its panes, and how they move together.
type workspace struct {
	exercise session.Exercise // its Panes and Methods are stale while it is open
	problem  *functions.Problem
	panes    []*Pane
}

var errTooManyPanes = fmt.Errorf("the screen holds %d methods at most: close one with x, or use optstep run", session.MaxPanes)

// prepare makes a workspace without opening it. A method that does not suit
// the problem is no error, so long as another does: its pane says why.
func (d *Debugger) prepare(e session.Exercise) (*workspace, error) {
	problem, err := d.ProblemOf(e)
	if err == nil {
		err = d.loadMethodFiles(session.MethodsOf(e)...)
	}
	if err != nil {
		return nil, err
	}
	saved, err := session.PanesOf(e, problem, d.config.Methods)
	if err != nil {
		return nil, err
	}
	if len(saved) > session.MaxPanes {
		return nil, errTooManyPanes
	}
	w := &workspace{exercise: e, problem: eval.Attach(problem, &d.evaluator)}
	for _, s := range saved {
		p, err := d.newPane(w, s)
		if err != nil {
			return nil, err
		}
		d.holdUntilAllowed(w, p)
		w.panes = append(w.panes, p)
	}
	if len(w.running()) == 0 {
		return nil, w.panes[0].refusal
	}
	w.exercise.Focus = min(max(e.Focus, 0), len(w.panes)-1)
	return w, nil
}

// ProblemOf reads the problem of an exercise, and checks that it is allowed here.
func (d *Debugger) ProblemOf(e session.Exercise) (p *functions.Problem, err error) {
	switch {
	case !session.HasProblem(e) && d.config.Problem != nil:
		p, err = d.config.Problem.StartedAt(e.Problem.X0, e.Problem.Interval)
	case d.config.Classroom:
		p, err = e.Problem.ClassroomProblem()
	default:
		p, err = e.Problem.Problem()
	}
	if err == nil && d.config.Admit != nil {
		err = d.config.Admit(p)
	}
	return p, err
}

// Exercise is the open exercise, with its panes where they are now.
func (w *workspace) Exercise() session.Exercise {
	e := w.exercise
	e.Panes, e.Methods = nil, nil
	for _, p := range w.panes {
		e.Panes = append(e.Panes, p.saved())
	}
	return e
}

// Problem is the open problem. Each opening makes a new one.
func (w *workspace) Problem() *functions.Problem { return w.problem }

// Panes lists the panes, which must not be changed.
func (w *workspace) Panes() []*Pane { return w.panes }

// Focused is the pane that commands act on.
func (w *workspace) Focused() *Pane { return w.panes[w.exercise.Focus] }

func (w *workspace) running() []*Pane {
	return slices.DeleteFunc(slices.Clone(w.panes), func(p *Pane) bool { return p.run == nil })
}

// Moving lists the panes that a step moves.
func (w *workspace) Moving() []*Pane {
	return slices.DeleteFunc(w.running(), func(p *Pane) bool { return w.exercise.Unlocked && p != w.Focused() })
}

// Ended reports that no step forward is left.
func (w *workspace) Ended() bool {
	return !slices.ContainsFunc(w.Moving(), func(p *Pane) bool { return !p.run.Done() })
}

// Leader is the moving pane that has made the most iterations, or nil if none moves.
func (w *workspace) Leader() *Pane {
	moving := w.Moving()
	if len(moving) == 0 {
		return nil
	}
	return slices.MaxFunc(moving, func(a, b *Pane) int { return a.run.K() - b.run.K() })
}

func (w *workspace) furthest() int {
	if p := w.Leader(); p != nil {
		return p.run.K()
	}
	return 0
}

// panesToStep lists the panes that the next step moves. By evaluations, those are the ones with the fewest evaluations
// after it.
func (w *workspace) panesToStep() []*Pane {
	due := slices.DeleteFunc(w.Moving(), func(p *Pane) bool { return p.run.Done() })
	if !w.exercise.ByEvals {
		return due
	}
	return highest(due, func(p *Pane) int { return -p.run.EvalsAt(p.run.K() + 1).Total() })
}

// panesToStepBack lists the panes that a step back moves. A pane that ended early waits until the others have come back
// to its iteration.
func (w *workspace) panesToStepBack() []*Pane {
	inside := slices.DeleteFunc(w.Moving(), func(p *Pane) bool { return p.run.Line() == 0 })
	if len(inside) > 0 {
		return inside
	}
	due := slices.DeleteFunc(w.Moving(), func(p *Pane) bool { return p.run.K() == 0 })
	if w.exercise.ByEvals {
		return highest(due, func(p *Pane) int { return p.run.EvalsAt(p.run.K()).Total() })
	}
	furthest := w.furthest()
	return slices.DeleteFunc(due, func(p *Pane) bool { return p.run.Done() && p.run.K() < furthest })
}

// highest keeps the panes with the highest score.
func highest(panes []*Pane, score func(*Pane) int) []*Pane {
	best := math.MinInt
	for _, p := range panes {
		best = max(best, score(p))
	}
	return slices.DeleteFunc(panes, func(p *Pane) bool { return score(p) < best })
}
