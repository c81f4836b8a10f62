package algo

import (
	"gonum.org/v1/gonum/mat"

	"example.org/optstep/stepper"
)

func implicitEulerMethod() stepper.Method {
	return stepper.Method{
		Name:    "implicit-euler",
		New:     func() stepper.Stepper { return &implicitEuler{} },
		Summary: "integrate dx/dt + F(x) = 0, with Newton inside each step",
		Order:   "no order on a path",
		Fails:   "Where the solution blows up, dt shrinks to nothing. It ends at a time, not at a root.",
		Example: "--root 'x^3 - 2x - 5' --x0 0",
		Solves:  true, Clock: "t",
		Params: []stepper.Param{
			{Name: "dt", Default: "0.1", Help: "the time step", Range: positive()},
			{Name: "until", Default: "1", Help: "the end time", Range: positive()},
		},
		Code: `
predict | y ← x − dt·{g}(x), the explicit step
correct | repeat: Newton on (y − x)/dt + {g}(y) = 0
solved  |   until it is below tol, ten times at most
halve   | if that failed: dt ← dt/2
move    | else x ← y, t ← t + dt, and dt grows back
stop    | stop if t = until
`,
	}
}

// implicitEuler integrates dx/dt = −F(x) by solving
//
//	(y − x)/dt + F(y) = 0
//
// with Newton's method at each step. It suits stiff equations (Curtiss and Hirschfelder, 1952).
type implicitEuler struct {
	iterate
	corrector
	time, dt float64
}

func (m *implicitEuler) Start(t *stepper.Turn) error {
	m.dt = t.Param("dt").Float()
	t.Say("From x = {x} at t = 0, the equation dx/dt = −{g}(x) is followed until t = {}.", t.Param("until").Float())
	return m.Set(t, "x", t.Problem().Start())
}

func (m *implicitEuler) Editable() []string { return []string{"x", "dt"} }

func (m *implicitEuler) Set(t *stepper.Turn, name string, value []float64) error {
	if name == "dt" {
		m.dt = value[0]
		return nil
	}
	m.corrector = noCorrector()
	return m.place(t, value)
}

func (m *implicitEuler) Step(t *stepper.Turn) {
	until, usual := t.Param("until").Float(), t.Param("dt").Float()
	if m.time >= until { // after an edit
		t.Stop(stepper.Finished, "the end time t = {} has been reached, at {x}", m.time)
		return
	}
	dt, arrival := m.dt, m.time+m.dt
	if until-arrival < endTolerance*dt {
		dt, arrival = until-m.time, until
	}
	m.from, m.corrector = nil, noCorrector()
	m.predicted = plus(m.x, -dt, m.g)
	t.Line("predict", "dt = {}", dt)

	g := m.g
	implicit := equations{
		func(y []float64) []float64 { g = t.Residual(y); return plus(g, 1/dt, plus(y, -1, m.x)) },
		func(y []float64) *mat.Dense { return shifted(t.Jacobian(y), 1/dt) },
	}
	if !m.correct(t, implicit, m.predicted, false) {
		m.dt = dt / 2
		t.Line("halve", "dt = {}", m.dt)
		t.Say("Newton does not solve the step of {}, so dt is halved.", dt)
		const leastShare = 1e-12
		if m.dt < leastShare*usual || m.time+m.dt == m.time {
			t.Stop(stepper.Stalled, "dt has shrunk to {} at t = {}: the solution blows up, or leaves the domain", m.dt, m.time)
		}
		return
	}
	m.from, m.x, m.g = m.x, m.corrected, g
	m.time, m.dt = arrival, min(2*m.dt, usual)
	t.Line("move", "t = {}", m.time)
	t.Say("At t = {}, the explicit prediction is corrected to {x} (Newton steps: {}).", m.time, m.inner)
	if t.Test("stop", m.time >= until, "t = {}, until is {}", m.time, until) {
		t.Stop(stepper.Finished, "the end time t = {} has been reached, at {x}", m.time)
	}
}

func (m *implicitEuler) Show(v *stepper.View) {
	v.Number("t", m.time)
	v.Number("dt", m.dt)
	m.show(v)
	v.Draw(stepper.Arrow{From: m.from, To: m.x})
}

func (m *implicitEuler) Clone() stepper.Stepper { c := *m; return &c }
