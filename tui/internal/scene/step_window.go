package scene

import (
	"math"

	"example.org/optstep/stepper"
)

// stepPoints lists the points that must be in view for the record's step, the iterate first.
func (s builder) stepPoints(record stepper.Record) []XY {
	points := []XY{s.project(record.X)}
	var optional []XY
	if s.camera.Guess != nil && record.K == s.record.K {
		optional = append(optional, s.project(s.camera.Guess))
	}
	for _, shape := range record.Shapes {
		switch shape := shape.(type) {
		case stepper.Arrow:
			points, optional = append(points, s.project(shape.From)), append(optional, s.project(shape.To))
		case stepper.Projection:
			points = append(points, s.project(shape.From), s.project(shape.Outside))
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
			if shape.Role == stepper.Refused && len(s.problem.Constraints) > 0 { // it would shrink the feasible set to a few cells
				continue
			}
			if shape.Role == stepper.Refused {
				optional = append(optional, s.project(shape.X))
			} else if shape.Role != stepper.Landmark {
				points = append(points, s.project(shape.X))
			}
		}
	}
	// Optional points are included only if they are near the step, or there was no step.
	// In a plane, an arrow at the edge is enough: new shades after each refused step would be slow to send and to read.
	const maxRatio = 3
	size := s.halfWidthFor(points[0], points)
	for _, p := range optional {
		if size == 0 && s.problem.Dim() == 1 || s.halfWidthFor(points[0], []XY{p}) < maxRatio*size {
			points = append(points, p)
		}
	}
	return points
}

// frameStep chooses the window in one variable, so that the step or the bracket fills at least a third of its width.
func (s builder) frameStep(home window) window {
	record := s.framedRecord()
	step, bracket := emptyExtent(), s.bracketBefore(record)
	for _, p := range s.stepPoints(record) {
		step.include(p.X)
	}
	if bracket.width() < 0 || hasModel(record) {
		step.include(s.run.RecordAt(record.K - 1).X[0])
	}
	switch {
	case bracket.width() > 0:
		return frameBracket(bracket, step.within(0, bracket), hasModel(record))
	case record.K == 0 || step.width() == 0:
		return home
	}
	const context = 2.2 // the window's width, in steps
	w := windowOn(step, context)
	if home.half < 1.1*w.half && s.halfWidthFor(home.centre, []XY{{step.low, 0}, {step.high, 0}}) < home.half {
		return home
	}
	if solution := s.run.Outlook().Solution; solution != nil { // the spare room goes to the side of x*
		spare := (w.half - step.width()/2) / 2
		w.centre.X += min(max(solution[0]-w.centre.X, -spare), spare)
	}
	return w
}

// frameBracket shows the whole bracket, unless it is much wider than the step, as when one end is stuck in false position.
func frameBracket(bracket, step extent, modelled bool) window {
	const maxRatio = 6
	if modelled && step.width() > 0 && bracket.width() > maxRatio*step.width() {
		return windowOn(bracket.within(step.width(), step), 1.4)
	}
	return windowOn(bracket, margin)
}

func windowOn(e extent, factor float64) window {
	return window{XY{X: e.middle()}, min(max(factor*(e.high/2-e.low/2), minRelativeWidth*math.Abs(e.middle())/2, 1e-300), maxCoordinate)}
}
