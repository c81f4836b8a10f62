package algo

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"example.org/optstep/functions"
	"example.org/optstep/stepper"
)

func pseudoTransientMethod() stepper.Method {
	return stepper.Method{
		Name:       "pseudo-transient",
		New:        func() stepper.Stepper { return &pseudoTransient{} },
		Summary:    "follow dx/dt = −F(x) in steps that grow into Newton's",
		Order:      "order 2 in the end",
		OrderValue: 2,
		Fails:      "It finds only stable steady states, so it depends on the sign of F.",
		Example:    "--root '-(1/2 + 3x^2 - 3.5x^3)' --x0 0",
		Solves:     true,
		Params: []stepper.Param{
			{Name: "dt", Default: "0.1", Help: "the first time step", Range: positive()},
			{Name: "max_dt", Default: "inf", Help: "the largest time step", Range: positive(), Words: []string{"inf"}},
		},
		Predict: func(_ *functions.Problem, params stepper.Params, _ stepper.Outlook) stepper.Theory {
			if params.Get("max_dt").Float() < math.Inf(1) {
				return linearTheory("linear, once dt = max_dt")
			}
			return stepper.Theory{}
		},
		Code: `
solve | solve (I/dt + {h})·d = −{g}(x)
move  | x ← x + d
grow  | dt ← dt × the factor that {|g|} shrank by
stop  | stop if {|g|} ≤ tol
`,
	}
}

// pseudoTransient takes one Newton step of implicit Euler on dx/dt = −F(x), and
// lets dt grow as F falls (Kelley and Keyes, 1998):
//
//	(I/dt + J)·d = −F(x),  dt ← dt·‖F(x)‖/‖F(x + d)‖
//
// It can pass a minimum of ‖F‖ at which a line search would stall.
type pseudoTransient struct {
	iterate
	dt     float64
	h      *mat.Dense
	model  stepper.Tangent
	linear stepper.LinearModel
}

func (m *pseudoTransient) Start(t *stepper.Turn) error {
	m.dt, m.model = min(t.Param("dt").Float(), t.Param("max_dt").Float()), noTangent()
	return m.begin(t)
}

func (m *pseudoTransient) Step(t *stepper.Turn) {
	m.h = t.Jacobian(m.x)
	a := shifted(m.h, 1/m.dt)
	m.model, m.from = tangentAt(m.x, m.g, a), nil
	m.model.Label, m.linear = "damped tangent", linearAt(m.x, a)
	d, ok := newtonStep(a, m.g)
	if !ok {
		t.Stop(stepper.Breakdown, "I/dt + {h} is singular, or not finite, at {x} with dt = {}", m.dt)
		return
	}
	t.Line("solve", "d = {}", stepSize(d))
	before, dt := norm(m.g), m.dt
	m.moveTo(t, plus(m.x, 1, d))
	m.dt = min(m.dt*(before/norm(m.g)), t.Param("max_dt").Float(), math.MaxFloat64)
	t.Line("grow", "dt = {}", m.dt)
	t.Say("A time step of {} takes {|g|} from {} to {}, so the next will be {}.", dt, before, norm(m.g), m.dt)
	m.stopIfSolved(t)
}

func (m *pseudoTransient) Show(v *stepper.View) {
	v.Number("dt", m.dt)
	m.showStep(v)
	m.showDirection(v, m.lastMove())
	m.showDerivative(v, m.h)
	v.Draw(m.model, m.linear)
}

func (m *pseudoTransient) Clone() stepper.Stepper { c := *m; return &c }

func (m *pseudoTransient) Editable() []string { return []string{"x", "dt"} }

func (m *pseudoTransient) Set(t *stepper.Turn, name string, value []float64) error {
	if name == "dt" {
		m.dt = value[0]
		return nil
	}
	m.h, m.model, m.linear = nil, noTangent(), stepper.LinearModel{}
	err := m.place(t, value)
	m.stopIfSolved(t)
	return err
}
