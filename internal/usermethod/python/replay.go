package python

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.org/optstep/internal/numeric/role"
	"example.org/optstep/stepper"
)

// ownX is the name under which a file's x is shown if that is not the iterate.
const ownX = "x_"

// replay steps through a recording.
type replay struct {
	program *Program // nil if the file may not be run
	*replaySetup

	pass    int // the last that was replayed; -1 before an early first step
	state   []value
	x, from []float64
	tried   []evaluation // in this iteration
}

// replaySetup is what stays the same through a replay.
type replaySetup struct {
	recording *recording
	iterate   *iterate
	shown     []int // slots
}

func (m *replay) Start(t *stepper.Turn) error {
	if m.program == nil {
		return ErrNotAllowed
	}
	r, x, err := m.program.begin(t.Problem(), t.Tol())
	if err != nil {
		return err
	}
	first := r.first(t.Problem())
	m.replaySetup = &replaySetup{r, x, m.program.slotsToShow(first, x)}
	m.pass, m.state, m.x = -1, make([]value, len(m.program.Slots)), r.start
	t.Say("Ran " + escaped(m.program.reading(r, x)))
	if x.early {
		m.apply(first[0].entry()) // the arguments
		return nil
	}
	m.play(t, first[0])
	if m.x = r.start; x.ends != nil { // a variable for x may have a first value that means nothing
		m.x = m.readOr(&iterate{ends: x.ends}, first[0].inLoop)
	}
	m.tried = nil
	m.conclude(t, first[0])
	return nil
}

// slotsToShow lists the method's own variables that hold numbers, except a list that only repeats one of them.
func (p *Program) slotsToShow(first []*pass, x *iterate) (shown []int) {
	for slot, name := range p.Slots {
		isIterate := slices.Equal(x.slots, []int{slot})
		isSet := slices.ContainsFunc(first, func(p *pass) bool { return len(p.inLoop[slot].entries) > 0 })
		isGiven := slices.Contains(p.Inputs, name) && slices.Contains(p.Limits, name)
		if isSet && !isGiven && !strings.Contains(name, ".") && (name != "x" || !isIterate) && (isIterate || !strings.HasSuffix(name, newest)) {
			shown = append(shown, slot)
		}
	}
	return shown
}

func (m *replay) Step(t *stepper.Turn) {
	passes := m.recording.upTo(m.pass+1, t.Problem())
	if m.pass+1 >= len(passes) { // another stopping rule asks for more
		t.Stop(stepper.Finished, "the method has ended by its own rule, at x = {x}")
		return
	}
	p := passes[m.pass+1]
	m.from, m.tried = m.x, nil
	printed := m.play(t, p)
	m.x = m.from
	m.x = m.readOr(m.iterate, p.inLoop)
	m.conclude(t, p)
	switch {
	case p.ending != nil && p.ending.Fault != "":
		return
	case slices.Equal(m.from, m.x):
		t.Say("x stays at {x}.")
	case len(m.x) == 1:
		t.Say("x goes from {} to {x}.", m.from[0])
	default:
		t.Say("x goes to {x}.")
	}
	if printed != "" {
		t.Say("It prints: " + escaped(printed))
	}
}

func (m *replay) readOr(it *iterate, state []value) []float64 {
	if x := it.read(state, len(m.x)); x != nil {
		return x
	}
	return m.x
}

// play goes through the lines of a pass, and returns the first of what they print.
func (m *replay) play(t *stepper.Turn, p *pass) (printed string) {
	const mostPrinted, mostTried = 200, 6
	for _, e := range p.events {
		results := make([][]float64, len(e.evaluations))
		for i, at := range e.evaluations {
			results[i] = m.recording.problem.repeat(t, at)
			if !slices.ContainsFunc(m.tried, func(old evaluation) bool { return slices.Equal(old.x, at.x) }) {
				m.tried = append(slices.Clip(m.tried[max(0, len(m.tried)-mostTried+1):]), at)
			}
		}
		if e.printed != "" && len(printed) < mostPrinted {
			printed = strings.TrimSpace(printed + " " + e.printed)
		}
		if !t.Following() {
			continue
		}
		if m.apply(e); !e.afterLoop {
			m.x = m.readOr(m.iterate, m.state)
		}
		if label, detail := strconv.Itoa(e.line), escaped(m.detail(e, results)); e.isTest {
			t.Test(label, e.holds, detail)
		} else {
			t.Line(label, detail)
		}
	}
	m.pass, m.state = m.pass+1, p.state
	return printed
}

