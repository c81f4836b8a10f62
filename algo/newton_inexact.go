package algo

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"example.org/optstep/functions"
	"example.org/optstep/internal/num"
	"example.org/optstep/stepper"
)

func newtonInexactMethod() stepper.Method {
	return stepper.Method{
		Name:    "newton-inexact",
		New:     func() stepper.Stepper { return &newtonInexact{} },
		Summary: "Newton with a rough linear solve and backtracking on ‖F‖",
		Order:   "order 2; linear for a fixed eta > 0",
		Fails:   "It can be drawn to a place where J is singular, which is no root.",
		Example: "--example singular-line",
		Solves:  true,
		Params: []stepper.Param{
			{Name: "eta", Default: "0", Help: "the linear residual allowed, over ‖F‖; 0 solves directly, auto is min(0.5, ‖F‖)",
				Range: stepper.Range{High: 1, WithLow: true}, Words: []string{"auto"}},
			{Name: "omega", Default: "1e-4", Help: "the part of the promised decrease to insist on", Range: between(0, 0.5)},
			{Name: "beta", Default: "0.5", Help: "the factor by which a step is cut", Range: between(0, 1)},
		},
		Predict: func(_ *functions.Problem, params stepper.Params, _ stepper.Outlook) stepper.Theory {
			return stepper.Theory{Text: either(params.Get("eta").Float() > 0, "linear", "order 2")}
		},
		Code: `
solve | if η = 0: solve {h}·d = −{g}
gmres | else repeat: one GMRES iteration on d
small |   until ‖{g} + {h}·d‖ ≤ η{|g|}
try   | for α = 1, β, β², …: evaluate φ = ½{|g|}²
good  |   until φ(x + αd) ≤ (1 − 2ωα(1 − η))·φ(x)
move  | x ← x + αd
stop  | stop if {|g|} ≤ tol
`,
	}
}

type newtonInexact struct {
	lineSearch
	d                []float64
	eta, inner, cond float64
}

func (m *newtonInexact) Start(t *stepper.Turn) error {
	m.alpha, m.eta, m.inner, m.cond = unset(), unset(), unset(), unset()
	return m.begin(t)
}

func (m *newtonInexact) Step(t *stepper.Turn) {
	drawnHere := m.search.From != nil
	m.aim(nil, 0)
	j, size := t.Jacobian(m.x), norm(m.g)
	m.eta, m.inner, m.cond = orAuto(t.Param("eta"), min(0.5, size)), 0, condition(j)
	d, ok := m.direction(t, j)
	if m.d = nil; !ok {
		noStep(t, either(drawnHere, stepper.Stalled, stepper.Breakdown), j.At(0, 0))
		return
	}

	share := 2 * t.Param("omega").Float() * (1 - m.eta)
	m.aim(d, -share*halfSquare(m.g))
	var g []float64
	// Below α = ε the factor 1 − 2ωα rounds to 1 for every ω, so the test is no longer the rule's.
	y := m.backtrack(t.Param("beta").Float(), num.Epsilon, func(y []float64) bool {
		g = t.Residual(y)
		t.Line("try", "α = {} gives φ = {}", m.alpha, halfSquare(g))
		// Norms, not their squares, which overflow.
		enough := math.Sqrt(1-share*m.alpha) * size
		return t.Test("good", norm(g) <= enough && norm(g) < size, "φ = {}, and {} is enough", halfSquare(g), enough*enough/2)
	})
	if y == nil {
		m.stall(t, j)
		return
	}
	m.from, m.x, m.g = m.x, y, g
	t.Line("move", "x = {x}")
	t.Say("The direction has length {}.", norm(d))
	m.sayTaken(t)
	m.stopIfSolved(t)
}

func (m *newtonInexact) direction(t *stepper.Turn, j *mat.Dense) (d []float64, ok bool) {
	if m.eta > 0 {
		ok = finiteMatrix(j) && m.gmres(t, j)
		return m.d, ok
	}
	if m.d, ok = newtonStep(j, m.g); ok {
		t.Line("solve", "d has length {}", norm(m.d))
	} else {
		m.d = nil
	}
	return m.d, ok
}

// gmres minimises ‖F + Jd‖ over a growing Krylov space. It keeps directions z
// whose images Jz are orthonormal, so each one improves d on its own.
func (m *newtonInexact) gmres(t *stepper.Turn, j *mat.Dense) bool {
	r, size := times(-1, m.g), norm(m.g)
	m.d = make([]float64, len(r))
	var directions, images [][]float64
	for next := r; len(images) < len(r); {
		z := unit(next, 1)
		w := product(j, z)
		for i, image := range images {
			overlap := dot(w, image)
			z, w = plus(z, -overlap, directions[i]), plus(w, -overlap, image)
		}
		if z, w = times(1/norm(w), z), unit(w, 1); !num.Finite(norm(z)) {
			break
		}
		directions, images = append(directions, z), append(images, w)
		gain, before := dot(r, w), norm(r)
		m.d, r = plus(m.d, gain, z), plus(r, -gain, w)
		m.inner++
		t.Line("gmres", "iteration {}: d has length {}", m.inner, norm(m.d))
		if t.Test("small", norm(r) <= m.eta*size, "the residual is {}, and {} is enough", norm(r), m.eta*size) {
			return true
		}
		// The residual is the better next direction, unless it has hardly moved.
		if next = r; norm(r) > 0.9*before {
			next = w
		}
	}
	return norm(r) < size
}

func (m *newtonInexact) stall(t *stepper.Turn, j *mat.Dense) {
	slope := norm(product(j.T(), m.g))
	if m.cond > 1e6 {
		t.Stop(stepper.Stalled, "the step length has shrunk to rounding level: at {x}, J is nearly singular (cond = {}), "+
			"though ‖F‖ = {} and ‖∇φ‖ = {} are not 0", m.cond, norm(m.g), slope)
		return
	}
	t.Stop(stepper.Stalled, "no step along Newton's direction lowers {|g|} = {} at {x}", norm(m.g))
}

func (m *newtonInexact) Show(v *stepper.View) {
	v.Number("eta", m.eta)
	v.Number("inner", m.inner)
	v.Number("cond", m.cond)
	m.showSearch(v)
	drawPartialStep(v, m.x, m.d)
}

func (m *newtonInexact) Clone() stepper.Stepper { c := *m; return &c }
