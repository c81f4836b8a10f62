package classifier

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.org/optstep/internal/numeric/kind"
	"example.org/optstep/internal/numeric/linalg"
	"example.org/optstep/internal/numeric/num"
)

// A frame is a set of axes in which the Jacobian at a point is the identity, up to signs. Lengths
// in it are free of the units of the variables, so that bad scaling is not taken for singularity.
type frame struct {
	jacobian *mat.Dense
	axes     *mat.Dense // one to a row; for a Hessian, by rising curvature
	duals    *mat.Dense // row i turns a residual into the distance from its zero along axis i

	// stiffness is the eigenvalue or the singular value of each axis after scaling, over the largest.
	// Where that is lost in rounding it is 0, and so is the dual.
	stiffness []float64
}

// softBelow is the stiffness of an axis along which terms of higher order may decide.
const softBelow = 1e-6

// noAxis stands for no coordinate, where one may be held fixed.
const noAxis = -1

func isSoft(stiffness float64) bool { return math.Abs(stiffness) < softBelow }

func (f *frame) hasSoftAxes() bool { return slices.ContainsFunc(f.stiffness, isSoft) }

func (f *frame) axis(i int) []float64 { return f.axes.RawRowView(i) }

// coordinates gives the place of a point that has this residual, relative to the zero of the linear model.
func (f *frame) coordinates(residual []float64) []float64 {
	return byRow(f.duals, floats.Dot, residual)
}

// blur turns a bound on the error of a residual into one on its coordinates.
func (f *frame) blur(residualError []float64) []float64 { return byRow(f.duals, absDot, residualError) }

// step is the move that has these coordinates.
func (f *frame) step(coordinates []float64) []float64 { return combine(f.axes, coordinates) }

// frameAt is nil where the Jacobian is not finite. For a minimum, the axes leave one coordinate fixed, unless that is noAxis.
func (s *space) frameAt(x []float64, fixed int) *frame {
	if !s.isQuadratic || fixed != noAxis {
		return s.newFrame(x, fixed)
	}
	if work := s.work; s.onlyFrame == nil {
		s.onlyFrame, s.work = s.newFrame(x, noAxis), work // it is needed once, so the budget is for the rest
	}
	return s.onlyFrame
}

func (s *space) newFrame(x []float64, fixed int) *frame {
	j := s.jacobian(x)
	switch {
	case !linalg.Finite(j):
		return nil
	case s.target == kind.Root:
		return s.rootFrame(j)
	}
	return s.minimumFrame(x, j, fixed)
}

// rootFrame scales the equations and then the variables, and takes the singular vectors.
func (s *space) rootFrame(j *mat.Dense) *frame {
	a, rowUnits := mat.DenseCopyOf(j), byRow(j, absDot, s.scale)
	for i := range rowUnits {
		rowUnits[i] = cmp.Or(rowUnits[i], 1)
		floats.Scale(1/rowUnits[i], a.RawRowView(i))
	}
	a, columnUnits := linalg.NormaliseColumns(a, nil)
	f := &frame{jacobian: j, axes: s.coordinateAxes(ones(s.n), noAxis), stiffness: ones(s.n)}
	// The inverse is much cheaper than the singular values, and serves if it is moderate.
	if f.duals, _ = linalg.Solve(a, f.axes); f.duals == nil || mat.Norm(f.duals, 2)*softBelow > 1 {
		svd, ok := linalg.NewSVD(a, linalg.RankTolerance)
		if !ok {
			return nil
		}
		f.axes, f.duals, f.stiffness = mat.DenseCopyOf(svd.V.T()), mat.NewDense(s.n, s.n, nil), make([]float64, s.n)
		for i, value := range svd.Values[:svd.Rank] {
			f.stiffness[i] = value / svd.Values[0]
			f.duals.SetRow(i, scaled(1/value, mat.Col(nil, i, svd.U)))
		}
	}
	for i := range s.n {
		floats.Div(f.axes.RawRowView(i), columnUnits)
		floats.Div(f.duals.RawRowView(i), rowUnits)
	}
	return f
}

