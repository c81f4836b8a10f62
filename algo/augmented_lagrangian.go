package algo

import (
	"slices"

	"example.org/optstep/internal/numeric/role"
	"example.org/optstep/stepper"
)

func augmentedLagrangianMethod() stepper.Method {
	return stepper.Method{
		Name:       "augmented-lagrangian",
		New:        func() stepper.Stepper { return &augmentedLagrangian{} },
		Summary:    "a penalty that learns the multipliers, so that its weight can stay small",
		Order:      "linear, and faster with a larger weight",
		OrderValue: 1,
		Fails:      "f must be defined outside the feasible set, and must not fall there faster than the penalty rises.",
		Example:    "--example circle",
		Minimises:  true, Constraints: stepper.NeedsConstraints,
		Params: weightParams("10"),
		Code: `
phi    | {minimise} φ = f {+} (w/2)·‖h + λ/w, max(g + μ/w, 0)‖²:` + innerCode + `
update | λ ← λ + w·h, and μ ← max(μ + w·g, 0)
check  | if the violation did not fall to a quarter:
grow   |   w ← grow·w
stop   | stop if ‖Δλ, Δμ‖/w ≤ tol
`,
	}
}

// augmentedLagrangian is the method of multipliers of Hestenes (1969) and Powell (1969). The change
// of the multipliers over w is (h, max(g, −μ/w)), which vanishes where x is feasible and μ·g = 0.
type augmentedLagrangian struct{ weightedIterate }

func (m *augmentedLagrangian) Start(t *stepper.Turn) error {
	m.weight = t.Param("weight").Float()
	err := m.begin(t)
	m.subproblem(t)
	return err
}

func (m *augmentedLagrangian) subproblem(t *stepper.Turn) subproblem {
	s := quadraticTerms(t.Problem(), m.multipliers, m.weight)
	m.minimised = s.shape("augmented Lagrangian", slices.Concat(m.multipliers, []float64{m.weight})...)
	return s
}

func (m *augmentedLagrangian) Step(t *stepper.Turn) {
	before := m.violation
	if m.minimiseOrRetreat(t, m.subproblem(t)) == nil {
		return
	}
	change := m.updateMultipliers(t, m.weight)
	if t.Test("check", m.violation > before/4, "it went from {} to {}", before, m.violation) {
		m.grow(t)
		t.Say("The violation goes from {} to {}, which is over a quarter of it, so w is now {}.", before, m.violation, m.weight)
	} else {
		t.Say("The violation goes from {} to {}, so the multipliers do the work and w stays at {}.", before, m.violation, m.weight)
	}
	if !stopIfSettled(t, change) {
		m.stopIfStuck(t)
	}
}

func (m *augmentedLagrangian) Show(v *stepper.View) {
	v.Number("weight", m.weight)
	m.show(v)
}

func (m *augmentedLagrangian) Editable() []string {
	return []string{"x", "weight", role.Multipliers.Name()}
}

func (m *augmentedLagrangian) Set(t *stepper.Turn, name string, value []float64) (err error) {
	switch name {
	case "x":
		err = m.place(t, value)
	case "weight":
		m.weight = value[0]
	default:
		err = m.setMultipliers(t, value)
	}
	m.subproblem(t)
	return err
}

func (m *augmentedLagrangian) Clone() stepper.Stepper { c := *m; return &c }
