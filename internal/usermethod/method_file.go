package usermethod

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.org/optstep/functions"
	"example.org/optstep/internal/lang/script"
	"example.org/optstep/internal/numeric/kind"
	"example.org/optstep/internal/numeric/role"
	"example.org/optstep/stepper"
)

// ProgramMethod makes the method of a file that has been read.
func ProgramMethod(name string, program *script.Program) stepper.Method {
	source := &source{Program: program, variables: program.Variables(), isUpdate: name == Update}
	sets := func(name string) bool { return len(program.LinesThatSet(name)) > 0 }
	source.keepsBracket = program.ReadsInterval && slices.ContainsFunc(role.Ends(), sets)
	m := stepper.Method{
		Name: name, New: func() stepper.Stepper { return &file{source: source} },
		Summary: "your own method", Example: "--example well", Constraints: stepper.TakesConstraints,
		Minimises: program.Goal == "min", Solves: program.Goal == "root", OneVariable: program.ReadsInterval,
		Random: program.IsRandom(),
	}
	if program.ReadsInterval {
		m.From = stepper.FromBracket
	}
	var code strings.Builder
	for i, line := range program.Lines {
		const blank = "\u00a0" // an empty line would be dropped, and the numbers must be the file's
		code.WriteString(strconv.Itoa(i+1) + " | " + escaped(cmp.Or(line, blank)) + "\n")
	}
	m.Code = code.String()
	for _, p := range program.Params {
		m.Params = append(m.Params, stepper.Param{
			Name: strings.ToLower(p.Name), Default: stepper.FormatNumber(p.Default, -1), Help: "a parameter of the file",
			Range: stepper.Range{Low: math.Inf(-1), High: math.Inf(1)},
		})
	}
	return m
}

// escaped keeps a user's braces from being read as a format.
func escaped(text string) string { return strings.ReplaceAll(text, "{", "{{}") }

type source struct {
	*script.Program
	variables []string
	isUpdate  bool // the user wrote a formula, and has seen no lines

	// keepsBracket is false for a file that only takes its starts from a and b, as the secant does.
	keepsBracket bool
}

// file is a running method file.
type file struct {
	source *source
	state  script.State
	from   []float64
	curves script.Host

	projection stepper.Projection // the last call of project
}

var _ interface {
	stepper.Editor
	stepper.Sizer
} = (*file)(nil)

func (m *file) Start(t *stepper.Turn) error {
	p := t.Problem()
	if m.source.ReadsInterval && p.Interval == nil {
		return errors.New("it reads a and b, so it starts from an interval and not from a point: give --interval A,B")
	}
	for _, call := range m.source.Calls {
		if err := offers(p, call); err != nil {
			return err
		}
	}
	for _, name := range m.source.Taken {
		if !constant(p, name).IsSet() {
			return fmt.Errorf("it is given %s, and the problem has no such constant: add --let %[1]s=VALUE", name)
		}
	}
	m.state, m.curves = m.source.Begin(p.Start(), p.Interval, max(largestJacobian(p), p.Rows()), given(t)), newUncounted(p)
	h := &host{Turn: t, from: p.Start(), projection: &m.projection}
	line, err := m.state.SetUp(h)
	if !h.said && err == nil {
		t.Say("At the start, x = {x}.")
	}
	m.end(t, line, err)
	return nil
}

// largestJacobian counts the entries of the largest matrix that the problem gives, apart from those of n×n.
func largestJacobian(p *functions.Problem) int { return p.Dim() * max(p.Misfits(), len(p.Constraints)) }

func given(t *stepper.Turn) script.Given {
	return script.Given{
		Tol: t.Tol(), Seed: t.Problem().Seed, Rows: t.Problem().Rows(),
		Param: func(name string) float64 { return t.Param(strings.ToLower(name)).Float() },

		Constant: func(name string) script.Value { return constant(t.Problem(), name) },
	}
}

// constant is not set if the problem has none of that name.
func constant(p *functions.Problem, name string) script.Value {
	for _, c := range p.Constants {
		if c.Name == name {
			return script.Number(c.Value)
		}
	}
	for _, a := range p.Arrays {
		if a.Name == name {
			return script.Matrix(a.Rows, a.Cols, a.Entries)
		}
	}
	return script.Value{}
}

