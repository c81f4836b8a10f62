package debugger

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"

	"example.org/optstep/functions"
	"example.org/optstep/internal/exercise/session"
	"example.org/optstep/internal/numeric/eval"
	"example.org/optstep/stepper"
)

// Exporting reports that an export's task has not finished.
func (d *Debugger) Exporting() bool { return d.exporting }

func (d *Debugger) export(name string) Result { return d.exportAs(name, false) }

// exportAs gives the work to a task, because a long run makes a long table.
func (d *Debugger) exportAs(name string, replace bool) Result {
	if d.exporting {
		return failure(errors.New("an export is still being written: wait for it"))
	}
	d.exporting = true
	config, problem, e := d.config, d.problem, d.exercise
	e.Panes = nil
	for _, p := range d.running() {
		e.Panes = append(e.Panes, p.saved())
	}
	r := message("Writing %s …", name)
	r.Task = func(ctx context.Context) func() Result {
		var err error
		fault := eval.Catch(func() {
			var runs []*stepper.Run
			if runs, err = config.rerun(ctx, problem, e); err == nil {
				err = config.Files.Export(name, runs, replace)
			}
		})
		if fault != nil {
			err = fmt.Errorf("internal error: %w", fault)
		}
		return func() Result { return d.finishExport(name, err) }
	}
	return r
}

// rerun creates new runs at the panes' positions. Forks would share the debugger's evaluator with another goroutine.
func (c Config) rerun(ctx context.Context, problem *functions.Problem, e session.Exercise) (runs []*stepper.Run, err error) {
	ctx, cancel := WithTimeLimit(ctx, c.RunTime)
	defer cancel()
	evaluator := new(eval.Evaluator)
	stopped := evaluator.Do(ctx, c.Pace, func() {
		runs, err = session.RunsOn(eval.Attach(problem, evaluator), e, c.Methods)
		for i, run := range runs {
			_ = newRestoring(e.Panes[i]).finish(run) // it reports only breakpoints, which a file does not have
		}
	})
	return runs, cmp.Or(stopped, err)
}

func (d *Debugger) finishExport(name string, err error) Result {
	d.exporting = false
	switch {
	case errors.Is(err, fs.ErrExist):
		return askToReplace(name, func() Result { return d.exportAs(name, true) })
	case err != nil:
		return failure(fmt.Errorf("not exported: %w", err))
	}
	return message("Exported to %s.", name)
}
