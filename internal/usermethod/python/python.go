// Package python steps through a user's own Python, as it is.
//
// The user's Python runs the embedded driver, which finds the method in a file, hands it a problem whose
// functions optstep evaluates, and reports each line. The recording is then replayed by a [stepper.Stepper].
//
// Nothing runs without an [Interpreter]. Only a host that serves its own user makes one.
package python

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

// ErrNotAllowed is why a [Script] with no interpreter does not start.
var ErrNotAllowed = errors.New("Python runs only for a file that you name on your own command line or in your own debugger, and never on a server") //nolint:staticcheck // a proper name

// IsFile reports whether a name is that of a Python file or a notebook.
func IsFile(name string) bool {
	return strings.EqualFold(filepath.Ext(name), ".py") || isNotebook(name)
}

func isNotebook(name string) bool { return strings.EqualFold(filepath.Ext(name), ".ipynb") }

// Interpreter is the user's Python. It starts one process when that is first needed, and is safe for concurrent use.
type Interpreter struct {
	environ []string
	// How long Python may go without progress, in an iteration and in loading a file.
	timeout, loadTimeout time.Duration

	lastRun      atomic.Int64
	descriptions sync.Map   // by request
	exchanging   sync.Mutex // held for one exchange

	mu      sync.Mutex // for the rest, so that Close need not wait for an exchange
	process *process
	closed  bool
}

// NewInterpreter finds Python by OPTSTEP_PYTHON or PATH in an environment, and runs it in that environment.
func NewInterpreter(environ []string) *Interpreter {
	return &Interpreter{environ: environ, timeout: 5 * time.Second, loadTimeout: 20 * time.Second}
}

// Close ends the process, and any that it has started. A nil interpreter has none.
func (in *Interpreter) Close() {
	if in == nil {
		return
	}
	in.mu.Lock()
	defer in.mu.Unlock()
	if in.closed = true; in.process != nil {
		in.process.stop()
	}
}

// running returns the process, and starts another if the last has ended.
func (in *Interpreter) running() (p *process, err error) {
	in.mu.Lock()
	defer in.mu.Unlock()
	if in.closed {
		return nil, errors.New("optstep is closing")
	}
	if in.process == nil || in.process.stopped.Load() {
		in.process, err = startProcess(in.environ)
	}
	return in.process, err
}

// ask makes one exchange.
func (in *Interpreter) ask(r request, evaluate evaluator) (answer, error) {
	in.exchanging.Lock()
	defer in.exchanging.Unlock()
	p, err := in.running()
	if err != nil {
		return answer{}, err
	}
	r.LoadSeconds = in.loadTimeout.Seconds()
	a, err := p.exchange(r, evaluate, 2*in.loadTimeout)
	if err == nil && a.Refusal != nil {
		return a, a.Refusal
	}
	return a, err
}

// fault is what is wrong with a file or a run, as Python reports it.
type fault struct {
	Text string `json:"text"`
	Line int    `json:"line"` // 0 if it is not known
	Hint string `json:"hint"` // what to write after the file's name to mend it

	hung bool // Python was ended for making no progress
}

func (f *fault) Error() string { return f.Text }

// located gives an error with its place in the script, and with the hint that mends it.
func (s Script) located(err error, src *source, h hints) error {
	f, ok := errors.AsType[*fault](err)
	if !ok {
		return fmt.Errorf("%s: %w", s.Name, err)
	}
	text := s.Name + ": " + f.Text
	if f.Line > 0 {
		text = fmt.Sprintf("%s:%d%s: %s", s.Name, f.Line, src.inCell(f.Line), f.Text)
	}
	if f.Hint != "" {
		text += fmt.Sprintf(": say what it is, as in %s:%s", s.Name, h.with(f.Hint))
	}
	return errors.New(text)
}
