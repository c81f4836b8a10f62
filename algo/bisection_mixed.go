package algo

import "example.org/optstep/stepper"

func bisectionMixedMethod() stepper.Method {
	return stepper.Method{
		Name:       "bisection-mixed",
		New:        newBracketing[bisectionMixed],
		Summary:    "bisection on f and f′, for any interval that find-interval gives",
		Order:      "linear, rate 0.5",
		OrderValue: 1,
		Fails:      "It needs f to fall into the interval from one end, and to be higher or rising at the other.",
		Example:    "--example well",
		From:       stepper.FromBracket, Minimises: true, OneVariable: true, ByWidth: true,
		CodeFor: afterSearch(`
mid    | m ← (a + b)/2`+mixedCode+`
stop   | stop if b − a < tol
`, ""),
	}
}

// bisectionMixed halves a [mixedBracket] at m = (a + b)/2, by f(m) and f′(m)
// together. It takes any interval that findInterval gives, where f′ may have one
// sign at both ends. The rule is that of the zoom in a Wolfe search (Nocedal and
// Wright, 2006, chapter 3).
type bisectionMixed struct {
	mixedBracket
	m float64
}

func (m *bisectionMixed) open(t *stepper.Turn, from, to float64) error {
	m.m = unset()
	return m.enclose(t, from, to)
}

func (m *bisectionMixed) step(t *stepper.Turn) {
	m.forgetCut()
	m.m = m.middle()
	t.Line("mid", "m = {}", m.m)
	m.reduce(t, sampleAt(t, m.m))
	m.stopIfNarrow(t)
}

func (m *bisectionMixed) point() float64 { return m.middle() }

func (m *bisectionMixed) show(v *stepper.View) {
	m.showBracket(v)
	v.Number("m", m.m)
	v.Draw(at(stepper.Trial, "m", m.m))
}
