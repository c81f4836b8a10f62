package stepper

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.org/optstep/functions"
)

// Names lists what conditions and watches may use at this position: the
// method's variables and parameters, k, x, f, error and a few more.
func (r *Run) Names() []string {
	view := r.state.view()
	var names []string
	for _, v := range slices.Concat(view.Vars, r.Theory().Vars, []Var(view.Params)) {
		names = append(names, v.Name)
	}
	names = append(names, "k", "f", "error", "residual", "evals", "tol")
	if r.problem.Dim() == 1 {
		names = append(names, []string{"df", "d2f"}[:r.kind.HighestOrder()]...)
	}
	names = append(names, r.coordinateNames()...)
	names = append(names, constantNames(r.problem)...)
	var unique []string
	for _, name := range slices.Concat(names, view.words, []string{"true", "false"}) {
		if !slices.Contains(unique, name) {
			unique = append(unique, name)
		}
	}
	return unique
}

func constantNames(p *functions.Problem) (names []string) {
	for _, c := range p.Constants {
		names = append(names, c.Name)
	}
	return names
}

// coordinateNames has the problem's own variables first, then x, or x1, x2, ...
func (r *Run) coordinateNames() []string {
	names := slices.Clone(r.problem.Variables)
	if len(names) == 1 {
		return append(names, "x")
	}
	for i := range r.problem.Variables {
		names = append(names, fmt.Sprint("x", i+1))
	}
	return names
}

// moment is a position, looked at no more than an expression needs.
type moment struct {
	run     *Run
	stepper Stepper
	x       []float64
	evals   Evals
	view    *View
}

func (r *Run) moment() *moment {
	if r.line > 0 {
		passed := r.passed()[r.line-1]
		return &moment{run: r, stepper: passed.stepper, x: passed.x, evals: passed.evals}
	}
	return &moment{run: r, stepper: r.state.stepper, x: r.state.x, evals: r.state.evals}
}

func (m *moment) value(name string) Value {
	r := m.run
	if name == "k" {
		return Number(float64(r.K() + min(r.line, 1)))
	}
	if m.view == nil {
		view := show(m.stepper, r.state.setup.params)
		m.view = &view
	}
	for _, vars := range [][]Var{m.view.Vars, m.view.Params} {
		if i := slices.IndexFunc(vars, func(v Var) bool { return v.Name == name }); i >= 0 {
			return vars[i].Value
		}
	}
	x := m.x
	switch name {
	case "f":
		return Number(r.seen.Value(x))
	case "error":
		return r.ErrorAt(x)
	case "residual":
		return Number(r.residual(x))
	case "df":
		return measured(r.derivative(1, x))
	case "d2f":
		return measured(r.derivative(2, x))
	case "evals":
		return Number(float64(m.evals.Total()))
	case "tol":
		return Number(r.Tol())
	case "true", "false":
		return flag(name == "true")
	}
	if i := slices.Index(r.coordinateNames(), name); i >= 0 {
		return Number(x[i%len(x)])
	}
	if i := slices.Index(constantNames(r.problem), name); i >= 0 {
		return Number(r.problem.Constants[i].Value)
	}
	if slices.Contains(m.view.words, name) {
		return wordValue(name)
	}
	return find(r.Theory().Vars, name) // last, since it waits for the look-ahead
}

// eval gives each word a number of its own, far from any that it could be mistaken for.
func (m *moment) eval(e *functions.Expression) float64 {
	var words []string
	return e.Eval(func(name string) float64 {
		v := m.value(name)
		if v.kind != wordKind {
			return v.Float()
		}
		if !slices.Contains(words, v.word) {
			words = append(words, v.word)
		}
		return math.Ldexp(-math.Pi, 1000+slices.Index(words, v.word)%20)
	})
}

// Eval computes an expression over [Run.Names] at this position.
func (r *Run) Eval(text string) (Value, error) {
	names := r.Names()
	if name := strings.TrimSpace(text); slices.Contains(names, name) {
		return r.moment().value(name), nil
	}
	e, err := functions.ParseExpression(text, names)
	if err != nil {
		return Value{}, err
	}
	v := r.moment().eval(e)
	if e.IsTest() && !math.IsNaN(v) {
		return flag(v != 0), nil
	}
	return measured(v), nil
}
