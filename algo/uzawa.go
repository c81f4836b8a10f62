package algo

import (
	"example.org/optstep/internal/numeric/role"
	"example.org/optstep/stepper"
)

func uzawaMethod() stepper.Method {
	return stepper.Method{
		Name:       "uzawa",
		New:        func() stepper.Stepper { return &uzawa{} },
		Summary:    "minimise the Lagrangian, then move the multipliers up the dual function",
		Order:      "linear",
		OrderValue: 1,
		Fails:      "The Lagrangian must have a minimum, which needs a strictly convex f. It diverges if rho is too large.",
		Example:    "--example disc",
		Minimises:  true, Constraints: stepper.NeedsConstraints,
		Params: []stepper.Param{{Name: "rho", Default: "1", Help: "the step's factor for the multipliers", Range: positive()}},
		Code: `
phi    | {minimise} φ = f {+} λ·h {+} μ·g:` + innerCode + `
update | λ ← λ + rho·h, and μ ← max(μ + rho·g, 0)
stop   | stop if ‖Δλ, Δμ‖/rho ≤ tol
`,
	}
}

// uzawa is projected gradient ascent on the dual function, whose gradient is (h, g) at the Lagrangian's minimum
// (Arrow, Hurwicz and Uzawa, 1958). With linear constraints Cx ≤ d and a least curvature l of f, it converges if ρ < 2l/‖C‖².
type uzawa struct{ outerIterate }

func (m *uzawa) Start(t *stepper.Turn) error {
	err := m.begin(t)
	m.subproblem()
	return err
}

func (m *uzawa) subproblem() subproblem {
	multipliers := m.multipliers
	s := subproblem{term: func(i int, c float64) term { return term{value: multipliers[i] * c, slope: multipliers[i]} }}
	m.minimised = s.shape("Lagrangian", multipliers...)
	return s
}

func (m *uzawa) Step(t *stepper.Turn) {
	before := m.constrainedPoint
	switch _, outcome := m.minimise(t, m.subproblem()); {
	case m.stopIfUnsolved(t, outcome):
		return
	case outcome == innerUnbounded && m.stopIfUnbounded(t, before):
		return
	case outcome == innerUnbounded:
		t.Stop(stepper.Breakdown, "the Lagrangian has no {minimum} for these multipliers; the method needs a strictly {convex} f and a small enough rho, so try augmented-lagrangian")
		return
	}
	rho := t.Param("rho").Float()
	change := m.updateMultipliers(t, rho)
	t.Say("The {minimum} of the Lagrangian has a violation of {}, and the multipliers move by {}.", m.violation, rho*change)
	if !stopIfSettled(t, change) && isInfeasibleMinimum(t, m.constrainedPoint) {
		stopInfeasible(t, m.violation)
	}
}

func (m *uzawa) Show(v *stepper.View) { m.show(v) }

func (m *uzawa) Editable() []string { return []string{"x", role.Multipliers.Name()} }

func (m *uzawa) Set(t *stepper.Turn, name string, value []float64) error {
	if name == "x" {
		return m.place(t, value)
	}
	err := m.setMultipliers(t, value)
	m.subproblem()
	return err
}

func (m *uzawa) Clone() stepper.Stepper { c := *m; return &c }
