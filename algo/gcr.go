package algo

import (
	"gonum.org/v1/gonum/mat"

	"example.org/optstep/internal/numeric/num"
)

// gcr is the generalised conjugate residual method for A·d = b (Eisenstat,
// Elman and Schultz, 1983). Like GMRES it minimises ‖b − A·d‖ over a growing
// Krylov space. Unlike GMRES it has d at every iteration, which the screen shows.
type gcr struct {
	a    *mat.Dense
	d, r []float64 // r is b − A·d

	directions, images [][]float64 // each image is A times its direction, and they are orthonormal
	next               []float64   // the next direction, before it is orthogonalised
}

func newGCR(a *mat.Dense, b []float64) *gcr {
	return &gcr{a: a, d: make([]float64, len(b)), r: b, next: b}
}

// step adds one direction, and reports false if the space can grow no more.
func (s *gcr) step() bool {
	if len(s.images) == len(s.r) {
		return false
	}
	z := unit(s.next)
	w := product(s.a, z)
	for i, image := range s.images {
		overlap := dot(w, image)
		z, w = plus(z, -overlap, s.directions[i]), plus(w, -overlap, image)
	}
	z, w = times(1/norm(w), z), unit(w)
	if !num.Finite(norm(z)) {
		return false
	}
	s.directions, s.images = append(s.directions, z), append(s.images, w)
	alpha, before := dot(s.r, w), norm(s.r)
	s.d, s.r = plus(s.d, alpha, z), plus(s.r, -alpha, w)

	// A residual that has hardly moved would give the same direction again, and GCR would break down.
	const stagnant = 0.9
	s.next = s.r
	if norm(s.r) > stagnant*before {
		s.next = w
	}
	return true
}
