package debugger

import (
	"cmp"
	"slices"
	"strings"

	"example.org/optstep/functions"
	"example.org/optstep/internal/exercise/lab"
	"example.org/optstep/internal/exercise/session"
	"example.org/optstep/internal/usermethod"
	"example.org/optstep/internal/usermethod/python"
)

// Texts gives access to the user's method files, recorded runs and data.
type Texts interface {
	// Read returns at most limit+1 bytes, so that the caller can detect a file that is too long.
	Read(name string, limit int64) ([]byte, error)
	Write(name string, data []byte) error
	// List names the available files.
	List() []string
}

func (d *Debugger) reader() lab.Reader {
	if d.config.Texts == nil {
		return nil
	}
	return func(name string, limit int64) ([]byte, string, error) {
		data, err := d.config.Texts.Read(name, limit)
		return data, name, err
	}
}

func (d *Debugger) setFiles(all []session.File) {
	d.session.Files, d.config.Methods = all, usermethod.Methods(d.builtin, all)
}

// loadMethodFiles adds the files that the methods name to the session.
func (d *Debugger) loadMethodFiles(methods ...string) error {
	all, err := usermethod.Attach(d.session.Files, methods, d.reader().MethodFile)
	if err == nil && len(all) > len(d.session.Files) {
		d.setFiles(all)
	}
	return err
}

// WithData returns the problem with the contents of its data files. Those of the open problem serve if a file has gone.
func (d *Debugger) WithData(s functions.Spec) (functions.Spec, error) {
	return d.reader().Or(lab.FilesOf(d.exercise.Problem)).WithData(s)
}

// OtherMethodFiles names the available method files that the session has not opened.
func (d *Debugger) OtherMethodFiles() []string {
	if d.config.Texts == nil {
		return nil
	}
	return slices.DeleteFunc(d.config.Texts.List(), func(name string) bool {
		_, open := usermethod.FindFile(d.session.Files, name)
		return open || name == usermethod.Update || !usermethod.IsMethodFile(name)
	})
}

func (p *Pane) uses(name string) bool {
	named := func(method string) bool { return method == name || strings.HasPrefix(method, name+":") }
	return slices.ContainsFunc(session.MethodsOf(session.Exercise{Panes: []session.Pane{p.saved()}}), named)
}

// applyFileText replaces a method file's text and restarts its panes. Text that cannot run is kept only as a draft.
func (d *Debugger) applyFileText(f session.File, text string) Result {
	old := d.session.Files
	changed := f
	changed.Text, changed.Draft = text, ""
	_, err := usermethod.Method(changed)
	var w *workspace
	if err == nil {
		d.setFiles(usermethod.WithFile(old, changed))
		w, err = d.prepare(d.Exercise())
	}
	if err != nil {
		d.setFiles(old)
		if !python.IsFile(f.Name) { // that is only edited elsewhere, so its text is safe
			d.KeepDraft(f, text)
		}
		return failure(err)
	}
	var restarted []*Pane
	for i, p := range d.panes {
		if p.uses(f.Name) {
			*p = *w.panes[i]
			restarted = append(restarted, p)
		}
	}
	return d.restore(restarted...)
}

// FollowFiles reloads the method files that have changed since they were last read.
func (d *Debugger) FollowFiles() (r Result) {
	for _, f := range d.session.Files {
		path := cmp.Or(f.Path, f.Name)
		now, err := d.reader().MethodFile(path)
		if last, known := d.seen[path]; err != nil || now.Text == "" || known && now.Text == last {
			continue
		}
		d.seen[path] = now.Text
		if now.Text != f.Text {
			r = r.then(message("%s has changed, so its pane has started again.", f.Name)).then(d.applyFileText(f, now.Text))
		}
	}
	return r
}

// snapshotFiles records the files' contents on disk, and warns if one differs from the session's copy.
func (d *Debugger) snapshotFiles() (r Result) {
	d.seen = map[string]string{}
	for _, f := range d.session.Files {
		if now, err := d.reader().MethodFile(cmp.Or(f.Path, f.Name)); err == nil {
			d.seen[now.Path] = now.Text
			if now.Text != f.Text && now.Text != f.Draft {
				r = message("This session has its own copy of %s, which differs from the file: :reload takes the file's.", f.Name)
			}
		}
	}
	return r
}

func (d *Debugger) reload() Result {
	clear(d.seen)
	r := message("The files are as the session has them.").then(d.FollowFiles())
	if waiting := postponed(d.panes); len(waiting) > 0 {
		r = r.then(d.restore(waiting...))
	}
	return r.then(d.askToRunPython())
}
