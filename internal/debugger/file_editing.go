package debugger

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"slices"

	"example.org/optstep/internal/exercise/session"
	"example.org/optstep/internal/usermethod"
	"example.org/optstep/internal/usermethod/python"
)

// FileToEdit gives the method file of that name, or for "" that of the focused pane. A new one is a skeleton.
func (d *Debugger) FileToEdit(name string) (session.File, error) {
	if focused := d.Focused().method.Name; python.IsFile(cmp.Or(name, focused)) {
		return session.File{}, fmt.Errorf("edit %s in your own editor: its pane starts again each time you save", cmp.Or(name, focused))
	}
	if name == "" {
		name = "mine.step"
		if p := d.Focused(); p.run != nil && usermethod.IsMethodFile(p.run.Method().Name) {
			name = p.run.Method().Name
		} else if usermethod.IsMethodFile(p.method.Name) {
			name = p.method.Name
		}
	}
	if !usermethod.IsMethodFile(name) {
		return session.File{}, fmt.Errorf("the name of a method file ends in .step, and %.40q does not", name)
	}
	if f, found := usermethod.FindFile(d.session.Files, name); found {
		return f, nil
	}
	f, err := d.reader().MethodFile(name)
	if d.config.Texts == nil || errors.Is(err, fs.ErrNotExist) {
		return session.File{Name: name, Text: usermethod.SkeletonFor(d.Problem().Goal)}, nil
	}
	return f, err
}

// KeepDraft remembers edits that are not saved, so that the session has them.
func (d *Debugger) KeepDraft(f session.File, text string) {
	f.Draft = text
	if text == f.Text {
		f.Draft = ""
	}
	if old, found := usermethod.FindFile(d.session.Files, f.Name); found {
		f.Text, f.Path = old.Text, old.Path
	} else if f.Draft == "" {
		return
	}
	d.session.Files = usermethod.WithFile(d.session.Files, f)
	if !slices.Contains(d.config.Methods.Names(), f.Name) {
		d.setFiles(d.session.Files)
	}
}

// Unsaved names a file with edits that are not saved, or is empty.
func (d *Debugger) Unsaved() string {
	for _, f := range d.session.Files {
		if f.Draft != "" {
			return f.Name
		}
	}
	return ""
}

// SaveFile writes a method file, and restarts its panes where they were. Text with
// a mistake is written too, but the panes keep the last that worked.
func (d *Debugger) SaveFile(f session.File, text string) Result {
	if d.config.Texts != nil && f.Name != usermethod.Update {
		path := cmp.Or(f.Path, f.Name)
		if err := d.config.Texts.Write(path, []byte(text)); err != nil {
			return failure(fmt.Errorf("not saved: %w", err))
		}
		d.seen[path], d.written = text, text
	}
	r := d.applyFileText(f, text)
	if r.Err == nil && !slices.ContainsFunc(d.panes, func(p *Pane) bool { return p.uses(f.Name) }) {
		r = d.Split(f.Name)
	}
	return message("%s is saved.", f.Name).then(r)
}

// ChangedElsewhere reports that another program has changed the file, so that saving would overwrite its changes.
func (d *Debugger) ChangedElsewhere(f session.File) bool {
	now, err := d.reader().MethodFile(cmp.Or(f.Path, f.Name))
	return err == nil && now.Text != f.Text && now.Text != f.Draft && now.Text != d.written
}
