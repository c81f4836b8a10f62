package lab

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.org/optstep/functions"
	"example.org/optstep/internal/session"
	"example.org/optstep/internal/textfile"
	"example.org/optstep/stepper"
)

// Decode reads the contents of a file, and checks its problems and methods.
func Decode(data []byte, methods stepper.Methods) (s session.Session, err error) {
	if len(data) > MaxSize {
		return s, errTooLarge
	}
	source, err := textfile.ToUTF8(data)
	if err != nil {
		return s, err
	}
	root, err := parseTree([]byte(source))
	if err != nil {
		return s, err
	}
	format, err := readFormat(root.byName["format"])
	if err != nil {
		return s, err
	}
	if all := root.byName["exercise"]; all != nil && len(all.items) > maxExercises {
		return s, all.items[maxExercises].errorf("a file holds %d exercises at most: split it", maxExercises)
	}
	err = readTable(root, map[string]reader{
		"format":   func(*node) error { return nil },
		"title":    text(&s.Title),
		"current":  text(&s.Current),
		"exercise": each(func(n *node) error { return addExercise(&s, n, format, methods) }),
	})
	if err != nil {
		return s, err
	}
	if len(s.Exercises) == 0 {
		return s, errors.New("there is no exercise in it: begin each with the line [[exercise]]")
	}
	if _, err := s.Find(s.Current); err != nil {
		return s, root.byName["current"].errorf("%w", err)
	}
	return s, nil
}

// readFormat comes before all else: a newer file's keys are not mistakes.
func readFormat(n *node) (format int, err error) {
	if n == nil {
		return Format, nil
	}
	if err := whole(&format, 1, math.MaxInt32)(n); err != nil {
		return 0, err
	}
	if format > Format {
		return 0, n.errorf("format %d is newer than this optstep, which reads format %d: install a newer one", format, Format)
	}
	return format, nil
}

func addExercise(s *session.Session, n *node, format int, methods stepper.Methods) error {
	var e session.Exercise
	focus := 1
	readers := map[string]reader{
		"name":    text(&e.Name),
		"note":    text(&e.Note),
		"origin":  text(&e.Origin),
		"methods": methodList(&e.Methods, methods),
		"focus":   whole(&focus, 1, session.MaxPanes),
		"locked":  choice(&e.Unlocked, "true", "false"),
		"by":      choice(&e.ByEvals, "iterations", "evaluations"),
		"pane":    each(func(n *node) error { return addPane(&e, n, methods) }),
	}
	for _, f := range session.Fields() {
		readers[f.Name] = field(&e, f)
	}
	if err := readTable(n, readers); err != nil {
		return err
	}
	if format == 1 {
		e.Problem = fromFormat1(e.Problem)
	}
	if _, err := e.Problem.Problem(); err != nil {
		if fault, ok := errors.AsType[*functions.FieldError](err); ok {
			n = cmp.Or(n.byName[fault.Field], n)
		}
		return n.errorf("%w", err)
	}
	e.Name, e.Focus = cmp.Or(e.Name, fmt.Sprint(len(s.Exercises)+1)), focus-1
	if slices.ContainsFunc(s.Exercises, func(other session.Exercise) bool { return other.Name == e.Name }) {
		return cmp.Or(n.byName["name"], n).errorf("two exercises are named %.40q: rename one", e.Name)
	}
	s.Exercises = append(s.Exercises, e)
	return nil
}

func methodList(to *[]string, methods stepper.Methods) reader {
	return func(n *node) error {
		if err := texts(to)(n); err != nil {
			return err
		}
		if n.kind == scalar { // "newton secant", as on the command line
			*to = strings.Fields(strings.ReplaceAll(n.text, ", ", " "))
		}
		for _, name := range *to {
			if _, err := methods.Parse(name); err != nil {
				return n.errorf("%w", err)
			}
		}
		return nil
	}
}

func addPane(e *session.Exercise, n *node, methods stepper.Methods) error {
	var p session.Pane
	addEdit := func(n *node) error {
		p.Edits = append(p.Edits, stepper.Edit{})
		edit := &p.Edits[len(p.Edits)-1]
		return readTable(n, map[string]reader{"k": whole(&edit.K, 0, stepper.IterationLimit), "name": text(&edit.Name), "value": numbers(&edit.Value)})
	}
	err := readTable(n, map[string]reader{
		"method": text(&p.Method), "k": whole(&p.K, 0, stepper.IterationLimit), "line": whole(&p.Line, 0, math.MaxInt32),
		"breakpoints": texts(&p.Breakpoints), "watches": texts(&p.Watches), "edit": each(addEdit),
	})
	if err != nil {
		return err
	}
	if _, err := methods.Parse(p.Method); err != nil {
		return cmp.Or(n.byName["method"], n).errorf("%w", err)
	}
	if max(len(p.Breakpoints), len(p.Watches), len(p.Edits)) > session.MaxMarks {
		return n.errorf("a pane has at most %d each of breakpoints, watches and edits", session.MaxMarks)
	}
	e.Panes = append(e.Panes, p)
	return nil
}
