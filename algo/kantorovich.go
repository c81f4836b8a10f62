package algo

import (
	"math"

	"example.org/optstep/stepper"
)

// kantorovich is the outcome of Kantorovich's test: if h ≤ 1, Newton's method
// converges, to a root within r of the start.
type kantorovich struct {
	start []float64
	h, r  float64
}

func noKantorovich() kantorovich { return kantorovich{h: unset(), r: unset()} }

func testKantorovich(t *stepper.Turn, start []float64, firstStep, lipschitz float64) kantorovich {
	h := 2 * firstStep * lipschitz
	if h > 1 {
		t.Say("Kantorovich's h = {} exceeds 1, so the test promises nothing.", h)
		return kantorovich{start, h, unset()}
	}
	r := 2 * firstStep / (1 + math.Sqrt(1-h)) // (1 − √(1 − h))/L without its cancellation
	t.Say("Kantorovich's h = {} ≤ 1: if lipschitz is right, a zero of {g} lies within {} of here.", h, r)
	return kantorovich{start, h, r}
}

func (k kantorovich) show(v *stepper.View) {
	v.Number("kantorovich_h", k.h)
	v.Number("kantorovich_r", k.r)
	v.Draw(stepper.Region{Role: stepper.Allowed, Label: "Kantorovich", Centre: k.start, Radius: k.r})
}
