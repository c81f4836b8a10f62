package cli

import (
	"fmt"

	"example.org/optstep/internal/exercise/session"
	"example.org/optstep/internal/usermethod"
	"example.org/optstep/internal/usermethod/python"
	"example.org/optstep/stepper"
)

// readPython reads a file that the user has named on the command line, which is their consent to run it.
func (a *app) readPython(name string) (session.File, error) {
	if a.python == nil {
		return session.File{}, fmt.Errorf("%s: this server never runs Python: run optstep on your own machine, or write the method as a .step file", name)
	}
	f, err := a.reader().MethodFile(name)
	return usermethod.Allow(f, a.python), err
}

// refuseUnaskedPython stops a command with no screen, which cannot ask, before a file's Python.
func (a *app) refuseUnaskedPython(e session.Exercise) error {
	for _, method := range session.MethodsOf(e) {
		f, _ := usermethod.FindFile(a.files, usermethod.FileOf(method))
		switch {
		case !usermethod.AwaitsConsent(f):
		case a.python == nil:
			return fmt.Errorf("%s: %w", f.Name, python.ErrNotAllowed)
		default:
			return fmt.Errorf("%s is Python, which a lab file or a session never starts by itself: read it, and then name it on the command line, or open the debugger, which asks", f.Name)
		}
	}
	return nil
}

// sayHowPythonIsRead reports which function and which variable were chosen, since a table does not show that.
func (a *app) sayHowPythonIsRead(runs []*stepper.Run) {
	for _, run := range runs {
		if name := run.FirstMethod().Name; python.IsFile(name) {
			a.print(a.Err, "optstep: note: "+name+": "+run.RecordAt(0).Note)
		}
	}
}

// Python lets the debugger run the files that its user names. It is nil on a server.
func (t *texts) Python() *python.Interpreter { return t.app.python }
