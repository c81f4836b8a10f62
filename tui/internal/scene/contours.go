package scene

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/functions"
	"example.org/optstep/internal/num"
)

// contours keeps the level curves of the last view, which cost more than all the rest of a frame.
type contours struct {
	key     contourKey
	through []float64 // the coordinates that are not in the plane
	lines   []Line
}

type contourKey struct {
	problem *functions.Problem
	x, y    Axis
	size    Size
}

func (c *contours) of(s shot, x, y Axis) []Line {
	i, j := s.plane()
	through := slices.Clone(s.record.X)
	through[i], through[j] = 0, 0
	if key := (contourKey{s.problem, x, y, s.size}); key != c.key || !slices.Equal(through, c.through) {
		*c = contours{key, through, traceLevels(s, x, y)}
	}
	return c.lines
}

// grid is a function's values at the corners of a mesh, row by row.
type grid struct {
	x, y          Axis
	columns, rows int
	values        []float64
}

const mostZeroCurves = 4

func traceLevels(s shot, x, y Axis) []Line {
	// The mesh is two dots wide, or coarser if the function is slow.
	spacing := max(2, math.Sqrt(float64(s.size.W*s.size.H*s.problem.Cost())/3e6))
	columns, rows := 2+int(float64(s.size.W)/spacing), 2+int(float64(s.size.H)/spacing)
	isSystem := s.problem.Goal == functions.Root
	grids := make([]grid, 1+pick(isSystem, min(s.problem.Dim(), mostZeroCurves), 0))
	for k := range grids {
		grids[k] = grid{x, y, columns, rows, make([]float64, columns*rows)}
	}
	i, j := s.plane()
	point, residual := slices.Clone(s.record.X), make([]float64, s.problem.Dim())
	for at := range columns * rows {
		corner := grids[0].corner(float64(at%columns), float64(at/columns))
		if point[i], point[j] = corner.X, corner.Y; !isSystem {
			grids[0].values[at] = pick(s.problem.Goal == functions.Max, -1.0, 1) * s.problem.Value(point)
			continue
		}
		s.problem.Residual(residual, point)
		grids[0].values[at] = floats.Norm(residual, 2)
		for k := range grids[1:] {
			grids[k+1].values[at] = residual[k]
		}
	}

	count := min(3+s.size.H/pick(isSystem, 35, 25), 12)
	lines := []Line{{Ink: Level, Points: grids[0].trace(chooseLevels(grids[0].values, count))}}
	for k, g := range grids[1:] {
		if pieces := g.trace([]float64{0}); pieces != nil {
			lines = append(lines, Line{pick(k%2 == 0, Zero, OtherZero), fmt.Sprintf("F%d = 0", k+1), pieces})
		}
	}
	return lines
}

// chooseLevels spaces the curves by the area below them, not by height, and
// more closely low down. Even heights would leave a narrow valley without one.
func chooseLevels(values []float64, count int) []float64 {
	var sorted []float64
	for i := 0; i < len(values); i += 1 + len(values)/3000*2 {
		if num.Finite(values[i]) {
			sorted = append(sorted, values[i])
		}
	}
	if len(sorted) == 0 {
		return nil
	}
	slices.Sort(sorted)
	levels := make([]float64, count)
	for k := range levels {
		share := math.Pow((float64(k)+0.75)/(float64(count)+0.25), 2)
		levels[k] = sorted[int(share*float64(len(sorted)-1))]
	}
	return slices.Compact(levels)
}

func (g grid) corner(column, row float64) XY {
	return XY{g.x.at(column / float64(g.columns-1)), g.y.at(row / float64(g.rows-1))}
}

// trace is marching squares. It returns the pieces of the curves, with gaps between them.
func (g grid) trace(levels []float64) (pieces []XY) {
	offsets := [5][2]float64{{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}}
	for row := range g.rows - 1 {
		for column := range g.columns - 1 {
			at := row*g.columns + column
			v := [5]float64{g.values[at], g.values[at+1], g.values[at+g.columns+1], g.values[at+g.columns], g.values[at]}
			low, high := min(v[0], v[1], v[2], v[3]), max(v[0], v[1], v[2], v[3])
			for _, level := range levels {
				if !(low <= level && level < high) || !num.Finite(high-low) {
					continue
				}
				crossings := 0
				for e := range 4 {
					if (v[e] > level) == (v[e+1] > level) {
						continue
					}
					t, from, to := (level-v[e])/(v[e+1]-v[e]), offsets[e], offsets[e+1]
					pieces = append(pieces, g.corner(float64(column)+from[0]+t*(to[0]-from[0]), float64(row)+from[1]+t*(to[1]-from[1])))
					if crossings++; crossings%2 == 0 {
						pieces = append(pieces, gap())
					}
				}
			}
		}
	}
	return pieces
}
