package algo

import (
	"math"

	"example.org/optstep/stepper"
)

func cubicSafeguardedMethod() stepper.Method {
	return stepper.Method{
		Name:       "cubic-safeguarded",
		New:        newBracketing[cubicSafeguarded],
		Summary:    "the cubic on the last two iterates, kept inside a bracket",
		Order:      "order 2",
		OrderValue: 2,
		Fails:      "It needs a bracket as bisection-mixed does, and is only linear at a flat minimum.",
		Example:    "--example steep",
		From:       stepper.FromBracket, Minimises: true, OneVariable: true,
		CodeFor: afterSearch(`
fit    | m ← {minimum} of the cubic on x and p
inside | unless m is well inside the bracket
bisect |   m ← (a + b)/2`+mixedCode+`
small  | p ← x, x ← m; stop if |f′(x)| < tol
stop   | stop if b − a < tol
`, ""),
	}
}

// cubicSafeguarded takes the step of [cubic] while it is well inside a
// [mixedBracket], and bisects otherwise. The test on the steps is that of Brent (1973).
type cubicSafeguarded struct {
	mixedBracket
	x, p         sample
	last, before float64 // the lengths of the last two steps
	model        hermite
	proposed     float64
	kind         string
}

func (m *cubicSafeguarded) open(t *stepper.Turn, from, to float64) error {
	*m = cubicSafeguarded{last: math.Inf(1), before: math.Inf(1), model: noHermite(), proposed: unset()}
	err := m.enclose(t, from, to)
	m.x, m.p = m.low, m.other
	if m.p.f < m.x.f {
		m.x, m.p = m.p, m.x
	}
	return err
}

func (m *cubicSafeguarded) step(t *stepper.Turn) {
	m.forgetCut()
	m.model, m.kind = newHermite(m.x, m.p, t.Noise(m.x.x)), ""
	m.proposed = m.model.Minimum()
	t.Line("fit", "m = {}", m.proposed)

	// Well inside means short of the far end, by steps that keep shrinking.
	const longestShare = 0.9
	next, length := m.proposed, math.Abs(m.proposed-m.x.x)
	inside := strictlyBetween(next, m.a, m.b) && length < longestShare*m.width() && length < m.before/2
	if t.Test("inside", inside, "the step is {}, in a bracket of width {}", length, m.width()) {
		m.kind = "cubic"
		t.Say("The cubic's {minimum} is well inside the bracket.")
	} else {
		next, m.kind = m.middle(), "bisection"
		t.Line("bisect", "m = {}", next)
		t.Say("The cubic has no {minimum} well inside the bracket: bisect.")
	}
	m.before, m.last = m.last, math.Abs(next-m.x.x)
	m.p, m.x = m.x, sampleAt(t, next)
	higher := m.reduce(t, m.x)
	m.model.sayIfSlopesOnly(t)
	// With no f″, the next cubic is what tells a minimum from a maximum.
	if math.Abs(m.x.g) < t.Tol() && (higher || newHermite(m.x, m.p, t.Noise(next)).halfCurvature() < 0) {
		t.Say("f′ vanishes here, but this may be a {maximum}, so the search goes on.")
		m.stopIfNarrow(t)
	} else {
		m.stopIfNarrowOrSmall(t, m.x.g)
	}
}

func (m *cubicSafeguarded) point() float64 { return m.x.x }

func (m *cubicSafeguarded) show(v *stepper.View) {
	v.Word("kind", m.kind, "cubic", "bisection")
	m.showBracket(v)
	role := trialRole(m.kind == "bisection")
	v.Draw(m.model.shape(), at(role, "cubic", m.proposed))
}
