package scene

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.org/optstep/stepper"
)

// levels pictures a plane of the variables from above, at one scale on both axes, so that a ball is round.
func (s shot) levels() Scene {
	w, magnified := s.window()
	i, j := s.plane()
	sc := Scene{
		Remark: zoomRemark(magnified),
		X:      newAxis(s.problem.Variables[i], w.centre.X-w.half, w.centre.X+w.half),
		Y:      newAxis(s.problem.Variables[j], w.centre.Y-w.half/s.aspect(), w.centre.Y+w.half/s.aspect()),
	}
	name, isNorm := strings.CutSuffix(s.words().Value, "‖")
	sc.Title = fmt.Sprintf("%s(%s, %s)", name, sc.X.Label, sc.Y.Label)
	if isNorm {
		sc.Title += "‖"
	}
	sc.Lines = append(sc.Lines, s.camera.levels.of(s, sc.X, sc.Y)...)
	sc.mark(Solution, "", s.project(s.run.Outlook().Solution))
	if !s.whole {
		s.drawRegions(&sc)
	}
	s.drawPath(&sc, Path, "path", s.project)
	if !s.whole {
		s.drawSteps(&sc)
	}
	sc.mark(Current, "", s.project(s.record.X))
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
	for k, p := range path {
		if (k == 0 || s.whole && len(path) <= mostMarks) && sc.X.contains(p.X) && sc.Y.contains(p.Y) {
			sc.mark(ink, "", p)
		}
	}
}

func (s shot) drawRegions(sc *Scene) {
	for _, shape := range s.record.Shapes {
		if region, ok := shape.(stepper.Region); ok {
			circle, centre := make([]XY, 97), s.project(region.Centre)
			for k := range circle {
				sin, cos := math.Sincos(2 * math.Pi * float64(k) / float64(len(circle)-1))
				circle[k] = XY{centre.X + region.Radius*cos, centre.Y + region.Radius*sin}
			}
			sc.line(inkOf(region.Role), regionLabel(region), circle...)
		}
	}
}

func (s shot) drawSteps(sc *Scene) {
	for _, shape := range s.record.Shapes {
		switch shape := shape.(type) {
		case stepper.Arrow:
			sc.line(Step, "", s.project(shape.From), s.project(shape.To))
		case stepper.Simplex:
			var edges []XY
			for i, from := range shape.Vertices {
				for _, to := range shape.Vertices[:i] {
					edges = append(edges, s.project(from), s.project(to), gap())
				}
			}
			sc.line(inkOf(shape.Role), map[stepper.Role]string{stepper.Kept: "simplex", stepper.Discarded: "before"}[shape.Role], edges...)
		case stepper.Point:
			sc.mark(inkOf(shape.Role), shape.Label, s.project(shape.X))
		case stepper.Search:
			from, d := s.project(shape.From), s.project(shape.Direction)
			farthest := 1.0
			if len(shape.Tried) > 0 {
				farthest = max(0, slices.Max(shape.Tried))
			}
			for _, alpha := range shape.Tried {
				if p := (XY{from.X + alpha*d.X, from.Y + alpha*d.Y}); sc.X.contains(p.X) && sc.Y.contains(p.Y) {
					sc.mark(Trial, "", p)
				}
			}
			sc.line(Guide, "", from, XY{from.X + farthest*d.X, from.Y + farthest*d.Y})
		}
	}
}
