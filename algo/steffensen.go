package algo

import (
	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/stepper"
)

func steffensenMethod() stepper.Method {
	return stepper.Method{
		Name:       "steffensen",
		New:        func() stepper.Stepper { return &steffensen{y: unset(), z: unset(), model: noTangent()} },
		Summary:    "speed up a fixed point by Aitken's Δ², with no derivative",
		Order:      "order 2",
		OrderValue: 2,
		Fails:      "It needs a good start. For a root it takes G(x) = x + f(x), so the units of f matter.",
		Example:    "--example spiral",
		Solves:     true, OneVariable: true,
		Code: `
map  | y ← G(x), z ← G(y)
move | x ← x − (y − x)²/(z − 2y + x)
stop | stop if the step is below tol
`,
	}
}

// steffensen applies Aitken's Δ² to x, y = G(x) and z = G(y) (Steffensen, 1933):
//
//	x ← x − (y − x)²/(z − 2y + x)
//
// That is the secant of G(x) − x through x and y, so its order is 2, even where G repels.
type steffensen struct {
	iterate
	y, z  float64
	model stepper.Tangent
}

func (m *steffensen) Start(t *stepper.Turn) error { return m.beginMap(t) }

func image(t *stepper.Turn, x float64) float64 { return t.Map([]float64{x})[0] }

func (m *steffensen) Step(t *stepper.Turn) {
	x := m.x[0]
	m.y = image(t, x)
	m.z = image(t, m.y)
	secondDifference := (m.z - m.y) - (m.y - x)
	m.model = stepper.Tangent{Label: "secant", At: x, Value: m.y - x, Slope: secondDifference / (m.y - x)}
	t.Line("map", "y = {} and z = {}", m.y, m.z)
	next := x - (m.y-x)/m.model.Slope
	switch {
	case m.y == x:
		t.Stop(stepper.Converged, "G(x) is x exactly")
	case !num.Finite(m.z):
		t.Stop(stepper.Breakdown, "G is not defined, or not finite, at {x} or at its image {}", m.y)
	case !num.Finite(next):
		t.Stop(stepper.Breakdown, "z − 2y + x is 0 at {x}, so there is no step to take")
	default:
		m.accept(t, point{x: []float64{next}})
		t.Say("G takes {} to {} and then to {}; Aitken's Δ² leaps to {}.", x, m.y, m.z, next)
		m.stopIfStepIsSmall(t)
	}
}

func (m *steffensen) Show(v *stepper.View) {
	v.Number("y", m.y)
	v.Number("z", m.z)
	m.showStep(v)
	v.Draw(m.model, at(stepper.Trial, "y", m.y))
}

func (m *steffensen) Clone() stepper.Stepper { c := *m; return &c }
