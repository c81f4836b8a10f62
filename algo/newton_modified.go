package algo

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.org/optstep/internal/numeric/linalg"
	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/stepper"
)

func newtonModifiedMethod() stepper.Method {
	return stepper.Method{
		Name:       "newton-modified",
		New:        func() stepper.Stepper { return &newtonModified{search: noSearch(), shift: unset()} },
		Summary:    "Newton with the Hessian made positive definite, and backtracking",
		Order:      "order 2",
		OrderValue: 2,
		Fails:      "It follows the gradient, so it can stop on a saddle that it meets head on.",
		Example:    "--example himmelblau",
		Minimises:  true,
		Params: append([]stepper.Param{
			{Name: "fix", Default: "eigen", Help: "flip the negative eigenvalues, or add to the diagonal until it factorises", Words: []string{"eigen", "cholesky"}},
		}, armijoParams()...),
		Code: `
check | if {h} is {positive} definite: M ← {h}
fix   | else M ← {h} made so
solve | solve M·d = −{g}(x)
try   | for α = 1, beta, beta², …: evaluate f(x + αd)` + armijoRest,
	}
}

// newtonModified solves M·d = −∇f, where M is the Hessian made positive definite so
// that d leads downhill, and then backtracks (Nocedal and Wright, 2006, chapter 3).
type newtonModified struct {
	iterate
	search lineSearch
	h      *mat.Dense // at the start of the search
	shift  float64    // the most that any eigenvalue was raised by
}

func (m *newtonModified) Start(t *stepper.Turn) error { return m.beginDescent(t) }

func (m *newtonModified) Step(t *stepper.Turn) {
	m.search, m.shift = m.beginSearch(nil), 0
	h := t.Jacobian(m.x)
	m.h = h
	d, ok := convexStep(h, m.g)
	if t.Test("check", ok, "by trying to factorise it") {
		t.Say("{h} is {positive} definite, so the direction is Newton's.")
	} else {
		fix := flipSpectrum
		if t.Param("fix").Word() == "cholesky" {
			fix = shiftDiagonal
		}
		d, m.shift, ok = fix(h, m.g)
		if !ok {
			noStep(t, stepper.Breakdown, h.At(0, 0))
			return
		}
		t.Line("fix", "shift = {}", m.shift)
		t.Say("{h} is not {positive} definite, so its eigenvalues are shifted by up to {}.", m.shift)
	}
	m.search = m.beginSearch(d)
	t.Line("solve", "d has length {}", norm(d))
	m.descend(t, &m.search, armijoOf(t))
}

// flipSpectrum replaces each eigenvalue by its size, kept clear of zero.
func flipSpectrum(h *mat.Dense, g []float64) (d []float64, shift float64, ok bool) {
	s, ok := decompose(h)
	if !ok {
		return nil, unset(), false
	}
	const leastShare = 1e-8 // of the largest eigenvalue, which bounds the condition number
	floor := leastShare * s.size()
	if floor == 0 {
		floor = 1
	}
	d = product(s.vectors.T(), g)
	for i, value := range s.values {
		fixed := max(math.Abs(value), floor)
		d[i], shift = -d[i]/fixed, max(shift, fixed-value)
	}
	d = product(s.vectors, d)
	return d, shift, num.Finite(norm(d))
}

// shiftDiagonal doubles a multiple of the identity until adding it lets H factorise.
func shiftDiagonal(h *mat.Dense, g []float64) (d []float64, shift float64, ok bool) {
	const firstShare = 1e-3 // of the largest entry
	shift = firstShare * floats.Norm(h.RawMatrix().Data, math.Inf(1))
	if shift == 0 {
		shift = 1
	}
	for ; linalg.Finite(h) && num.Finite(shift); shift *= 2 {
		if d, ok := convexStep(shifted(h, shift), g); ok {
			return d, shift, true
		}
	}
	return nil, unset(), false
}

func (m *newtonModified) Show(v *stepper.View) {
	v.Number("shift", m.shift)
	m.showSearch(v, &m.search)
	m.showDerivative(v, m.h)
	v.Draw(linearAt(m.search.From, m.h))
}

func (m *newtonModified) Clone() stepper.Stepper { c := *m; return &c }
