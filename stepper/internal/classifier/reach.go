package classifier

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/functions"
	"example.org/optstep/internal/numeric/kind"
	"example.org/optstep/internal/numeric/num"
)

// A Model is the function as it looks between a point p and a nearby x.
type Model struct {
	problem *functions.Problem
	p       Point
	x       []float64
	units   []float64 // of each equation, so that a large one does not hide the others
	noise   float64   // of the residual at p, in those units
}

// NewModel looks from p towards x.
func NewModel(problem *functions.Problem, p Point, x []float64) Model {
	m := Model{problem: problem, p: p, x: x, units: make([]float64, len(x))}
	if len(x) > 1 && kind.Of(problem.Goal).Seeks() == kind.Root {
		residual := make([]float64, len(x))
		for axis := range x {
			problem.Residual(residual, shifted(p.X, axis, x[axis]-p.X[axis]))
			for row, r := range residual {
				if math.Abs(r) > m.units[row] && num.Finite(r) {
					m.units[row] = math.Abs(r)
				}
			}
		}
	}
	noise := make([]float64, len(x))
	problem.Noise(noise, p.X)
	for row, unit := range m.units {
		m.units[row] = cmp.Or(unit, 1)
		m.noise += noise[row] / m.units[row]
	}
	return m
}

// Reach is the radius within which ‖residual‖ ≈ c·distanceᵖ, from p along one axis towards x.
// It is infinite if that holds out to limit, as for a straight line or a pure power.
func (m Model) Reach(axis int, limit float64) float64 {
	const (
		ratio    = 4    // of each distance to the one before
		changed  = 1.5  // the factor by which the growth must differ
		clearOf  = 64   // times the blur or the noise
		smallest = 1e-9 // of the distance to x; a smaller feature does not matter to x
	)
	p, x := m.p, m.x
	offset := x[axis] - p.X[axis]
	side := cmp.Or(num.Sign(offset), 1)
	r := max(clearOf*max(p.Blur, spacing(p.X[axis])), smallest*p.Distance(x))
	size, usual := m.size(shifted(p.X, axis, side*r)), 0.0
	for ; r <= limit; r *= ratio {
		next := m.size(shifted(p.X, axis, side*ratio*r))
		growth := next / size
		switch {
		case size < max(tiny, clearOf*m.noise): // it has yet to rise out of rounding
		case math.IsInf(next, 0):
			return math.Inf(1)
		case usual == 0 && growth > 0:
			usual = growth
		case !(growth < changed*usual && growth > usual/changed):
			return r
		}
		size = next
	}
	return math.Inf(1)
}

// IsStraight reports that the residual grows in proportion, from some multiple of the distance to x out to a
// factor further. That settles the usual case, a simple solution close by, in two evaluations.
func (m Model) IsStraight(from, factor float64) bool {
	const agreement = 0.1
	offset := moved(m.x, -1, m.p.X)
	return math.Abs(m.size(moved(m.p.X, from*factor, offset))/m.size(moved(m.p.X, from, offset))/factor-1) < agreement
}

func (m Model) size(y []float64) float64 {
	residual := make([]float64, len(y))
	m.problem.Residual(residual, y)
	return floats.Norm(floats.DivTo(residual, residual, m.units), 2)
}
