package tui

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.org/optstep/functions"
)

// A command is one row of the command table, which also feeds the help and the completion.
type command struct {
	name, alias string
	usage       string // its argument; in brackets if it is optional
	help        string
	run         func(m *model, argument string) error
	words       func(m *model) []string // what completes in its argument
}

func commands() []command {
	plain := func(act func(*model)) func(*model, string) error {
		return func(m *model, _ string) error { act(m); return nil }
	}
	methods := (*model).methodWords
	return []command{
		{"break", "b", "[LINE | TEST]", "stop there; alone, list them", (*model).addBreakpoint, (*model).nameWords},
		{"delete", "d", "[N]", "remove breakpoint N, or all", (*model).deleteBreakpoint, nil},
		{"watch", "display", "EXPR", "show it at every step", (*model).watch, (*model).nameWords},
		{"unwatch", "", "[EXPR]", "remove a watch, or all", (*model).unwatch, func(m *model) []string { return m.focused().watches }},
		{"print", "p", "EXPR", "show it once, in full", (*model).print, (*model).nameWords},
		{"set", "", "NAME VALUE", "change the state from here on", (*model).set, (*model).editableWords},
		{"then", "", "METHOD", "go on from here with it", func(m *model, name string) error { return m.edit("method", name) }, methods},
		{"undo", "", "", "take back the last edit", (*model).undo, nil},
		{"fork", "", "", "copy this pane beside it", (*model).fork, nil},
		{"goto", "", "K", "go to an iteration", (*model).goToText, nil},
		{"continue", "c", "", "as c", plain((*model).runForward), nil},
		{"rewind", "", "", "as C", plain((*model).runBack), nil},
		{"next", "n", "", "as space", plain((*model).step), nil},
		{"step", "s", "", "as s", plain((*model).stepLine), nil},
		{"restart", "r", "", "as r", plain((*model).restart), nil},
		{"speed", "", "N", "autoplay's iterations a second", (*model).setSpeedText, nil},
		{"split", "", "METHOD", "add a pane", (*model).split, methods},
		{"method", "", "METHOD", "change this pane's", (*model).changeMethod, methods},
		{"by", "", "iterations | evaluations", "how panes keep level", (*model).stepByText, func(*model) []string { return []string{"iterations", "evaluations"} }},
		{"plane", "", "VAR VAR", "the two variables to plot", (*model).plane, func(m *model) []string { return m.problem.Variables }},
		{"example", "", "NAME", "open an example", (*model).openExample, func(*model) []string { return exampleNames() }},
		{"save", "w", "[FILE]", "save the session", (*model).save, nil},
		{"open", "", "FILE", "open a lab file or session", (*model).openFile, nil},
		{"export", "", "FILE", "a table or figure, by its ending", (*model).export, nil},
		{"help", "h", "", "as ?", plain(func(m *model) { m.dialog = &help{} }), nil},
		{"quit", "q", "", "as q", plain((*model).quit), nil},
	}
}

func findCommand(name string) (command, error) {
	var names []string
	for _, c := range commands() {
		if strings.EqualFold(name, c.name) || name != "" && name == c.alias {
			return c, nil
		}
		names = append(names, c.name)
	}
	return command{}, &functions.NameError{Kind: "command", Name: name, Known: names}
}

func (m *model) execute(line string) error {
	name, argument, _ := strings.Cut(strings.TrimSpace(line), " ")
	c, err := findCommand(name)
	switch argument = strings.TrimSpace(argument); {
	case err != nil:
		return err
	case argument == "" && c.usage != "" && c.usage[0] != '[':
		return fmt.Errorf("%s needs more: write %[1]s %s", c.name, c.usage)
	case argument != "" && c.usage == "":
		return fmt.Errorf("%s takes nothing after it", c.name)
	}
	return c.run(m, argument)
}

func (m *model) methodWords() []string { return m.config.Methods.For(m.problem).Names() }

func (m *model) nameWords() []string {
	if run := m.focused().run; run != nil {
		return run.Names()
	}
	return nil
}

func (m *model) editableWords() []string {
	if run := m.focused().run; run != nil {
		return run.Editable()
	}
	return nil
}

func (m *model) goToText(text string) error {
	k, err := strconv.Atoi(text)
	if err != nil || k < 0 {
		return errors.New("goto takes the number of an iteration, as in: goto 12")
	}
	m.goTo(k)
	return nil
}

func (m *model) setSpeedText(text string) error {
	speed, err := functions.ParseNumber(text)
	if err != nil || speed < slowest || speed > fastest {
		return fmt.Errorf("speed takes a number of iterations a second, from %v to %v", slowest, fastest)
	}
	m.setSpeed(speed)
	return nil
}

func (m *model) stepByText(text string) error {
	if !strings.HasPrefix(text, "iter") && !strings.HasPrefix(text, "eval") {
		return errors.New("write: by iterations, or: by evaluations")
	}
	m.stepBy(text[0] == 'e')
	return nil
}

func (m *model) plane(text string) error {
	names := strings.Fields(strings.ReplaceAll(text, ",", " "))
	if len(names) != 2 || names[0] == names[1] {
		return errors.New("plane takes two different variables, as in: plane x1 x3")
	}
	var plane [2]int
	for i, name := range names {
		if plane[i] = slices.Index(m.problem.Variables, name); plane[i] < 0 {
			return &functions.NameError{Kind: "variable", Name: name, Known: m.problem.Variables}
		}
	}
	return m.showPlane(plane[0], plane[1])
}
