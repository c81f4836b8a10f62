package algo

import (
	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/stepper"
)

func halleyMethod() stepper.Method {
	return stepper.Method{
		Name:       "halley",
		New:        func() stepper.Stepper { return &halley{} },
		Summary:    "step to the zero of the hyperbola that fits f, f′ and f″",
		Order:      "order 3",
		OrderValue: 3,
		Fails:      "It needs f″ and a good start, and is drawn to a point where f′ = 0.",
		Example:    "--example runaway",
		Solves:     true, OneVariable: true,
		Code: `
fit  | evaluate f′(x) and f″(x)
move | x ← x − 2f·f′/(2f′² − f·f″)
stop | stop if |f| ≤ tol
`,
	}
}

// halley is Halley's method (1694). It steps to the zero of the hyperbola with f's value, slope and curvature:
//
//	x ← x − 2f·f′/(2f′² − f·f″)
type halley struct {
	iterate
	model stepper.Curve
}

func (m *halley) Start(t *stepper.Turn) error { return m.begin(t) }

func (m *halley) Step(t *stepper.Turn) {
	x, f := m.x[0], m.g[0]
	slope, curvature := t.H(x), t.HessianTimes(m.x, []float64{1})[0]
	correction := curvature / (2 * slope)
	m.model = stepper.Curve{Label: "hyperbola", F: func(u float64) float64 { return f + slope*(u-x)/(1-correction*(u-x)) }}
	t.Line("fit", "f′ = {} and f″ = {}", slope, curvature)

	next := x - f/(slope-f*correction) // the same, divided through so that no square overflows
	if !num.Finite(next) || slope == 0 {
		t.Stop(stepper.Breakdown, "with f′ = {} and f″ = {} at {x}, the hyperbola has no zero", slope, curvature)
		return
	}
	m.moveTo(t, []float64{next})
	t.Say("The hyperbola at {} crosses zero at {}; Newton's tangent would give {}.", x, next, x-f/slope)
	m.stopIfSolved(t)
}

func (m *halley) Show(v *stepper.View) {
	m.showStep(v)
	v.Draw(m.model)
}

func (m *halley) Clone() stepper.Stepper { c := *m; return &c }
