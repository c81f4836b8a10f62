package script

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"example.org/optstep/internal/numeric/random"
)

// State is the variables of a running file, with what its last iteration looked at and drew.
type State struct {
	program *Program
	values  []Value
	stored  int // entries in all the vectors and matrices
	largest int // entries in the problem's Jacobian, or in a larger constant that the file takes

	generator random.Generator

	probes   []Probe
	drawings []Drawing
}

// Given is what a file is told from outside.
type Given struct {
	Tol   float64
	Seed  uint64
	Rows  int // of a loss
	Param func(name string) float64

	Constant func(name string) Value // of the problem
}

// Begin returns the state before any statement has run. The interval may be nil unless the file reads it.
func (p *Program) Begin(x, interval []float64, jacobianSize int, given Given) State {
	s := State{program: p, values: make([]Value, len(p.names)), stored: len(x), largest: jacobianSize}
	s.values[slotX], s.values[slotK], s.values[slotN], s.values[slotTol] = Vector(x), Number(0), Number(float64(len(x))), Number(given.Tol)
	s.generator = random.New(given.Seed, "method")
	if slices.Contains(p.Calls, CallRows) {
		s.values[slices.Index(p.names, string(CallRows))] = Number(float64(given.Rows))
	}
	if p.ReadsInterval {
		s.values[slotX], s.values[slotA], s.values[slotB] = Number(interval[0]/2+interval[1]/2), Number(interval[0]), Number(interval[1])
	}
	for _, param := range p.Params {
		s.values[param.slot] = Number(given.Param(param.Name))
	}
	for _, name := range p.Taken {
		v := given.Constant(name)
		s.values[slices.Index(p.names, name)], s.stored, s.largest = v, s.stored+len(v.data), max(s.largest, len(v.data))
	}
	return s
}

// Clone returns a copy that can run on its own.
func (s *State) Clone() State {
	c := *s
	c.values, c.probes, c.drawings = slices.Clone(s.values), slices.Clip(s.probes), slices.Clip(s.drawings)
	return c
}

// SetUp runs what stands before repeat. It returns the line of a stop, or 0. An error is a [*Fault].
func (s *State) SetUp(host Host) (stopLine int, err error) { return s.run(s.program.setup, host) }

// Iterate is like SetUp for one iteration. What the file does not set itself is given afresh.
func (s *State) Iterate(host Host, given Given) (stopLine int, err error) {
	p := s.program
	if len(p.setBy[slotK]) == 0 {
		s.values[slotK].number++
	}
	if len(p.setBy[slotTol]) == 0 {
		s.values[slotTol].number = given.Tol
	}
	for _, param := range p.Params {
		if len(p.setBy[param.slot]) == 0 {
			s.values[param.slot].number = given.Param(param.Name)
		}
	}
	s.probes, s.drawings = nil, nil
	return s.run(p.body, host)
}

func (s *State) run(list []*statement, host Host) (stopLine int, err error) {
	defer catchFault(&err)
	m := machine{Program: s.program, state: s, host: host}
	if m.isTrial {
		m.limit = trialArithmetic
	}
	if m.run(list) != onward { // a break leaves the main loop
		stopLine = m.line
		m.run(m.ending)
	}
	m.report()
	return stopLine, nil
}

// X is the iterate.
func (s *State) X() []float64 { return s.values[slotX].Entries() }

// Size counts the numbers held.
func (s *State) Size() int {
	size := s.stored + len(s.values)
	for _, d := range s.drawings {
		size += d.stored
	}
	return size
}

// Get returns a variable, which is not set if there is none of that name.
func (s *State) Get(name string) Value {
	if slot := slices.Index(s.program.names, name); slot >= 0 {
		return s.values[slot]
	}
	return Value{}
}

// Set changes a variable. One that is a vector or a matrix keeps its shape.
func (s *State) Set(name string, entries []float64) error {
	slot := slices.Index(s.program.names, name)
	if slot < 0 {
		return fmt.Errorf("the file has no variable %s", name)
	}
	old := s.values[slot]
	if !old.IsSet() {
		s.values[slot] = Vector(entries)
		return nil
	}
	if len(entries) != old.size() {
		return fmt.Errorf("%s is %s, so give it %d numbers", name, old.shape(), old.size())
	}
	s.values[slot] = Matrix(int(old.rows), int(old.cols), entries)
	return nil
}

// Probe is a point at which the problem was evaluated.
type Probe struct {
	At   Value
	slot int // of the variable that was passed, or -1
}

const mostShapes = 16

func (s *State) noteProbe(argument *expr, at Value) {
	probe := Probe{at, -1}
	if argument.binding == toVariable {
		probe.slot = argument.slot
	}
	switch {
	case probe.slot == slotX: // the iterates are drawn anyway
		return
	case len(s.probes) == mostShapes: // a long search shows its latest
		s.probes = s.probes[1:]
	}
	s.probes = append(s.probes, probe)
}

// Probes visits the points at which the last iteration evaluated the problem, each with the variable that held it, if any.
func (s *State) Probes(visit func(label string, at []float64)) {
	for i, probe := range s.probes {
		same := func(v Value) bool { return slices.Equal(v.Entries(), probe.At.Entries()) }
		if slices.ContainsFunc(s.probes[i+1:], func(later Probe) bool { return same(later.At) }) {
			continue
		}
		label, slot := "", probe.slot
		if slot < 0 {
			slot = slices.IndexFunc(s.values, same)
		}
		if slot >= slotA && !isFunctionName(s.program.names[slot]) {
			label = s.program.names[slot]
		}
		visit(label, probe.At.Entries())
	}
}

// Drawing is the result of one draw statement.
type Drawing struct {
	Kind, Label string // the kind is point, line or curve
	Numbers     []float64

	curve  *expr
	state  *State // as it was, for a curve
	stored int
}

// Drawings lists what the last iteration drew.
func (s *State) Drawings() []Drawing { return s.drawings }

func (m *machine) draw(s *statement) {
	d, first := Drawing{Kind: s.texts[0]}, s.values[0]
	switch d.Kind {
	case "point":
		d.Numbers = m.eval(first).Entries()
		if want := m.state.values[slotX]; len(d.Numbers) != want.size() {
			m.fail("a point is %s, and this is %s", want.shape(), Vector(d.Numbers).shape())
		}
	case "line":
		for _, e := range s.values {
			d.Numbers = append(d.Numbers, m.number(e, "each argument of line"))
		}
	default:
		d.curve, d.stored = first, m.state.stored
		d.state = &State{program: m.Program, values: slices.Clone(m.state.values), largest: m.state.largest}
	}
	if first.binding == toFunction && d.Kind == "curve" || first.binding == toVariable && d.Kind == "point" {
		d.Label = first.name
	}
	m.spend(len(m.state.values))
	if len(m.state.drawings) < mostShapes && m.state.Size()+d.stored <= 2*max(maxStored, m.state.stored) {
		m.state.drawings = append(m.state.drawings, d)
	}
}

// At is the height of a curve. It is NaN where the file's function fails, or takes long.
func (d Drawing) At(x float64, host Host) float64 {
	const limit = 20_000
	state := *d.state
	m := machine{Program: state.program, state: &state, host: host, locals: []Value{Number(x)}, limit: limit}
	v, err := m.evaluate(d.curve)
	if _, failed := errors.AsType[*Fault](err); failed {
		return math.NaN()
	}
	return v.Float()
}

func (m *machine) evaluate(e *expr) (v Value, err error) {
	defer catchFault(&err)
	return m.eval(e), nil
}
