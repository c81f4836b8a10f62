package scene

import (
	"cmp"
	"math"
	"slices"

	"example.org/optstep/internal/num"
	"example.org/optstep/stepper"
)

// Overview pictures the function with the iterates of all the runs, for a report.
func Overview(runs []Compared, size Size) Scene {
	shots := make([]shot, len(runs))
	var corners []XY
	for i, c := range runs {
		p := c.Run.Problem()
		shots[i] = shot{&Camera{Mode: pick(p.Dim() == 1, Graph, Levels)}, c.Run, p, c.Run.Record(), size, true}
		home := shots[i].home()
		reach := XY{home.half / margin, pick(p.Dim() == 1, 0, home.half/margin/shots[i].aspect())}
		corners = append(corners, XY{home.centre.X - reach.X, home.centre.Y - reach.Y}, XY{home.centre.X + reach.X, home.centre.Y + reach.Y})
	}
	first, all := shots[0], shots[0].around(corners)
	if len(runs) == 1 && first.run.Method().Clock != "" && first.problem.Dim() == 1 {
		return first.trajectory()
	}
	first.camera.manual = &all
	sc := first.take()
	sc.Title, sc.Remark, sc.Marks = pick(first.problem.Dim() == 1, "", "levels of ")+sc.Title+", with the iterates", "", nil
	sc.Lines = slices.DeleteFunc(sc.Lines, func(l Line) bool { return l.Ink == Path })
	for i, s := range shots {
		ink := Series + Ink(runs[i].Index)
		if s.problem.Dim() > 1 {
			s.drawPath(&sc, ink, "", s.project)
			continue
		}
		trail := s.run.Trail()
		for _, past := range trail[:min(len(trail), 100)] {
			sc.mark(ink, "", XY{past.X[0], s.problem.Value(past.X)})
		}
	}
	for _, s := range shots {
		if solution := s.run.Outlook().Solution; solution != nil && s.run.Verdict().Status != stepper.WrongPoint {
			sc.mark(Solution, "", pick(len(solution) == 1, XY{solution[0], s.problem.Value(solution)}, s.project(solution)))
		}
	}
	return sc
}

// Plot pictures y against x. Points where failed is true are marked along the top.
func Plot(x, y Axis, points []XY, failed []bool, size Size) Scene {
	sc := Scene{Title: y.Label + " against " + x.Label}
	scale := func(a Axis, v float64) float64 { return pick(a.Log, math.Log10(v), v) }
	across, up := emptyExtent(), emptyExtent()
	line := make([]XY, len(points))
	for i, p := range points {
		line[i] = XY{scale(x, p.X), scale(y, p.Y)}
		if across.take(line[i].X); failed[i] {
			line[i].Y = math.NaN()
		}
		up.take(line[i].Y)
	}
	if y.Log && num.Finite(up.low) {
		up.take(math.Floor(up.low), math.Ceil(up.high))
	}
	sc.X, sc.Y = across.axis(x.Label), up.axis(y.Label)
	sc.X.Log, sc.Y.Log = x.Log, y.Log
	sc.line(Series, "", line...)
	for i, p := range line {
		if failed[i] {
			sc.mark(Refused, "", XY{p.X, sc.Y.Max})
			sc.Remark = "× marks a run that failed"
		} else if len(line) <= size.W/5 {
			sc.mark(Series, "", XY{p.X, max(p.Y, sc.Y.Min)})
		}
	}
	if shown := slices.DeleteFunc(slices.Clone(line), func(p XY) bool { return !p.finite() }); len(shown) > 0 {
		sc.mark(Solution, "", slices.MinFunc(shown, func(a, b XY) int { return cmp.Compare(a.Y, b.Y) }))
	}
	return sc
}
