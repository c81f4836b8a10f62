package algo

import (
	"example.org/optstep/stepper"
)

func momentumMethod() stepper.Method {
	return stepper.Method{
		Name:       "momentum",
		New:        func() stepper.Stepper { return &momentum{} },
		Summary:    "gradient descent that keeps a part of its last step",
		Order:      "linear",
		OrderValue: 1,
		Fails:      "It overshoots and rings if beta is too large, and diverges if alpha is.",
		Example:    "--example valley",
		Minimises:  true,
		Params: []stepper.Param{
			{Name: "alpha", Default: "0.01", Help: "the gradient's factor", Range: positive()},
			{Name: "beta", Default: "0.9", Help: "the share of the last step that is kept", Range: fraction()},
			{Name: "nesterov", Default: "false", Help: "take the gradient where the momentum leads", Words: []string{"true", "false"}},
		},
		Code: `
look | g ← {g}(x), or {g}(x + beta·v) for nesterov
push | v ← beta·v {−} alpha·g
move | x ← x + v
stop | stop if {|g|} ≤ tol
`,
		Predict: predictMomentum,
	}
}

// momentum is the heavy ball of Polyak (1964), from v = 0:
//
//	v ← β·v − α·∇f(x),  x ← x + v
//
// Steps across a valley cancel, and those along it add up. Nesterov (1983) takes ∇f at x + β·v.
type momentum struct {
	iterate
	v             []float64
	momentumPoint []float64 // where the momentum alone would have led
}

func (m *momentum) Start(t *stepper.Turn) error { return m.begin(t) }

func (m *momentum) Step(t *stepper.Turn) {
	alpha, beta := t.Param("alpha").Float(), t.Param("beta").Float()
	kept := make([]float64, len(m.x))
	if m.v != nil {
		kept = times(beta, m.v)
	}
	g := m.g
	m.momentumPoint, m.from = plus(m.x, 1, kept), nil
	if t.Param("nesterov").Float() == 1 && m.v != nil {
		g = t.Residual(m.momentumPoint)
	}
	t.Line("look", "its length is {}", norm(g))
	m.v = plus(kept, -alpha, g)
	t.Line("push", "v has length {}", norm(m.v))
	overshoots := dot(kept, m.g) > 0
	m.moveTo(t, plus(m.x, 1, m.v))
	if overshoots {
		t.Say("Momentum carries x {} {uphill}, past the {minimum} along its way, and the gradient brakes it by {}.", norm(kept), alpha*norm(g))
	} else {
		t.Say("Momentum carries x {} further, and the gradient adds a push of {}.", norm(kept), alpha*norm(g))
	}
	m.stopIfSolved(t)
}

func (m *momentum) Show(v *stepper.View) {
	m.showStep(v)
	v.Vector("v", m.v)
	v.Draw(at(stepper.Landmark, "x + βv", m.momentumPoint...))
	if m.from != nil && len(m.momentumPoint) > 1 { // the step as the sum of its two parts
		v.Draw(stepper.Simplex{Role: stepper.Allowed, Vertices: [][]float64{m.from, m.momentumPoint, m.x}})
	}
}

func (m *momentum) Clone() stepper.Stepper { c := *m; return &c }
