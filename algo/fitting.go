package algo

import (
	"math"

	"example.org/optstep/functions"
	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/stepper"
)

func squaresGoals() []functions.Goal { return []functions.Goal{functions.LeastSquares, functions.Fit} }

const squaresStopCode = `
stop   | stop if each |dᵢ| ≤ tol·|xᵢ| for the next full step`

// fitting is the state that the least-squares methods share.
type fitting struct {
	iterate
	linearisation functions.Linearisation
	model         linearModel // scaled by the present columns of J
	full          []float64   // the undamped step from x
	predicted     float64     // the reduction of f that the model predicts for it
}

func (m *fitting) begin(t *stepper.Turn) error {
	m.x = t.Problem().Start()
	m.f, m.predicted = t.Value(m.x), math.Inf(1)
	if !num.Finite(m.f) {
		return undefinedAtStart(t, "the sum of squares")
	}
	t.Say("At the start, x = {x} and the sum of squares is {}.", 2*m.f)
	m.linearise(t)
	return nil
}

// linearise makes the model at x, and applies the stopping rule to its undamped step. It reports whether the run goes on.
func (m *fitting) linearise(t *stepper.Turn) bool {
	l := t.Linearise(m.x)
	model, ok := newLinearModel(l, nil)
	if !ok {
		t.Stop(stepper.Breakdown, "J is not finite at {x}, so there is no model")
		return false
	}
	before := m.predicted
	m.linearisation, m.model = l, model
	m.full, m.predicted = model.step(0)
	largest := 0.0
	for i, d := range m.full {
		if d != 0 {
			largest = max(largest, math.Abs(d/m.x[i]))
		}
	}
	// The step is rounding if it is below the noise of r itself, or too small for f to show and no longer shrinking.
	noise := t.Noise(m.x...)
	isRounding := 2*math.Sqrt(m.predicted)*math.Sqrt(m.f) <= noise/4 || m.predicted <= noise && m.predicted >= before
	switch {
	case !t.Test("stop", largest <= t.Tol() || isRounding, "the largest |dᵢ/xᵢ| is {}, tol is {}", largest, t.Tol()):
		return true
	case largest <= t.Tol():
		t.Stop(stepper.Converged, "the next step would change no variable by more than {} of itself", largest)
	default:
		t.Stop(stepper.Converged, "the next step would be only rounding")
	}
	return false
}
