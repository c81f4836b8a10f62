package algo

import (
	"math"

	"example.org/optstep/stepper"
)

func between(low, high float64) stepper.Range { return stepper.Range{Low: low, High: high} }

func positive() stepper.Range { return between(0, math.Inf(1)) }

func fraction() stepper.Range { return stepper.Range{High: 1, WithLow: true} }

// orAuto is the parameter's value, or auto if it is the word.
func orAuto(param stepper.Value, auto float64) float64 {
	if param.Word() == "auto" {
		return auto
	}
	return param.Float()
}
