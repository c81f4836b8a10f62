package debugger

import (
	"errors"
	"fmt"
	"strings"

	"example.org/optstep/internal/exercise/session"
	"example.org/optstep/stepper"
)

func (d *Debugger) set(text string) Result {
	end := strings.IndexAny(text, " =")
	if end < 0 {
		return failure(errors.New("set needs a name and a value, as in: set x 3"))
	}
	return d.edit(text[:end], strings.TrimLeft(text[end:], " ="))
}

func (d *Debugger) switchMethod(method string) Result { return d.edit("method", method) }

func (d *Debugger) edit(name, value string) Result {
	return d.withRun(func(run *stepper.Run) Result {
		if len(run.Edits()) >= session.MaxMarks {
			return failure(fmt.Errorf("a pane has %d edits at most: undo some, or restart", session.MaxMarks))
		}
		if name == "method" {
			var err error
			if value, err = d.loadNamed(value); err != nil {
				return failure(err)
			}
			run.Offer(d.config.Methods)
		}
		return failure(run.Set(name, value))
	})
}

func (d *Debugger) undo() Result {
	return d.withRun(func(run *stepper.Run) Result {
		edits := run.Edits()
		if len(edits) == 0 {
			return failure(errors.New("this pane has no edits to undo"))
		}
		last := edits[len(edits)-1]
		undone := message("The edit of %s at iteration %d is undone.", last.Name, last.K)
		return undone.then(d.replay(d.Focused(), edits[:len(edits)-1], last.K))
	})
}
