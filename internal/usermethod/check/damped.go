package check

import (
	"cmp"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.org/optstep/internal/numeric/eval"
	"example.org/optstep/internal/numeric/linalg"
	"example.org/optstep/stepper"
)

// dampedNewton is Newton's method with step lengths that are given from outside:
//
//	x ← x − α·J⁻¹F
//
// The built-in method has no line search that could take them.
type dampedNewton struct{ x []float64 }

func withDamping(newton stepper.Method) stepper.Method {
	newton.New = func() stepper.Stepper { return &dampedNewton{} }
	return newton
}

func (m *dampedNewton) Start(t *stepper.Turn) error {
	m.x = t.Problem().Start()
	return nil
}

func (m *dampedNewton) Step(t *stepper.Turn) {
	n := len(m.x)
	solution, err := linalg.Solve(t.Jacobian(m.x), mat.NewDense(n, 1, t.Residual(m.x)))
	if err != nil {
		t.Stop(stepper.Breakdown, "Newton's step is not defined at {x}")
		return
	}
	d := mat.Col(nil, 0, solution)
	floats.Scale(-1, d)
	alpha := cmp.Or(max(0, eval.GivenStep(t.Problem(), m.x, d)), 1)
	m.x = floats.AddScaledTo(make([]float64, n), m.x, alpha, d)
	t.Say("It goes {} of Newton's step, to {x}.", alpha)
	if size := floats.Norm(t.Residual(m.x), 2); size <= t.Tol() {
		t.Stop(stepper.Converged, "{|g|} = {} is within tol", size)
	}
}

func (m *dampedNewton) X() []float64 { return m.x }

func (m *dampedNewton) Show(*stepper.View) {}

func (m *dampedNewton) Clone() stepper.Stepper { return &dampedNewton{m.x} }
