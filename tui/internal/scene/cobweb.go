package scene

import (
	"math"
	"slices"

	"example.org/optstep/stepper"
)

// cobweb draws x = G(x) in one variable: up or down to the curve, then across to the diagonal.
func (s builder) cobweb() Scene {
	trail := s.cobwebIterates()
	w, home := s.window()
	name := s.problem.Variables[0]
	sc := Scene{Title: "cobweb of G", X: s.size.fitX(newAxis(name, w.centre.X-w.half, w.centre.X+w.half), atMiddle)}
	sc.Y = s.size.fitY(newAxis("G", w.centre.X-w.half, w.centre.X+w.half), atMiddle)
	sc.describeZoom(w, home, 1)
	defect := s.kind.Derivative(s.problem, 0)
	g := func(x float64) float64 { return x + defect(x) }
	sc.line(Guide, "y = "+name, XY{sc.X.Min, sc.X.Min}, XY{sc.X.Max, sc.X.Max})
	sc.line(Function, "G", s.sampleCurve(g, sc.X)...)

	var web []XY
	for i := 1; i < len(trail); i++ {
		if trail[i].K != trail[i-1].K+1 { // a long run does not keep every iterate
			web = append(web, gap())
			continue
		}
		from, to := trail[i-1].X[0], trail[i].X[0]
		web = append(web, XY{from, from}, XY{from, g(from)}, XY{to, g(from)})
	}
	const corners = 3 // of one step
	sc.line(Path, "path", web...)
	if !s.whole {
		sc.line(Step, "", slices.Clone(web[max(0, len(web)-corners):])...)
	}
	if solution := s.run.Outlook().Solution; solution != nil {
		sc.mark(Solution, "", XY{solution[0], solution[0]})
	}
	sc.mark(Current, "", XY{s.record.X[0], s.record.X[0]})
	return sc
}

// cobwebIterates lists the iterates that the cobweb shows.
func (s builder) cobwebIterates() []stepper.Sample {
	trail := s.run.Trail()
	if s.whole {
		return trail[:min(len(trail), maxMarks)]
	}
	return trail[max(0, len(trail)-recentMarks):]
}

// cobwebWindow frames a cobweb that does not converge. The window doubles as the cobweb grows.
func (s builder) cobwebWindow() window {
	const maxGrowth = 8 // the next iterate is left out if it would widen the window by this factor
	var points []XY
	for _, past := range s.cobwebIterates() {
		points = append(points, s.project(past.X))
	}
	w := s.windowAround(points)
	if ahead := s.windowAround(append(points, s.project(s.run.RecordAt(s.record.K+1).X))); len(points) == 1 || ahead.half < maxGrowth*w.half {
		w = ahead
	}
	w.half = min(math.Exp2(math.Ceil(math.Log2(w.half))), maxCoordinate)
	return w
}
