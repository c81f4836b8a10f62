package algo

import (
	"math"

	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/stepper"
)

const brentRootCode = `
fit    | d ← secant or inverse quadratic step
trust  | unless it is inside, and under half the last but one
bisect |   d ← step to the midpoint
try    | x ← x + d
order  | keep the change of sign; x ← end of least |f|
stop   | stop if f(x) = 0 or b − a < tol
`

// brentRoot is the method of Brent (1973), chapter 4.
type brentRoot struct {
	best, previous valueSample
	opposite       valueSample // f has the other sign here
	last, before   float64     // the last two steps

	model stepper.Shape
	trial float64
	kind  string
}

func (m *brentRoot) open(t *stepper.Turn, k *bracket) error {
	fa, fb, err := enclose(t, k.a, k.b)
	if err != nil {
		return err
	}
	a := valueSample{k.a, fa}
	*m = brentRoot{best: valueSample{k.b, fb}, previous: a, opposite: a, last: k.width(), before: k.width(), model: noTangent(), trial: unset()}
	m.swapIfOppositeIsBetter()
	t.Say("f goes from {} to {} across the bracket; x is the end of least |f|.", fa, fb)
	k.stopIfResolved(t, m.best)
	return nil
}

func (m *brentRoot) swapIfOppositeIsBetter() {
	if math.Abs(m.opposite.f) < math.Abs(m.best.f) {
		m.previous, m.best, m.opposite = m.best, m.opposite, m.best
	}
}

// interpolate treats x as a function of f, through two points or three, and steps to f = 0.
func (m *brentRoot) interpolate() (d float64, kind string) {
	b, a, c := m.best, m.previous, m.opposite
	m.model = stepper.Tangent{Label: "secant", At: b.x, Value: b.f, Slope: (b.f - a.f) / (b.x - a.x)}
	if a.x == c.x {
		return (a.x - b.x) / (1 - a.f/b.f), "secant"
	}
	// Lagrange's weights, in ratios of f so that no scale overflows.
	weightA, weightC := 1/((1-a.f/b.f)*(1-a.f/c.f)), 1/((1-c.f/b.f)*(1-c.f/a.f))
	m.model = inverseParabola(c, a, b)
	return weightA*(a.x-b.x) + weightC*(c.x-b.x), "quadratic"
}

func (m *brentRoot) step(t *stepper.Turn, k *bracket) {
	half, minStep := m.opposite.x/2-m.best.x/2, resolutionAt(t, m.best.x)
	m.trial, m.kind = unset(), ""
	d, kind := m.interpolate()
	t.Line("fit", "d = {}", d)

	improving := math.Abs(m.before) >= minStep && math.Abs(m.previous.f) > math.Abs(m.best.f)
	inside := num.Sign(d) != -num.Sign(half) && math.Abs(d) < 1.5*math.Abs(half)-minStep/2
	if t.Test("trust", improving && inside && math.Abs(d) < math.Abs(m.before)/2, "d = {}, and the last step but one was {}", d, m.before) {
		m.before, m.last, m.kind = m.last, d, kind
		t.Say("Interpolation is trusted.")
	} else {
		d, m.before, m.last, m.kind = half, half, half, "bisection"
		t.Line("bisect", "d = {}", d)
		t.Say("Interpolation is not closing in fast enough: bisect.")
	}
	m.trial = m.best.x + math.Copysign(max(math.Abs(d), minStep), half)
	f := t.G(m.trial)
	if math.IsNaN(f) {
		undefinedInside(t, m.trial)
		return
	}
	m.previous, m.best = m.best, valueSample{m.trial, f}
	t.Line("try", "f({}) = {}", m.trial, f)

	if num.Sign(f) == num.Sign(m.opposite.f) {
		m.opposite = m.previous
		m.last = m.best.x - m.previous.x
		m.before = m.last
	}
	m.swapIfOppositeIsBetter()
	k.keep(m.best.x, m.opposite.x)
	t.Line("order", "x = {}", m.best.x)
	t.Say("f({}) = {} leaves the bracket [{}, {}].", m.trial, f, k.a, k.b)
	k.stopIfResolved(t, m.best)
}
