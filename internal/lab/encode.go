package lab

import (
	"bytes"

	"github.com/pelletier/go-toml/v2"

	"example.org/optstep/internal/session"
	"example.org/optstep/stepper"
)

type savedFile struct {
	Format    int             `toml:"format"`
	Title     string          `toml:"title,omitempty"`
	Current   string          `toml:"current,omitempty"`
	Exercises []savedExercise `toml:"exercise"`
}

type savedExercise struct {
	Name     string      `toml:"name"`
	Note     string      `toml:"note,omitempty"`
	Example  string      `toml:"example,omitempty"`
	Min      string      `toml:"min,omitempty"`
	Max      string      `toml:"max,omitempty"`
	Root     string      `toml:"root,omitempty"`
	X0       string      `toml:"x0,omitempty"`
	Interval string      `toml:"interval,omitempty"`
	Let      []string    `toml:"let,omitempty"`
	Tol      string      `toml:"tol,omitempty"`
	MaxIter  int         `toml:"max-iter,omitempty"`
	Methods  []string    `toml:"methods,omitempty"`
	Focus    int         `toml:"focus,omitempty"`
	Locked   *bool       `toml:"locked,omitempty"`
	By       string      `toml:"by,omitempty"`
	Panes    []savedPane `toml:"pane,omitempty"`
}

type savedPane struct {
	Method      string      `toml:"method"`
	K           int         `toml:"k"`
	Line        int         `toml:"line,omitempty"`
	Breakpoints []string    `toml:"breakpoints,omitempty"`
	Watches     []string    `toml:"watches,omitempty"`
	Edits       []savedEdit `toml:"edit,omitempty"`
}

type savedEdit struct {
	K     int    `toml:"k"`
	Name  string `toml:"name"`
	Value string `toml:"value"`
}

// Encode writes a session in the newest format.
func Encode(s session.Session) ([]byte, error) {
	file := savedFile{Format: Format, Title: s.Title, Current: s.Current}
	for _, e := range s.Exercises {
		file.Exercises = append(file.Exercises, saveExercise(e))
	}
	data, err := toml.Marshal(file)
	return bytes.ToValidUTF8(data, []byte("?")), err
}

func saveExercise(e session.Exercise) savedExercise {
	p := e.Problem
	saved := savedExercise{
		Name: e.Name, Note: e.Note, MaxIter: e.MaxIter, Methods: e.Methods,
		Example: p.Example, Min: p.Min, Max: p.Max, Root: p.Root, X0: p.X0, Interval: p.Interval, Let: p.Let,
	}
	if e.Tol != 0 {
		saved.Tol = stepper.FormatNumber(e.Tol, -1)
	}
	if e.Focus > 0 {
		saved.Focus = e.Focus + 1
	}
	if e.Unlocked {
		saved.Locked = new(false)
	}
	if e.ByEvals {
		saved.By = "evaluations"
	}
	for _, pane := range e.Panes {
		p := savedPane{Method: pane.Method, K: pane.K, Line: pane.Line, Breakpoints: pane.Breakpoints, Watches: pane.Watches}
		for _, edit := range pane.Edits {
			p.Edits = append(p.Edits, savedEdit(edit))
		}
		saved.Panes = append(saved.Panes, p)
	}
	return saved
}
