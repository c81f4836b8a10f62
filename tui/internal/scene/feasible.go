package scene

import (
	"slices"

	"example.org/optstep/functions"
)

// feasibleSet is the constraints on the plotted plane. It leaves out those that do not vary
// there: they belong to other variables, and if violated would mark the whole picture as infeasible.
type feasibleSet struct {
	boundaries []boundary
	violated   []grid // the inequalities that fail somewhere in view
}

// boundary is the curve on which a constraint's function is 0.
type boundary struct {
	constraint int
	pieces     []XY
}

func newFeasibleSet(constraints []functions.Constraint, grids []grid) (set feasibleSet) {
	for i, g := range grids[:len(constraints)] {
		if min(g.columns, g.rows) < 2 || !slices.ContainsFunc(g.values, func(v float64) bool { return v != g.values[0] }) {
			continue
		}
		if pieces := g.trace([]float64{0}); pieces != nil {
			set.boundaries = append(set.boundaries, boundary{i, pieces})
		}
		if !constraints[i].Equality && slices.ContainsFunc(g.values, violates) {
			set.violated = append(set.violated, g)
		}
	}
	return set
}

// violates reports that an inequality with this value fails, or is undefined.
func violates(value float64) bool { return !(value <= 0) }

// excludes reports that a place, in fractions of the axes, is on the wrong side of an inequality.
func (set feasibleSet) excludes(x, y float64) bool {
	return slices.ContainsFunc(set.violated, func(g grid) bool { return violates(g.at(x, y)) })
}

// infeasibleMask marks the infeasible side, for a device that draws level curves in place of shades.
func (set feasibleSet) infeasibleMask(size Size) Raster {
	if set.violated == nil {
		return Raster{}
	}
	return newRaster(size, func(x, y float64) Tone {
		if set.excludes(x, y) {
			return Tone{Kind: Infeasible}
		}
		return Tone{}
	})
}

// feasibleValues is the heights at the corners of the mesh that meet every inequality.
func (set feasibleSet) feasibleValues(heights grid) (values []float64) {
	for i, v := range heights.values {
		if !slices.ContainsFunc(set.violated, func(g grid) bool { return violates(g.values[i]) }) {
			values = append(values, v)
		}
	}
	return values
}

// drawBoundaries draws the active ones last, and in their own ink.
func (s builder) drawBoundaries(sc *Scene, boundaries []boundary) {
	for _, ink := range [...]Ink{Boundary, ActiveBoundary} {
		for _, b := range boundaries {
			if s.constraints[b.constraint].Active == (ink == ActiveBoundary) {
				sc.line(ink, s.boundaryLabel(b.constraint), b.pieces...)
			}
		}
	}
}

// boundaryLabel is the constraint as typed or, if that would take half of the plot's width, its name.
func (s builder) boundaryLabel(i int) string {
	const longest = 28
	text := ConstraintText(s.problem.Constraints[i].Text)
	if len([]rune(text)) > min(s.size.W/cellWidth/2, longest) {
		return ConstraintName(s.problem, i)
	}
	return text
}

// feasibleCorners are two corners of a box round the feasible set, if it is bounded and lies near the window.
func (s builder) feasibleCorners(w window) []XY {
	const cells, reach, mostConstraints = 24, 3, 20
	m := len(s.problem.Constraints)
	if s.problem.Dim() != 2 || m > mostConstraints {
		return nil
	}
	i, j := s.plane()
	cell := 2 * reach * w.half / cells
	point, values, before := make([]float64, 2), make([]float64, m), make([]float64, m)
	x, y := emptyExtent(), emptyExtent()
	for row := 0; row <= cells; row++ {
		for column := 0; column <= cells; column++ {
			point[i], point[j] = w.centre.X+cell*float64(column-cells/2), w.centre.Y+cell*float64(row-cells/2)
			values, before = before, values
			s.problem.ConstraintValues(values, point)
			if column == 0 || !s.isFeasibleBetween(before, values) {
				continue
			}
			if row == 0 || row == cells || column == 1 || column == cells {
				return nil
			}
			x.include(point[i]-cell, point[i]+cell/2)
			y.include(point[j]-cell/2, point[j]+cell/2)
		}
	}
	return []XY{{x.low, y.low}, {x.high, y.high}}
}

// isFeasibleBetween reports that every equality changes sign between two points, and the second meets the inequalities.
func (s builder) isFeasibleBetween(before, values []float64) bool {
	for k, c := range s.problem.Constraints {
		if c.Equality && violates(before[k]*values[k]) || !c.Equality && violates(values[k]) {
			return false
		}
	}
	return true
}
