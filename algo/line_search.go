package algo

import (
	"slices"

	"example.org/optstep/internal/num"
	"example.org/optstep/stepper"
)

// lineSearch is an iterate that moves by searching along a direction.
type lineSearch struct {
	iterate
	search stepper.Search
	alpha  float64 // the step length being tried, then the one taken
}

// aim begins a search. decline is the slope of its sufficient-decrease line.
func (s *lineSearch) aim(d []float64, decline float64) {
	s.search, s.from, s.alpha = stepper.Search{From: s.x, Direction: d, Decline: decline}, nil, unset()
}

func (s *lineSearch) try(alpha float64) []float64 {
	s.alpha, s.search.Tried = alpha, append(s.search.Tried, alpha)
	return plus(s.x, alpha, s.search.Direction)
}

func (s *lineSearch) trials() float64 { return float64(len(s.search.Tried)) }

// backtrack returns the first point at α = 1, β, β², … that passes, or nil once
// α is below least or too small to move x.
func (s *lineSearch) backtrack(beta, least float64, passes func(y []float64) bool) []float64 {
	const mostTrials = 2000
	for alpha := 1.0; alpha >= least && len(s.search.Tried) < mostTrials; alpha *= beta {
		y := s.try(alpha)
		if slices.Equal(y, s.x) {
			break
		}
		if passes(y) {
			return y
		}
	}
	return nil
}

func (s *lineSearch) sayTaken(t *stepper.Turn) {
	if s.alpha == 1 {
		t.Say("The full step is taken, and {|g|} = {}.", norm(s.g))
	} else {
		t.Say("The search settles on alpha = {} at trial {}, and {|g|} = {}.", s.alpha, s.trials(), norm(s.g))
	}
}

func (s *lineSearch) showSearch(v *stepper.View) {
	v.Number("alpha", s.alpha)
	if s.search.From == nil {
		v.Number("trials", unset())
	} else {
		v.Number("trials", s.trials())
	}
	v.Draw(s.search)
	s.showStep(v)
}

// descent is a line search on f.
type descent struct {
	lineSearch
	f float64
}

// sufficient is the part of the fall that the slope promises which a step must deliver.
const sufficient = 1e-4

const armijoCode = `
try   | for α = 1, ½, ¼, …: evaluate f(x + αd)
good  |   until f(x + αd) {≤} f(x) + ω·α·{g}·d
move  | x ← x + αd
stop  | stop if {|g|} ≤ tol
`

func (m *descent) begin(t *stepper.Turn) error {
	if err := m.iterate.begin(t); err != nil {
		return err
	}
	if m.f, m.alpha = t.Value(m.x), unset(); !num.Finite(m.f) {
		return undefinedAtStart(t, "f")
	}
	return nil
}

// fallsEnough is Armijo's test. Where the whole promised fall is lost in the
// rounding of f, it only asks that f does not visibly rise.
func (m *descent) fallsEnough(t *stepper.Turn, f, slope float64) bool {
	if !num.Finite(f) {
		return false
	}
	if f < m.f && f <= m.f+m.alpha*m.search.Decline {
		return true
	}
	promised := -m.alpha * slope
	if promised > 1e-6*max(1, m.f, -m.f) {
		return false
	}
	noise := t.Noise(m.x...)
	return -slope*m.search.Tried[0] <= 16*noise && f <= m.f+noise
}

// armijo backtracks along d, and moves.
func (m *descent) armijo(t *stepper.Turn, d []float64) {
	slope, f := dot(m.g, d), m.f
	m.aim(d, sufficient*slope)
	y := m.backtrack(0.5, 0, func(y []float64) bool {
		f = t.Value(y)
		t.Line("try", "α = {} gives f = {~}", m.alpha, f)
		return t.Test("good", m.fallsEnough(t, f, slope), "f = {~}, and the line is at {~}", f, m.f+m.alpha*m.search.Decline)
	})
	if y == nil {
		noDescent(t)
		return
	}
	m.f = f
	m.moveTo(t, y)
	m.sayTaken(t)
	m.stopIfSolved(t)
}

func noDescent(t *stepper.Turn) {
	t.Stop(stepper.Stalled, "no step along the search direction makes f any {lower}")
}
