package algo

import (
	"slices"

	"example.org/optstep/internal/numeric/eval"
	"example.org/optstep/stepper"
)

// lineSearch is the record of one search along a direction, which is also its picture.
type lineSearch struct {
	stepper.Search
	alpha float64 // the step length being tried, then the one taken
}

func noSearch() lineSearch { return lineSearch{alpha: unset()} }

// beginSearch begins a search from the iterate along d, which is nil while it is being computed.
func (it *iterate) beginSearch(d []float64) lineSearch {
	it.from = nil // stop drawing the last step
	return lineSearch{stepper.Search{From: it.x, Direction: d}, unset()}
}

func (s *lineSearch) record(alpha float64) { s.alpha, s.Tried = alpha, append(s.Tried, alpha) }

func (s *lineSearch) try(alpha float64) []float64 {
	s.record(alpha)
	return plus(s.From, alpha, s.Direction)
}

func (s *lineSearch) trials() float64 { return float64(len(s.Tried)) }

// backtrack returns the first point at α = first, β·first, … that passes, or nil once
// α is below least or too small to move x.
func (s *lineSearch) backtrack(first, beta, least float64, passes func(y []float64) bool) []float64 {
	const maxTrials = 2000
	for alpha := first; alpha >= least && len(s.Tried) < maxTrials; alpha *= beta {
		y := s.try(alpha)
		if slices.Equal(y, s.From) {
			break
		}
		if passes(y) {
			return y
		}
	}
	return nil
}

// sayTaken reports the step that was taken, given the gradient or residual at the new point.
func (s *lineSearch) sayTaken(t *stepper.Turn, g []float64) {
	if s.alpha == 1 {
		t.Say("The full step is taken, and {|g|} = {}.", norm(g))
	} else {
		t.Say("The search settles on alpha = {} at trial {}, and {|g|} = {}.", s.alpha, s.trials(), norm(g))
	}
}

func (it *iterate) showSearch(v *stepper.View, s *lineSearch) {
	v.Number("alpha", s.alpha)
	if s.From == nil {
		v.Number("trials", unset())
	} else {
		v.Number("trials", s.trials())
	}
	v.Draw(s.Search)
	it.showStep(v)
	it.showDirection(v, s.Direction)
}

// givenStep ends a search at a step length that is given from outside, so that
// this method's directions can be compared with those of one that searches differently.
func (s *lineSearch) givenStep(t *stepper.Turn) (next point, given bool) {
	alpha := eval.GivenStep(t.Problem(), s.From, s.Direction)
	if !(alpha > 0) {
		return next, false
	}
	x := s.try(alpha)
	return point{x: x, f: t.Value(x), g: t.Residual(x)}, true
}

func noDescent(t *stepper.Turn) {
	t.Stop(stepper.Stalled, "no step along the search direction makes f any {lower}")
}

// unitStep is the first α along a direction that has no scale: 1, or less if that step would be longer than 1.
func unitStep(d []float64) float64 { return min(1, 1/norm(d)) }
