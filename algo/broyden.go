package algo

import (
	"gonum.org/v1/gonum/mat"

	"example.org/optstep/internal/numeric/linalg"
	"example.org/optstep/stepper"
)

func broydenMethod() stepper.Method {
	return stepper.Method{
		Name:    "broyden",
		New:     func() stepper.Stepper { return &broyden{cond: unset(), model: noTangent()} },
		Summary: "quasi-Newton for equations: one Jacobian, then rank-one updates",
		Order:   "superlinear",
		Fails:   "Like Newton it needs a good start, and its matrix can become singular where J is not.",
		Example: "--example regular",
		Solves:  true,
		Code: `
solve  | solve B·d = −{g}(x), with B = {h} at first
move   | x ← x + d
update | B ← B + {g}(x)·dᵀ/‖d‖²
stop   | stop if {|g|} ≤ tol
`,
	}
}

// broyden is Broyden's first method (1965). It solves B·d = −F, takes the full
// step, and makes the least change to B that agrees with it:
//
//	B ← B + F(x + d)·dᵀ/‖d‖²
//
// It suits systems whose Jacobian is costly.
type broyden struct {
	iterate
	b      *mat.Dense
	cond   float64
	model  stepper.Tangent
	linear stepper.LinearModel
}

func (m *broyden) Start(t *stepper.Turn) error { return m.begin(t) }

func (m *broyden) Step(t *stepper.Turn) {
	if m.b == nil {
		m.b = t.Jacobian(m.x)
	}
	m.cond, m.model, m.from = linalg.Cond(m.b), tangentAt(m.x, m.g, m.b), nil
	m.model.Label, m.linear = "secant", linearAt(m.x, m.b)
	d, ok := newtonStep(m.b, m.g)
	if !ok {
		t.Stop(stepper.Breakdown, "B, which stands for {h}, is singular at {x}, so there is no step to take")
		return
	}
	t.Line("solve", "d = {}", stepSize(d))
	before := norm(m.g)
	m.moveTo(t, plus(m.x, 1, d))

	updated := &mat.Dense{}
	updated.RankOne(m.b, 1/norm(d), vector(m.g), vector(unit(d)))
	m.b = updated
	t.Line("update", "B changes by {}", norm(m.g)/norm(d))
	t.Say("A step of {} takes {|g|} from {} to {}; B is corrected to agree with it.", norm(d), before, norm(m.g))
	m.stopIfSolved(t)
}

func (m *broyden) Show(v *stepper.View) {
	m.showStep(v)
	v.Number("cond", m.cond)
	m.showDirection(v, m.lastMove())
	if len(m.x) > 1 {
		v.Matrix("B", len(m.x), entries(m.b))
	}
	v.Draw(m.model, m.linear)
}

func (m *broyden) Clone() stepper.Stepper { c := *m; return &c }
