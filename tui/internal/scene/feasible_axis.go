package scene

// drawInfeasible marks the intervals on which an inequality fails, and draws each boundary as a vertical line.
// It needs both axes. pointAt gives the problem's point for a place on the horizontal one.
func (s builder) drawInfeasible(sc *Scene, pointAt func(float64) []float64) {
	const mostDrawn = 20
	if len(s.problem.Constraints) > mostDrawn { // showing only some would be misleading
		return
	}
	values := make([]float64, len(s.problem.Constraints))
	under := Scene{}
	var boundaries []boundary
	for i, c := range s.problem.Constraints {
		fails := func(x float64) bool {
			s.problem.ConstraintValues(values, pointAt(x))
			return violates(values[i])
		}
		from, failing := sc.X.Min, fails(sc.X.Min)
		b := boundary{constraint: i}
		for _, to := range append(transitions(fails, sc.X, s.size.W/cellWidth), sc.X.Max) {
			if failing && !c.Equality {
				under.span(InfeasibleSpan, "infeasible", from, to)
			}
			if to < sc.X.Max {
				b.pieces = append(b.pieces, XY{to, sc.Y.Min}, XY{to, sc.Y.Max}, gap())
			}
			from, failing = to, !failing
		}
		boundaries = append(boundaries, b)
	}
	s.drawBoundaries(&under, boundaries)
	sc.Lines, sc.Spans = append(under.Lines, sc.Lines...), append(under.Spans, sc.Spans...)
}

// transitions finds where a test changes its result, by sampling the axis and then bisecting.
func transitions(test func(float64) bool, axis Axis, samples int) (places []float64) {
	const bisections = 20
	was := test(axis.Min)
	for k := range samples {
		a, b := axis.At(float64(k)/float64(samples)), axis.At(float64(k+1)/float64(samples))
		if test(b) == was {
			continue
		}
		for range bisections {
			if middle := a/2 + b/2; test(middle) == was {
				a = middle
			} else {
				b = middle
			}
		}
		places, was = append(places, a/2+b/2), !was
	}
	return places
}
