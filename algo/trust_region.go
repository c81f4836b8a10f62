package algo

import (
	"errors"
	"slices"

	"example.org/optstep/functions"
	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/stepper"
)

func trustRegionMethod() stepper.Method {
	const rule = `
ratio  | ratio ← ared/pred
low    | if ratio < low
halve  |   radius ← radius/2
move   | else x ← x + d
high   |   if ratio > high: radius ← 2·radius
`
	return stepper.Method{
		Name:       "trust-region",
		New:        func() stepper.Stepper { return &trustRegion{} },
		Summary:    "minimise a quadratic model within a radius that adapts",
		Order:      "order 2",
		OrderValue: 2,
		Fails:      "On equations it can end at a minimum of ‖F‖ that is no root.",
		Example:    "--example well",
		DefaultFor: func(p *functions.Problem) bool { return !hasEquations(p) },
		Params: []stepper.Param{
			{Name: "radius", Default: "1", Help: "the first radius", Range: positive()},
			{Name: "low", Default: "0.25", Help: "a ratio below this refuses the step", Range: stepper.Range{High: 1, WithLow: true}},
			{Name: "high", Default: "0.75", Help: "a ratio above this doubles the radius", Range: between(0, 1)},
			{Name: "step", Default: "auto", Help: "auto is exact for a minimum and dogleg for equations", Words: []string{"auto", "exact", "dogleg", "cauchy"}},
			{Name: "grow", Default: "always", Help: "with boundary, only a step that reached the radius doubles it", Words: []string{"always", "boundary"}},
		},
		Check: func(p stepper.Params) error {
			if p.Get("low").Float() > p.Get("high").Float() {
				return errors.New("low must not exceed high: raise high, or lower low")
			}
			return nil
		},
		Predict: func(p *functions.Problem, params stepper.Params, _ stepper.Outlook) stepper.Theory {
			if params.Get("step").Word() == "cauchy" && p.Dim() > 1 { // in one variable it is Newton's step
				return linearTheory("linear")
			}
			return stepper.Theory{}
		},
		Code: `
solve  | d ← best step for the model q, |d| ≤ radius
pred   | pred ← the {fall} that q promises
ared   | ared ← the {fall} from f(x) to f(x + d)` + rule + `
stop   | stop if {|g|} < tol and {h} {≥} 0`,
		CodeFor: func(p *functions.Problem) string {
			if !hasEquations(p) {
				return ""
			}
			return `
solve  | d ← step for q = ½‖F + Jd‖², |d| ≤ radius
pred   | pred ← q(0) − q(d)
ared   | ared ← ½‖F(x)‖² − ½‖F(x + d)‖²` + rule + `
stop   | stop if {|g|} ≤ tol`
		},
	}
}

// trustRegion minimises a quadratic model q within a radius, and judges the model by
//
//	ratio = ared/pred = (f(x) − f(x + d)) / (q(0) − q(d))
//
// A low ratio refuses the step and halves the radius; a high one doubles it. It
// needs no convexity and no good start (Nocedal and Wright, 2006, chapter 4).
type trustRegion struct {
	iterate
	merit  merit
	model  quadratic // at x
	radius float64

	attempt
}

// largestRadius leaves room to square it.
const largestRadius = 1e150

func (m *trustRegion) Start(t *stepper.Turn) error {
	m.merit, m.radius = meritFor(t), min(t.Param("radius").Float(), largestRadius)
	t.Say("At the start, x = {x}, and the model is trusted within a radius of {}.", m.radius)
	return m.Set(t, "x", t.Problem().Start())
}

func (m *trustRegion) Step(t *stepper.Turn) {
	refusedBefore := m.outcome == refused
	m.attempt, m.from = noAttempt(), nil
	if !m.model.finite() {
		t.Stop(stepper.Breakdown, "{h} is not finite at {x}, so there is no model")
		return
	}

	m.propose(m.model, m.radius, m.model.step(t.Param("step").Word(), m.radius))
	t.Line("solve", "d = {}, within the radius {}", stepSize(m.d), m.radius)

	m.pred = m.model.predictedReduction(m.d)
	t.Line("pred", "pred = {}", m.pred)
	if slices.Equal(m.trial, m.x) {
		m.merit.stall(t, m.point)
		return
	}

	trial := m.merit.value(t, m.trial)
	m.setActualReduction(m.f, trial.f)
	t.Line("ared", "ared = {}", m.ared)

	m.setRatio(t, m.merit.noise(t, m.point))
	if m.lostInRounding && refusedBefore && m.model.gaussNewton { // at a minimum of ‖F‖ that is no root
		m.merit.stall(t, m.point)
		return
	}

	low, high := t.Param("low").Float(), t.Param("high").Float()
	if t.Test("low", !(m.ratio >= low), "ratio = {}, low is {}", m.ratio, low) {
		m.radius, m.outcome = m.radius/2, refused
		t.Line("halve", "radius = {}", m.radius)
	} else {
		trial = m.merit.withG(t, trial)
		m.model, m.outcome = m.merit.model(t, trial), accepted
		m.accept(t, trial)
		grows := m.ratio > high && (t.Param("grow").Word() == "always" || norm(m.d) >= (1-fallsShort)*m.radius)
		if grows {
			m.radius = min(2*m.radius, largestRadius)
		}
		t.Test("high", grows, "ratio = {}, high is {}; radius = {}", m.ratio, high, m.radius)
	}
	m.say(t)
	m.stopIfDone(t)
}

// stopIfDone does not stop on a maximum or a saddle: the next step leaves it.
func (m *trustRegion) stopIfDone(t *stepper.Turn) {
	if size := norm(m.g); size <= t.Tol() && m.model.hasNegativeCurvature() {
		t.Test("stop", false, "{|g|} = {} is small, but f curves {downhill} here", size)
		return
	}
	m.stopIfSolved(t)
}

func (m *trustRegion) Editable() []string { return []string{"x", "radius"} }

func (m *trustRegion) Set(t *stepper.Turn, name string, value []float64) error {
	if name == "radius" {
		m.radius = min(value[0], largestRadius)
		return nil
	}
	if err := m.place(t, value); err != nil {
		return err
	}
	m.point, m.attempt = m.merit.withF(t, m.point), noAttempt()
	if !num.Finite(m.f) {
		return undefinedAtStart(t, "f, or its square,")
	}
	m.model = m.merit.model(t, m.point)
	m.stopIfDone(t)
	return nil
}

func (m *trustRegion) Clone() stepper.Stepper { c := *m; return &c }
