package qp

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.org/optstep/internal/numeric/linalg"
)

// factors holds J and R, with JᵀHJ = I and JᵀN = [R; 0], where the columns of N are the q active rows.
// So the first q columns of J move across the active constraints, and the others along them.
type factors struct {
	basis    [][]float64 // the columns of J
	triangle [][]float64 // the columns of R, each down to the diagonal
	rowNorms []float64   // of J, which rotations do not change
	distance float64     // from 0 to the latest minimum, in the metric of H
}

func newFactors(h *mat.Dense, n int) (*factors, bool) {
	f := &factors{basis: slices.Collect(slices.Chunk(make([]float64, n*n), n)), rowNorms: slices.Repeat([]float64{1}, n)}
	if h == nil {
		for k := range n {
			f.basis[k][k] = 1
		}
		return f, true
	}
	// A unit diagonal keeps the units of the variables from making H look singular.
	scale, scaled := make([]float64, n), mat.NewDense(n, n, nil)
	for j := range n {
		scale[j] = 1 / math.Sqrt(h.At(j, j))
	}
	for j := range n {
		floats.Scale(scale[j], floats.MulTo(scaled.RawRowView(j), h.RawRowView(j), scale))
	}
	inverse, ok := linalg.InverseCholesky(scaled)
	if !ok {
		return nil, false
	}
	for k := range n {
		floats.MulTo(f.basis[k], inverse.RawRowView(k), scale)
		f.rowNorms[k] = scale[k] * floats.Norm(mat.Col(nil, k, inverse), 2)
	}
	return f, true
}

// transform is Jᵀa.
func (f *factors) transform(a []float64) []float64 {
	d := make([]float64, len(a))
	for k, column := range f.basis {
		d[k] = floats.Dot(column, a)
	}
	return d
}

// magnitude bounds ‖Jᵀa‖ as if nothing cancelled, so it also sets the scale of its rounding.
func (f *factors) magnitude(a []float64) float64 { return absDot(a, f.rowNorms) }

// solveTriangle solves R·r = the first q entries of d.
func (f *factors) solveTriangle(d []float64) []float64 {
	r := slices.Clone(d[:len(f.triangle)])
	for k, column := range slices.Backward(f.triangle) {
		r[k] /= column[k]
		floats.AddScaled(r[:k], -r[k], column[:k])
	}
	return r
}

// solveTransposed solves Rᵀy = −values.
func (f *factors) solveTransposed(values []float64) []float64 {
	y := make([]float64, len(values))
	for k, column := range f.triangle {
		y[k] = -(values[k] + floats.Dot(column[:k], y[:k])) / column[k]
	}
	return y
}

// timesJ is Jy. A short y is padded with zeros.
func (f *factors) timesJ(y []float64) []float64 {
	x := make([]float64, len(f.basis))
	for k, weight := range y {
		floats.AddScaled(x, weight, f.basis[k])
	}
	return x
}

// restore is the shortest step that brings the active constraints from these values to 0.
func (f *factors) restore(values []float64) []float64 { return f.timesJ(f.solveTransposed(values)) }

// solveEqualities minimises ½xᵀHx + gᵀx with values + Nᵀx = 0.
func (f *factors) solveEqualities(g, values []float64) (x, multipliers []float64) {
	downhill := f.transform(g)
	floats.Scale(-1, downhill)
	y := slices.Concat(f.solveTransposed(values), downhill[len(values):])
	f.distance = floats.Norm(y, 2)
	floats.Sub(downhill, y)
	return f.timesJ(y), f.solveTriangle(downhill)
}

// add appends the row whose transform is d, and overwrites d.
func (f *factors) add(d []float64) {
	q := len(f.triangle)
	for k := len(d) - 1; k > q; k-- {
		if d[k] != 0 {
			c, s := f.rotate(k-1, d[k-1], d[k])
			d[k-1] = c*d[k-1] + s*d[k]
		}
	}
	f.triangle = append(f.triangle, d[:q+1])
}

// drop removes an active row, and makes R triangular again.
func (f *factors) drop(position int) {
	f.triangle = slices.Delete(f.triangle, position, position+1)
	for k := position; k < len(f.triangle); k++ {
		c, s := f.rotate(k, f.triangle[k][k], f.triangle[k][k+1])
		for _, column := range f.triangle[k:] {
			column[k], column[k+1] = c*column[k]+s*column[k+1], c*column[k+1]-s*column[k]
		}
		f.triangle[k] = f.triangle[k][:k+1]
	}
}

// rotate applies to columns k and k+1 of J the Givens rotation that turns (a, b) into (r, 0).
func (f *factors) rotate(k int, a, b float64) (c, s float64) {
	r := math.Hypot(a, b)
	c, s = a/r, b/r
	vector := func(v []float64) blas64.Vector { return blas64.Vector{N: len(v), Inc: 1, Data: v} }
	blas64.Rot(vector(f.basis[k]), vector(f.basis[k+1]), c, s)
	return c, s
}

func absDot(u, v []float64) (sum float64) {
	for j := range u {
		sum += math.Abs(u[j] * v[j])
	}
	return sum
}
