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
		shots[i] = newShot(&Camera{Mode: Graph}, c.Run, c.Run.Record(), size)
		shots[i].whole = true
		home := shots[i].home()
		reach := XY{X: home.half / margin}
		if c.Run.Problem().Dim() > 1 {
			shots[i].camera.Mode, reach.Y = Levels, reach.X/shots[i].aspect()
		}
		corners = append(corners, XY{home.centre.X - reach.X, home.centre.Y - reach.Y}, XY{home.centre.X + reach.X, home.centre.Y + reach.Y})
	}
	first, all := shots[0], shots[0].around(corners)
	if len(runs) == 1 && first.run.Method().Clock != "" && first.problem.Dim() == 1 {
		return first.trajectory()
	}
	first.camera.manual = &all
	if usual := Modes(first.run)[0]; len(runs) == 1 && (usual == Cobweb || usual == Fit) {
		first.camera.Mode = usual
		return first.take()
	}
	sc := first.take()
	sc.Title, sc.Remark, sc.Marks = sc.Title+", with the iterates", "", nil
	if first.problem.Dim() > 1 {
		sc.Title = "levels of " + sc.Title
	}
	sc.Lines = slices.DeleteFunc(sc.Lines, func(l Line) bool { return l.Ink == Path })
	for i, s := range shots {
		ink := Series + Ink(runs[i].Index)
		if s.problem.Dim() > 1 {
			s.drawPath(&sc, ink, "", s.project)
			continue
		}
		trail := s.run.Trail()
		for _, past := range trail[:min(len(trail), mostMarks)] {
			sc.mark(ink, "", XY{past.X[0], s.problem.Value(past.X)})
		}
	}
	for _, s := range shots {
		if solution := s.run.Outlook().Solution; solution != nil && s.run.Verdict().Status != stepper.WrongPoint {
			at := s.project(solution)
			if len(solution) == 1 {
				at.Y = s.problem.Value(solution)
			}
			sc.mark(Solution, "", at)
		}
	}
	return sc
}

// Plot pictures y against x. Points where failed is true are marked along the top.
func Plot(x, y Axis, points []XY, failed []bool, size Size) Scene {
	sc := Scene{Title: y.Label + " against " + x.Label}
	scale := func(a Axis, v float64) float64 {
		if a.Log {
			return math.Log10(v)
		}
		return v
	}
	across, up := emptyExtent(), emptyExtent()
	line := make([]XY, len(points))
	for i, p := range points {
		line[i] = XY{scale(x, p.X), scale(y, p.Y)}
		across.take(line[i].X)
		if failed[i] {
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
