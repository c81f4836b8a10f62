package scene

import (
	"slices"
	"strconv"

	"example.org/optstep/stepper"
)

// numberedSteps is how many iterates are numbered, and how many constructions are drawn, in the picture of a whole run.
const numberedSteps = 6

// Overview draws the function with all the iterates of the runs. A run alone also has the construction of its first steps.
func (c *Camera) Overview(runs []Compared, size Size) Scene {
	first := newBuilder(c, runs[0].Run, runs[0].Run.Record(), size)
	first.whole, first.mode = true, overviewMode(runs)
	if first.mode == Trajectory {
		return first.trajectory()
	}
	if first.mode == Entries {
		return first.entriesOverview(runs)
	}
	builders := make([]builder, len(runs))
	var corners []XY
	for i, compared := range runs {
		builders[i] = newBuilder(c, compared.Run, compared.Run.Record(), size)
		builders[i].whole, builders[i].mode = true, first.mode
		corners = append(corners, builders[i].corners(builders[i].follow(builders[i].home()))...)
	}
	all := first.windowAround(corners)
	c.shared = &sharedView{mode: first.mode, window: all, home: all}
	sc := first.build()
	if first.mode == Cobweb {
		return sc
	}
	if first.mode != Fit {
		sc.Title += ", with the iterates"
		sc.Marks = slices.DeleteFunc(sc.Marks, func(m Mark) bool { return m.Ink == Current || m.Ink == Solution })
	}
	if len(runs) == 1 {
		first.drawFirstSteps(&sc)
	}
	for i, s := range builders {
		s.drawIterates(&sc, Series+Ink(runs[i].Index), runs[i].Label, len(runs) == 1)
	}
	if len(runs) == 1 && first.mode == Levels {
		first.constraints = Constraints(first.run, first.record)
		first.drawNormals(&sc)
	}
	for _, s := range builders {
		if solution := s.run.Outlook().Solution; solution != nil && s.mode != Fit && s.run.Verdict().Status != stepper.WrongPoint {
			sc.mark(Solution, "", s.placeOf(solution))
		}
	}
	if first.problem.Dim() > 1 { // a graph has tagged its own
		sc.tag(Zero, OtherZero, ActiveBoundary, Boundary)
	}
	return sc
}

// overviewMode is the usual mode for one run, and a mode that suits any method for several.
func overviewMode(runs []Compared) Mode {
	modes := Modes(runs[0].Run)
	if len(runs) == 1 || modes[0] == Fit {
		return modes[0]
	}
	return plainMode(modes)
}

// placeOf puts a point on the curve, or in the plane.
func (s builder) placeOf(x []float64) XY {
	if len(x) > 1 {
		return s.project(x)
	}
	return s.newGraph(s.mode == Slope, Axis{}).on(x[0])
}

func (s builder) drawIterates(sc *Scene, ink Ink, label string, alone bool) {
	trail := s.run.Trail()
	switch {
	case s.mode == Fit:
		if model := s.problem.Model(s.record.X); model != nil {
			sc.line(ink, label, sampleEvenly(model, sc.X, s.size.W)...)
		}
		return
	case s.problem.Dim() > 1:
		s.drawPath(sc, ink, label, s.project)
	default:
		sc.Lines = append(sc.Lines, Line{Ink: ink, Label: label}) // for the legend
		for _, past := range trail[max(0, len(trail)-maxMarks):] {
			sc.mark(ink, "", s.placeOf(past.X))
		}
	}
	// A number is left out where it would be written over another.
	const apart = 16
	for k, past := range trail[:min(len(trail), numberedSteps+1)] {
		p := s.placeOf(past.X)
		crowded := slices.ContainsFunc(sc.Marks, func(m Mark) bool { return m.Label != "" && sc.dotsBetween(m.XY, p, s.size) < apart })
		if sc.contains(p) && !crowded && (alone || !s.size.Cells) {
			sc.mark(ink, strconv.Itoa(k), p)
		}
	}
}

func (s builder) drawFirstSteps(sc *Scene) {
	last := min(s.record.K, numberedSteps)
	for k := 1; k <= last; k++ {
		record, before := s.run.RecordAt(k), s.run.RecordAt(k-1)
		switch {
		case s.mode == Fit:
			if model := s.problem.Model(before.X); model != nil {
				sc.line(Faded, "earlier iterates", sampleEvenly(model, sc.X, s.size.W/2)...)
			}
		case s.problem.Dim() > 1:
			s.drawStepRegion(sc, record, before)
		default:
			g := s.newGraph(s.mode == Slope, sc.X)
			if k <= fadedSteps {
				g.drawConstruction(Model, record, before.X[0])
			}
			sc.Lines = append(sc.Lines, g.Lines...)
		}
	}
	for k := 0; k <= last; k++ {
		sc.drawBracketBar(s.run.RecordAt(k))
	}
}

// drawStepRegion draws one step's trust region, simplex or linearised equations.
func (s builder) drawStepRegion(sc *Scene, record, before stepper.Record) {
	for _, shape := range before.Shapes {
		switch shape := shape.(type) {
		case stepper.Region:
			if shape.Role != stepper.Discarded {
				sc.line(Kept, shape.Label, s.circle(shape)...)
			}
		case stepper.Simplex:
			if shape.Role == stepper.Kept {
				sc.line(Kept, "simplex", s.edges(shape)...)
			}
		}
	}
	for _, shape := range record.Shapes {
		if model, ok := shape.(stepper.LinearModel); ok && s.mode == Zeros && record.K == 1 {
			s.drawLinearModel(sc, model, record)
		}
		if model, ok := shape.(stepper.Linearised); ok && record.K <= 2 {
			s.drawLinearised(sc, model)
		}
		if projection, ok := shape.(stepper.Projection); ok {
			s.drawProjection(sc, projection)
		}
	}
}

// drawBracketBar stacks the brackets from the top down, each with its number.
func (sc *Scene) drawBracketBar(record stepper.Record) {
	const top, spacing, serif = 0.96, 0.05, 0.012
	bracket := bracketOf(record)
	if bracket.width() < 0 {
		return
	}
	level := top - spacing*float64(record.K)
	y, low, high := sc.Y.At(level), sc.Y.At(level-serif), sc.Y.At(level+serif)
	a, b := bracket.low, bracket.high
	sc.line(Kept, "brackets", XY{a, low}, XY{a, high}, gap(), XY{a, y}, XY{b, y}, gap(), XY{b, low}, XY{b, high})
	sc.Marks = append(sc.Marks, Mark{Ink: Kept, Label: strconv.Itoa(record.K), XY: XY{b, y}, Kind: Tag})
}
