// Package debugger is the debugger without its screen: the exercises of a
// session, their panes, movement, jobs, and commands that return results.
//
// A Debugger serves one goroutine at a time, and does not care whether a call
// comes from a key, a timer or a test.
package debugger

import (
	"context"
	"fmt"
	"time"

	"example.org/optstep/functions"
	"example.org/optstep/internal/exercise/quiz"
	"example.org/optstep/internal/exercise/session"
	"example.org/optstep/internal/numeric/eval"
	"example.org/optstep/stepper"
)

// Config is what a debugger works with.
type Config struct {
	Methods stepper.Methods

	// Problem, if not nil, is the problem of the exercises that describe none.
	Problem *functions.Problem

	Files   Files  // nil turns off save, open and export
	Texts   Texts  // nil if there are no files of the user's own
	SavedAs string // the file that save may replace without asking

	// Grader takes the answers to questions. If it is nil, they are judged but not saved.
	Grader *quiz.Grader

	// Classroom applies a server's limit on variables.
	Classroom bool
	// Admit, if not nil, can refuse a problem.
	Admit func(*functions.Problem) error
	// Pace, if not nil, is called between slices of long work.
	Pace func()
	// RunTime, if not 0, is the longest that one command or job may take.
	RunTime time.Duration
}

// Debugger is a session with one exercise open.
type Debugger struct {
	config    Config
	evaluator eval.Evaluator

	builtin stepper.Methods   // config.Methods also has those of the session's files
	seen    map[string]string // each of those files as it was last read
	written string            // the last text that was saved from here

	session session.Session
	current int              // the exercise in the workspace
	opened  session.Exercise // that exercise as it was when opened
	*workspace

	job       *Job
	speed     float64 // of autoplay, in iterations a second
	exporting bool
}

// Open opens a session. Restoring its panes to their saved positions may continue as a [Job].
func Open(ctx context.Context, c Config, s session.Session) (*Debugger, Result) {
	d := &Debugger{config: c, builtin: c.Methods, speed: defaultSpeed}
	if c.Grader == nil {
		d.config.Grader = &quiz.Grader{Methods: c.Methods, Read: d.reader().MethodFile}
	}
	var opened Result
	if err := d.Do(ctx, func() { opened = d.openSession(s) }); err != nil {
		opened = failure(err)
	}
	if d.workspace == nil {
		return nil, opened
	}
	d.config.SavedAs = c.SavedAs
	return d, opened
}

// Do runs work, which may call any of the other methods. When ctx ends or the time limit passes, the work is abandoned,
// even inside an iteration, and Do returns the cause. No pane is left in a partly updated state.
func (d *Debugger) Do(ctx context.Context, work func()) error {
	ctx, cancel := WithTimeLimit(ctx, d.config.RunTime)
	defer cancel()
	return d.evaluator.Do(ctx, d.config.Pace, work)
}

// WithTimeLimit ends the context after the limit, unless that is 0, with a [TimeLimit] as the cause.
func WithTimeLimit(ctx context.Context, limit time.Duration) (context.Context, context.CancelFunc) {
	if limit == 0 {
		return ctx, func() {}
	}
	return context.WithTimeoutCause(ctx, limit, TimeLimit(limit))
}

// TimeLimit is the error of work that took longer than this.
type TimeLimit time.Duration

func (limit TimeLimit) Error() string {
	return fmt.Sprintf("this took longer than the server's limit of %v: lower --max-iter, or run it on your own machine", time.Duration(limit))
}

// Within runs work, which reads panes, with a time budget for slow values. It reports whether all were computed; if
// not, call it again with a larger budget.
func (d *Debugger) Within(allowance time.Duration, work func()) (complete bool) {
	return d.evaluator.Within(allowance, work)
}

// Methods are those that the user can choose from.
func (d *Debugger) Methods() stepper.Methods { return d.config.Methods }
