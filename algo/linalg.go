package algo

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.org/optstep/internal/numeric/linalg"
	"example.org/optstep/internal/numeric/num"
)

// Nothing here writes to its arguments: states share their vectors and matrices.

func norm(v []float64) float64 { return linalg.Norm(v) }

func dot(u, v []float64) float64 { return floats.Dot(u, v) }

// plus is x + a·d.
func plus(x []float64, a float64, d []float64) []float64 {
	return floats.AddScaledTo(make([]float64, len(x)), x, a, d)
}

func times(a float64, v []float64) []float64 { return floats.ScaleTo(make([]float64, len(v)), a, v) }

// unit is v at length 1. It divides, since 1/‖v‖ may overflow.
func unit(v []float64) []float64 {
	u, length := make([]float64, len(v)), norm(v)
	for i := range u {
		u[i] = v[i] / length
	}
	return u
}

func halfSquare(v []float64) float64 { return dot(v, v) / 2 }

func vector(v []float64) *mat.VecDense { return mat.NewVecDense(len(v), v) }

func product(a mat.Matrix, v []float64) []float64 {
	result := make([]float64, len(v))
	vector(result).MulVec(a, vector(v))
	return result
}

// shifted is A + sI.
func shifted(a *mat.Dense, s float64) *mat.Dense {
	b := mat.DenseCopyOf(a)
	for i := range b.RawMatrix().Rows {
		b.Set(i, i, b.At(i, i)+s)
	}
	return b
}

// newtonStep solves A d = −g. It fails if A is singular, or if A or d is not finite.
func newtonStep(a *mat.Dense, g []float64) (d []float64, ok bool) {
	d, err := linalg.SolveVec(a, times(-1, g))
	return d, err == nil && num.Finite(norm(d))
}

// convexStep solves H d = −g if H is positive definite.
func convexStep(h *mat.Dense, g []float64) (d []float64, ok bool) {
	d, ok = linalg.SolvePositiveDefinite(h, times(-1, g))
	return d, ok && num.Finite(norm(d))
}

// spectrum is a symmetric matrix by its eigenvalues, ascending, and its eigenvectors, as columns.
type spectrum struct {
	values  []float64
	vectors *mat.Dense
}

func decompose(h *mat.Dense) (s spectrum, ok bool) {
	s.values, s.vectors, ok = linalg.EigenSym(h)
	return s, ok
}

func (s spectrum) least() float64 { return s.values[0] }

func (s spectrum) greatest() float64 { return s.values[len(s.values)-1] }

func (s spectrum) size() float64 { return max(-s.least(), s.greatest()) }

// indefinite reports an eigenvalue that is negative beyond the rounding of the others.
func (s spectrum) indefinite() bool {
	return s.least() < -16*num.Epsilon*s.greatest()*float64(len(s.values)-1)
}

// entries lists a matrix row by row. It is nil for a nil one.
func entries(m *mat.Dense) []float64 {
	if m == nil {
		return nil
	}
	return m.RawMatrix().Data
}
