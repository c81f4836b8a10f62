package scene

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/stepper"
)

// search is the record's line search or, for a method that has none, its step as a search with the one trial α = 1.
func (s builder) search() (search stepper.Search, ok bool) {
	n := s.problem.Dim()
	for _, shape := range s.record.Shapes {
		switch shape := shape.(type) {
		case stepper.Search:
			if len(shape.From) == n && len(shape.Direction) == n {
				return shape, true
			}
		case stepper.Arrow:
			if len(shape.From) == n && len(shape.To) == n {
				search, ok = stepper.Search{From: shape.From, Direction: floats.SubTo(make([]float64, n), shape.To, shape.From), Tried: []float64{1}}, true
			}
		}
	}
	return search, ok
}

// along draws the merit function on the line of the step.
func (s builder) along() Scene {
	name := s.words().Merit
	sc := Scene{Title: name + " along x + αd", X: newAxis("α", 0, 1), Y: newAxis(name, 0, 1)}
	search, ok := s.search()
	if !ok {
		sc.Remark = "no step yet"
		if s.record.K > 0 {
			sc.Remark = "this step has no direction d"
		}
		return sc
	}
	point := make([]float64, len(search.From))
	pointAt := func(alpha float64) []float64 { return floats.AddScaledTo(point, search.From, alpha, search.Direction) }
	merit := func(alpha float64) float64 { return s.kind.Merit(s.problem, pointAt(alpha)) }
	// After many cuts, the first trials would squeeze the last into one column.
	latest, farthest := 1.0, 1.0
	if n := len(search.Tried); n > 0 {
		latest = search.Tried[n-1]
		farthest = max(min(slices.Max(search.Tried), 8*latest), 1.5*latest)
	}
	sc.X = s.size.fitX(newAxis("α", -0.05*farthest, 1.1*farthest), atMin)
	curve := s.sampleCurve(merit, sc.X)
	start, y := merit(0), emptyExtent()
	whole := extentOf(curve)
	y.include(start, merit(latest))
	y.includeIfNear(s.kind.Better(whole.low, whole.high), 100)
	reach := 3 * (y.high - y.low)
	y.include(max(whole.low, y.low-reach), min(whole.high, y.high+reach))
	sc.Y = s.size.fitY(y.axis(name), atMiddle)

	if slope := s.kind.Orient(search.Decline); slope != 0 {
		label := "sufficient decrease"
		if slope > 0 {
			label = "sufficient increase"
		}
		sc.line(Model, label, XY{0, start}, XY{sc.X.Max, start + slope*sc.X.Max})
	}
	sc.line(Function, name, curve...)
	sc.mark(Past, "", XY{0, start})
	for _, alpha := range search.Tried {
		sc.mark(Trial, "", XY{alpha, merit(alpha)})
	}
	if moved := floats.Distance(s.record.X, search.From, 2); moved > 0 {
		alpha := moved / floats.Norm(search.Direction, 2)
		sc.mark(Current, "", XY{alpha, merit(alpha)})
	}
	s.drawInfeasible(&sc, pointAt)
	sc.tag(ActiveBoundary, Boundary)
	return sc
}
