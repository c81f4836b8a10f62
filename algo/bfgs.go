package algo

import (
	"slices"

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
		Params: []stepper.Param{
			{Name: "scale", Default: "true", Help: "scale the identity by the first step's curvature, before the first update", Words: []string{"true", "false"}},
		},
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
	w      symmetric // nil for the identity
	used   symmetric // the W that gave the direction
	search lineSearch
}

func (m *bfgs) Start(t *stepper.Turn) error { return m.beginDescent(t) }

func (m *bfgs) Step(t *stepper.Turn) {
	d, alpha := m.direction(t)
	m.search, m.used = m.beginSearch(d), m.w
	t.Line("aim", "d has length {}", norm(d))

	s, y, ok := m.quasiNewtonMove(t, &m.search, alpha)
	if !ok {
		return
	}

	if curvature := dot(s, y); curvature > 0 {
		if m.w == nil && t.Param("scale").Word() == "false" {
			m.w = scaledIdentity(len(s), 1)
		}
		m.w = bfgsUpdate(m.w, s, y)
		t.Line("update", "Δx·Δ{g} = {~}", curvature)
	} else {
		t.Say("The step showed no curvature, so W is kept.")
	}
	m.stopIfSolved(t)
}

// direction returns −W·∇f and the first α to try. While W = I there is no scale, so the first trial step is at most 1 long.
func (m *bfgs) direction(t *stepper.Turn) (d []float64, alpha float64) {
	if m.w != nil {
		d = m.w.times(-1, m.g)
		if !isSpoilt(d, m.g) {
			return d, 1
		}
		t.Say("Rounding has spoilt W, so it starts again from the identity.")
		m.w = nil
	}
	return times(-1, m.g), unitStep(m.g)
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

// bfgsUpdate returns the next W. With u = ρ·W·y, the formula multiplies out to a rank-one and a rank-two update:
//
//	W + ρ·(1 + y·u)·s·sᵀ − (u·sᵀ + s·uᵀ)
func bfgsUpdate(w symmetric, s, y []float64) symmetric {
	rho := 1 / dot(y, s)
	if w == nil { // the first step gives the scale (Nocedal and Wright, 2006, equation 6.20)
		w = scaledIdentity(len(s), dot(y, s)/norm(y)/norm(y))
	}
	u := w.times(rho, y)
	next := slices.Clone(w) // earlier states share w
	next.addRankOne(rho*(1+dot(y, u)), s)
	next.addRankTwo(-1, u, s)
	return next
}
