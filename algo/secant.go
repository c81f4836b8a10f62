package algo

import (
	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/stepper"
)

func secantMethod() stepper.Method {
	return stepper.Method{
		Name:       "secant",
		New:        func() stepper.Stepper { return &secant{} },
		Summary:    "Newton with the slope through the last two points",
		Order:      "order 1.618",
		OrderValue: 1.618,
		Fails:      "Like Newton it can diverge or find a maximum, and a level secant has no zero.",
		Example:    "--min 'exp(x(x - 1))' --interval -1,1",
		From:       stepper.FromTwoPoints, OneVariable: true, ShowsSlope: true,
		Code: `
slope | s ← ({g}(x) − {g}(p))/(x − p)
move  | p ← x, x ← x − {g}(x)/s
stop  | stop if |{g}(x)| < tol
`,
	}
}

// secant is Newton's method with the slope through the last two points:
//
//	x ← x − g(x)·(x − p)/(g(x) − g(p))
//
// Its order is (1 + √5)/2, for one evaluation a step (Ostrowski, 1960).
type secant struct {
	x, g, p, gp float64
	line        stepper.Tangent
	older       float64 // the other point that the line was drawn through
}

func (m *secant) Start(t *stepper.Turn) error {
	p, x := twoPoints(t)
	return m.open(t, p, x)
}

func (m *secant) open(t *stepper.Turn, p, x float64) error {
	*m = secant{x: x, g: t.G(x), p: p, gp: t.G(p), line: noTangent(), older: unset()}
	switch {
	case !num.Finite(m.g):
		return undefinedAtStartPoint(t, x)
	case !num.Finite(m.gp):
		return undefinedAtStartPoint(t, p)
	case p == x:
		return t.Refuse("x and p must differ, to draw a secant through them")
	}
	t.Say("The first secant goes through {g}({}) = {~} and {g}({}) = {~}.", p, m.gp, x, m.g)
	stopIfSmall(t, m.g)
	return nil
}

func (m *secant) Step(t *stepper.Turn) {
	slope := (m.g - m.gp) / (m.x - m.p)
	m.line, m.older = stepper.Tangent{Label: "secant", At: m.x, Value: m.g, Slope: slope}, m.p
	t.Line("slope", "s = {~}", slope)
	next := m.x - m.g/slope
	switch {
	case !num.Finite(next):
		t.Stop(stepper.Breakdown, "the secant through {} and {} is level, so it has no zero", m.p, m.x)
		return
	case next == m.x:
		t.Stop(stepper.Stalled, "the secant is so steep that its zero is x itself")
		return
	}
	m.p, m.gp, m.x, m.g = m.x, m.g, next, t.G(next)
	t.Line("move", "x = {}", m.x)
	t.Say("The secant of {g} through {} and {} crosses zero at {}, where {g} = {~}.", m.older, m.p, m.x, m.g)
	stopIfSmall(t, m.g)
}

func (m *secant) X() []float64 { return []float64{m.x} }

func (m *secant) Show(v *stepper.View) {
	v.Number("p", m.p)
	v.Number("step", m.x-m.line.At)
	v.Draw(m.line, at(stepper.Kept, "p", m.p), at(stepper.Kept, "", m.older))
}

func (m *secant) Clone() stepper.Stepper { c := *m; return &c }

func (m *secant) Editable() []string { return []string{"x", "p"} }

func (m *secant) Set(t *stepper.Turn, name string, value []float64) error {
	if name == "p" {
		return m.open(t, value[0], m.x)
	}
	return m.open(t, m.p, value[0])
}
