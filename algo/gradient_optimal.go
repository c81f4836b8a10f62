package algo

import (
	"math"

	"example.org/optstep/stepper"
)

func gradientOptimalMethod() stepper.Method {
	return stepper.Method{
		Name:       "gradient-optimal",
		New:        func() stepper.Stepper { return &gradientOptimal{search: noSearch()} },
		Summary:    "gradient descent, each step to the lowest point on its line",
		Order:      "linear",
		OrderValue: 1,
		Fails:      "Each step is at right angles to the last, so in a narrow valley it zigzags.",
		Example:    "--example quadratic",
		Minimises:  true,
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

// gradientOptimal is steepest descent (Cauchy, 1847): x ← x − α·∇f, with the α
// that minimises f on that line.
type gradientOptimal struct {
	iterate
	search lineSearch
}

func (m *gradientOptimal) Start(t *stepper.Turn) error { return m.beginDescent(t) }

func (m *gradientOptimal) Step(t *stepper.Turn) {
	guess, before := m.search.alpha, m.f
	if math.IsNaN(guess) {
		guess = unitStep(m.g)
	}
	m.search = m.beginSearch(times(-1, m.g))
	t.Line("aim", "{|g|} = {}", norm(m.g))
	next, ok := wolfe{c2: exactC2}.search(t, &m.search, m.point, guess)
	if !ok {
		return
	}
	m.accept(t, next)
	t.Say("Along the gradient, f is {lowest} at alpha = {}, found in {} trials: it goes from {~} to {~}.", m.search.alpha, m.search.trials(), before, m.f)
	m.stopIfSolved(t)
}

func (m *gradientOptimal) Show(v *stepper.View) {
	m.showSearch(v, &m.search)
}

func (m *gradientOptimal) Clone() stepper.Stepper { c := *m; return &c }
