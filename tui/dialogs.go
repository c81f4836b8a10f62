package tui

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"example.org/optstep/functions"
	"example.org/optstep/internal/debugger"
	"example.org/optstep/internal/exercise/session"
	"example.org/optstep/internal/report"
	"example.org/optstep/internal/screen"
	"example.org/optstep/stepper"
	"example.org/optstep/tui/internal/dialog"
)

func (a *app) openPrompt() { a.dialog = a.prompt.Open() }

func (a *app) openHelp() {
	var tasks []dialog.Task
	for _, t := range keyTable() {
		task := dialog.Task{Name: t.name}
		for _, b := range t.bindings {
			if b.Help().Desc != "" {
				task.Keys = append(task.Keys, screen.Hint{Key: b.Help().Key, What: b.Help().Desc})
			}
		}
		for name := range strings.FieldsSeq(t.commands) {
			if c, err := a.commands.Find(name); err == nil {
				task.Commands = append(task.Commands, c)
			}
		}
		tasks = append(tasks, task)
	}
	a.dialog = dialog.NewHelp(tasks)
}

// lesson is what an example teaches. It is empty if the exercise hides anything, since it might give that away.
func (a *app) lesson() string {
	if len(a.debugger.Exercise().Hide) > 0 {
		return ""
	}
	return a.debugger.Problem().Lesson
}

func (a *app) readNote() {
	e := a.debugger.Exercise()
	note := e.Note
	if lesson := a.lesson(); note == "" && lesson != "" {
		note = "This example: " + lesson + "."
	}
	a.dialog = dialog.NewReader(cmp.Or(e.Name, "Note"), cmp.Or(note, "This exercise has no note."))
}

func (a *app) explain(name string) (err error) {
	if hide := a.debugger.Exercise().Hide; slices.Contains(hide, stepper.HideCode) || slices.Contains(hide, stepper.HideTheory) {
		return errors.New("this exercise hides the method's description")
	}
	method := a.debugger.Focused().Method()
	if run := a.debugger.Focused().Run(); name != "" {
		method, err = a.debugger.Methods().Parse(name)
	} else if run != nil {
		method = run.Method()
	}
	if err == nil {
		a.dialog = dialog.NewReader(method.Name, report.Explain(method))
	}
	return err
}

func (a *app) openEditor() {
	if a.editorOf != a.debugger.Problem() {
		a.editor, a.editorOf = dialog.NewEditor(a.debugger.Exercise(), a.applyEdit), a.debugger.Problem()
	}
	a.dialog = a.editor.Open(a.methods())
}

// applyEdit opens the problem as typed, or names the field at fault.
func (a *app) applyEdit(typed Exercise) error {
	e := session.ApplyEdit(a.debugger.Exercise(), typed)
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
		line = cmp.Or(run.Record().Line, a.debugger.Focused().DiffersOn(), run.Verdict().Line)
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
