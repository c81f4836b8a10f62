package tui

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"example.org/optstep/functions"
	"example.org/optstep/internal/printable"
	"example.org/optstep/stepper"
)

func (m *model) pickMethod(title string, take func(*model, string) error) {
	var suited, others []choice
	for _, method := range m.config.Methods {
		c := choice{name: method.Name, about: method.Summary, detail: describeParams(method)}
		c.take = func(m *model, settings string) error { return take(m, method.Name+":"+settings) }
		if err := method.Suits(m.problem); err != nil {
			c.unsuited, c.about, c.detail = true, "(not for this problem)", err.Error()
			others = append(others, c)
		} else {
			suited = append(suited, c)
		}
	}
	m.dialog = &picker{field: newField(""), title: title, choices: append(suited, others...)}
}

func describeParams(method stepper.Method) string {
	if len(method.Params) == 0 {
		return method.Fails
	}
	var settings []string
	for _, p := range method.Params {
		settings = append(settings, p.Name+"="+p.Default)
	}
	return fmt.Sprintf("%s To set parameters, add them: %s:%s", method.Fails, method.Name, strings.Join(settings, ","))
}

func (m *model) pickProblem() {
	var choices []choice
	for i, e := range m.session.Exercises {
		if e.Name != "" {
			choices = append(choices, choice{
				name: e.Name, about: cmp.Or(e.Note, describePanes(e.Panes)+describeSpec(e.Problem)), detail: describeSpec(e.Problem) + "\n" + e.Note,
				take: func(m *model, _ string) error { return m.openExercise(i) },
			})
		}
	}
	for _, e := range functions.Examples() {
		if slices.ContainsFunc(m.session.Exercises, func(open Exercise) bool { return isExample(open, e.Name) }) {
			continue
		}
		choices = append(choices, choice{
			name: e.Name, about: "example: " + e.Lesson, detail: describeSpec(e.Spec),
			take: func(m *model, _ string) error { return m.openExample(e.Name) },
		})
	}
	m.dialog = &picker{field: newField(""), title: cmp.Or(m.session.Title, "Open an example"), choices: choices}
}

func describePanes(panes []Pane) (text string) {
	for _, p := range panes {
		text += fmt.Sprintf("%s%s k=%d; ", p.Method, pick(len(p.Edits) > 0, " (edited)", ""), p.K)
	}
	return text
}

func describeSpec(spec functions.Spec) string {
	spec, _ = spec.Expand() // opening it reports any fault
	goal, formula := spec.Formula()
	text := fmt.Sprint(goal, " ", printable.RaisePowers(formula))
	if spec.Interval != "" {
		text += "   on [" + spec.Interval + "]"
	}
	if spec.X0 != "" {
		text += "   from " + spec.X0
	}
	return text
}

func exampleNames() (names []string) {
	for _, e := range functions.Examples() {
		names = append(names, e.Name)
	}
	return names
}

// openExercise leaves the present exercise as it stands, to come back to.
func (m *model) openExercise(i int) error {
	if i == m.current {
		return nil
	}
	d, err := openDesk(m.session.Exercises[i], m.config)
	if err != nil {
		return err
	}
	m.session = m.snapshot()
	m.use(i, d)
	return nil
}

// openExample keeps the methods that the user chose, if they run on it.
func (m *model) openExample(name string) error {
	e := Exercise{Problem: functions.Spec{Example: name}}
	if usual, _ := m.config.Methods.Default(m.problem); len(m.panes) > 1 || m.focused().method.String() != usual.Name {
		for _, p := range m.panes {
			e.Methods = append(e.Methods, p.method.String())
		}
	}
	d, err := openDesk(e, m.config)
	if err != nil {
		e.Methods = nil
		if d, err = openDesk(e, m.config); err != nil {
			return err
		}
	}
	m.session = m.snapshot()
	// An example takes the place of its earlier self, and of nothing else.
	slot := slices.IndexFunc(m.session.Exercises, func(old Exercise) bool { return isExample(old, name) })
	if slot < 0 {
		slot, m.session.Exercises = len(m.session.Exercises), append(m.session.Exercises, e)
	}
	m.session.Exercises[slot] = e
	m.use(slot, d)
	return nil
}

func isExample(e Exercise, name string) bool {
	return e.Name == name && e.Note == "" && reflect.DeepEqual(e.Problem, functions.Spec{Example: name})
}
