package scene

import (
	"fmt"
	"math"
	"slices"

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
	key := contourKey{s.run.Problem(), x, y, s.size}
	if key == c.key && slices.Equal(through, c.through) {
		return c.lines
	}
	grids, complete := sampleGrids(s, x, y)
	lines := traceLevels(s, grids)
	if complete {
		*c = contours{key, through, lines}
	}
	return lines
}

func traceLevels(s shot, grids []grid) []Line {
	const fewest, most = 3, 12
	dotsPerLevel := 25
	if len(grids) > 1 { // the zero curves need room
		dotsPerLevel = 35
	}
	levels := chooseLevels(grids[0].values, min(fewest+s.size.H/dotsPerLevel, most))
	lines := []Line{{Ink: Level, Points: grids[0].trace(levels)}}
	for k, g := range grids[1:] {
		if pieces := g.trace([]float64{0}); pieces != nil {
			lines = append(lines, Line{[...]Ink{Zero, OtherZero}[k%2], fmt.Sprintf("F%d = 0", k+1), pieces})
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
					crossings++
					if crossings%2 == 0 {
						pieces = append(pieces, gap())
					}
				}
			}
		}
	}
	return pieces
}
