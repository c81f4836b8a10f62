package scene

import (
	"math"
	"slices"

	"example.org/optstep/stepper"
)

// action lists the places that the record is about, the iterate first.
func (s shot) action(record stepper.Record) []XY {
	points := []XY{s.project(record.X)}
	var optional []XY
	if s.camera.Guess != nil && record.K == s.record.K {
		optional = append(optional, s.project(s.camera.Guess))
	}
	for _, shape := range record.Shapes {
		switch shape := shape.(type) {
		case stepper.Arrow:
			points, optional = append(points, s.project(shape.From)), append(optional, s.project(shape.To))
		case stepper.Tangent:
			points = append(points, XY{shape.At, 0})
		case stepper.Polynomial:
			points = append(points, XY{shape.At, 0})
		case stepper.Simplex:
			for _, vertex := range shape.Vertices {
				points = append(points, s.project(vertex))
			}
		case stepper.Region:
			if c := s.project(shape.Centre); s.problem.Dim() == 1 {
				optional = append(optional, XY{c.X - shape.Radius, 0}, XY{c.X + shape.Radius, 0})
			}
		case stepper.Point:
			if shape.Role == stepper.Refused {
				optional = append(optional, s.project(shape.X))
			} else if shape.Role != stepper.Landmark {
				points = append(points, s.project(shape.X))
			}
		}
	}
	// The rest joins only while it does not dwarf the step. If there was no step, it is all that there is to see.
	// In a plane, the arrow at the edge will do: new shades for each refusal would be slow to send and to read.
	const mostLarger = 3
	size := s.reach(points[0], points)
	for _, p := range optional {
		if size == 0 && s.problem.Dim() == 1 || s.reach(points[0], []XY{p}) < mostLarger*size {
			points = append(points, p)
		}
	}
	return points
}

// bracketOf is the interval that a record keeps. It is empty if there is none.
func bracketOf(record stepper.Record) extent {
	e := emptyExtent()
	for _, shape := range record.Shapes {
		if interval, ok := shape.(stepper.Interval); ok && interval.Role == stepper.Kept && !math.IsNaN(interval.A+interval.B) {
			e.take(interval.A, interval.B)
		}
	}
	return e
}

// workedOn is the bracket that the record's iteration began with.
func (s shot) workedOn(record stepper.Record) extent {
	kept := bracketOf(record)
	if kept.width() < 0 {
		return kept
	}
	k := record.K - 1
	if record.Line > 0 {
		k++
	}
	if before := bracketOf(s.run.RecordAt(k)); before.low <= kept.low && kept.high <= before.high {
		return before
	}
	return kept
}

// hasModel reports that the record's step was aimed by a line or a curve.
func hasModel(record stepper.Record) bool {
	return slices.ContainsFunc(record.Shapes, func(shape stepper.Shape) bool {
		switch shape := shape.(type) {
		case stepper.Tangent:
			return shape.Slope != 0 && !math.IsNaN(shape.At)
		case stepper.Polynomial:
			return !math.IsNaN(shape.At)
		case stepper.Curve:
			return shape.F != nil
		}
		return false
	})
}

// frameStep gives what the iteration works on a third of the width or more, in one variable.
func (s shot) frameStep(home window) window {
	record := s.settled()
	step, bracket := emptyExtent(), s.workedOn(record)
	for _, p := range s.action(record) {
		step.take(p.X)
	}
	if bracket.width() < 0 || hasModel(record) {
		step.take(s.run.RecordAt(record.K - 1).X[0])
	}
	switch {
	case bracket.width() > 0:
		return frameBracket(bracket, step.within(0, bracket), hasModel(record))
	case record.K == 0 || step.width() == 0:
		return home
	}
	const context = 2.2 // the window's width, in steps
	w := windowOn(step, context)
	if home.half < 1.1*w.half && s.reach(home.centre, []XY{{step.low, 0}, {step.high, 0}}) < home.half {
		return home
	}
	if solution := s.run.Outlook().Solution; solution != nil { // the spare room goes to the side of x*
		spare := (w.half - step.width()/2) / 2
		w.centre.X += min(max(solution[0]-w.centre.X, -spare), spare)
	}
	return w
}

// frameBracket shows the whole bracket, unless one end stays put while a model closes in from the other.
func frameBracket(bracket, step extent, modelled bool) window {
	const dwarfs = 6
	if modelled && step.width() > 0 && bracket.width() > dwarfs*step.width() {
		return windowOn(bracket.within(step.width(), step), 1.4)
	}
	return windowOn(bracket, margin)
}

func windowOn(e extent, factor float64) window {
	return window{XY{X: e.middle()}, min(max(factor*(e.high/2-e.low/2), narrowest*math.Abs(e.middle())/2, 1e-300), largest)}
}
