package algo

import (
	"math"

	"example.org/optstep/stepper"
)

func conjugateGradientMethod() stepper.Method {
	return stepper.Method{
		Name:      "conjugate-gradient",
		New:       func() stepper.Stepper { return &conjugateGradient{search: noSearch(), beta: unset()} },
		Summary:   "line searches along directions that do not undo each other",
		Order:     "n steps on a quadratic",
		Fails:     "Away from a quadratic the directions lose their conjugacy, and Fletcher-Reeves can then crawl.",
		Example:   "--example valley",
		Minimises: true,
		Params:    []stepper.Param{{Name: "formula", Default: "polak-ribiere", Help: "the formula for β", Words: []string{"polak-ribiere", "fletcher-reeves"}}},
		Code: `
aim     | d ← {-g}(x) + β·d, with β ≥ 0
restart | if d is not {downhill}: d ← {-g}(x)
try     | repeat: try α, by bracketing and cubics
good    |   if f(x + αd) is the {lowest} so far
flat    |     until the slope along d vanishes
move    | x ← x + αd
stop    | stop if {|g|} ≤ tol
`,
	}
}

// conjugateGradient searches along d = −g + β·d. With g₀ the gradient before,
//
//	β = g·g/(g₀·g₀)           (Fletcher and Reeves, 1964)
//	β = g·(g − g₀)/(g₀·g₀)    (Polak and Ribière, 1969)
//
// It needs no matrix, and n exact searches solve a quadratic in n variables.
type conjugateGradient struct {
	iterate
	search  lineSearch
	gBefore []float64 // the gradient where the last search began
	beta    float64
}

func (m *conjugateGradient) Start(t *stepper.Turn) error { return m.beginDescent(t) }

func (m *conjugateGradient) Step(t *stepper.Turn) {
	d, guess := times(-1, m.g), unitStep(m.g)
	m.beta = 0
	if m.gBefore != nil {
		change := m.g
		if t.Param("formula").Word() == "polak-ribiere" {
			change = plus(m.g, -1, m.gBefore)
		}
		size := norm(m.gBefore)
		m.beta = max(0, dot(times(1/size, m.g), change)/size)
		d, guess = plus(d, m.beta, m.search.Direction), m.search.alpha
	}
	m.search = m.beginSearch(d)
	t.Line("aim", "β = {}", m.beta)
	if slope := dot(unit(m.g), d); t.Test("restart", slope >= 0 || math.IsNaN(slope), "{g}·d = {~}", dot(m.g, d)) {
		m.beta, m.search = 0, m.beginSearch(times(-1, m.g))
	}
	next, ok := wolfe{c2: exactC2}.search(t, &m.search, m.point, guess)
	if !ok {
		return
	}
	m.gBefore = m.g
	m.accept(t, next)
	if m.beta == 0 {
		t.Say("The search goes straight {downhill}, and f is {lowest} at alpha = {}.", m.search.alpha)
	} else {
		t.Say("The direction keeps β = {} of the last one, and f is {lowest} at alpha = {}.", m.beta, m.search.alpha)
	}
	m.stopIfSolved(t)
}

func (m *conjugateGradient) Show(v *stepper.View) {
	v.Number("beta", m.beta)
	m.showSearch(v, &m.search)
}

func (m *conjugateGradient) Clone() stepper.Stepper { c := *m; return &c }
