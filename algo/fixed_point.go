package algo

import (
	"math"

	"example.org/optstep/functions"
	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/stepper"
)

func fixedPointMethod() stepper.Method {
	return stepper.Method{
		Name:       "fixed-point",
		New:        func() stepper.Stepper { return &fixedPoint{} },
		Summary:    "iterate x = G(x)",
		Order:      "linear",
		OrderValue: 1,
		Fails:      "It is repelled where |G′| > 1, so one rearrangement of an equation converges and another does not.",
		Example:    "--example spiral",
		Goals:      []functions.Goal{functions.FixedPoint},
		DefaultFor: func(*functions.Problem) bool { return true },
		Params:     []stepper.Param{{Name: "relax", Default: "1", Help: "the share of the way to G(x) that is gone", Range: between(math.Inf(-1), math.Inf(1))}},
		Code: `
move | x ← x + relax·(G(x) − x)
stop | stop if the step is below tol
`,
		CodeWith: func(_ *functions.Problem, params stepper.Params) string {
			if params.Get("relax").Float() != 1 {
				return ""
			}
			return "move | x ← G(x)\nstop | stop if the step is below tol"
		},
		Predict: predictFixedPoint,
	}
}

// fixedPoint is successive substitution, x ← G(x). By Banach's theorem (1922) it
// converges near a fixed point where |G′| < 1, and that is its rate.
type fixedPoint struct{ iterate }

func (m *fixedPoint) Start(t *stepper.Turn) error { return m.beginMap(t) }

func (m *fixedPoint) Step(t *stepper.Turn) {
	next := t.Map(m.x)
	if math.IsNaN(norm(next)) {
		t.Stop(stepper.Breakdown, "G is not defined at {x}")
		return
	}
	if relax := t.Param("relax").Float(); relax != 1 {
		next = plus(m.x, relax, plus(next, -1, m.x))
	}
	before := math.Abs(m.step())
	m.accept(t, point{x: next})
	if step := math.Abs(m.step()); num.Finite(step / before) {
		t.Say("G leads to {x}: a step of {}, which is {} times the last.", step, step/before)
	} else {
		t.Say("G leads to {x}: a step of {}.", step)
	}
	m.stopIfStepIsSmall(t)
}

func (m *fixedPoint) Show(v *stepper.View) { m.showStep(v) }

func (m *fixedPoint) Clone() stepper.Stepper { c := *m; return &c }
