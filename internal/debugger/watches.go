package debugger

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"example.org/optstep/internal/exercise/session"
	"example.org/optstep/stepper"
)

// valueTimeout is how long a command waits for x*, or another slow value, before it goes on without it.
const valueTimeout = time.Second

// inspect is withRun for work that reads values.
func (d *Debugger) inspect(work func(*stepper.Run) Result) (r Result) {
	d.Within(valueTimeout, func() { r = d.withRun(work) })
	return r
}

// withAmbiguity adds how a name in the expression was read, if it has two meanings.
func withAmbiguity(r Result, run *stepper.Run, expression string) Result {
	r.Message = strings.TrimSpace(r.Message + "  " + run.Ambiguity(expression))
	return r
}

func (d *Debugger) watch(text string) Result {
	return d.inspect(func(run *stepper.Run) Result {
		p := d.Focused()
		if len(p.watches) >= session.MaxMarks {
			return failure(fmt.Errorf("a pane has %d watches at most: unwatch some", session.MaxMarks))
		}
		if _, err := run.Eval(text); err != nil {
			return failure(err)
		}
		if !slices.Contains(p.watches, text) {
			p.watches = append(p.watches, text)
		}
		return withAmbiguity(Result{}, run, text)
	})
}

func (d *Debugger) unwatch(text string) Result {
	p := d.Focused()
	if text != "" && !slices.Contains(p.watches, text) {
		return failure(fmt.Errorf("%.40q is not being watched", text))
	}
	p.watches = slices.DeleteFunc(p.watches, func(watch string) bool { return text == "" || watch == text })
	return Result{}
}

func (d *Debugger) print(text string) Result {
	return d.inspect(func(run *stepper.Run) Result {
		if text == "x" && d.problem.Dim() > 1 {
			var parts []string
			for i, v := range run.Record().X {
				parts = append(parts, d.problem.Variables[i]+" = "+stepper.FormatNumber(v, -1))
			}
			return Result{Message: strings.Join(parts, ", ")}
		}
		value, err := run.Eval(text)
		if err != nil {
			return failure(err)
		}
		return withAmbiguity(message("%s = %s", text, cmp.Or(value.String(), "no value yet")), run, text)
	})
}
