package scene

import (
	"example.org/optstep/stepper"
)

// trajectory draws the variables against the method's clock.
func (s builder) trajectory() Scene {
	clock := s.run.Method().Clock
	i, j := s.plane()
	name, shown := "x", []int{i, j}
	if s.problem.Dim() == 1 {
		name, shown = s.problem.Variables[0], []int{0}
	}
	sc := Scene{Title: name + " against " + clock}
	x, y := emptyExtent(), emptyExtent()
	trail := s.run.Trail()
	for series, variable := range shown {
		var points []XY
		for _, past := range subsampleTrail(trail, s.size.W) {
			points = append(points, XY{past.Var(clock).Float(), past.X[variable]})
			x.include(points[len(points)-1].X)
			y.include(past.X[variable])
		}
		if s.run.Outlook().Solution != nil {
			for _, ahead := range s.run.Outlook().Path {
				y.include(ahead[variable])
			}
		}
		ink := Series + Ink(series)
		sc.line(ink, s.problem.Variables[variable], points...)
		s.drawPrediction(&sc, points, variable)
		if len(points) > s.size.W/4 { // too many to mark
			points = points[len(points)-1:]
		}
		for _, p := range points {
			sc.mark(ink, "", p)
		}
	}
	sc.X, sc.Y = s.size.fitX(x.axis(clock), atMin), s.size.fitY(y.axis(name), atMiddle)
	return sc
}

// drawPrediction draws the guess that the last point of a trajectory was corrected from.
func (s builder) drawPrediction(sc *Scene, trajectory []XY, variable int) {
	last := len(trajectory) - 1
	for _, shape := range s.record.Shapes {
		if p, ok := shape.(stepper.Point); ok && p.Role == stepper.Landmark && len(p.X) > variable && last > 0 && s.record.Line == 0 && !s.whole {
			guess := XY{trajectory[last].X, p.X[variable]}
			sc.line(Model, "predictor", trajectory[last-1], guess)
			sc.line(Connector, "corrector", guess, trajectory[last])
			sc.mark(Landmark, "", guess)
		}
	}
}
