package algo

import (
	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/stepper"
)

func gaussNewtonMethod() stepper.Method {
	return stepper.Method{
		Name:       "gauss-newton",
		New:        func() stepper.Stepper { return &gaussNewton{} },
		Summary:    "solve the linearised least-squares problem, with no safeguard",
		Order:      "linear; order 2 if r = 0",
		OrderValue: 1,
		Fails:      "From a poor start, or with large residuals, the full step can raise the sum of squares and diverge.",
		Example:    "--example decay",
		Goals:      squaresGoals(),
		Code: `
solve  | d ← the minimiser of ‖r + J·d‖, by QR
move   | x ← x + d` + squaresStopCode,
	}
}

// gaussNewton takes the full step d that minimises ‖r + J·d‖ (Gauss, 1809). That is
// Newton's method with the second derivatives of r left out of the Hessian.
type gaussNewton struct{ fitting }

func (m *gaussNewton) Start(t *stepper.Turn) error { return m.begin(t) }

func (m *gaussNewton) Step(t *stepper.Turn) {
	if m.model.isSingular() {
		t.Stop(stepper.Breakdown, "the columns of J are not independent at {x}, so there is no single step to take")
		return
	}
	t.Line("solve", "d = {}", stepSize(m.full))
	before, promised := m.f, max(0, m.f-m.predicted)
	next := plus(m.x, 1, m.full)
	m.accept(t, point{x: next, f: t.Value(next)})
	t.Say("The linear model promised a sum of squares of {}; it goes from {} to {}.", 2*promised, 2*before, 2*m.f)
	if !num.Finite(m.f) {
		leftDomain(t)
		return
	}
	m.linearise(t)
}

func (m *gaussNewton) Show(v *stepper.View) {
	m.showStep(v)
	m.showDirection(v, m.lastMove())
}

func (m *gaussNewton) Clone() stepper.Stepper { c := *m; return &c }
