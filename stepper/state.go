package stepper

import (
	"errors"
	"fmt"
	"slices"

	"example.org/optstep/functions"
	"example.org/optstep/internal/kind"
)

// setup is what stays the same from one edit to the next.
type setup struct {
	method  Method
	params  Params
	tol     float64
	problem *functions.Problem // with the start that this method was given
	kind    *kind.Kind
	labels  []string // of the pseudo-code's lines
	since   int      // the iteration at which it took effect
}

// state is a run at one iteration. Once made it never changes, so history,
// forks and look-aheads share states freely.
type state struct {
	setup   *setup
	stepper Stepper
	k       int
	x       []float64
	evals   Evals
	notes   []phrase
	end     *ending
	guard   guard

	handedOver []Var // the last values of the method that was replaced at this iteration
}

// ending is why a method stopped, before the verdict has checked it.
type ending struct {
	status Status
	reason phrase
}

func newSetup(m Method, p *functions.Problem, tol float64) (*setup, error) {
	if m.New == nil {
		return nil, errors.New("the method has no New function")
	}
	params, err := m.resolve()
	labels, _ := m.listing(p)
	return &setup{method: m, params: params, tol: tol, problem: p, kind: kind.Of(p.Goal), labels: labels}, err
}

func (s *state) turn() *Turn { return &Turn{state: s, problem: s.setup.problem, kind: s.setup.kind} }

// start gives s a new stepper, at the start of its setup's problem.
func (s *state) start() error {
	return s.act(func(t *Turn) error {
		s.stepper = s.setup.method.New()
		return s.stepper.Start(t)
	})
}

// act lets the stepper set itself up or be edited.
func (s *state) act(change func(*Turn) error) (err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("the method or the function panicked: %v", fault)
		}
	}()
	if err := change(s.turn()); err != nil {
		return err
	}
	if s.x = s.stepper.X(); len(s.x) != s.setup.problem.Dim() {
		return fmt.Errorf("the method's X returned %d values for %d variables", len(s.x), s.setup.problem.Dim())
	}
	s.guard = newGuard(s.x)
	return nil
}

// next makes one iteration from s. If lines is not nil, it receives the lines passed.
func (s *state) next(lines *[]passedLine) (next *state) {
	next = &state{setup: s.setup, k: s.k + 1, x: s.x, evals: s.evals, guard: s.guard}
	t := next.turn()
	t.lines = lines
	defer func() {
		if fault := recover(); fault != nil {
			next.stepper, next.x, next.end = s.stepper, s.x, nil
			t.Stop(Breakdown, fmt.Sprintf("the method or the function panicked: %v", fault))
		}
	}()
	next.stepper = s.stepper.Clone()
	next.stepper.Step(t)
	if next.x = next.stepper.X(); len(next.x) != len(s.x) {
		panic("X changed its length")
	}
	next.guard.check(t, s)
	return next
}

func (s *state) view() View { return show(s.stepper, s.setup.params) }

func show(stepper Stepper, params Params) View {
	v := View{Params: params, Vars: make([]Var, 0, 8)}
	stepper.Show(&v)
	return v
}

// restartAt is the setup's problem with another start.
func (s *setup) restartAt(x, interval []float64) *functions.Problem {
	p := *s.problem
	p.X0, p.Interval = slices.Clone(x), interval
	return &p
}
