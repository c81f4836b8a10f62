package tui

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.org/optstep/stepper"
)

func (m *model) addBreakpoint(text string) error {
	return m.withRun(func(run *stepper.Run) error {
		if len(run.Breakpoints()) >= MaxMarks && text != "" {
			return fmt.Errorf("a pane has %d breakpoints at most: delete some", MaxMarks)
		}
		if text != "" {
			if _, err := run.Break(text); err != nil {
				return err
			}
		}
		m.listBreakpoints(run)
		return nil
	})
}

func (m *model) listBreakpoints(run *stepper.Run) {
	var items []string
	for i, b := range run.Breakpoints() {
		items = append(items, fmt.Sprintf("%d: %s", i+1, describeBreakpoint(b)))
	}
	if len(items) == 0 {
		m.inform("This pane has no breakpoints.")
		return
	}
	m.inform("Breakpoints (c and C run to them)  %s", strings.Join(items, ";  "))
}

func describeBreakpoint(b stepper.Breakpoint) string {
	if b.Line > 0 {
		return "line " + b.String()
	}
	return b.String()
}

func (m *model) deleteBreakpoint(text string) error {
	return m.withRun(func(run *stepper.Run) error {
		all := run.Breakpoints()
		if n, err := strconv.Atoi(text); err == nil && n >= 1 && n <= len(all) {
			text = describeBreakpoint(all[n-1])
		}
		doomed := func(b stepper.Breakpoint) bool { return text == "" || text == "all" || describeBreakpoint(b) == text }
		if text != "" && !slices.ContainsFunc(all, doomed) {
			return fmt.Errorf("there is no breakpoint %.40q: break alone lists them with their numbers", text)
		}
		run.Delete(doomed)
		m.listBreakpoints(run)
		return nil
	})
}

func (m *model) watch(text string) error {
	return m.withRun(func(run *stepper.Run) error {
		p := m.focused()
		if len(p.watches) >= MaxMarks {
			return fmt.Errorf("a pane has %d watches at most: unwatch some", MaxMarks)
		}
		_, err := run.Eval(text)
		if err == nil && !slices.Contains(p.watches, text) {
			p.watches = append(p.watches, text)
		}
		return err
	})
}

func (m *model) unwatch(text string) error {
	p := m.focused()
	if text != "" && !slices.Contains(p.watches, text) {
		return fmt.Errorf("%.40q is not being watched", text)
	}
	p.watches = slices.DeleteFunc(p.watches, func(watch string) bool { return text == "" || watch == text })
	return nil
}

func (m *model) print(text string) error {
	return m.withRun(func(run *stepper.Run) error {
		if text == "x" && m.problem.Dim() > 1 {
			var parts []string
			for i, v := range run.Record().X {
				parts = append(parts, m.problem.Variables[i]+" = "+stepper.FormatNumber(v, -1))
			}
			m.inform("%s", strings.Join(parts, ", "))
			return nil
		}
		value, err := run.Eval(text)
		if err == nil {
			m.inform("%s = %s", text, cmp.Or(value.String(), "no value yet"))
		}
		return err
	})
}

func (m *model) set(text string) error {
	end := strings.IndexAny(text, " =")
	if end < 0 {
		return errors.New("set needs a name and a value, as in: set x 3")
	}
	return m.edit(text[:end], strings.TrimLeft(text[end:], " ="))
}

func (m *model) edit(name, value string) error {
	return m.withRun(func(run *stepper.Run) error {
		if len(run.Edits()) >= MaxMarks {
			return fmt.Errorf("a pane has %d edits at most: undo some, or restart", MaxMarks)
		}
		return run.Set(name, value)
	})
}

func (m *model) undo(string) error {
	return m.withRun(func(run *stepper.Run) error {
		edits := run.Edits()
		if len(edits) == 0 {
			return errors.New("this pane has no edits to undo")
		}
		last := edits[len(edits)-1]
		m.inform("The edit of %s at iteration %d is undone.", last.Name, last.K)
		return m.replay(m.focused(), edits[:len(edits)-1], last.K)
	})
}

func (m *model) fork(string) error {
	return m.withRun(func(run *stepper.Run) error {
		fork := *m.focused()
		fork.run, fork.watches, m.maximised = run.Fork(), slices.Clone(fork.watches), false
		m.inform("The copy has the focus: change it with :set, then step both.")
		return m.add(&fork)
	})
}

func (m *model) toggleBreakpoint() error {
	return m.withRun(func(run *stepper.Run) error {
		line := run.Record().Line
		onLine := func(b stepper.Breakpoint) bool { return b.Line == line }
		switch {
		case line == 0:
			m.inform("Press s to step to a line first, or type :break with a condition.")
		case slices.ContainsFunc(run.Breakpoints(), onLine):
			run.Delete(onLine)
			m.inform("The breakpoint on line %d is removed.", line)
		default:
			return m.addBreakpoint(strconv.Itoa(line))
		}
		return nil
	})
}
