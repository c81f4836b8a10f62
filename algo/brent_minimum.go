package algo

import (
	"math"

	"example.org/optstep/stepper"
)

const brentMinimumCode = `
fit    | d ← step to the parabola through the 3 best
trust  | unless it is inside, and under half the last but one
golden |   d ← golden step into the larger part
try    | u ← x + d
better | if f(u) {≤} f(x): cut at x, x ← u; else cut at u
stop   | stop if the bracket is within tol of x
`

// brentMinimum is the method of Brent (1973), chapter 5.
type brentMinimum struct {
	best, second, third valueSample
	last, before        float64 // the last two steps

	model parabola
	trial float64
	kind  string
}

func (m *brentMinimum) open(t *stepper.Turn, k *bracket) error {
	x := along(k.a, k.b, goldenCut)
	start := valueSample{x, t.F(x)}
	*m = brentMinimum{best: start, second: start, third: start, model: noParabola(), trial: unset()}
	if math.IsNaN(start.f) {
		return undefinedAtEnd(t, x)
	}
	t.Say("The first point is the golden cut of the bracket, {x}.")
	m.stopIfClose(t, k)
	return nil
}

// resolution is the shortest step worth taking: values of f fix only half the digits of x.
func (m *brentMinimum) resolution(t *stepper.Turn) float64 {
	const rootOfEpsilon = 0x1p-26
	return rootOfEpsilon*math.Abs(m.best.x) + t.Tol()/3
}

func (m *brentMinimum) step(t *stepper.Turn, k *bracket) {
	x, minStep := m.best.x, m.resolution(t)
	m.trial, m.kind = unset(), ""
	m.model = newParabola([3]float64{m.third.x, m.second.x, x}, [3]float64{m.third.f, m.second.f, m.best.f})
	d := -m.model.slope / (2 * m.model.halfCurvature)
	t.Line("fit", "d = {}", d)

	trusted := math.Abs(m.before) > minStep && math.Abs(d) < math.Abs(m.before)/2 && strictlyBetween(x+d, k.a, k.b)
	if t.Test("trust", trusted, "d = {}, and the last step but one was {}", d, m.before) {
		if x+d-k.a < 2*minStep || k.b-x-d < 2*minStep {
			d = math.Copysign(minStep, k.middle()-x)
		}
		m.before, m.kind = m.last, "parabolic"
		t.Say("The parabola through the three best points is trusted.")
	} else {
		far := k.a
		if x < k.middle() {
			far = k.b
		}
		d, m.before, m.kind = along(x, far, goldenCut)-x, far-x, "golden"
		t.Line("golden", "d = {}", d)
		t.Say("No parabola can be trusted yet, so this is a golden step.")
	}
	m.last, m.trial = d, x+math.Copysign(max(math.Abs(d), minStep), d)
	u := valueSample{m.trial, t.F(m.trial)}
	if math.IsNaN(u.f) {
		u.f = math.Inf(1)
	}
	t.Line("try", "f({}) = {~}", u.x, u.f)
	m.update(t, k, u)
	m.stopIfClose(t, k)
}

// update cuts the bracket at the worse of u and the best point, and inserts u among the three best points.
func (m *brentMinimum) update(t *stepper.Turn, k *bracket, u valueSample) {
	old, worse := m.best, u
	switch {
	case u.f <= old.f:
		m.third, m.second, m.best, worse = m.second, old, u, old
	case u.f <= m.second.f || m.second.x == old.x:
		m.third, m.second = m.second, u
	case u.f <= m.third.f || m.third.x == old.x || m.third.x == m.second.x:
		m.third = u
	}
	if worse.x < m.best.x {
		k.keep(worse.x, k.b)
	} else {
		k.keep(k.a, worse.x)
	}
	if t.Test("better", u.f <= old.f, "f(u) = {~} and f(x) = {~}", u.f, old.f) {
		t.Say("f({}) = {~} is the best so far.", u.x, u.f)
	} else {
		t.Say("f({}) = {~} is no better, so it becomes an end.", u.x, u.f)
	}
}

func (m *brentMinimum) stopIfClose(t *stepper.Turn, k *bracket) {
	reach, enough := max(m.best.x-k.a, k.b-m.best.x), 2*m.resolution(t)
	if t.Test("stop", reach <= enough, "its far end is {} away, and {} is enough", reach, enough) {
		t.Stop(stepper.Converged, "the bracket reaches only {} from x", reach)
	}
}
