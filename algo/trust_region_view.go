package algo

import (
	"math"

	"example.org/optstep/stepper"
)

func (m *trustRegion) say(t *stepper.Turn) {
	merit, decision := m.merit.name(), ": step taken, radius kept."
	if m.outcome == refused {
		decision = ": step refused, radius halved."
	} else if m.radius > m.region.Radius {
		decision = ": step taken, radius doubled."
	}
	switch {
	case m.lostInRounding:
		t.Say("ared and pred are both lost in the rounding of " + merit + ", so the ratio is taken as 1" + decision)
	case math.IsInf(m.ared, 0):
		t.Say(merit + " is not finite at the trial point" + decision)
	case m.ared < 0:
		t.Say("The model promised {} but "+merit+" {rose} by {}"+decision, m.pred, -m.ared)
	default:
		t.Say("The model promised {} and "+merit+" {fell} by {}"+decision, m.pred, m.ared)
	}
}

func (m *trustRegion) Show(v *stepper.View) {
	v.Number("step", stepSize(m.d))
	m.showRatio(v, v.Params.Get("low").Float(), v.Params.Get("high").Float())
	v.Number("radius", m.radius)
	m.showResidual(v)
	m.showDirection(v, m.d)
	m.showDerivative(v, m.model.derivative)

	v.Draw(m.region, stepper.Region{Label: "region", Centre: m.x, Radius: m.radius})
	if m.d == nil {
		v.Draw(m.model.shapes(0)...)
		return
	}
	v.Draw(m.used.shapes(m.region.Radius)...)
	v.Draw(stepper.Arrow{From: m.region.Centre, To: m.trial}, at(trialRole(m.outcome == refused), "trial", m.trial...))
}

// shapes draws the model in one variable, and with its two landmarks in several.
func (q quadratic) shapes(radius float64) []stepper.Shape {
	if len(q.x) == 1 {
		return []stepper.Shape{q.tangent}
	}
	if radius == 0 {
		return nil
	}
	shapes := []stepper.Shape{linearAt(q.x, q.derivative), at(stepper.Landmark, "Cauchy", plus(q.x, 1, q.cauchy(radius))...)}
	if q.newton != nil {
		shapes = append(shapes, at(stepper.Landmark, "Newton", plus(q.x, 1, q.newton)...))
	}
	return shapes
}
