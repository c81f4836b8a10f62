package algo

import (
	"gonum.org/v1/gonum/mat"

	"example.org/optstep/stepper"
)

// The vectors and matrices are shown in several variables only. In one, the record has f′ and f″ already.

// showResidual gives F, or ∇f as g, with the user's own sign.
func (it *iterate) showResidual(v *stepper.View) {
	if len(it.x) > 1 && it.g != nil {
		v.Vector(it.kind.Words(len(it.x)).ResidualVar, it.asTyped(it.g))
	}
}

// showDirection gives d, which is nil until there is one.
func (it *iterate) showDirection(v *stepper.View, d []float64) {
	if len(it.x) > 1 {
		v.Vector("d", d)
	}
}

// showDerivative gives J, or H with the user's own sign.
func (it *iterate) showDerivative(v *stepper.View, h *mat.Dense) {
	if len(it.x) > 1 {
		v.Matrix(it.kind.Words(len(it.x)).Jacobian, len(it.x), it.asTyped(entries(h)))
	}
}

// asTyped gives a derivative the user's own sign.
func (it *iterate) asTyped(entries []float64) []float64 {
	if !it.kind.Mirrored() || entries == nil {
		return entries
	}
	return times(-1, entries)
}
