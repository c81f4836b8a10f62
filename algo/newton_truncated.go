package algo

import (
	"math"

	"example.org/optstep/functions"
	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/stepper"
)

func newtonTruncatedMethod() stepper.Method {
	return stepper.Method{
		Name:      "newton-truncated",
		New:       func() stepper.Stepper { return &newtonTruncated{search: noSearch(), inner: unset()} },
		Summary:   "Newton by conjugate gradients, on Hessian-vector products alone",
		Order:     "superlinear",
		Fails:     "An ill-conditioned Hessian costs many inner iterations, and it can stop on a saddle.",
		Example:   "--example rosenbrock",
		Minimises: true,
		Params: []stepper.Param{
			{Name: "nu", Default: "auto", Help: "the least curvature to trust; auto is 1e-6·min(1, ‖∇f‖)",
				Range: stepper.Range{High: math.Inf(1), WithLow: true}, Words: []string{"auto"}},
			{Name: "eta", Default: "auto", Help: "the residual to stop at, over ‖∇f‖; auto is min(0.5, √‖∇f‖)",
				Range: stepper.Range{High: 1, WithLow: true}, Words: []string{"auto"}},
		},
		Predict: func(_ *functions.Problem, params stepper.Params, _ stepper.Outlook) stepper.Theory {
			if params.Get("eta").Float() > 0 {
				return linearTheory("linear or better")
			}
			return stepper.Theory{}
		},
		Code: `
init  | d ← 0, r ← {g}(x), v ← −r
bend  | repeat: break if v·{h}v {<} ν‖v‖²
cg    |   move d along v; update r and v
small |   until ‖r‖ ≤ η{|g|}
first | if d = 0: d ← {-g}(x)
try   | for α = 1, ½, ¼, …: evaluate f(x + αd)` + armijoRest,
	}
}

// newtonTruncated solves H·d = −∇f by conjugate gradients, until ‖r‖ ≤ η·‖∇f‖ or a
// direction has too little curvature, and then backtracks (Dembo and Steihaug,
// 1983). It never forms H, so it suits many variables.
type newtonTruncated struct {
	iterate
	search    lineSearch
	d         []float64
	inner     float64
	innerStop string
}

func (m *newtonTruncated) Start(t *stepper.Turn) error { return m.beginDescent(t) }

func (m *newtonTruncated) Step(t *stepper.Turn) {
	m.search = m.beginSearch(nil)
	m.conjugateGradients(t)
	d := m.d
	switch {
	case t.Test("first", m.inner == 0, "after {} inner iterations", m.inner):
		d = times(-1, m.g)
		t.Say("The very first direction has too little curvature, so the step follows the gradient.")
	case m.innerStop == "curvature":
		t.Say("Conjugate gradients meet too little curvature after iteration {}.", m.inner)
	default:
		t.Say("Conjugate gradients stop after iteration {}.", m.inner)
	}
	m.d, m.search = nil, m.beginSearch(d)
	m.descend(t, &m.search, armijo{first: 1, c1: defaultC1, beta: 0.5})
}

func (m *newtonTruncated) conjugateGradients(t *stepper.Turn) {
	size := norm(m.g)
	nu, eta := orAuto(t.Param("nu"), 1e-6*min(1, size)), orAuto(t.Param("eta"), min(0.5, math.Sqrt(size)))
	r, v := m.g, times(-1, m.g)
	m.d, m.inner, m.innerStop = make([]float64, len(r)), 0, ""
	t.Line("init", "ν = {} and η = {}", nu, eta)
	for range 2*len(r) + 10 { // n would do, but for rounding
		direction := unit(v)
		hv := t.HessianTimes(m.x, direction)
		curvature := dot(direction, hv)
		alpha := -dot(r, direction) / curvature
		if t.Test("bend", !(curvature >= nu) || !num.Finite(alpha), "the curvature along v is {~}, ν is {}", curvature, nu) {
			m.innerStop = "curvature"
			return
		}
		next := plus(r, alpha, hv)
		ratio := norm(next) / norm(r)
		m.d, r, v = plus(m.d, alpha, direction), next, plus(times(-1, next), ratio*ratio, v) // β = ‖r₊‖²/‖r‖²
		m.inner++
		t.Line("cg", "d has length {}", norm(m.d))
		if t.Test("small", norm(r) <= max(eta, num.Epsilon)*size, "‖r‖ = {}, and {} is enough", norm(r), eta*size) {
			m.innerStop = "residual"
			return
		}
	}
	m.innerStop = "limit"
}

func (m *newtonTruncated) Show(v *stepper.View) {
	v.Number("inner", m.inner)
	v.Word("inner_stop", m.innerStop, "residual", "curvature", "limit")
	m.showSearch(v, &m.search)
	drawPartialStep(v, m.x, m.d)
}

func (m *newtonTruncated) Clone() stepper.Stepper { c := *m; return &c }