func (m *file) Step(t *stepper.Turn) {
	m.from = m.state.X()
	m.projection = stepper.Projection{}
	h := &host{Turn: t, from: m.from, projection: &m.projection}
	line, err := m.state.Iterate(h, given(t))
	switch {
	case h.said || err != nil:
	case slices.Equal(m.from, m.state.X()):
		t.Say("x stays at {x}.")
	case len(m.from) == 1:
		t.Say("x goes from {} to {x}.", m.from[0])
	default:
		t.Say("x goes to {x}.")
	}
	m.end(t, line, err)
}

func (m *file) end(t *stepper.Turn, stopLine int, err error) {
	if fault, ok := errors.AsType[*script.Fault](err); ok {
		t.Fail(strconv.Itoa(fault.Line), "on "+escaped(fault.Error()))
	} else if stopLine > 0 && m.source.isUpdate {
		t.Stop(stepper.Converged, "{|g|} is below tol")
	} else if stopLine > 0 {
		t.Stop(stepper.Converged, "the method stops on line {}", float64(stopLine))
	}
}

func (m *file) X() []float64 { return m.state.X() }

func (m *file) Size() int { return m.state.Size() }

func (m *file) Clone() stepper.Stepper {
	c := *m
	c.state = m.state.Clone()
	return &c
}

func (m *file) Editable() []string { return append([]string{"x"}, m.source.variables...) }

func (m *file) Set(_ *stepper.Turn, name string, value []float64) error {
	return m.state.Set(name, value)
}

func (m *file) Show(v *stepper.View) {
	for _, name := range m.source.variables {
		switch value := m.state.Get(name); {
		case value.IsTest():
			v.Flag(name, value.Float() != 0)
		case value.IsNumber() && math.IsNaN(value.Float()):
			v.Vars = append(v.Vars, stepper.Var{Name: name, Value: stepper.Number(math.NaN())})
		case value.IsNumber() || !value.IsSet():
			v.Number(name, value.Float())
		default:
			_, columns := value.Dims()
			v.Matrix(name, columns, value.Entries())
		}
	}
	m.draw(v)
}

// draw chooses shapes by the roles of the variables, so that a file needs no drawing code.
func (m *file) draw(v *stepper.View) {
	x, number := m.X(), func(name string) float64 { return m.state.Get(name).Float() }
	if m.source.keepsBracket {
		a, b := role.Bracket(number)
		v.Draw(stepper.Interval{Role: stepper.Kept, A: a, B: b})
	} else if m.from != nil {
		v.Draw(stepper.Arrow{From: m.from, To: x})
	}
	if m.projection.To != nil {
		v.Draw(m.projection)
	}
	if radius := number(role.Radius.Name()); radius > 0 {
		v.Draw(stepper.Region{Label: "region", Centre: x, Radius: radius})
	}
	if slices.Contains(m.source.variables, role.Ratio.Name()) {
		const usualLow, usualHigh = 0.25, 0.75
		or := func(v, usual float64) float64 {
			if math.IsNaN(v) {
				return usual
			}
			return v
		}
		low, high := or(number(role.RatioLow.Name()), usualLow), or(number(role.RatioHigh.Name()), usualHigh)
		v.Draw(stepper.Gauge{Name: role.Ratio.Name(), Low: low, High: high})
	}
	m.state.Probes(func(label string, at []float64) {
		if now := m.state.Get(label); now.IsSet() && !slices.Equal(now.Entries(), at) {
			label = "was " + label
		}
		if !slices.Equal(at, x) {
			v.Draw(stepper.Point{Role: stepper.Trial, Label: label, X: at})
		}
	})
	for _, d := range m.state.Drawings() {
		switch d.Kind {
		case "point":
			v.Draw(stepper.Point{Role: stepper.Landmark, Label: d.Label, X: d.Numbers})
		case "line":
			v.Draw(stepper.Polynomial{Label: "line", At: d.Numbers[0], Coefficients: d.Numbers[1:]})
		default:
			v.Draw(stepper.Curve{Label: d.Label, F: func(x float64) float64 { return d.At(x, m.curves) }})
		}
	}
}

// GoalOf is the goal that a file is written for, or "" if it does not show.
func GoalOf(program *script.Program) string {
	uses := func(calls ...script.Call) bool { return script.CallsAny(program.Calls, calls...) }
	switch {
	case program.Goal != "":
		return program.Goal
	case slices.ContainsFunc(program.Calls, script.Call.IsOfConstraints):
		return "min"
	case uses(script.CallMap):
		return kind.FixedPoint
	case uses(script.CallEquations, script.CallJacobian):
		return "root"
	case uses(script.CallGradient, script.CallHessian), uses(script.CallSlope) && !uses(script.CallValue):
		return "min"
	}
	return ""
}
