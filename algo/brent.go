package algo

import (
	"example.org/optstep/functions"
	"example.org/optstep/stepper"
)

func brentMethod() stepper.Method {
	return stepper.Method{
		Name:       "brent",
		New:        newBracketing[brent],
		Summary:    "Brent's methods, the usual choice of numerical libraries",
		Order:      "order 1.324 for a minimum, 1.618 or more for a root",
		OrderValue: 1.324,
		Fails:      "It falls back on golden section or bisection, and shares their need for a bracket.",
		Example:    "--example steep",
		From:       stepper.FromBracket, OneVariable: true,
		Predict: func(p *functions.Problem, _ stepper.Params, _ stepper.Outlook) stepper.Theory {
			if hasEquations(p) {
				return stepper.Theory{Text: "order ≥ 1.618", OrderValue: 1.618}
			}
			return stepper.Theory{Text: "order 1.324", OrderValue: 1.324}
		},
		CodeFor: afterSearch(brentMinimumCode, brentRootCode),
	}
}

// brent is two methods of Brent (1973) under one name, chosen by the goal. Each
// interpolates while that makes its steps shrink, and else falls back on golden
// section or bisection.
type brent struct {
	bracket
	solving bool
	minimum brentMinimum
	root    brentRoot
}

func (m *brent) open(t *stepper.Turn, from, to float64) error {
	*m = brent{bracket: newBracket(from, to), solving: solving(t)}
	if m.solving {
		return m.root.open(t, &m.bracket)
	}
	return m.minimum.open(t, &m.bracket)
}

func (m *brent) step(t *stepper.Turn) {
	m.forgetCut()
	if m.solving {
		m.root.step(t, &m.bracket)
	} else {
		m.minimum.step(t, &m.bracket)
	}
}

func (m *brent) point() float64 {
	if m.solving {
		return m.root.best.x
	}
	return m.minimum.best.x
}

func (m *brent) show(v *stepper.View) {
	kind, model, trial := m.minimum.kind, m.minimum.model.shape(), m.minimum.trial
	if m.solving {
		kind, model, trial = m.root.kind, m.root.model, m.root.trial
	}
	v.Word("kind", kind, "golden", "parabolic", "bisection", "secant", "quadratic")
	m.showBracket(v)
	v.Draw(model, at(stepper.Trial, "", trial))
}
