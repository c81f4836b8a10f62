// Package qp solves strictly convex quadratic programmes by the dual active-set method of
// Goldfarb and Idnani (Mathematical Programming 27, 1983). It starts at the unconstrained
// minimum and adds violated constraints one at a time, so it needs no feasible start.
package qp

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.org/optstep/internal/numeric/linalg"
	"example.org/optstep/internal/numeric/num"
)

// Problem is to minimise ½xᵀHx + Gᵀx, where each C[i] + A[i]·x is ≤ 0, or = 0 if Equality[i].
// So C and A are the values and the Jacobian of constraints at a point, and x is a step from there.
type Problem struct {
	H *mat.Dense // positive definite; nil means the identity
	G []float64

	A        []float64 // row by row
	C        []float64
	Equality []bool // nil if there are none

	// Noise, if not nil, is the error in each C[i]. Constraints that conflict by less count as consistent.
	Noise []float64

	// Spend, if not nil, is told of the arithmetic as it is done. It may stop the work by a panic.
	Spend func(operations int)
}

// Solution satisfies Hx + G + Aᵀ·Multipliers = 0.
type Solution struct {
	X           []float64
	Multipliers []float64 // ≥ 0 for an inequality, and 0 outside Active
	Active      []int     // ascending; their rows are independent, so a redundant constraint is left out
}

// The reasons why a programme is not solved, apart from [InfeasibleError].
var (
	ErrNotConvex = errors.New("the Hessian is not positive definite")
	ErrNotFinite = errors.New("the quadratic programme is not finite")
	ErrCycling   = errors.New("rounding keeps the active set from settling")
)

// InfeasibleError reports that no point meets the constraints.
type InfeasibleError struct {
	Conflict []int // constraints that cannot all hold, ascending
}

func (e *InfeasibleError) Error() string { return "the constraints have no feasible point" }

// rounding bounds the relative error of a sum of products.
const rounding = 64 * num.Epsilon

// Solve finds the minimum. It changes nothing in p.
func Solve(p Problem) (Solution, error) {
	if !num.AllFinite(p.G) || !num.AllFinite(p.A) || !num.AllFinite(p.C) || p.H != nil && !linalg.Finite(p.H) {
		return Solution{}, ErrNotFinite
	}
	factors, ok := newFactors(p.H, len(p.G))
	if !ok {
		return Solution{}, ErrNotConvex
	}
	s := &solver{Problem: p, factors: factors, activations: make([]int, len(p.C)), redundant: make([]bool, len(p.C))}
	s.sizes = make([]float64, len(p.C))
	s.minimise()
	for i := range p.C {
		if s.isEquality(i) {
			if err := s.enforce(i); err != nil {
				return Solution{}, err
			}
		}
	}
	for range 20 * (len(p.C) + len(p.G)) {
		if !num.AllFinite(s.x) || !num.AllFinite(s.multipliers) {
			return Solution{}, ErrNotFinite
		}
		i := s.mostViolated()
		if i < 0 {
			return s.solution(), nil
		}
		if err := s.enforce(i); err != nil {
			return Solution{}, err
		}
	}
	return Solution{}, ErrCycling
}

// solver keeps x at the minimum subject to the active constraints, with multipliers of the right sign.
type solver struct {
	Problem
	*factors

	x           []float64
	active      []int
	multipliers []float64 // of the active constraints

	sizes       []float64 // of each row, in the metric of H⁻¹; 0 until it is first needed
	activations []int     // how often each constraint has become active
	redundant   []bool    // the active constraints imply it, to within rounding
}

func (s *solver) row(i int) []float64 { return s.A[i*len(s.G):][:len(s.G)] }

func (s *solver) isEquality(i int) bool { return s.Equality != nil && s.Equality[i] }

func (s *solver) value(i int) float64 { return s.C[i] + floats.Dot(s.row(i), s.x) }

// valueError bounds the rounding in value(i).
func (s *solver) valueError(i int) float64 {
	return rounding * (math.Abs(s.C[i]) + absDot(s.row(i), s.x))
}

func (s *solver) size(i int) float64 {
	if s.sizes[i] == 0 {
		s.sizes[i] = s.magnitude(s.row(i))
	}
	return s.sizes[i]
}

