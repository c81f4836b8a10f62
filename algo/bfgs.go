package algo

import (
	"gonum.org/v1/gonum/floats"

	"example.org/optstep/stepper"
)

func bfgsMethod() stepper.Method {
	return stepper.Method{
		Name:      "bfgs",
		New:       func() stepper.Stepper { return &bfgs{search: noSearch()} },
		Summary:   "quasi-Newton: learn the inverse Hessian from the gradients",
		Order:     "superlinear",
		Fails:     "It needs a smooth f, and can stop on a saddle that it meets head on.",
		Example:   "--example rosenbrock",
		Minimises: true,
		Code: `
aim    | d ← {−}W·{g}(x), with W = I at first
try    | repeat: try α, from 1, or ≤ 1/‖d‖ while W = I
good   |   if f(x + αd) {fell} enough
flat   |     until the slope has flattened enough
move   | x ← x + αd
update | update W so that W·Δ{g} = Δx
stop   | stop if {|g|} ≤ tol
`,
	}
}

// bfgs is the method of Broyden, Fletcher, Goldfarb and Shanno (1970). It keeps
// W, an estimate of the inverse Hessian, and searches along d = −W·∇f. Then, with
// s = Δx, y = Δ∇f and ρ = 1/(y·s):
//
//	W ← (I − ρ·s·yᵀ)·W·(I − ρ·y·sᵀ) + ρ·s·sᵀ
//
// It suits a smooth f whose Hessian is costly (Nocedal and Wright, 2006, chapter 6).
type bfgs struct {
	iterate
	w, used inverseHessian // used is the W that gave the direction
	search  lineSearch
}

func (m *bfgs) Start(t *stepper.Turn) error { return m.beginDescent(t) }

func (m *bfgs) Step(t *stepper.Turn) {
	d, alpha := m.direction(t)
	m.search, m.used = m.aim(d), m.w
	t.Line("aim", "d has length {}", norm(d))

	next, ok := wolfe{c1: usualC1, c2: 0.9}.search(t, &m.search, m.point, alpha)
	if !ok {
		return
	}
	n := len(m.x)
	room := make([]float64, 3*n+n*n) // one allocation, which costs more than the arithmetic
	s, y := floats.SubTo(room[:n], next.x, m.x), floats.SubTo(room[n:2*n], next.g, m.g)
	m.accept(t, next)
	m.search.sayTaken(t, m.g)

	if curvature := dot(s, y); curvature > 0 {
		m.w = m.w.updated(room[2*n:], s, y)
		t.Line("update", "Δx·Δ{g} = {~}", curvature)
	} else {
		t.Say("The step showed no curvature, so W is kept.")
	}
	m.stopIfSolved(t)
}

// direction returns −W·∇f and the first α to try. The identity knows no scale, so its first step is at most 1 long.
func (m *bfgs) direction(t *stepper.Turn) (d []float64, alpha float64) {
	if m.w != nil {
		d = m.w.times(make([]float64, len(m.g)), -1, m.g)
		if dot(d, m.g) < 0 {
			return d, 1
		}
		t.Say("Rounding has spoilt W, so it starts again from the identity.")
		m.w = nil
	}
	return times(-1, m.g), min(1, 1/norm(m.g))
}

func (m *bfgs) Show(v *stepper.View) {
	m.showSearch(v, &m.search)
	if len(m.x) > 1 {
		v.Matrix("W", len(m.x), m.w)
	}
	if w := m.used; len(m.x) == 2 && w != nil {
		v.Draw(stepper.LinearModel{At: m.search.From, Matrix: times(1/(w[0]*w[3]-w[1]*w[2]), []float64{w[3], -w[1], -w[2], w[0]})})
	}
}

func (m *bfgs) Clone() stepper.Stepper { c := *m; return &c }

// inverseHessian is W, row by row; nil stands for the identity. It is a plain
// slice because gonum's matrices cost more than the arithmetic in few variables.
type inverseHessian []float64

// times puts a·W·v in result.
func (w inverseHessian) times(result []float64, a float64, v []float64) []float64 {
	n := len(v)
	for i := range result {
		result[i] = a * dot(w[i*n:(i+1)*n], v)
	}
	return result
}

// updated is the BFGS formula multiplied out, with u = ρ·W·y:
//
//	W + ρ·(1 + y·u)·s·sᵀ − u·sᵀ − s·uᵀ
//
// It is written in room, after u.
func (w inverseHessian) updated(room, s, y []float64) inverseHessian {
	n, curvature := len(s), dot(s, y)
	if w == nil { // the first step tells the scale (Nocedal and Wright, 2006, equation 6.20)
		w = make(inverseHessian, n*n)
		for i := range n {
			w[i*n+i] = curvature / norm(y) / norm(y)
		}
	}
	u := w.times(room[:n], 1/curvature, y)
	stretch := (1 + dot(y, u)) / curvature
	next := inverseHessian(room[n:])
	for i := range n {
		row := floats.AddScaledTo(next[i*n:(i+1)*n], w[i*n:(i+1)*n], stretch*s[i]-u[i], s)
		floats.AddScaled(row, -s[i], u)
	}
	return next
}
