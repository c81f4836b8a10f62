package scene

import (
	"fmt"
	"math"
	"slices"

	"example.org/optstep/internal/numeric/num"
)

// traceLevels keeps to the feasible set on a terminal, where curves would be lost in the hatching.
func (s builder) traceLevels(heights grid, set feasibleSet) Line {
	const fewest, most, dotsPerLevel = 2, 12, 25
	count := min(fewest+s.size.H/dotsPerLevel, most)
	if set.violated == nil || !s.size.Cells {
		return Line{Ink: Level, Points: heights.trace(heights.levels(heights.values, count))}
	}
	pieces := heights.trace(heights.levels(set.feasibleValues(heights), count))
	for i, p := range pieces {
		if p.finite() && set.excludes(heights.x.Fraction(p.X), heights.y.Fraction(p.Y)) {
			pieces[i] = gap()
		}
	}
	return Line{Ink: Level, Points: pieces}
}

func traceZeros(equations []grid) (lines []Line) {
	for k, g := range equations {
		if pieces := g.trace([]float64{0}); pieces != nil {
			lines = append(lines, Line{Ink: [...]Ink{Zero, OtherZero}[k%2], Label: fmt.Sprintf("F%d = 0", k+1), Points: pieces})
		}
	}
	return lines
}

// chooseLevels picks quantiles of the sampled values, more densely at the low end.
// Evenly spaced levels would miss a narrow valley.
func chooseLevels(values []float64, count int) []float64 {
	stride := 1 + len(values)/3000*2
	sorted := make([]float64, 0, len(values)/stride+1)
	for i := 0; i < len(values); i += stride {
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
