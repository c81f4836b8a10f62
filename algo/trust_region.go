package algo

import (
	"errors"
	"math"
	"slices"

	"example.org/optstep/functions"
	"example.org/optstep/internal/num"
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
		Fails:      "On equations it can end at a minimum of ‖F‖ that is no root.",
		Example:    "--example well",
		DefaultFor: func(p *functions.Problem) bool { return !hasEquations(p) },
		Params: []stepper.Param{
			{Name: "radius", Default: "1", Help: "the first radius", Range: positive()},
			{Name: "low", Default: "0.25", Help: "a ratio below this refuses the step", Range: stepper.Range{High: 1, WithLow: true}},
			{Name: "high", Default: "0.75", Help: "a ratio above this doubles the radius", Range: between(0, 1)},
			{Name: "step", Default: "auto", Help: "auto is exact for a minimum and dogleg for equations", Words: []string{"auto", "exact", "dogleg", "cauchy"}},
		},
		Check: func(p stepper.Params) error {
			if p.Get("low").Float() > p.Get("high").Float() {
				return errors.New("low must not exceed high: raise high, or lower low")
			}
			return nil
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

// largestRadius leaves room to square it.
const largestRadius = 1e150

type trustRegion struct {
	iterate
	f      float64   // the merit: f, or ½‖F‖²
	model  quadratic // at x
	radius float64

	attempt
}

// attempt is what one iteration tried, and how that went.
type attempt struct {
	used              quadratic
	region            stepper.Region
	d, trial          []float64
	ared, pred, ratio float64
	outcome           string
}

func noAttempt() attempt { return attempt{ared: unset(), pred: unset(), ratio: unset()} }

func (m *trustRegion) Start(t *stepper.Turn) error {
	m.radius = min(t.Param("radius").Float(), largestRadius)
	t.Say("At the start, x = {x}, and the model is trusted within a radius of {}.", m.radius)
	return m.Set(t, "x", t.Problem().Start())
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
	if m.f, m.attempt = halfSquare(m.g), noAttempt(); !solving(t) {
		m.f = t.Value(m.x)
	}
	if !num.Finite(m.f) {
		return undefinedAtStart(t, "f, or its square,")
	}
	m.remodel(t)
	m.stopIfDone(t)
	return nil
}

func halfSquare(v []float64) float64 { return dot(v, v) / 2 }

func (m *trustRegion) remodel(t *stepper.Turn) {
	m.model = newQuadratic(m.x, m.g, t.Jacobian(m.x), solving(t))
}

func (m *trustRegion) Step(t *stepper.Turn) {
	refusedBefore := m.outcome == "refused"
	m.attempt, m.from = noAttempt(), nil
	if !m.model.finite() {
		t.Stop(stepper.Breakdown, "{h} is not finite at {x}, so there is no model")
		return
	}
	m.used, m.region = m.model, stepper.Region{Role: stepper.Discarded, Centre: m.x, Radius: m.radius}
	m.d = m.model.step(t.Param("step").Word(), m.radius)
	m.trial = plus(m.x, 1, m.d)
	t.Line("solve", "d = {}, within the radius {}", extent(m.d), m.radius)
	m.pred = m.model.fall(m.d)
	t.Line("pred", "pred = {}", m.pred)
	if slices.Equal(m.trial, m.x) {
		m.stall(t)
		return
	}

	f, g := m.merit(t, m.trial)
	if m.ared = m.f - f; !num.Finite(f) {
		m.ared = math.Inf(-1)
	}
	t.Line("ared", "ared = {}", m.ared)
	noise := m.noise(t)
	lost := math.Abs(m.ared) <= noise && m.pred <= noise
	if m.ratio = m.ared / m.pred; lost {
		m.ratio = 1
	}
	t.Line("ratio", "{} / {} = {}", m.ared, m.pred, m.ratio)
	if lost && refusedBefore && solving(t) {
		m.stall(t)
		return
	}
	m.update(t, f, g)
	m.say(t, lost)
	m.stopIfDone(t)
}

// merit also returns F, which comes with it for equations.
func (m *trustRegion) merit(t *stepper.Turn, x []float64) (f float64, g []float64) {
	if !solving(t) {
		return t.Value(x), nil
	}
	g = t.Residual(x)
	return halfSquare(g), g
}

func (m *trustRegion) noise(t *stepper.Turn) float64 {
	if solving(t) {
		return t.Noise(m.x...) * norm(m.g)
	}
	return t.Noise(m.x...)
}

func (m *trustRegion) update(t *stepper.Turn, f float64, g []float64) {
	low, high := t.Param("low").Float(), t.Param("high").Float()
	if t.Test("low", !(m.ratio >= low), "ratio = {}, low is {}", m.ratio, low) {
		m.radius, m.outcome = m.radius/2, "refused"
		t.Line("halve", "radius = {}", m.radius)
		return
	}
	if g == nil {
		g = t.Residual(m.trial)
	}
	m.from, m.x, m.f, m.g, m.outcome = m.x, m.trial, f, g, "accepted"
	m.remodel(t)
	t.Line("move", "x = {x}")
	if m.ratio > high {
		m.radius = min(2*m.radius, largestRadius)
	}
	t.Test("high", m.ratio > high, "ratio = {}, high is {}; radius = {}", m.ratio, high, m.radius)
}

func (m *trustRegion) stall(t *stepper.Turn) {
	if solving(t) {
		t.Stop(stepper.Stalled, "the model offers no step that lowers {|g|} = {} at {x}", norm(m.g))
	} else {
		t.Stop(stepper.Stalled, "the step is too short to change x")
	}
}

func (m *trustRegion) say(t *stepper.Turn, lost bool) {
	merit, decision := "f", ": step taken, radius kept."
	if solving(t) {
		merit = "½‖F‖²"
	}
	if m.outcome == "refused" {
		decision = ": step refused, radius halved."
	} else if m.radius > m.region.Radius {
		decision = ": step taken, radius doubled."
	}
	switch {
	case lost:
		t.Say("ared and pred are both lost in the rounding of " + merit + ", so the ratio is taken as 1" + decision)
	case math.IsInf(m.ared, 0):
		t.Say(merit + " is not finite at the trial point" + decision)
	case m.ared < 0:
		t.Say("The model promised {} but "+merit+" {rose} by {}"+decision, m.pred, -m.ared)
	default:
		t.Say("The model promised {} and "+merit+" {fell} by {}"+decision, m.pred, m.ared)
	}
}

// stopIfDone does not stop on a maximum or a saddle: the next step leaves it.
func (m *trustRegion) stopIfDone(t *stepper.Turn) {
	if size := norm(m.g); solving(t) || !(size <= t.Tol()) || !m.model.bendsDown() {
		m.stopIfSolved(t)
	} else {
		t.Test("stop", false, "{|g|} = {} is small, but f curves {downhill} here", size)
	}
}

func (m *trustRegion) Show(v *stepper.View) {
	v.Number("step", extent(m.d))
	v.Number("ared", m.ared)
	v.Number("pred", m.pred)
	v.Number("ratio", m.ratio)
	if m.outcome == "" {
		v.Number("accepted", unset())
	} else {
		v.Flag("accepted", m.outcome == "accepted")
	}
	v.Number("radius", m.radius)

	role := either(m.outcome == "refused", stepper.Refused, stepper.Trial)
	v.Draw(stepper.Gauge{Name: "ratio", Low: v.Params.Get("low").Float(), High: v.Params.Get("high").Float(), Outcome: m.outcome},
		m.region, stepper.Region{Label: "region", Centre: m.x, Radius: m.radius})
	if m.d == nil {
		v.Draw(m.model.shapes(0)...)
		return
	}
	v.Draw(m.used.shapes(m.region.Radius)...)
	v.Draw(stepper.Arrow{From: m.region.Centre, To: m.trial}, at(role, "trial", m.trial...))
}

func (m *trustRegion) Clone() stepper.Stepper { c := *m; return &c }