func (m *replay) apply(e event) {
	if e.changes != nil {
		m.state = slices.Clone(m.state)
	}
	for _, c := range e.changes {
		m.state[c.slot] = c.value
	}
}

// detail gives a line's numbers: what it printed, or else what it set or tested, and what it evaluated.
func (m *replay) detail(e event, results [][]float64) string {
	const digits, mostEvaluations = 6, 4
	if e.printed != "" {
		return e.printed
	}
	var parts []string
	add := func(part string) {
		if !slices.Contains(parts, part) {
			parts = append(parts, part)
		}
	}
	show := func(slot int) {
		if name := m.program.Slots[slot]; len(m.state[slot].entries) > 0 {
			add(name[strings.IndexByte(name, '.')+1:] + " = " + m.state[slot].variable("").Value.Text(digits))
		}
	}
	for _, c := range e.changes {
		show(c.slot)
	}
	if e.changes == nil && e.line <= len(m.program.facts) {
		for _, name := range m.program.facts[e.line-1].Reads {
			if slot := max(slices.Index(m.program.Slots, name), slices.Index(m.program.Slots, name+newest)); slot >= 0 {
				show(slot)
			}
		}
	}
	for i, at := range e.evaluations[:min(len(e.evaluations), mostEvaluations)] {
		if name := m.program.Functions[functionRoles[at.role]]; name != "" {
			add(name + "(" + strings.Trim(stepper.FormatPoint(at.x, digits), "()") + ") = " + stepper.FormatPoint(results[i], digits))
		}
	}
	if parts == nil && e.line <= len(m.program.facts) {
		return strings.TrimSpace(m.program.facts[e.line-1].Text)
	}
	return strings.Join(parts, ", ")
}

func (v value) variable(name string) stepper.Var {
	var view stepper.View
	switch {
	case len(v.entries) == 0:
		view.Number(name, math.NaN())
	case v.columns == 0:
		view.Flag(name, v.entries[0] != 0)
	case len(v.entries) == 1: // it may be NaN, which is then a value
		return stepper.Var{Name: name, Value: stepper.Number(v.entries[0])}
	default:
		view.Matrix(name, v.columns, v.entries)
	}
	return view.Vars[0]
}

func (m *replay) X() []float64 { return m.x }

func (m *replay) Clone() stepper.Stepper { c := *m; return &c }

// Frozen says why nothing can be set.
func (m *replay) Frozen() error {
	return errors.New("this run is a recording of your Python, so nothing in it can be set: edit the file, start elsewhere with :start X, or go on with :then METHOD")
}

func (m *replay) Show(v *stepper.View) {
	hasWidth := false
	for _, slot := range m.shown {
		name := m.nameOf(slot)
		v.Vars, hasWidth = append(v.Vars, m.state[slot].variable(name)), hasWidth || role.Width.Is(name)
	}
	if a, b := m.iterate.bracket(m.state); m.iterate.ends != nil {
		if !hasWidth {
			v.Number(role.Width.Name(), math.Abs(b-a))
		}
		v.Draw(stepper.Interval{Role: stepper.Kept, A: a, B: b})
	} else if m.from != nil {
		v.Draw(stepper.Arrow{From: m.from, To: m.x})
	}
	for _, at := range m.tried {
		holds := func(slot int) bool { return slices.Equal(m.state[slot].entries, at.x) }
		if slices.Equal(at.x, m.x) || slices.Equal(at.x, m.from) || slices.ContainsFunc(m.iterate.ends, holds) {
			continue
		}
		point := stepper.Point{Role: stepper.Trial, X: at.x}
		if i := slices.IndexFunc(m.shown, holds); i >= 0 {
			point.Label = m.nameOf(m.shown[i])
		}
		v.Draw(point)
	}
}

// nameOf gives a variable a name that a watch can use, and that does not give it a role that it lacks.
func (m *replay) nameOf(slot int) string {
	name := strings.Replace(m.program.Slots[slot], newest, "_last", 1)
	if name == "x" || role.IsEnd(name) && m.program.Bracket && !slices.Contains(m.iterate.ends, slot) {
		return name + "_"
	}
	return name
}
