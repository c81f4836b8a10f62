package algo

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.org/optstep/internal/numeric/linalg"
)

// isPositiveDefinite reports that each Cholesky pivot of H exceeds minPivot times its diagonal entry.
func isPositiveDefinite(h *mat.Dense, minPivot float64) bool {
	pivots, ok := linalg.CholeskyPivots(h)
	for j, pivot := range pivots {
		ok = ok && pivot > minPivot*h.At(j, j)
	}
	return ok
}

// The least pivots of a matrix that is safely, and barely, positive definite.
const safePivot, barePivot = 1e-8, 1e-14

// convexModel is H, or a positive definite matrix that gives the same step along the constraints with these normals.
// It fails if H does not curve upwards along them.
func convexModel(h *mat.Dense, normals [][]float64) (*mat.Dense, bool) {
	if normals != nil && !isPositiveDefinite(h, safePivot) {
		if stiff, ok := augmentHessian(h, normals); ok {
			return stiff, true
		}
	}
	return h, isPositiveDefinite(h, barePivot)
}

// augmentHessian returns H + ρ·Σ n·nᵀ for the unit normals n, with a ρ that makes it positive definite, if one does.
// That leaves the curvature along their constraints as it is, and so Newton's step (Nocedal and Wright, 2006, theorem 17.5).
func augmentHessian(h *mat.Dense, normals [][]float64) (*mat.Dense, bool) {
	const growth, trials = 10, 6
	rho := floats.Norm(entries(h), math.Inf(1))
	if rho == 0 {
		return h, false
	}
	for range trials {
		stiff := mat.DenseCopyOf(h)
		for _, normal := range normals {
			if norm(normal) > 0 {
				symmetric(entries(stiff)).addRankOne(rho, unit(normal))
			}
		}
		if isPositiveDefinite(stiff, barePivot) {
			return stiff, true
		}
		rho *= growth
	}
	return h, false
}

// absoluteEigenvalues replaces each eigenvalue λ of H by max(|λ|, floor). It works on H scaled to a unit diagonal, so that
// the floor does not depend on units. It also returns a direction of negative curvature, or nil if there is none.
func absoluteEigenvalues(h *mat.Dense) (convex *mat.Dense, negativeCurvature []float64, ok bool) {
	const leastShare = 1e-8 // of the largest eigenvalue
	n, _ := h.Dims()
	scale, largest := make([]float64, n), floats.Norm(entries(h), math.Inf(1))
	for j := range scale {
		// A diagonal entry that is small beside its row says nothing of the units.
		row := floats.Norm(h.RawRowView(j), math.Inf(1))
		scale[j] = math.Sqrt(cmp.Or(max(math.Abs(h.At(j, j)), row*(row/cmp.Or(largest, 1))), largest, 1))
	}
	var scaled mat.Dense
	scaled.Apply(func(i, j int, v float64) float64 { return v / scale[i] / scale[j] }, h)
	s, ok := decompose(&scaled)
	if !ok {
		return nil, nil, false
	}
	convex = mat.NewDense(n, n, nil)
	for k, value := range s.values {
		v := mat.Col(nil, k, s.vectors)
		if k == 0 && value < -leastShare*s.size() {
			negativeCurvature = floats.DivTo(make([]float64, n), v, scale)
		}
		floats.Mul(v, scale)
		symmetric(entries(convex)).addRankOne(max(math.Abs(value), cmp.Or(leastShare*s.size(), 1)), v)
	}
	return convex, negativeCurvature, true
}
