package functions

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/internal/numeric/num"
)

// squares is the part of a function that is a sum of squares, f = ½‖r‖². The
// entries of r are called misfits here, since the residual is ∇f.
type squares interface {
	count() int
	misfits(l link, dst, x []float64)
	misfitJacobian(l link, dst, x []float64)
	linearise(l link, x []float64) Linearisation
}

// Linearisation is the model r + J·d of a least-squares problem, reduced by
// J = QR to the size of d: ‖r + J·d‖² = ‖C + R·d‖² plus a constant.
type Linearisation struct {
	R []float64 // upper triangular, row by row
	C []float64 // Qᵀr
}

// Misfits is the length of r for [LeastSquares] and [Fit], and otherwise the number of variables.
func (p *Problem) Misfits() int {
	if p.squares == nil {
		return p.Dim()
	}
	return p.squares.count()
}

// Misfit writes r(x), for [LeastSquares] and [Fit] only.
func (p *Problem) Misfit(dst, x []float64) { p.squares.misfits(p.link, dst, x) }

// MisfitJacobian writes the derivative of r, row by row.
func (p *Problem) MisfitJacobian(dst, x []float64) { p.squares.misfitJacobian(p.link, dst, x) }

// Linearise factorises the derivative of r.
func (p *Problem) Linearise(x []float64) Linearisation { return p.squares.linearise(p.link, x) }

// triangle is [R C], n rows of n + 1, to which more rows of [J r] can be added.
type triangle []float64

func (t triangle) linearisation(n int) (l Linearisation) {
	for i := range n {
		row := t[i*(n+1):][:n+1]
		l.R, l.C = append(l.R, row[:n]...), append(l.C, row[n])
	}
	return l
}

// addRows updates the QR factorisation by Householder reflections. The rows are given by columns, which it overwrites.
func (t triangle) addRows(columns [][]float64) {
	n := len(columns) - 1
	for j, v := range columns[:n] {
		row, below := t[j*(n+1):][:n+1], math.Sqrt(floats.Dot(v, v))
		if !(below > 1e-140 && below < 1e140) {
			below = floats.Norm(v, 2)
		}
		if below == 0 {
			continue
		}
		if !num.Finite(below) {
			num.FillNaN(t)
			return
		}
		diagonal := -math.Copysign(math.Hypot(row[j], below), row[j])
		floats.Scale(1/(row[j]-diagonal), v)
		tau := (diagonal - row[j]) / diagonal
		row[j] = diagonal
		for k := j + 1; k <= n; k++ {
			w := tau * (row[k] + floats.Dot(v, columns[k]))
			row[k] -= w
			floats.AddScaled(columns[k], -w, v)
		}
	}
}

// lineariseWhole serves problems whose whole Jacobian is small.
func lineariseWhole(s squares, l link, x []float64) Linearisation {
	m, n := s.count(), len(x)
	jacobian, columns := make([]float64, m*n), make([][]float64, n+1)
	s.misfitJacobian(l, jacobian, x)
	for j := range columns {
		columns[j] = make([]float64, m)
	}
	s.misfits(l, columns[n], x)
	for at, entry := range jacobian {
		columns[at%n][at/n] = entry
	}
	t := make(triangle, n*(n+1))
	t.addRows(columns)
	return t.linearisation(n)
}
