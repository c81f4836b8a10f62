package algo

import (
	"math"

	"example.org/optstep/functions"
	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/stepper"
)

func bisectionNewtonMethod() stepper.Method {
	const code = `
newton | d ← −{g}(x1)/{h}(x1)
test   | if 0 < d/(x0 − x1) < gamma
take   |   trial ← x1 + d
bisect | else trial ← (x0 + x1)/2
side   | if trial is past the solution: x0 ← x1
move   | x1 ← trial
small  | stop if |{g}(x1)| < tol`
	const stop = `
stop   | stop if |x1 − x0| < tol`
	return stepper.Method{
		Name:       "bisection-newton",
		New:        newBracketing[bisectionNewton],
		Summary:    "Newton's step while it stays in the bracket, else bisection",
		Order:      "order 2",
		OrderValue: 2,
		Fails:      "It needs a change of sign. Newton is tried from B, so the order of the ends matters.",
		Example:    "--example well",
		From:       stepper.FromBracket, OneVariable: true,
		DefaultFor: func(p *functions.Problem) bool { return p.Interval != nil },
		Params: []stepper.Param{
			{Name: "gamma", Default: "0.9", Help: "the part of the bracket that Newton's step may cross", Range: between(0.5, 1)},
		},
		CodeFor: afterSearch(code+" and f″ {≥} 0"+stop, code+" and d points inwards"+stop),
	}
}

// bisectionNewton takes Newton's step d = −g(x1)/h(x1) if 0 < d/(x0 − x1) < γ, and
// bisects otherwise. It is as safe as bisection and ends as fast as Newton: a
// safeguard of the kind that Dekker (1969) gave the secant.
type bisectionNewton struct {
	bracket
	x0, x1   float64
	g, h     float64 // at x1; h is evaluated when first needed
	leftSign float64 // of g at the left end

	model   stepper.Tangent
	allowed stepper.Interval
	d       float64
	trial   float64
	kind    string
}

func (m *bisectionNewton) open(t *stepper.Turn, x0, x1 float64) error {
	g0, g1, err := enclose(t, x0, x1)
	if err != nil {
		return err
	}
	if solving(t) && g0 == 0 && g1 != 0 {
		x0, x1, g0, g1 = x1, x0, g1, g0
	}
	*m = bisectionNewton{bracket: newBracket(x0, x1), x0: x0, x1: x1, g: g1, h: unset(), leftSign: -1}
	m.clearLastStep()
	if solving(t) {
		m.leftSign = num.Sign(g0) * num.Sign(x1-x0)
	}
	t.Say("{g} changes sign between x0 = {} and x1 = {}; Newton is tried from x1.", x0, x1)
	m.stopIfDone(t)
	return nil
}

func (m *bisectionNewton) clearLastStep() {
	m.forgetCut()
	m.model, m.allowed, m.d, m.trial, m.kind = noTangent(), stepper.Interval{A: unset()}, unset(), unset(), ""
}

func (m *bisectionNewton) curvature(t *stepper.Turn) float64 {
	if math.IsNaN(m.h) {
		m.h = t.H(m.x1)
	}
	return m.h
}

func (m *bisectionNewton) step(t *stepper.Turn) {
	m.clearLastStep()
	gamma := t.Param("gamma").Float()
	m.d = -m.g / m.curvature(t)
	m.model = stepper.Tangent{Label: "tangent", At: m.x1, Value: m.g, Slope: m.h}
	t.Line("newton", "{g} = {~} and {h} = {~}, so d = {}", m.g, m.h, m.d)

	share := m.d / (m.x0 - m.x1)
	m.allowed = stepper.Interval{Role: stepper.Allowed, A: m.x1, B: along(m.x1, m.x0, gamma)}
	if t.Test("test", num.Sign(m.d) == num.Sign(m.x0-m.x1) && share < gamma, "d/(x0 − x1) = {}, gamma is {}", share, gamma) {
		m.trial, m.kind = m.x1+m.d, "newton"
		t.Line("take", "trial = {}", m.trial)
		t.Say("Newton's step d = {} stays within the allowed part of the bracket: taken, to {}.", m.d, m.trial)
	} else {
		m.trial, m.kind = m.middle(), "bisection"
		t.Line("bisect", "trial = {}", m.trial)
		m.sayRefused(t, share, gamma)
	}
	if m.trial == m.x1 {
		t.Stop(stepper.Converged, "Newton's step is too short to reach another float")
		return
	}

	g := t.G(m.trial)
	if math.IsNaN(g) {
		undefinedInside(t, m.trial)
		return
	}
	onLeft := num.Sign(g) != -m.leftSign
	crossed := onLeft != (m.x1 < m.x0)
	if crossed {
		m.x0 = m.x1
	}
	t.Test("side", crossed, "{g}(trial) = {~} and {g}(x1) = {~}", g, m.g)
	m.x1, m.g, m.h = m.trial, g, unset()
	m.keep(m.x0, m.x1)
	t.Line("move", "x1 = {}", m.x1)
	m.stopIfDone(t)
}

func (m *bisectionNewton) sayRefused(t *stepper.Turn, share, gamma float64) {
	switch {
	case !num.Finite(m.d) || m.d == 0:
		t.Say("With {g} = {~} and {h} = {~}, Newton has no step to offer: bisect, to {}.", m.g, m.h, m.trial)
	case share < 0:
		t.Say("Newton's step d = {} points out of the bracket ({h} = {~}): bisect, to {}.", m.d, m.h, m.trial)
	default:
		t.Say("Newton's step d = {} is {} times the bracket's width, and gamma allows less than {}: bisect, to {}.", m.d, share, gamma, m.trial)
	}
}

func (m *bisectionNewton) stopIfDone(t *stepper.Turn) {
	size := math.Abs(m.g)
	if t.Test("small", size < t.Tol() && m.newtonPointsInwards(t), "{|g|} = {}, tol is {}", size, t.Tol()) {
		t.Stop(stepper.Converged, "{|g|} = {} is below tol", size)
		return
	}
	m.stopIfNarrow(t)
}

// newtonPointsInwards tells a solution from a maximum or a tail, where g is small too but Newton's step leaves the bracket.
func (m *bisectionNewton) newtonPointsInwards(t *stepper.Turn) bool {
	if solving(t) && m.g == 0 {
		return true
	}
	return num.Sign(m.curvature(t)) != m.leftSign
}

func (m *bisectionNewton) point() float64 { return m.x1 }

func (m *bisectionNewton) show(v *stepper.View) {
	v.Word("kind", m.kind, "newton", "bisection")
	v.Number("x0", m.x0)
	v.Number("x1", m.x1)
	v.Number("newton_step", m.d)
	m.showBracket(v)
	role := trialRole(m.kind == "bisection")
	v.Draw(m.allowed, m.model, at(role, "Newton", m.model.At+m.d), at(stepper.Trial, "", m.trial))
}

func (m *bisectionNewton) editable() []string { return []string{"x", "x0", "x1", "a", "b"} }

func (m *bisectionNewton) editedEnds(t *stepper.Turn, name string, value float64) (x0, x1 float64, err error) {
	movesX0 := name == "x0"
	if name == "a" || name == "b" {
		_, _, err = m.bracket.editedEnds(t, name, value)
		movesX0 = (name == "a") == (m.x0 < m.x1)
	}
	x0, x1 = m.x0, value
	if movesX0 {
		x0, x1 = value, m.x1
	}
	if x0 == x1 {
		err = t.Refuse("x0 and x1 must differ, to enclose a solution")
	}
	return x0, x1, err
}
