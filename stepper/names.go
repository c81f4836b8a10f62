package stepper

import (
	"fmt"
	"slices"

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
	names = append(names, "k", "f", "error", "residual", "evals", "tol", "dx")
	if r.problem.Dim() == 1 {
		names = append(names, []string{"df", "d2f"}[:r.kind.HighestOrder()]...)
	} else {
		names = append(names, r.derivativeNames()...)
	}
	names = append(names, r.coordinateNames()...)
	names = append(names, constantNames(r.problem)...)
	var unique []string
	for _, name := range slices.Concat(names, view.words, []string{"true", "false"}) {
		if !slices.Contains(unique, name) && !r.Hides(name) {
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

// coordinateNames has the problem's own variables first, then x1, x2, ... and x, which is the whole point unless it is one of them.
func (r *Run) coordinateNames() []string {
	names := slices.Clone(r.problem.Variables)
	if len(names) == 1 {
		return append(names, "x")
	}
	for i := range r.problem.Variables {
		names = append(names, fmt.Sprint("x", i+1))
	}
	return append(names, "x")
}

// moment is a position, looked at no more than an expression needs.
type moment struct {
	run     *Run
	state   *state
	inside  bool // of the iteration after it
	stepper Stepper
	x       []float64
	evals   Evals
	view    *View
}

func (r *Run) moment() *moment {
	if r.line > 0 {
		passed := r.passed()[r.line-1]
		return &moment{run: r, state: r.state, inside: true, stepper: passed.stepper, x: passed.x, evals: passed.evals}
	}
	return r.momentAt(r.state)
}

func (r *Run) momentAt(s *state) *moment {
	return &moment{run: r, state: s, stepper: s.stepper, x: s.x, evals: s.evals}
}

func (m *moment) value(name string) Value {
	r := m.run
	if name == "k" && m.inside {
		return Number(float64(m.state.k + 1))
	} else if name == "k" {
		return Number(float64(m.state.k))
	}
	if m.view == nil {
		view := show(m.stepper, m.state.setup.params)
		m.view = &view
	}
	for _, vars := range [][]Var{m.view.Vars, m.view.Params} {
		if i := slices.IndexFunc(vars, func(v Var) bool { return v.Name == name }); i >= 0 && (!vars[i].Value.IsArray() || !r.isUsers(name)) {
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
	case "dx":
		if m.state.k == 0 {
			return Value{}
		}
		return Number(m.state.dx)
	case "evals":
		return Number(float64(m.evals.Total()))
	case "tol":
		return Number(m.state.setup.tol)
	case "true", "false":
		return flag(name == "true")
	}
	if name == "x" && !slices.Contains(r.problem.Variables, name) {
		return arrayValue(1, x)
	}
	if i := slices.Index(r.coordinateNames(), name); i >= 0 {
		return Number(x[i%len(x)])
	}
	if i := slices.Index(constantNames(r.problem), name); i >= 0 {
		return Number(r.problem.Constants[i].Value)
	}
	if len(x) > 1 && slices.Contains(r.derivativeNames(), name) {
		return r.derivativeAt(name, x)
	}
	if slices.Contains(m.view.words, name) {
		return wordValue(name)
	}
	return find(r.Theory().Vars, name) // last, since it waits for the look-ahead
}
