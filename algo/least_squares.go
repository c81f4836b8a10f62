package algo

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.org/optstep/functions"
	"example.org/optstep/internal/numeric/linalg"
	"example.org/optstep/internal/numeric/num"
)

// linearModel is ½‖r + J·d‖², in the singular vectors of J·D⁻¹. D scales the
// variables, so that nothing depends on their units.
type linearModel struct {
	scale  []float64  // D
	values []float64  // the singular values, descending; those that are only rounding are 0
	v      *mat.Dense // V
	utr    []float64  // Uᵀr
	rank   int
}

// newLinearModel scales each variable by the norm of its column of J, or by its entry of scale if that is larger. scale may be nil.
func newLinearModel(l functions.Linearisation, scale []float64) (model linearModel, ok bool) {
	n := len(l.C)
	if !num.AllFinite(l.R) || !num.AllFinite(l.C) {
		return model, false
	}
	scaled, scale := linalg.NormaliseColumns(mat.NewDense(n, n, l.R), scale)
	svd, ok := linalg.NewSVD(scaled, linalg.RankTolerance)
	if !ok {
		return model, false
	}
	model = linearModel{scale: scale, values: svd.Values, v: svd.V, utr: product(svd.U.T(), l.C), rank: svd.Rank}
	for i := svd.Rank; i < n; i++ {
		model.values[i], model.utr[i] = 0, 0
	}
	return model, true
}

func (q linearModel) isSingular() bool { return q.rank < len(q.values) }

// scaledStep solves (JᵀJ + λD²)·d = −Jᵀr, and gives D·d in the singular vectors, with its predicted reduction.
func (q linearModel) scaledStep(lambda float64) (y []float64, pred float64) {
	y = make([]float64, len(q.values))
	for i, sigma := range q.values {
		if sigma > 0 {
			damping := sigma * sigma / (sigma*sigma + lambda) // the factor on the undamped step
			y[i], pred = -damping*q.utr[i]/sigma, pred+q.utr[i]*q.utr[i]*damping*(2-damping)/2
		}
	}
	return y, pred
}

func (q linearModel) step(lambda float64) (d []float64, pred float64) {
	y, pred := q.scaledStep(lambda)
	d = product(q.v, y)
	for i := range d {
		d[i] /= q.scale[i]
	}
	return d, pred
}

// bestSingleDecrease is the largest decrease of the model from moving one variable alone. The columns of J·D⁻¹ must have length 1.
func (q linearModel) bestSingleDecrease() float64 {
	slopes := product(q.v, floats.MulTo(make([]float64, len(q.utr)), q.values, q.utr)) // D⁻¹Jᵀr
	steepest := floats.Norm(slopes, math.Inf(1))
	return steepest * steepest / 2
}

func (q linearModel) length(d []float64) float64 {
	scaled := make([]float64, len(d))
	for i := range d {
		scaled[i] = q.scale[i] * d[i]
	}
	return norm(scaled)
}

// dampingFor is the least λ for which ‖D·d‖ ≤ radius.
func (q linearModel) dampingFor(radius float64) float64 {
	fits := func(lambda float64) bool {
		y, _ := q.scaledStep(lambda)
		return norm(y) <= radius
	}
	if fits(0) {
		return 0
	}
	return leastShift(min(q.values[0]*norm(q.utr)/radius, math.MaxFloat64), 40, fits)
}
