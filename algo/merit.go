package algo

import "example.org/optstep/stepper"

// merit is the function that a trust region lowers.
type merit interface {
	name() string

	// value evaluates it at x. The point has g only if that comes with it.
	value(t *stepper.Turn, x []float64) point
	// withG and withF add the one of g and f that the point lacks.
	withG(t *stepper.Turn, p point) point
	withF(t *stepper.Turn, p point) point

	model(t *stepper.Turn, p point) quadratic
	noise(t *stepper.Turn, p point) float64

	// stall ends a run whose step no longer changes x.
	stall(t *stepper.Turn, p point)
}

func meritFor(t *stepper.Turn) merit {
	if solving(t) {
		return residualNorm{}
	}
	return objective{}
}

// objective is f itself.
type objective struct{}

func (objective) name() string { return "f" }

func (o objective) value(t *stepper.Turn, x []float64) point { return o.withF(t, point{x: x}) }

func (objective) withF(t *stepper.Turn, p point) point { return point{p.x, p.g, t.Value(p.x)} }

func (objective) withG(t *stepper.Turn, p point) point { return point{p.x, t.Residual(p.x), p.f} }

func (objective) model(t *stepper.Turn, p point) quadratic {
	return newtonModel(p.x, p.g, t.Jacobian(p.x))
}

func (objective) noise(t *stepper.Turn, p point) float64 { return t.Noise(p.x...) }

func (objective) stall(t *stepper.Turn, _ point) {
	t.Stop(stepper.Stalled, "the step is too short to change x")
}

// residualNorm is ½‖F‖², for equations.
type residualNorm struct{}

func (residualNorm) name() string { return "½‖F‖²" }

func (r residualNorm) value(t *stepper.Turn, x []float64) point {
	return r.withF(t, point{x: x, g: t.Residual(x)})
}

func (residualNorm) withF(_ *stepper.Turn, p point) point { return point{p.x, p.g, halfSquare(p.g)} }

func (residualNorm) withG(_ *stepper.Turn, p point) point { return p }

func (residualNorm) model(t *stepper.Turn, p point) quadratic {
	return gaussNewtonModel(p.x, p.g, t.Jacobian(p.x))
}

func (residualNorm) noise(t *stepper.Turn, p point) float64 { return t.Noise(p.x...) * norm(p.g) }

func (residualNorm) stall(t *stepper.Turn, p point) {
	t.Stop(stepper.Stalled, "the model offers no step that lowers {|g|} = {} at {x}", norm(p.g))
}
