package algo

import (
	"math"

	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/stepper"
)

func bisectionMethod() stepper.Method {
	return stepper.Method{
		Name:       "bisection",
		New:        newBracketing[bisection],
		Summary:    "halve a bracket on the sign of f′, or of f",
		Order:      "linear, rate 0.5",
		OrderValue: 1,
		Fails:      "It needs a change of sign, and closes in on a pole or a jump as readily as on a solution.",
		Example:    "--example steep",
		From:       stepper.FromBracket, OneVariable: true, ByWidth: true,
		CodeFor: afterSearch(`
mid   | m ← (a + b)/2
test  | if f′(m) {≤} 0
left  |   a ← m
right | else b ← m
stop  | stop if b − a < tol
`, `
mid   | m ← (a + b)/2
zero  | stop if f(m) = 0
test  | if f(m) has the sign of f(a)
left  |   a ← m
right | else b ← m
stop  | stop if b − a < tol
`),
	}
}

// bisection halves a bracket: m = (a + b)/2 replaces the end at which g has the
// sign of g(m). It needs nothing but that sign, and is the proof of Bolzano's
// theorem (1817) made into a method.
type bisection struct {
	bracket
	leftSign float64 // of g at a
	m        float64 // the textbook's midpoint, which was tested last; x is the next one
	g        float64 // f′(m); unset for an equation
	halvings float64 // that will meet tol
}

func (m *bisection) open(t *stepper.Turn, from, to float64) error {
	*m = bisection{bracket: newBracket(from, to), m: unset(), g: unset()}
	ga, gb, err := enclose(t, m.a, m.b)
	if err != nil {
		return err
	}
	m.leftSign = num.Sign(ga)
	m.halvings = max(0, math.Ceil(math.Log2(m.b/2-m.a/2)+1-math.Log2(t.Tol())))
	t.Say("{g} goes from {~} to {~} across the bracket; {} halvings will bring its width below tol.", ga, gb, m.halvings)
	switch {
	case solving(t) && ga == 0:
		m.stopAtRoot(t, m.a)
	case solving(t) && gb == 0:
		m.stopAtRoot(t, m.b)
	default:
		m.stopIfNarrow(t)
	}
	return nil
}

func (m *bisection) step(t *stepper.Turn) {
	m.forgetCut()
	m.m, m.g = m.middle(), unset()
	t.Line("mid", "m = {}", m.m)
	g := t.G(m.m)
	if math.IsNaN(g) {
		undefinedInside(t, m.m)
		return
	}
	if !solving(t) {
		m.g = g
	}
	// For a minimum, f′(m) = 0 is no reason to stop: m may be a maximum.
	onLeft := g <= 0
	if solving(t) {
		if t.Test("zero", g == 0, "f(m) = {}", g) {
			m.stopAtRoot(t, m.m)
			return
		}
		onLeft = num.Sign(g) == m.leftSign
	}
	if t.Test("test", onLeft, "{g}(m) = {~}", g) {
		m.keep(m.m, m.b)
		t.Line("left", "a = {}", m.a)
		t.Say("At the midpoint m = {}, {g} = {~}, so the right half is kept; x is its middle, the next m.", m.m, g)
	} else {
		m.keep(m.a, m.m)
		t.Line("right", "b = {}", m.b)
		t.Say("At the midpoint m = {}, {g} = {~}, so the left half is kept; x is its middle, the next m.", m.m, g)
	}
	m.stopIfNarrow(t)
}

func (m *bisection) stopAtRoot(t *stepper.Turn, root float64) {
	m.keep(root, root)
	t.Stop(stepper.Converged, "f is exactly 0")
}

func (m *bisection) point() float64 { return m.middle() }

func (m *bisection) show(v *stepper.View) {
	m.showBracket(v)
	v.Number("m", m.m)
	v.Number("predicted", m.halvings)
	v.Draw(at(stepper.Trial, "m", m.m), stepper.Tangent{Label: "slope", At: m.m, Value: m.g})
}
