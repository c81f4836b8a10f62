package algo

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"example.org/optstep/functions"
	"example.org/optstep/internal/numeric/linalg"
	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/stepper"
)

func newtonInexactMethod() stepper.Method {
	return stepper.Method{
		Name: "newton-inexact",
		New: func() stepper.Stepper {
			return &newtonInexact{search: noSearch(), eta: unset(), inner: unset(), cond: unset()}
		},
		Summary:    "Newton with a rough linear solve and backtracking on ‖F‖",
		Order:      "order 2; linear for a fixed eta > 0",
		OrderValue: 2,
		Fails:      "It can be drawn to a place where J is singular, which is no root.",
		Example:    "--example singular-line",
		Solves:     true,
		Params: []stepper.Param{
			{Name: "eta", Default: "0", Help: "the linear residual allowed, over ‖F‖; 0 solves directly, auto is min(0.5, ‖F‖)",
				Range: stepper.Range{High: 1, WithLow: true}, Words: []string{"auto"}},
			{Name: "omega", Default: "1e-4", Help: "the part of the promised decrease to insist on", Range: between(0, 0.5)},
			{Name: "beta", Default: "0.5", Help: "the factor by which a step is cut", Range: between(0, 1)},
		},
		Predict: func(_ *functions.Problem, params stepper.Params, _ stepper.Outlook) stepper.Theory {
			if params.Get("eta").Float() > 0 {
				return linearTheory("linear or better")
			}
			return stepper.Theory{Text: "order 2", OrderValue: 2}
		},
		Code: `
solve | if η = 0: solve {h}·d = −{g}
gcr   | else repeat: one GCR iteration on d
small |   until ‖{g} + {h}·d‖ ≤ η{|g|}
try   | for α = 1, β, β², …: evaluate φ = ½{|g|}²
good  |   until φ(x + αd) ≤ (1 − 2ωα(1 − η))·φ(x)
move  | x ← x + αd
stop  | stop if {|g|} ≤ tol
`,
	}
}

// newtonInexact is the inexact Newton method (Dembo, Eisenstat and Steihaug,
// 1982). Any d will do that has
//
//	‖F + J·d‖ ≤ η·‖F‖
//
// and backtracking on φ = ½‖F‖² along it makes the method global. It suits
// systems in which solving with J exactly is the main cost.
type newtonInexact struct {
	iterate
	search           lineSearch
	j                *mat.Dense // at the start of the search
	d                []float64  // the direction, while it is being computed
	eta, inner, cond float64
}

func (m *newtonInexact) Start(t *stepper.Turn) error { return m.begin(t) }

func (m *newtonInexact) Step(t *stepper.Turn) {
	failure := stepper.Stalled // the method was drawn to this point
	if m.search.From == nil {
		failure = stepper.Breakdown
	}
	m.search = m.beginSearch(nil)
	j := t.Jacobian(m.x)
	m.j = j
	m.eta, m.inner, m.cond = orAuto(t.Param("eta"), min(0.5, norm(m.g))), 0, linalg.Cond(j)

	d, ok := m.direction(t, j)
	if !ok {
		noStep(t, failure, j.At(0, 0))
		return
	}
	next, ok := m.backtrack(t, d)
	if !ok {
		m.stall(t, j)
		return
	}
	m.accept(t, next)
	t.Say("The direction has length {}.", norm(d))
	m.search.sayTaken(t, m.g)
	m.stopIfSolved(t)
}

// direction solves J·d = −F: exactly for η = 0, and otherwise as roughly as η allows.
func (m *newtonInexact) direction(t *stepper.Turn, j *mat.Dense) (d []float64, ok bool) {
	defer func() { m.d = nil }()
	if m.eta == 0 {
		m.d, ok = newtonStep(j, m.g)
		if ok {
			t.Line("solve", "d has length {}", norm(m.d))
		}
		return m.d, ok
	}
	if !linalg.Finite(j) {
		return nil, false
	}
	solver, enough := newGCR(j, times(-1, m.g)), m.eta*norm(m.g)
	for solver.step() {
		m.d, m.inner = solver.d, m.inner+1
		t.Line("gcr", "iteration {}: d has length {}", m.inner, norm(m.d))
		if t.Test("small", norm(solver.r) <= enough, "the residual is {}, and {} is enough", norm(solver.r), enough) {
			return solver.d, true
		}
	}
	return solver.d, norm(solver.r) < norm(m.g)
}

// backtrack returns the first point at which φ(x + αd) ≤ (1 − 2ωα(1 − η))·φ(x).
func (m *newtonInexact) backtrack(t *stepper.Turn, d []float64) (next point, ok bool) {
	size, share := norm(m.g), 2*t.Param("omega").Float()*(1-m.eta)
	m.search = m.beginSearch(d)
	if next, given := m.search.givenStep(t); given {
		return next, true
	}
	m.search.Decline = -share * halfSquare(m.g)
	// Below α = ε the factor 1 − 2ωα rounds to 1 for every ω, so the test is no longer the rule's.
	next.x = m.search.backtrack(1, t.Param("beta").Float(), num.Epsilon, func(y []float64) bool {
		next.g = t.Residual(y)
		t.Line("try", "α = {} gives φ = {}", m.search.alpha, halfSquare(next.g))
		enough := math.Sqrt(1-share*m.search.alpha) * size // norms, not their squares, which overflow
		return t.Test("good", norm(next.g) <= enough && norm(next.g) < size, "φ = {}, and {} is enough", halfSquare(next.g), enough*enough/2)
	})
	return next, next.x != nil
}

func (m *newtonInexact) stall(t *stepper.Turn, j *mat.Dense) {
	const nearlySingular = 1e6
	if m.cond > nearlySingular {
		t.Stop(stepper.Stalled, "the step length has shrunk to rounding level: at {x}, J is nearly singular (cond = {}), "+
			"though ‖F‖ = {} and ‖∇φ‖ = {} are not 0", m.cond, norm(m.g), norm(product(j.T(), m.g)))
		return
	}
	t.Stop(stepper.Stalled, "no step along Newton's direction lowers {|g|} = {} at {x}", norm(m.g))
}

func (m *newtonInexact) Show(v *stepper.View) {
	v.Number("eta", m.eta)
	v.Number("inner", m.inner)
	v.Number("cond", m.cond)
	m.showSearch(v, &m.search)
	m.showDerivative(v, m.j)
	v.Draw(linearAt(m.search.From, m.j))
	drawPartialStep(v, m.x, m.d)
}

func (m *newtonInexact) Clone() stepper.Stepper { c := *m; return &c }
