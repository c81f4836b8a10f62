package algo

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"example.org/optstep/functions"
	"example.org/optstep/internal/numeric/linalg"
	"example.org/optstep/stepper"
)

func newtonMethod() stepper.Method {
	return stepper.Method{
		Name:       "newton",
		New:        func() stepper.Stepper { return &newton{} },
		Summary:    "step to the zero of the tangent, with no safeguard",
		Order:      "order 2",
		OrderValue: 2,
		Fails:      "From a poor start it diverges, cycles or finds a maximum. At a multiple root it is only linear.",
		Example:    "--example wallis",
		DefaultFor: func(p *functions.Problem) bool { return hasEquations(p) && p.Interval == nil },
		Params: []stepper.Param{
			{Name: "relax", Default: "1", Help: "the step's factor; m speeds up a root of multiplicity m", Range: positive()},
			{Name: "refresh", Default: "1", Help: "renew the derivative every so many iterations; 0 never",
				Range: stepper.Range{High: math.Inf(1), WithLow: true, Whole: true}},
			{Name: "lipschitz", Default: "none", Help: "a Lipschitz constant of J(x₀)⁻¹J, for Kantorovich's test", AtStart: true,
				Range: positive(), Words: []string{"none"}},
		},
		Code: `
renew | every refresh steps: evaluate {h}(x)
solve | solve {h}·d = −{g}(x)
move  | x ← x + relax·d
stop  | stop if {|g|} ≤ tol
`,
		CodeWith: plainNewtonCode,
		Predict:  predictNewton,
	}
}

// plainNewtonCode leaves out the parameters while they are at their defaults.
func plainNewtonCode(p *functions.Problem, params stepper.Params) string {
	switch {
	case params.Get("relax").Float() != 1 || params.Get("refresh").Float() != 1:
		return ""
	case p.Dim() == 1:
		return `
renew | evaluate {h}(x)
solve | give up if {h}(x) = 0
move  | x ← x − {g}(x)/{h}(x)
stop  | stop if {|g|} ≤ tol
`
	}
	return `
renew | evaluate {h}(x)
solve | solve {h}·d = −{g}(x)
move  | x ← x + d
stop  | stop if {|g|} ≤ tol
`
}

// newton is the method of Newton (1669) and Raphson (1690): solve h·d = −g(x), then
// x ← x + relax·d. Near a simple solution the error is squared at each step. With
// refresh > 1 it is Shamanskii's method, and with 0 the chord method.
type newton struct {
	iterate
	h    *mat.Dense
	age  int // the steps made with h
	cond float64

	model       stepper.Tangent
	linear      stepper.LinearModel
	d, target   []float64 // target is x + d
	kantorovich kantorovich
}

func (m *newton) Start(t *stepper.Turn) error {
	m.cond, m.model, m.kantorovich = unset(), noTangent(), noKantorovich()
	if err := m.begin(t); err != nil {
		return err
	}
	if lipschitz := t.Param("lipschitz").Float(); !math.IsNaN(lipschitz) {
		m.renew(t)
		if d, ok := newtonStep(m.h, m.g); ok {
			m.kantorovich = testKantorovich(t, m.x, norm(d), lipschitz)
		}
	}
	return nil
}

func (m *newton) renew(t *stepper.Turn) {
	m.h, m.age = t.Jacobian(m.x), 0
	m.cond = linalg.Cond(m.h)
}

func (m *newton) Step(t *stepper.Turn) {
	refresh := t.Param("refresh").Float()
	due := m.h == nil || refresh > 0 && float64(m.age) >= refresh
	m.d, m.target = nil, nil
	if due {
		m.renew(t)
	}
	m.model, m.linear = tangentAt(m.x, m.g, m.h), linearAt(m.x, m.h)
	if !due {
		m.model.Label = "old slope"
	}
	switch {
	case refresh != 1:
		t.Test("renew", due, "{h} is {} steps old, refresh is {}", float64(m.age), refresh)
	case len(m.x) == 1:
		t.Line("renew", "{h} = {~}", m.model.Slope)
	default:
		t.Line("renew", "its condition number is {}", m.cond)
	}

	d, ok := newtonStep(m.h, m.g)
	if !ok {
		noStep(t, stepper.Breakdown, m.h.At(0, 0))
		return
	}
	m.d, m.target = d, plus(m.x, 1, d)
	t.Line("solve", "the step is d = {}", stepSize(d))
	m.say(t, d)
	m.age++
	m.moveTo(t, plus(m.x, t.Param("relax").Float(), d))
	m.stopIfSolved(t)
}

func (m *newton) say(t *stepper.Turn, d []float64) {
	switch {
	case len(d) > 1:
		t.Say("From {|g|} = {}, Newton's step has length {} and leads to {x}.", norm(m.g), norm(d))
	case solving(t):
		t.Say("The tangent at {} (f = {}, slope {}) crosses zero at {}.", m.x[0], m.g[0], m.model.Slope, m.target[0])
	case m.model.Slope > 0:
		t.Say("The parabola at {} (f′ = {~}, f″ = {~}) has its {minimum} at {}.", m.x[0], m.g[0], m.model.Slope, m.target[0])
	default:
		t.Say("f″ = {~} at {}, so Newton goes {uphill}, to the parabola's {maximum} at {}.", m.model.Slope, m.x[0], m.target[0])
	}
	if relax := t.Param("relax").Float(); relax != 1 {
		t.Say("The step is multiplied by relax = {}.", relax)
	}
}

func (m *newton) Show(v *stepper.View) {
	m.showStep(v)
	v.Number("cond", m.cond)
	if v.Params.Get("lipschitz").Word() != "none" {
		m.kantorovich.show(v)
	}
	m.showDirection(v, m.d)
	m.showDerivative(v, m.h)
	v.Draw(m.model, m.linear, at(stepper.Trial, "", m.target...))
}

func (m *newton) Clone() stepper.Stepper { c := *m; return &c }