// minimise computes x and the multipliers afresh, so that no error builds up from a distant unconstrained minimum.
func (s *solver) minimise() {
	if n := len(s.G); s.Spend != nil {
		s.Spend(n * (6*n + len(s.C)))
	}
	values := make([]float64, len(s.active))
	for k, i := range s.active {
		values[k] = s.C[i]
	}
	s.x, s.multipliers = s.solveEqualities(s.G, values)
	for k, i := range s.active {
		values[k] = s.value(i)
		if !s.isEquality(i) {
			s.multipliers[k] = max(s.multipliers[k], 0)
		}
	}
	floats.Add(s.x, s.restore(values)) // one step of iterative refinement
}

// mostViolated is the constraint that is furthest from x, or -1 if all hold.
func (s *solver) mostViolated() int {
	worst, furthest := -1, 0.0
	for i := range s.C {
		if s.isEquality(i) || s.redundant[i] || slices.Contains(s.active, i) {
			continue
		}
		value := s.value(i)
		if value <= 0 || value <= s.valueError(i) {
			continue
		}
		// At a degenerate vertex, the rounding in x itself can bring a constraint back for ever.
		if s.activations[i] > 2 && value <= rounding*s.size(i)*s.magnitude(s.G) {
			continue
		}
		if distance := value / s.size(i); distance > furthest {
			worst, furthest = i, distance
		}
	}
	return worst
}

// enforce raises the multiplier of a constraint until it holds, and drops each active one whose multiplier reaches 0.
func (s *solver) enforce(i int) error {
	value := s.value(i)
	sign := math.Copysign(1, value) // an equality may need a negative multiplier
	violation := math.Abs(value)
	for first := true; ; first = false {
		d := s.transform(s.row(i))
		weights := s.solveTriangle(d) // the active multipliers fall at these rates
		floats.Scale(sign, weights)
		noise := s.size(i)
		for k, j := range s.active {
			noise += math.Abs(weights[k]) * s.size(j)
		}
		noise *= rounding
		free, full := floats.Norm(d[len(s.active):], 2), math.Inf(1)
		if free > noise {
			full = violation / free / free
		} else if first && s.isImplied(i, sign, weights) {
			s.redundant[i] = true
			return nil
		}
		blocking, partial := s.firstToVanish(weights, noise)
		switch {
		case blocking < 0 && free <= noise:
			return s.conflict(i, weights, noise)
		case full <= partial:
			s.add(d)
			s.active = append(s.active, i)
			s.activations[i]++
			s.minimise()
			return nil
		}
		violation = max(violation-partial*free*free, 0)
		floats.AddScaled(s.multipliers, -partial, weights)
		s.drop(blocking)
		s.active, s.multipliers = slices.Delete(s.active, blocking, blocking+1), slices.Delete(s.multipliers, blocking, blocking+1)
		clear(s.redundant)
	}
}

// isImplied reports that a constraint whose row is a combination of the active ones holds wherever they do.
func (s *solver) isImplied(i int, sign float64, weights []float64) bool {
	uncertainty := func(j int) float64 {
		// The second term is the error in x along the row, which remains where each product is small.
		own := s.valueError(j) + rounding*s.size(j)*s.distance
		if s.Noise != nil {
			return own + s.Noise[j]
		}
		return own
	}
	gap, allowed := sign*s.value(i), uncertainty(i)
	for k, j := range s.active {
		gap, allowed = gap-weights[k]*s.value(j), allowed+math.Abs(weights[k])*uncertainty(j)
	}
	if s.isEquality(i) {
		gap = math.Abs(gap)
	}
	return gap <= allowed
}

// firstToVanish finds the active inequality whose multiplier reaches 0 first, and the step at which it does.
func (s *solver) firstToVanish(weights []float64, noise float64) (position int, step float64) {
	position, step = -1, math.Inf(1)
	for k, j := range s.active {
		if !s.isEquality(j) && weights[k]*s.size(j) > noise && s.multipliers[k]/weights[k] < step {
			position, step = k, max(s.multipliers[k]/weights[k], 0)
		}
	}
	return position, step
}

func (s *solver) conflict(i int, weights []float64, noise float64) error {
	conflict := []int{i}
	for k, j := range s.active {
		if math.Abs(weights[k])*s.size(j) > noise {
			conflict = append(conflict, j)
		}
	}
	slices.Sort(conflict)
	return &InfeasibleError{conflict}
}

func (s *solver) solution() Solution {
	all := make([]float64, len(s.C))
	for k, i := range s.active {
		all[i] = s.multipliers[k]
	}
	slices.Sort(s.active)
	return Solution{s.x, all, s.active}
}
