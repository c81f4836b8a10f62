package algo

import (
	"math"

	"example.org/optstep/stepper"
)

func gradientOptimalMethod() stepper.Method {
	return stepper.Method{
		Name:      "gradient-optimal",
		New:       func() stepper.Stepper { return &gradientOptimal{} },
		Summary:   "gradient descent, each step to the lowest point on its line",
		Order:     "linear",
		Fails:     "Each step is at right angles to the last, so in a narrow valley it zigzags.",
		Example:   "--example quadratic",
		Minimises: true,
		Code: `
aim  | d ← {-g}(x)
try  | repeat: try α, by bracketing and cubics
good |   if f(x + αd) is the {lowest} so far
flat |     until the slope along d vanishes
move | x ← x + αd
stop | stop if {|g|} ≤ tol
`,
		Predict: predictOptimalStep,
	}
}

type gradientOptimal struct{ descent }

func (m *gradientOptimal) Start(t *stepper.Turn) error { return m.begin(t) }

func (m *gradientOptimal) Step(t *stepper.Turn) {
	const vanishes = 1e-8
	guess, before := m.alpha, m.f
	if math.IsNaN(guess) {
		guess = min(1, 1/norm(m.g))
	}
	d := times(-1, m.g)
	m.aim(d, 0)
	t.Line("aim", "{|g|} = {}", norm(m.g))
	if m.wolfe(t, d, guess, 0, vanishes) {
		t.Say("Along the gradient, f is {lowest} at alpha = {}, found in {} trials: it goes from {~} to {~}.", m.alpha, m.trials(), before, m.f)
		m.stopIfSolved(t)
	}
}

func (m *gradientOptimal) Show(v *stepper.View) { m.showSearch(v) }

func (m *gradientOptimal) Clone() stepper.Stepper { c := *m; return &c }
