package scene

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.org/optstep/stepper"
)

// fromAbove pictures a plane of the variables, with the method's step over a backdrop.
func (s shot) fromAbove() Scene {
	w, home := s.window()
	i, j := s.plane()
	sc := Scene{Title: string(s.mode)}
	sc.X, sc.Y = s.size.axes(w, s.problem.Variables[i], s.problem.Variables[j])
	sc.locate(w, home, s.problem.Dim())
	if s.mode == Levels {
		name, isNorm := strings.CutSuffix(s.words().Value, "‖")
		sc.Title = fmt.Sprintf("%s(%s, %s)", name, sc.X.Label, sc.Y.Label)
		if isNorm {
			sc.Title += "‖"
		}
	}
	s.camera.backdrop.draw(s, &sc)
	sc.mark(Solution, "", s.project(s.run.Outlook().Solution))
	if s.whole {
		return sc
	}
	if s.mode == NewtonFlow || s.mode == GradientFlow {
		s.drawFlowThrough(&sc, s.project(s.record.X))
	} else {
		s.drawModels(&sc, s.record)
	}
	s.drawPath(&sc, Path, "path", s.project)
	s.drawSteps(&sc, s.record)
	sc.mark(Current, "", s.project(s.record.X))
	sc.tag(Zero, OtherZero)
	return sc
}

func (s shot) drawPath(sc *Scene, ink Ink, label string, place func([]float64) XY) {
	trail := s.run.Trail()
	path := make([]XY, 0, len(trail))
	dot := XY{(sc.X.Max - sc.X.Min) / float64(s.size.W), (sc.Y.Max - sc.Y.Min) / float64(s.size.H)}
	for k, past := range trail {
		p := place(past.X)
		if n := len(path); n == 0 || k == len(trail)-1 || !(math.Abs(p.X-path[n-1].X) < dot.X/2 && math.Abs(p.Y-path[n-1].Y) < dot.Y/2) {
			path = append(path, p)
		}
	}
	sc.line(ink, label, path...)
	if ink == Path {
		ink = Past
	}
	// Marks that touch would hide the line, so of those only the ends stay.
	const apart = 4
	for k, p := range path {
		clearOf := func(q XY) bool { return math.Hypot((p.X-q.X)/dot.X, (p.Y-q.Y)/dot.Y) >= apart }
		if sc.contains(p) && (k == 0 || k == len(path)-1 || clearOf(path[k+1])) {
			sc.mark(ink, "", p)
		}
	}
}

func (s shot) drawModels(sc *Scene, record stepper.Record) {
	for _, shape := range record.Shapes {
		if model, ok := shape.(stepper.LinearModel); ok {
			s.drawLinearModel(sc, model, record)
		}
		if region, ok := shape.(stepper.Region); ok {
			circle := s.circle(region)
			sc.line(inkOf(region.Role), regionLabel(region), circle...)
			if region.Role == stepper.Kept && sc.contains(s.project(region.Centre)) && !sc.Shows(Line{Points: circle}) {
				sc.Remark = cmp.Or(sc.Remark, "all in the region")
			}
		}
	}
}

func (s shot) drawSteps(sc *Scene, record stepper.Record) {
	for _, shape := range record.Shapes {
		switch shape := shape.(type) {
		case stepper.Arrow:
			if s.mode != Zeros || !slices.Equal(shape.To, record.X) { // there the path has it, and the colour is the lines'
				sc.line(Step, "", s.project(shape.From), s.project(shape.To))
			}
		case stepper.Simplex:
			sc.line(inkOf(shape.Role), map[stepper.Role]string{stepper.Kept: "simplex", stepper.Discarded: "before"}[shape.Role], s.edges(shape)...)
		case stepper.Point:
			if p := s.project(shape.X); shape.Role != stepper.Landmark || sc.contains(p) {
				sc.mark(inkOf(shape.Role), shape.Label, p)
			}
		case stepper.Search:
			from, d := s.project(shape.From), s.project(shape.Direction)
			farthest := 1.0
			if len(shape.Tried) > 0 {
				farthest = max(0, slices.Max(shape.Tried))
			}
			for _, alpha := range shape.Tried {
				if p := (XY{from.X + alpha*d.X, from.Y + alpha*d.Y}); sc.contains(p) {
					sc.mark(Trial, "", p)
				}
			}
			sc.line(Guide, "", from, XY{from.X + farthest*d.X, from.Y + farthest*d.Y})
		}
	}
}

func regionLabel(r stepper.Region) string {
	if r.Role == stepper.Discarded {
		return "before"
	}
	return r.Label
}

func (s shot) circle(region stepper.Region) []XY {
	circle, centre := make([]XY, 97), s.project(region.Centre)
	for k := range circle {
		sin, cos := math.Sincos(2 * math.Pi * float64(k) / float64(len(circle)-1))
		circle[k] = XY{centre.X + region.Radius*cos, centre.Y + region.Radius*sin}
	}
	return circle
}

func (s shot) edges(simplex stepper.Simplex) (edges []XY) {
	for i, from := range simplex.Vertices {
		for _, to := range simplex.Vertices[:i] {
			edges = append(edges, s.project(from), s.project(to), gap())
		}
	}
	return edges
}
