package algo

import (
	"example.org/optstep/functions"
	"example.org/optstep/stepper"
)

// A bracketMethod shrinks a bracket. Embedding [bracket] supplies editable and editedEnds.
type bracketMethod interface {
	open(t *stepper.Turn, from, to float64) error // starts on an interval
	step(t *stepper.Turn)
	point() float64 // the iterate
	show(v *stepper.View)
	editable() []string
	editedEnds(t *stepper.Turn, name string, value float64) (from, to float64, err error)
}

// bracketing makes a Stepper of a bracketMethod. Given a point but no interval, it
// first searches for a bracket, one probe to an iteration.
type bracketing[M any, P interface {
	*M
	bracketMethod
}] struct {
	method    M
	searched  bool // it was given no interval
	searching bool
	solving   bool
	downhill  walk
	outward   signSearch
}

var _ stepper.Editor = (*bracketing[bisection, *bisection])(nil)

func newBracketing[M any, P interface {
	*M
	bracketMethod
}]() stepper.Stepper {
	return &bracketing[M, P]{}
}

func (m *bracketing[M, P]) Start(t *stepper.Turn) error {
	if ends := t.Problem().Interval; ends != nil {
		return P(&m.method).open(t, ends[0], ends[1])
	}
	t.Say("No interval was given, so the first iterations search for a bracket, from x = {x}.")
	return m.searchFrom(t, t.Problem().X0[0])
}

func (m *bracketing[M, P]) searchFrom(t *stepper.Turn, x float64) error {
	m.searched, m.searching, m.solving = true, true, solving(t)
	if m.solving {
		return m.outward.start(t, x)
	}
	return m.downhill.start(t, x)
}

func (m *bracketing[M, P]) Step(t *stepper.Turn) {
	var found bracket
	var ok bool
	switch {
	case !m.searching:
		P(&m.method).step(t)
	case m.solving:
		found, ok = m.outward.step(t)
	default:
		found, ok = m.downhill.stride(t)
	}
	if !ok {
		return
	}
	if err := P(&m.method).open(t, found.a, found.b); err != nil {
		t.Stop(stepper.Breakdown, "the bracket found does not suit the method: "+err.Error())
		return
	}
	m.searching = false
}

func (m *bracketing[M, P]) X() []float64 {
	switch {
	case !m.searching:
		return []float64{P(&m.method).point()}
	case m.solving:
		return []float64{m.outward.x}
	}
	return []float64{m.downhill.x}
}

// stride is how far the search for a bracket reaches.
func (m *bracketing[M, P]) stride() float64 {
	switch {
	case !m.searching:
		return unset()
	case m.solving:
		return m.outward.span
	}
	return m.downhill.length
}

func (m *bracketing[M, P]) Show(v *stepper.View) {
	if m.searched {
		v.Number("stride", m.stride())
	}
	if !m.searching {
		P(&m.method).show(v)
		return
	}
	// During the search, show the method's variables without values.
	vars, shapes := len(v.Vars), len(v.Shapes)
	P(new(M)).show(v)
	for i := vars; i < len(v.Vars); i++ {
		v.Vars[i].Value = stepper.Value{}
	}
	v.Shapes = v.Shapes[:shapes]
	if m.solving {
		m.outward.draw(v)
	} else {
		m.downhill.draw(v)
	}
}

func (m *bracketing[M, P]) Clone() stepper.Stepper { c := *m; return &c }

func (m *bracketing[M, P]) Editable() []string {
	if m.searching {
		return []string{"x"}
	}
	return P(&m.method).editable()
}

func (m *bracketing[M, P]) Set(t *stepper.Turn, name string, value []float64) error {
	if m.searching {
		return m.searchFrom(t, value[0])
	}
	from, to, err := P(&m.method).editedEnds(t, name, value[0])
	if err != nil {
		return err
	}
	return P(&m.method).open(t, from, to)
}

// afterSearch picks a bracketing method's pseudo-code, and puts that of the search before it if there is one.
func afterSearch(minimum, root string) func(*functions.Problem) string {
	return func(p *functions.Problem) string {
		search, code := downhillSearchCode, minimum
		if hasEquations(p) {
			search, code = signSearchCode, root
		}
		if p.Interval != nil {
			return code
		}
		return search + code
	}
}