// minimumFrame scales each variable by its own curvature, and takes the eigenvectors.
func (s *space) minimumFrame(x []float64, h *mat.Dense, fixed int) *frame {
	units, free := make([]float64, s.n), s.freeAxes(fixed)
	for i := range units {
		curvature := cmp.Or(math.Abs(h.At(i, i)), absDot(h.RawRowView(i), s.scale)/s.scale[i]) // x·y has no diagonal
		if units[i] = 1 / math.Sqrt(curvature); curvature < tiny {
			units[i] = s.scale[i]
		}
	}
	a := mat.NewDense(len(free), len(free), nil)
	a.Apply(func(i, j int, _ float64) float64 { return h.At(free[i], free[j]) * units[free[i]] * units[free[j]] }, a)
	f := &frame{jacobian: h, axes: s.coordinateAxes(units, fixed), stiffness: ones(len(free))}
	// Cholesky's factor is much cheaper than the eigenvalues, and serves if its inverse is moderate.
	if inverse, ok := linalg.InverseCholesky(a); ok && math.Pow(mat.Norm(inverse, 2), 2)*softBelow < 1 {
		for j, axis := range free {
			f.axes.SetCol(axis, scaled(units[axis], mat.Col(nil, j, inverse)))
		}
	} else if f.stiffness = s.whiten(f.axes, a); f.stiffness == nil {
		return nil
	}
	if f.hasSoftAxes() {
		s.resolveSoftAxes(x, f)
	}
	f.duals = mat.DenseCopyOf(f.axes)
	for i, stiffness := range f.stiffness {
		floats.Scale(num.Sign(stiffness), f.duals.RawRowView(i))
	}
	return f
}

// whiten turns the axes into the eigenvectors of a, the Hessian in those axes, and scales
// each to a curvature of ±1, as far as rounding allows. It returns the eigenvalues, or nil.
func (s *space) whiten(axes, a *mat.Dense) []float64 {
	values, vectors, ok := linalg.EigenSym(a)
	if !ok {
		return nil
	}
	s.work += 10 * len(values) * len(values) * len(values)
	axes.Mul(vectors.T(), axes)
	for i, value := range values {
		floats.Scale(1/math.Sqrt(max(math.Abs(value), num.Epsilon)), axes.RawRowView(i))
	}
	return values
}

// resolveSoftAxes measures the Hessian again, by its products with the soft axes. The matrix itself has lost
// every eigenvalue below ε, but the products keep far smaller ones, which a polynomial in years needs.
func (s *space) resolveSoftAxes(x []float64, f *frame) {
	const lostBelow = 1e-14
	first := slices.IndexFunc(f.stiffness, isSoft)
	count, _ := slices.BinarySearch(f.stiffness[first:], softBelow)
	soft, a := mat.NewDense(count, s.n, f.axes.RawMatrix().Data[first*s.n:][:count*s.n]), mat.NewDense(count, count, nil)
	for i := range count {
		s.spend(6)
		a.SetRow(i, byRow(soft, floats.Dot, s.function.HessianTimes(make([]float64, s.n), x, soft.RawRowView(i))))
	}
	clear(f.stiffness[first:][:count])
	for i, value := range s.whiten(soft, a) {
		if math.Abs(value) > lostBelow {
			f.stiffness[first+i] = num.Sign(value) * softBelow / 2
		}
	}
}

// coordinateAxes has a row of the given length for each coordinate that is not fixed.
func (s *space) coordinateAxes(lengths []float64, fixed int) *mat.Dense {
	free := s.freeAxes(fixed)
	axes := mat.NewDense(len(free), s.n, nil)
	for i, axis := range free {
		axes.Set(i, axis, lengths[axis])
	}
	return axes
}

func (s *space) freeAxes(fixed int) (free []int) {
	for i := range s.n {
		if i != fixed {
			free = append(free, i)
		}
	}
	return free
}
