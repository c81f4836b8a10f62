package python

import (
	"cmp"
	"errors"
	"slices"
	"sync"
	"time"

	"example.org/optstep/functions"
	"example.org/optstep/internal/numeric/eval"
)

// value is a copy of a variable. It has no entries if the variable is unset, or is not made of numbers.
type value struct {
	columns int // 0 for true or false
	entries []float64
}

type change struct {
	slot int
	value
}

type evaluation struct {
	role int // in functionRoles
	x    []float64
}

// event is one line that has run.
type event struct {
	line        int
	isTest      bool
	holds       bool
	afterLoop   bool
	changes     []change
	evaluations []evaluation
	printed     string
}

// pass is one pass of the main loop, or one recursive call. Pass 0 is the lines before it, and the last has those after it.
type pass struct {
	events []event
	state  []value // by slot, at its end
	inLoop []value // the same, but before any lines after the loop
	ending *ending // nil unless it is the last
}

// entry is the first event of pass 0, which sets the arguments. It is empty if the method failed before that.
func (p *pass) entry() event {
	if len(p.events) == 0 {
		return event{}
	}
	return p.events[0]
}

// ending is how a method ended.
type ending struct {
	Line      int        `json:"line"`
	Returned  [][]string `json:"returned"` // the parts of the result that may be a point; an empty one is a table
	Fault     string     `json:"fault"`
	Exception string     `json:"exception"`
	Refused   bool       `json:"refused"` // it could not begin
}

const (
	firstPasses      = 13 // in which the iterate is looked for
	maxRecordedBytes = 150 << 20
)

var errTooLarge = errors.New("its recording has reached the limit of 150 MB")

// recording is a method's run on one problem. It grows as it is read, and what it has never changes.
type recording struct {
	program *Program
	problem *supplied
	start   []float64
	tol     float64

	mu      sync.Mutex
	passes  []*pass
	growing chan struct{} // closed when the request under way has been read; nil if there is none

	// Only the goroutine that grows it uses these.
	run    int64 // its number in the driver, or 0
	reader streamReader
}

func newRecording(p *Program, problem *supplied, tol float64) *recording {
	r := &recording{program: p, problem: problem, start: problem.problem.Start(), tol: tol}
	if p.takesEnds() && !p.takes("x0") {
		r.start = problem.problem.Interval[1:]
	}
	return r
}

// isOf reports that the recording is of a copy of this problem. Copies share their list of variables, and problems that were read apart never do.
func (r *recording) isOf(p *functions.Problem, tol float64) bool {
	own := r.problem.problem
	return &own.Variables[0] == &p.Variables[0] && own.Goal == p.Goal && slices.Equal(own.Constants, p.Constants) &&
		slices.Equal(own.X0, p.X0) && slices.Equal(own.Interval, p.Interval) && r.tol == tol
}

// first gives the first passes.
func (r *recording) first(on *functions.Problem) []*pass {
	passes := r.upTo(firstPasses-1, on)
	return passes[:min(len(passes), firstPasses)]
}

// upTo gives the passes, with pass i unless the method ends before it. While it waits, the problem's evaluator can abandon the work.
// The request then goes on in the background, so that the next attempt gets further.
func (r *recording) upTo(i int, on *functions.Problem) []*pass {
	for {
		r.mu.Lock()
		passes := r.passes
		if n := len(passes); i < n || n > 0 && passes[n-1].ending != nil {
			r.mu.Unlock()
			return passes
		}
		if r.growing == nil {
			r.growing = make(chan struct{})
			go r.grow(len(passes))
		}
		done := r.growing
		r.mu.Unlock()
		wait(done, eval.Of(on))
	}
}

func wait(done <-chan struct{}, e *eval.Evaluator) {
	const enoughToPoll = 1 << 30
	for tick := time.Tick(5 * time.Millisecond); ; {
		select {
		case <-done:
			return
		case <-tick:
			e.Spend(enoughToPoll)
		}
	}
}

// grow asks for more passes: few at first, since a check often needs no more.
func (r *recording) grow(have int) {
	const most = 64
	var passes []*pass
	var err error
	if fault := eval.Catch(func() { passes, err = r.fetch(have, min(most, max(firstPasses, have/4))) }); fault != nil {
		err = fault
	}
	if err == nil && r.reader.bytes > maxRecordedBytes {
		err = errTooLarge
	}
	if err != nil && (len(passes) == 0 || passes[len(passes)-1].ending == nil) {
		end := &ending{Fault: err.Error()}
		if f, ok := errors.AsType[*fault](err); ok {
			if end.Line = f.Line; f.hung {
				r.program.hasHung.Store(true)
			}
		}
		passes = append(passes, r.reader.end(end))
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.passes = append(r.passes, passes...)
	close(r.growing)
	r.growing = nil
}

// fetch gives the passes after those that the recording has. If the driver no longer has the run, that is started again.
func (r *recording) fetch(have, wanted int) ([]*pass, error) {
	in := r.program.script.Interpreter
	timeout := in.timeout
	if r.program.hasHung.Load() {
		timeout = min(timeout, time.Second)
	}
	var a answer
	var err error
	if r.run != 0 {
		a, err = in.ask(request{Run: r.run, Iterations: wanted, Seconds: timeout.Seconds()}, r.problem.answer)
	}
	skip := 0
	if r.run == 0 || a.Unknown {
		r.run, skip = in.lastRun.Add(1), have
		r.reader = streamReader{variables: r.problem.problem.Dim(), state: make([]value, len(r.program.Slots))}
		a, err = in.ask(request{
			Program: r.program.request, Run: r.run, Iterations: skip + wanted, Start: r.start, Interval: r.problem.problem.Interval, Tol: r.tol,
			Seconds: timeout.Seconds(),
		}, r.problem.answer)
	}
	passes, readErr := r.reader.read(a.stream, a.texts)
	if err = cmp.Or(err, readErr); err != nil {
		return passes[min(skip, len(passes)):], err
	}
	if a.Ending != nil {
		passes = append(passes, r.reader.end(a.Ending))
	}
	if len(passes) <= skip {
		return nil, errors.New("it had to be run again, and did not repeat itself")
	}
	return passes[skip:], nil
}
