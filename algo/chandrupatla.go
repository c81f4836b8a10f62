package algo

import (
	"math"

	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/stepper"
)

func chandrupatlaMethod() stepper.Method {
	return stepper.Method{
		Name:       "chandrupatla",
		New:        newBracketing[chandrupatla],
		Summary:    "inverse quadratic interpolation where it is safe, else bisection",
		Order:      "order 1.839",
		OrderValue: 1.839,
		Fails:      "It needs a change of sign, and closes in on a pole or a jump as readily as on a root.",
		Example:    "--example triple-root",
		From:       stepper.FromBracket, Solves: true, OneVariable: true,
		CodeFor: afterSearch("", `
test   | if the inverse parabola is monotonic
fit    |   trial ← its zero
bisect | else trial ← (a + b)/2
keep   | keep the change of sign; x ← end of least |f|
stop   | stop if f(x) = 0 or b − a < tol
`),
	}
}

// chandrupatla is the method of Chandrupatla (1997). With x₁ the newest point, x₂
// the other end and x₃ the point dropped last, it interpolates only if
//
//	1 − √(1 − ξ) < Φ < √ξ,  ξ = (x₁ − x₂)/(x₃ − x₂),  Φ = (f₁ − f₂)/(f₃ − f₂)
//
// which is when the inverse parabola is monotonic. So it wastes no steps at a multiple root.
type chandrupatla struct {
	bracket
	newest, opposite, dropped valueSample

	model stepper.Curve
	trial float64
	kind  string
}

func (m *chandrupatla) open(t *stepper.Turn, from, to float64) error {
	fFrom, fTo, err := enclose(t, from, to)
	if err != nil {
		return err
	}
	*m = chandrupatla{bracket: newBracket(from, to), newest: valueSample{from, fFrom}, opposite: valueSample{to, fTo}, dropped: valueSample{unset(), unset()}, trial: unset()}
	t.Say("f goes from {} to {} across the bracket; x is the end of least |f|.", fFrom, fTo)
	m.stopIfResolved(t, m.best())
	return nil
}

func (m *chandrupatla) step(t *stepper.Turn) {
	m.forgetCut()
	p1, p2, p3 := m.newest, m.opposite, m.dropped
	xi, phi := (p1.x-p2.x)/(p3.x-p2.x), (p1.f-p2.f)/(p3.f-p2.f)
	m.model = stepper.Curve{}
	if t.Test("test", 1-math.Sqrt(1-xi) < phi && phi < math.Sqrt(xi), "x1 is {} of the way from x2 to x3, and f1 is {} of the way from f2 to f3", xi, phi) {
		share := p1.f/(p2.f-p1.f)*p3.f/(p2.f-p3.f) + (p3.x-p1.x)/(p2.x-p1.x)*p1.f/(p3.f-p1.f)*p2.f/(p3.f-p2.f)
		minShare := resolutionAt(t, m.point()) / m.width() // a shorter step would leave the bracket as wide as it is
		m.trial, m.kind = along(p1.x, p2.x, min(max(share, minShare), 1-minShare)), "quadratic"
		m.model = inverseParabola(p2, p3, p1)
		t.Line("fit", "trial = {}", m.trial)
		t.Say("The three points pass the test, so the inverse parabola is trusted.")
	} else {
		m.trial, m.kind = m.middle(), "bisection"
		t.Line("bisect", "trial = {}", m.trial)
		m.sayBisected(t)
	}

	f := t.G(m.trial)
	if math.IsNaN(f) {
		undefinedInside(t, m.trial)
		return
	}
	m.newest, m.dropped = valueSample{m.trial, f}, p1
	if num.Sign(f) != num.Sign(p1.f) {
		m.opposite, m.dropped = p1, p2
	}
	m.keep(m.newest.x, m.opposite.x)
	t.Line("keep", "f({}) = {}", m.trial, f)
	t.Say("f({}) = {} leaves the bracket [{}, {}].", m.trial, f, m.a, m.b)
	m.stopIfResolved(t, m.best())
}

func (m *chandrupatla) sayBisected(t *stepper.Turn) {
	if math.IsNaN(m.dropped.x) {
		t.Say("There are only two points so far: bisect.")
	} else {
		t.Say("The inverse parabola would turn back inside the bracket: bisect.")
	}
}

func (m *chandrupatla) best() valueSample {
	if math.Abs(m.newest.f) < math.Abs(m.opposite.f) {
		return m.newest
	}
	return m.opposite
}

func (m *chandrupatla) point() float64 { return m.best().x }

func (m *chandrupatla) show(v *stepper.View) {
	v.Word("kind", m.kind, "quadratic", "bisection")
	m.showBracket(v)
	v.Draw(m.model, at(stepper.Trial, "trial", m.trial))
}
