package algo

import (
	"gonum.org/v1/gonum/floats"

	"example.org/optstep/stepper"
)

func bfgsMethod() stepper.Method {
	return stepper.Method{
		Name:      "bfgs",
		New:       func() stepper.Stepper { return &bfgs{} },
		Summary:   "quasi-Newton: learn the inverse Hessian from the gradients",
		Order:     "superlinear",
		Fails:     "It needs a smooth f, and can stop on a saddle that it meets head on.",
		Example:   "--example rosenbrock",
		Minimises: true,
		Code: `
aim    | d ← {−}W·{g}(x)
try    | repeat: try α, starting from 1
good   |   if f(x + αd) {fell} enough
flat   |     until the slope has flattened enough
move   | x ← x + αd
update | update W so that W·Δ{g} = Δx
stop   | stop if {|g|} ≤ tol
`,
	}
}

type bfgs struct {
	descent
	inverse []float64 // W, row by row; nil stands for the identity
}

func (m *bfgs) Start(t *stepper.Turn) error { return m.begin(t) }

func (m *bfgs) Step(t *stepper.Turn) {
	const flatter = 0.9
	g := m.g
	d, alpha := m.apply(-1, g), 1.0
	if m.inverse != nil && !(dot(d, g) < 0) {
		t.Say("Rounding has spoilt W, so it starts again from the identity.")
		m.inverse = nil
	}
	if m.inverse == nil {
		d, alpha = times(-1, g), min(1, 1/norm(g))
	}
	m.aim(d, 0)
	t.Line("aim", "d has length {}", norm(d))
	if !m.wolfe(t, d, alpha, sufficient, flatter) {
		return
	}
	m.sayTaken(t)
	s, y := plus(m.x, -1, m.from), plus(m.g, -1, g)
	if curvature := dot(s, y); curvature > 0 {
		m.update(s, y, curvature)
		t.Line("update", "Δx·Δ{g} = {~}", curvature)
	} else {
		t.Say("The step showed no curvature, so W is kept.")
	}
	m.stopIfSolved(t)
}

// apply is a·W·v.
func (m *bfgs) apply(a float64, v []float64) []float64 {
	if m.inverse == nil {
		return nil
	}
	n := len(v)
	result := make([]float64, n)
	for i := range result {
		result[i] = a * dot(m.inverse[i*n:(i+1)*n], v)
	}
	return result
}

func (m *bfgs) update(s, y []float64, curvature float64) {
	n := len(s)
	if m.inverse == nil {
		// The first step tells the scale of the problem, which the identity does not know.
		m.inverse = make([]float64, n*n)
		for i := range n {
			m.inverse[i*n+i] = curvature / norm(y) / norm(y)
		}
	}
	wy := m.apply(1/curvature, y)
	stretch := (1 + dot(y, wy)) / curvature
	next := make([]float64, n*n)
	for i := range n {
		row := floats.AddScaledTo(next[i*n:(i+1)*n], m.inverse[i*n:(i+1)*n], stretch*s[i]-wy[i], s)
		floats.AddScaled(row, -s[i], wy)
	}
	m.inverse = next
}

func (m *bfgs) Show(v *stepper.View) { m.showSearch(v) }

func (m *bfgs) Clone() stepper.Stepper { c := *m; return &c }
