package debugger

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.org/optstep/internal/exercise/session"
	"example.org/optstep/stepper"
)

func (d *Debugger) addBreakpoint(text string) Result {
	return d.inspect(func(run *stepper.Run) Result {
		if text == "" {
			return listBreakpoints(run)
		}
		if len(d.Focused().saved().Breakpoints) >= session.MaxMarks {
			return failure(fmt.Errorf("a pane has %d breakpoints at most: delete some", session.MaxMarks))
		}
		if _, err := run.Break(text); err != nil {
			return failure(err)
		}
		return withAmbiguity(listBreakpoints(run), run, text)
	})
}

func listBreakpoints(run *stepper.Run) Result {
	var items []string
	for i, b := range run.Breakpoints() {
		items = append(items, fmt.Sprintf("%d: %s", i+1, DescribeBreakpoint(b)))
	}
	if len(items) == 0 {
		return message("This pane has no breakpoints.")
	}
	return message("Breakpoints (c and C run to them)  %s", strings.Join(items, ";  "))
}

// DescribeBreakpoint names a breakpoint for a reader.
func DescribeBreakpoint(b stepper.Breakpoint) string {
	if b.Line > 0 {
		return "line " + b.String()
	}
	return b.String()
}

func (d *Debugger) deleteBreakpoint(text string) Result {
	return d.withRun(func(run *stepper.Run) Result {
		if text == "" || text == "all" {
			run.Delete(func(stepper.Breakpoint) bool { return true })
			if r := d.Focused().restoring; r != nil {
				r.pendingBreakpoints = nil
			}
			return listBreakpoints(run)
		}
		all := run.Breakpoints()
		if n, err := strconv.Atoi(text); err == nil && n >= 1 && n <= len(all) {
			text = DescribeBreakpoint(all[n-1])
		}
		named := func(b stepper.Breakpoint) bool { return DescribeBreakpoint(b) == text }
		if !slices.ContainsFunc(all, named) {
			return failure(fmt.Errorf("there is no breakpoint %.40q: break alone lists them with their numbers", text))
		}
		run.Delete(named)
		return listBreakpoints(run)
	})
}

// ToggleBreakpoint sets or removes a breakpoint on the line that has just run.
func (d *Debugger) ToggleBreakpoint() Result {
	return d.inspect(func(run *stepper.Run) Result {
		line := run.Record().Line
		onLine := func(b stepper.Breakpoint) bool { return b.Line == line }
		switch {
		case line == 0:
			return message("Press s to step to a line first, or type :break with a condition.")
		case slices.ContainsFunc(run.Breakpoints(), onLine):
			run.Delete(onLine)
			return message("The breakpoint on line %d is removed.", line)
		}
		return d.addBreakpoint(strconv.Itoa(line))
	})
}
