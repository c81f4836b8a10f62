package scene

import (
	"cmp"
	"math"
	"slices"

	"example.org/optstep/stepper"
)

func (s builder) drawModels(sc *Scene, record stepper.Record) {
	for _, shape := range record.Shapes {
		if model, ok := shape.(stepper.LinearModel); ok {
			s.drawLinearModel(sc, model, record)
		}
		if model, ok := shape.(stepper.Linearised); ok {
			s.drawLinearised(sc, model)
		}
		if region, ok := shape.(stepper.Region); ok {
			circle := s.circle(region)
			sc.line(inkOf(region.Role), regionLabel(region), circle...)
			if region.Role == stepper.Kept && sc.contains(s.project(region.Centre)) && !sc.Shows(Line{Points: circle}) {
				sc.Remark = cmp.Or(sc.Remark, "inside the region")
			}
		}
	}
}

func (s builder) drawSteps(sc *Scene, record stepper.Record) {
	for _, shape := range record.Shapes {
		switch shape := shape.(type) {
		case stepper.Projection:
			s.drawProjection(sc, shape)
		case stepper.Path:
			s.drawMethodPath(sc, shape)
		case stepper.Arrow:
			if hasDetour(record) {
				continue
			}
			if s.mode != Zeros || !slices.Equal(shape.To, record.X) { // with zero curves, the path already shows this step, and the colour is used for the linearised equations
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

func (s builder) circle(region stepper.Region) []XY {
	circle, centre := make([]XY, 97), s.project(region.Centre)
	for k := range circle {
		sin, cos := math.Sincos(2 * math.Pi * float64(k) / float64(len(circle)-1))
		circle[k] = XY{centre.X + region.Radius*cos, centre.Y + region.Radius*sin}
	}
	return circle
}

func (s builder) edges(simplex stepper.Simplex) (edges []XY) {
	for i, from := range simplex.Vertices {
		for _, to := range simplex.Vertices[:i] {
			edges = append(edges, s.project(from), s.project(to), gap())
		}
	}
	return edges
}
