package debugger

import (
	"slices"
	"strings"
	"time"

	"example.org/optstep/internal/exercise/session"
	"example.org/optstep/internal/usermethod"
	"example.org/optstep/internal/usermethod/python"
	"example.org/optstep/stepper"
)

// PythonHost is a [Texts] whose user may run Python. Without one, a debugger cannot start it.
type PythonHost interface{ Python() *python.Interpreter }

// IsPython reports that the pane runs a Python file or a notebook.
func (p *Pane) IsPython() bool { return python.IsFile(p.method.Name) }

func (d *Debugger) interpreter() *python.Interpreter {
	if host, ok := d.config.Texts.(PythonHost); ok {
		return host.Python()
	}
	return nil
}

// loadNamed loads the file of a method that the user has typed, and completes its hints by the other panes.
// Naming Python is consent to run the user's own file, but not a different copy that came with the session.
func (d *Debugger) loadNamed(method string) (string, error) {
	name := usermethod.FileOf(method)
	if f, open := usermethod.FindFile(d.session.Files, name); python.IsFile(name) && (!open || usermethod.AwaitsConsent(f)) && d.interpreter() != nil {
		own, err := d.reader().MethodFile(name)
		if err != nil && !open {
			return "", err
		}
		if err == nil && (!open || own.Text == f.Text) {
			d.setFiles(usermethod.WithFile(d.session.Files, usermethod.Allow(own, d.interpreter())))
		}
	}
	if err := d.loadMethodFiles(method); err != nil {
		return "", err
	}
	completed, err := usermethod.Beside([]string{method}, session.MethodsOf(d.Exercise()), d.session.Files, d.builtin)
	if err != nil {
		return "", err
	}
	return completed[0], nil
}

// awaitingConsent lists the Python files that a pane would run, and that the user has not allowed.
func (d *Debugger) awaitingConsent(p *Pane) []session.File {
	return slices.DeleteFunc(slices.Clone(d.session.Files), func(f session.File) bool { return !usermethod.AwaitsConsent(f) || !p.uses(f.Name) })
}

// holdUntilAllowed gives a pane whose Python waits for consent a run that does nothing, so that the screen can open and ask.
func (d *Debugger) holdUntilAllowed(w *workspace, p *Pane) {
	if d.interpreter() != nil && len(d.awaitingConsent(p)) > 0 {
		p.hold(w, p.restoring.saved, "its Python has not been run, and :reload asks again")
	}
}

// startOrPostpone starts Python before the screen opens, so that a refusal reaches the command line.
// If that is slow, [Debugger.restore] starts it afterwards, when esc can interrupt it.
func (d *Debugger) startOrPostpone(w *workspace, p *Pane, saved session.Pane) {
	const longestWait = 500 * time.Millisecond
	d.evaluator.Within(longestWait, func() {
		if !d.evaluator.Try(func() { d.startPane(w, p, saved) }) {
			p.hold(w, saved, "its Python has not yet made its first iterations: wait, or after esc go on with :reload")
			p.postponed = true
		}
	})
}

// startPostponed starts those of the panes that were postponed.
func (d *Debugger) startPostponed(panes ...*Pane) {
	for _, p := range postponed(panes) {
		d.startPane(d.workspace, p, *p.held)
	}
}

func postponed(panes []*Pane) []*Pane {
	return slices.DeleteFunc(slices.Clone(panes), func(p *Pane) bool { return !p.postponed })
}

// hold gives a pane a run that does nothing, and says why.
func (p *Pane) hold(w *workspace, saved session.Pane, why string) {
	standIn := stepper.Method{Name: p.method.Name, New: func() stepper.Stepper { return &notRun{why: why} }}
	if run, err := stepper.New(standIn, w.problem, stepper.Options{Hide: w.exercise.Hide}); err == nil {
		p.run, p.refusal, p.held, p.restoring = run, nil, &saved, newRestoring(session.Pane{})
	}
}

func (d *Debugger) askToRunPython() Result {
	var names []string
	for _, p := range d.panes {
		for _, f := range d.awaitingConsent(p) {
			if p.held != nil && !slices.Contains(names, f.Name) {
				names = append(names, f.Name)
			}
		}
	}
	if names == nil {
		return Result{}
	}
	text := "Run the Python in " + strings.Join(names, " and ") + "? It would have your own rights, and could read and change your files."
	return Result{Question: &Question{text, func() Result { return d.allowPython(names) }}}
}

func (d *Debugger) allowPython(names []string) Result {
	old := d.session.Files
	for _, name := range names {
		f, _ := usermethod.FindFile(d.session.Files, name)
		d.setFiles(usermethod.WithFile(d.session.Files, usermethod.Allow(f, d.interpreter())))
	}
	w, err := d.prepare(d.Exercise())
	if err != nil {
		d.setFiles(old)
		return failure(err)
	}
	return d.activate(d.current, w)
}

// notRun is the stepper of a pane that is held.
type notRun struct {
	x   []float64
	why string
}

func (m *notRun) Start(t *stepper.Turn) error {
	m.x = t.Problem().Start()
	t.Stop(stepper.Finished, m.why)
	return nil
}

func (*notRun) Step(*stepper.Turn)       {}
func (m *notRun) X() []float64           { return m.x }
func (*notRun) Show(*stepper.View)       {}
func (m *notRun) Clone() stepper.Stepper { return m }
