package algo

import (
	"errors"
	"math"

	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/stepper"
)

func parabolicMethod() stepper.Method {
	return stepper.Method{
		Name:       "parabolic",
		New:        func() stepper.Stepper { return &parabolic{} },
		Summary:    "the minimum of the parabola through the last three points",
		Order:      "order 1.324",
		OrderValue: 1.324,
		Fails:      "Three points on a line, or on a concave stretch, give a parabola with no minimum.",
		Example:    "--min 'exp(x(x - 1))' --interval -1,1",
		From:       stepper.FromTwoPoints, Minimises: true, OneVariable: true,
		Params: []stepper.Param{{Name: "middle", Default: "auto", Words: []string{"auto"}, Help: "the second of the first three points; auto is the midpoint", AtStart: true,
			Range: between(math.Inf(-1), math.Inf(1))}},
		Code: `
fit  | q ← parabola through the last three points
open | give up unless q is {convex}
move | x ← the {minimum} of q
stop | stop if x is within tol of the last two
`,
	}
}

// parabolic moves to the vertex of the parabola through the last three points. In
// divided differences, with x₂ the newest:
//
//	x ← (x₁ + x₂)/2 − f[x₁, x₂]/(2·f[x₀, x₁, x₂])
//
// It needs no derivative (Jarratt, 1967).
type parabolic struct {
	x, f   [3]float64 // the newest last
	model  parabola
	fitted [3]float64
}

func (m *parabolic) Start(t *stepper.Turn) error {
	a, b := twoPoints(t)
	middle := t.Param("middle").Float()
	if t.Param("middle").Word() == "auto" {
		middle = midpoint(a, b)
	} else if middle == a || middle == b {
		return errors.New("a parabola needs three different points: give another middle")
	}
	m.x, m.model = [3]float64{a, middle, b}, noParabola()
	for i, x := range m.x {
		m.f[i] = t.F(x)
		if !num.Finite(m.f[i]) {
			return undefinedAtStartPoint(t, x)
		}
	}
	m.fitted = m.x
	t.Say("The first parabola goes through f at {}, {} and {}.", m.x[0], m.x[1], m.x[2])
	return nil
}

func (m *parabolic) Step(t *stepper.Turn) {
	m.model, m.fitted = newParabola(m.x, m.f), m.x
	t.Line("fit", "through {}, {} and {}", m.x[0], m.x[1], m.x[2])
	next := m.model.vertex()
	if !t.Test("open", m.model.halfCurvature > 0 && num.Finite(next), "q″ = {~}", 2*m.model.halfCurvature) {
		t.Stop(stepper.Breakdown, "the parabola through {}, {} and {} has no {minimum}", m.x[0], m.x[1], m.x[2])
		return
	}
	m.x, m.f = [3]float64{m.x[1], m.x[2], next}, [3]float64{m.f[1], m.f[2], t.F(next)}
	t.Line("move", "x = {}", next)
	t.Say("The parabola through {}, {} and {} has its {minimum} at {}.", m.fitted[0], m.fitted[1], m.fitted[2], next)
	twin := 1
	if math.Abs(next-m.x[0]) < math.Abs(next-m.x[1]) {
		twin = 0
	}
	gap := math.Abs(next - m.x[twin])
	if !num.Finite(m.f[2]) {
		leftDomain(t)
	} else if t.Test("stop", gap < t.Tol() && !m.breakTie(t, twin), "the gap is {}, tol is {}", gap, t.Tol()) {
		t.Stop(stepper.Converged, "the new point is within tol of an earlier one")
	}
}

// breakTie tells convergence from coincidence: whenever f(A) = f(B), the
// vertex is the midpoint. If a neighbour is lower, it replaces the point with the equal value.
func (m *parabolic) breakTie(t *stepper.Turn, twin int) bool {
	const (
		nearby    = 1e-3 // of the distance to the third point
		closingIn = 100  // times tol; with a smaller offset all three points are converging
	)
	x := m.x[2]
	offset := nearby * math.Abs(x-m.x[1-twin])
	if offset < closingIn*t.Tol() {
		return false
	}
	for _, y := range [...]float64{x + offset, x - offset} {
		if f := t.F(y); f < m.f[2]-t.Noise(x) {
			m.x[twin], m.f[twin] = y, f
			t.Say("That is one of the three already, so its {lower} neighbour {} stands in for it.", y)
			return true
		}
	}
	return false
}

func (m *parabolic) X() []float64 { return []float64{m.x[2]} }

func (m *parabolic) Show(v *stepper.View) {
	v.Number("p", m.x[1])
	v.Number("pp", m.x[0])
	v.Number("step", m.x[2]-m.model.at)
	v.Draw(m.model.shape())
	for _, x := range m.fitted {
		v.Draw(at(stepper.Kept, "", x))
	}
}

func (m *parabolic) Clone() stepper.Stepper { c := *m; return &c }
