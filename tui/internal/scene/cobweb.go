package scene

import (
	"math"
	"slices"

	"example.org/optstep/stepper"
)

// cobweb pictures x = G(x) in one variable: up or down to the curve, then across to the diagonal.
func (s shot) cobweb() Scene {
	trail := s.web()
	w, home := s.window()
	name := s.problem.Variables[0]
	sc := Scene{Title: "cobweb of G", X: s.size.fitX(newAxis(name, w.centre.X-w.half, w.centre.X+w.half), atMiddle)}
	sc.Y = s.size.fitY(newAxis("G", w.centre.X-w.half, w.centre.X+w.half), atMiddle)
	sc.locate(w, home, 1)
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

// web has the iterates whose threads are drawn.
func (s shot) web() []stepper.Sample {
	trail := s.run.Trail()
	if s.whole {
		return trail[:min(len(trail), mostMarks)]
	}
	return trail[max(0, len(trail)-recentMarks):]
}

// aroundWeb frames a web that leads nowhere. It widens by 2 at a time as the web grows.
func (s shot) aroundWeb() window {
	const leap = 8 // a next iterate that is so many times further out would leave nothing to see of the web
	var points []XY
	for _, past := range s.web() {
		points = append(points, s.project(past.X))
	}
	w := s.around(points)
	if ahead := s.around(append(points, s.project(s.run.RecordAt(s.record.K+1).X))); len(points) == 1 || ahead.half < leap*w.half {
		w = ahead
	}
	w.half = min(math.Exp2(math.Ceil(math.Log2(w.half))), largest)
	return w
}
