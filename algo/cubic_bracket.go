package algo

import "example.org/optstep/stepper"

func cubicBracketMethod() stepper.Method {
	return stepper.Method{
		Name:       "cubic-bracket",
		New:        newBracketing[cubicBracket],
		Summary:    "cut a bracket at the minimum of the cubic on its ends",
		Order:      "linear if one end sticks",
		OrderValue: 1,
		Fails:      "One end can stick, and then it is only linear; and it can stop on a maximum that is lower than the ends.",
		Example:    "--example steep",
		From:       stepper.FromBracket, Minimises: true, OneVariable: true,
		CodeFor: afterSearch(`
fit    | m ← {minimum} of the cubic on a and b`+mixedCode+`
small  | stop if |f′(m)| < tol
stop   | stop if b − a < tol
`, ""),
	}
}

// cubicBracket cuts a [mixedBracket] at the minimum of the [cubic] on its two
// ends, as in the line search of Davidon (1959).
type cubicBracket struct {
	mixedBracket
	x     float64
	model hermite
}

func (m *cubicBracket) open(t *stepper.Turn, from, to float64) error {
	err := m.enclose(t, from, to)
	m.x, m.model = m.low.x, noHermite()
	if m.other.f < m.low.f {
		m.x = m.other.x
	}
	return err
}

func (m *cubicBracket) step(t *stepper.Turn) {
	m.forgetCut()
	m.model = newHermite(m.low, m.other, t.Noise(m.x))
	m.x = m.model.Minimum()
	if strictlyBetween(m.x, m.a, m.b) {
		t.Say("The cubic on the ends has its {minimum} at {}.", m.x)
	} else {
		m.x = m.middle()
		t.Say("The cubic on the ends has no {minimum} between them, so the midpoint is used.")
	}
	t.Line("fit", "m = {}", m.x)
	s := sampleAt(t, m.x)
	higher := m.reduce(t, s)
	m.model.sayIfSlopesOnly(t)
	if higher {
		m.stopIfNarrow(t)
	} else {
		m.stopIfNarrowOrSmall(t, s.g)
	}
}

func (m *cubicBracket) point() float64 { return m.x }

func (m *cubicBracket) show(v *stepper.View) {
	m.showBracket(v)
	v.Draw(m.model.shape())
}
