package algo

import (
	"example.org/optstep/internal/numeric/linalg"
	"example.org/optstep/internal/numeric/role"
	"example.org/optstep/stepper"
)

func penaltyMethod() stepper.Method {
	return stepper.Method{
		Name:       "penalty",
		New:        func() stepper.Stepper { return &penalty{cond: unset()} },
		Summary:    "penalise violated constraints, and raise the penalty's weight",
		Order:      "linear, at the rate 1/grow",
		OrderValue: 1,
		Fails:      "It comes from outside, so f must be defined there. The Hessian's condition number grows with the weight.",
		Example:    "--example disc",
		Minimises:  true, Constraints: stepper.NeedsConstraints,
		Params: weightParams("1"),
		Code: `
phi    | {minimise} φ = f {+} (w/2)·(‖h‖² + ‖max(g, 0)‖²):` + innerCode + `
grow   | w ← grow·w
stop   | stop if the violation ≤ tol
`,
	}
}

// penalty is the quadratic penalty method of Courant (1943). Each minimum violates the
// constraints by about multiplier/w, so w·h and w·max(g, 0) estimate the multipliers.
type penalty struct {
	weightedIterate
	cond float64 // of the Hessian of φ at its minimum
}

func (m *penalty) Start(t *stepper.Turn) error {
	m.weight = t.Param("weight").Float()
	m.subproblem(t)
	return m.begin(t)
}

func (m *penalty) subproblem(t *stepper.Turn) subproblem {
	s := quadraticTerms(t.Problem(), nil, m.weight)
	m.minimised = s.shape("f with the penalty", m.weight)
	return s
}

func (m *penalty) Step(t *stepper.Turn) {
	s := m.subproblem(t)
	newton := m.minimiseOrRetreat(t, s)
	if newton == nil {
		return
	}
	m.multipliers, m.cond = s.slopes(m.c), linalg.Cond(newton.h)
	if m.violation > 0 {
		t.Say("With w = {}, the {minimum} of φ lies outside, with a violation of {}. Its Hessian has cond = {}.", m.weight, m.violation, m.cond)
	} else {
		t.Say("With w = {}, the {minimum} of φ is feasible, so it pays no penalty.", m.weight)
	}
	m.grow(t)
	if t.Test("stop", m.violation <= t.Tol(), "the violation is {}, tol is {}", m.violation, t.Tol()) {
		t.Stop(stepper.Converged, "the violation of {} is below tol", m.violation)
		return
	}
	m.stopIfStuck(t)
}

func (m *penalty) Show(v *stepper.View) {
	v.Number("weight", m.weight)
	v.Number(role.Condition.Name(), m.cond)
	m.show(v)
}

func (m *penalty) Editable() []string { return []string{"x", "weight"} }

func (m *penalty) Set(t *stepper.Turn, name string, value []float64) error {
	if name == "weight" {
		m.weight = value[0]
		m.subproblem(t)
		return nil
	}
	return m.place(t, value)
}

func (m *penalty) Clone() stepper.Stepper { c := *m; return &c }
