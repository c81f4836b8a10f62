package algo

import (
	"gonum.org/v1/gonum/mat"

	"example.org/optstep/stepper"
)

func at(role stepper.Role, label string, x ...float64) stepper.Point {
	return stepper.Point{Role: role, Label: label, X: x}
}

func trialRole(refused bool) stepper.Role {
	if refused {
		return stepper.Refused
	}
	return stepper.Trial
}

func noTangent() stepper.Tangent { return stepper.Tangent{At: unset()} }

// tangentAt is the linear model of g, which can be drawn in one variable only.
func tangentAt(x, g []float64, h *mat.Dense) stepper.Tangent {
	if len(x) > 1 {
		return noTangent()
	}
	return stepper.Tangent{Label: "tangent", At: x[0], Value: g[0], Slope: h.At(0, 0)}
}

// linearAt is the picture of the model g + h·d.
func linearAt(x []float64, h *mat.Dense) stepper.LinearModel {
	return stepper.LinearModel{At: x, Matrix: entries(h)}
}

// drawPartialStep shows the direction that an inner loop has reached so far.
func drawPartialStep(v *stepper.View, x, d []float64) {
	if d != nil {
		v.Draw(stepper.Arrow{From: x, To: plus(x, 1, d)}, at(stepper.Trial, "x + d", plus(x, 1, d)...))
	}
}
