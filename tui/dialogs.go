package tui

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.org/optstep/functions"
	"example.org/optstep/internal/debugger"
	"example.org/optstep/internal/printable"
	"example.org/optstep/internal/session"
	"example.org/optstep/stepper"
	"example.org/optstep/tui/internal/dialog"
	"example.org/optstep/tui/internal/screen"
)

func (a *app) openPrompt() { a.dialog = a.prompt.Open() }

func (a *app) openHelp() {
	var keys []screen.Hint
	for _, b := range a.bindings {
		keys = append(keys, screen.Hint{Key: b.Help().Key, What: b.Help().Desc})
	}
	a.dialog = &dialog.Help{Keys: keys, Commands: a.commands, Note: a.debugger.Exercise().Note}
}

func (a *app) openEditor() {
	if a.editorOf != a.debugger.Problem() {
		a.editor, a.editorOf = dialog.NewEditor(a.debugger.Exercise(), a.applyEdit), a.debugger.Problem()
	}
	a.dialog = a.editor.Open(a.methods())
}

// applyEdit opens the problem as typed, or names the field at fault.
func (a *app) applyEdit(typed Exercise) error {
	e := a.debugger.Exercise()
	e.Problem, e.Methods, e.Tol, e.MaxIter = typed.Problem, typed.Methods, typed.Tol, typed.MaxIter
	var err error
	if e.Problem, err = a.debugger.WithData(e.Problem); err == nil {
		_, err = a.debugger.ProblemOf(e)
	}
	if _, named := errors.AsType[*functions.FieldError](err); named {
		return err
	}
	switch {
	case err != nil && !session.HasProblem(e):
		return errors.New("type a formula, such as x^2 - 2")
	case err != nil:
		return &functions.FieldError{Field: "x0", Err: err}
	}
	if err := a.attempt(func() debugger.Result { return a.debugger.Replace(e) }); err != nil {
		return &functions.FieldError{Field: "methods", Err: err}
	}
	return nil
}

// attempt runs a command for a dialog. An error that left the panes as they were is the dialog's to show.
func (a *app) attempt(command func() debugger.Result) error {
	before := slices.Clone(a.debugger.Panes())
	r := command()
	if r.Err != nil && slices.Equal(before, a.debugger.Panes()) {
		return r.Err
	}
	a.show(r)
	return nil
}

func (a *app) editFile(name string) error {
	f, err := a.debugger.FileToEdit(name)
	if err != nil {
		return err
	}
	line, asked := 0, false
	if run := a.debugger.Focused().Run(); run != nil && run.Method().Name == f.Name {
		line = cmp.Or(run.Verdict().Line, run.Record().Line)
	}
	a.warned = false
	a.dialog = dialog.NewCodeEditor(f.Name, cmp.Or(f.Draft, f.Text), line, dialog.CodeActions{
		Changed: func(text string) { a.debugger.KeepDraft(f, text) },
		Save: func(text string) error {
			if !asked && a.debugger.ChangedElsewhere(f) {
				asked = true
				return errors.New(f.Name + " has been changed elsewhere: ctrl+s again replaces it, and esc leaves it")
			}
			r := a.debugger.SaveFile(f, text)
			if r.Err == nil || a.debugger.Unsaved() != f.Name {
				a.show(r)
				return nil
			}
			return r.Err
		},
	})
	return nil
}

func (a *app) pickMethod(title string, take func(method string) debugger.Result) {
	var suited, others []dialog.Choice
	methods := slices.Clone(a.debugger.Methods())
	for _, name := range a.debugger.OtherMethodFiles() {
		methods = append(methods, stepper.Method{Name: name, Summary: "your own method"})
	}
	for _, method := range methods {
		c := dialog.Choice{Name: method.Name, About: method.Summary, Detail: describeParams(method)}
		c.Take = func(settings string) error {
			return a.attempt(func() debugger.Result { return take(strings.TrimSuffix(method.Name+":"+settings, ":")) })
		}
		if err := method.Suits(a.debugger.Problem()); err != nil {
			c.Unsuited, c.About, c.Detail = true, "(not for this problem)", err.Error()
			others = append(others, c)
		} else {
			suited = append(suited, c)
		}
	}
	a.dialog = dialog.NewPicker(title, append(suited, others...))
}

func (a *app) pickProblem() {
	sheet := a.debugger.Sheet()
	var choices []dialog.Choice
	add := func(name, about, detail string, open func() debugger.Result) {
		choices = append(choices, dialog.Choice{Name: name, About: about, Detail: detail, Take: func(string) error { return a.attempt(open) }})
	}
	for i, e := range sheet.Exercises {
		if e.Name != "" {
			problem := describeSpec(e.Problem)
			add(e.Name, cmp.Or(e.Note, describePanes(e.Panes)+problem), problem+"\n"+e.Note, func() debugger.Result { return a.debugger.OpenExercise(i) })
		}
	}
	for _, e := range functions.Examples() {
		if !slices.ContainsFunc(sheet.Exercises, func(open Exercise) bool { return debugger.IsExample(open, e.Name) }) {
			add(e.Name, "example: "+e.Lesson, describeSpec(e.Spec), func() debugger.Result { return a.debugger.OpenExample(e.Name) })
		}
	}
	a.dialog = dialog.NewPicker(cmp.Or(sheet.Title, "Open an example"), choices)
}

func describePanes(panes []Pane) (text string) {
	for _, p := range panes {
		text += p.Method
		if len(p.Edits) > 0 {
			text += " (edited)"
		}
		text += fmt.Sprintf(" k=%d; ", p.K)
	}
	return text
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
