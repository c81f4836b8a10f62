package algo

import (
	"slices"

	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/stepper"
)

func relaxationParams() []stepper.Param {
	return []stepper.Param{{Name: "omega", Default: "1", Help: "the share of each correction that is made", Range: positive()}}
}

func jacobiMethod() stepper.Method {
	return stepper.Method{
		Name:       "jacobi",
		New:        func() stepper.Stepper { return &relaxation{} },
		Summary:    "solve equation i for unknown i, all from the old x",
		Order:      "linear",
		OrderValue: 1,
		Fails:      "It diverges if the spectral radius exceeds 1, as it can unless the diagonal dominates, and needs a diagonal with no zero.",
		Example:    "--example heat",
		Solves:     true,
		Params:     relaxationParams(),
		Code: `
keep  | y ← x
entry | for each i: xᵢ ← yᵢ − omega·Fᵢ(y)/Jᵢᵢ(y)
stop  | stop if {|g|} ≤ tol
`,
		Predict: predictJacobi,
	}
}

func gaussSeidelMethod() stepper.Method {
	return stepper.Method{
		Name:       "gauss-seidel",
		New:        func() stepper.Stepper { return &relaxation{usesNewest: true} },
		Summary:    "solve equation i for unknown i, with the newest values; SOR if omega > 1",
		Order:      "linear",
		OrderValue: 1,
		Fails:      "It diverges if the spectral radius exceeds 1, as it does for omega > 2, and needs a diagonal with no zero.",
		Example:    "--example heat",
		Solves:     true,
		Params:     relaxationParams(),
		Code: `
entry | for each i: xᵢ ← xᵢ − omega·Fᵢ(x)/Jᵢᵢ(x)
stop  | stop if {|g|} ≤ tol
`,
		Predict: predictGaussSeidel,
	}
}

// relaxation is the methods of Jacobi (1845) and of Gauss and Seidel (1874). An iteration corrects each unknown in turn:
//
//	xᵢ ← xᵢ − ω·Fᵢ/Jᵢᵢ
//
// For F = Ax − b and ω = 1 that solves equation i exactly. Jacobi evaluates every correction at
// the old x, and Gauss–Seidel at the newest (Saad, 2003, chapter 4).
type relaxation struct {
	iterate
	usesNewest bool
	entry      int // the last one corrected, from 1
}

func (m *relaxation) Start(t *stepper.Turn) error { return m.begin(t) }

func (m *relaxation) Step(t *stepper.Turn) {
	omega, old, before := t.Param("omega").Float(), m.x, norm(m.g)
	x, at := slices.Clone(old), old
	if m.usesNewest {
		at = x
	} else {
		t.Line("keep", "y = {x}")
	}
	for i := range x {
		value, slope := t.Equation(i, at)
		if slope == 0 || !num.Finite(value/slope) {
			m.x = old
			t.Stop(stepper.Breakdown, "equation {} has the value {} and the slope {} in its own unknown, so it gives no correction: reorder the equations", float64(i+1), value, slope)
			return
		}
		x[i] -= omega * value / slope
		if m.entry = i + 1; t.Following() {
			m.from, m.x = old, slices.Clone(x)
			t.Line("entry", "i = {}: Fᵢ = {} and Jᵢᵢ = {}, so xᵢ goes from {} to {}", float64(i+1), value, slope, old[i], x[i])
		}
	}
	m.from, m.point = old, point{x: x, g: t.Residual(x)}
	t.Say("Each unknown is corrected by its own equation, which takes {|g|} from {} to {}.", before, norm(m.g))
	m.stopIfSolved(t)
}

func (m *relaxation) Show(v *stepper.View) {
	v.Number("step", m.step())
	m.showResidual(v)
	if !m.usesNewest || len(m.x) != 2 || m.from == nil {
		v.Draw(stepper.Arrow{From: m.from, To: m.x})
		return
	}
	corner := []float64{m.x[0], m.from[1]} // it moves along one axis at a time
	v.Draw(stepper.Arrow{From: m.from, To: corner})
	if m.entry == 2 {
		v.Draw(stepper.Arrow{From: corner, To: m.x})
	}
}

func (m *relaxation) Clone() stepper.Stepper { c := *m; return &c }
