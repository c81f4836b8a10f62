package scene

import (
	"math"
	"slices"
	"strconv"
)

// shade fills the plot by height. If part of it is infeasible, the colours go to
// the feasible part, and the rest has only faint bands.
func (s builder) shade(heights grid, set feasibleSet) Raster {
	const fewest, most = 5, 7
	const coloured = 3 // the levels between the shades that are not grey
	all := heights.levels(heights.values, min(max(s.size.H/cellHeight-4, fewest), most))
	if len(all) == 0 || heights.columns < 2 || heights.rows < 2 {
		return set.infeasibleMask(s.size)
	}
	levels, bands := all, len(all)
	var feasible []float64
	if set.violated != nil {
		feasible = set.feasibleValues(heights)
		if inside := heights.levels(feasible, coloured); inside != nil {
			levels, bands = inside, most
		}
	}
	title, base := s.roundLevels(levels)
	if levels = slices.Compact(levels); feasible == nil { // rounding can make two alike
		all, bands = levels, len(levels)
	} else {
		all = extendLevels(levels, all, feasible)
	}
	tone := func(band int) Tone { return Tone{Kind: Height, Depth: float32(band) / float32(bands)} }
	r := newRaster(s.size, func(x, y float64) Tone {
		switch v := heights.at(x, y); {
		case set.excludes(x, y):
			band, _ := slices.BinarySearch(all, v)
			return Tone{Kind: Infeasible, Depth: float32(band % 2)}
		case math.IsNaN(v):
			return Tone{Kind: Undefined}
		default:
			band, _ := slices.BinarySearch(levels, v)
			return tone(band)
		}
	})
	if set.violated != nil && feasible == nil { // no shade is in view
		return r
	}
	for band, level := range levels {
		r.Key = append(r.Key, Swatch{tone(band), shortest(s.kind.Orient(level-base), 2)})
	}
	r.Title, r.Key = title, append(r.Key, Swatch{Tone: tone(len(levels))})
	return r
}

// extendLevels adds to the levels of the feasible set those of the whole plot that do not cross it.
func extendLevels(levels, whole, feasible []float64) []float64 {
	inside := emptyExtent()
	inside.include(feasible...)
	outside := slices.DeleteFunc(whole, func(level float64) bool { return inside.low <= level && level <= inside.high })
	return slices.Sorted(slices.Values(append(outside, levels...)))
}

// roundLevels rounds each level to two digits (one with an exponent), so that the key is exact, and gives the key's title.
// Levels too close together for that are measured from a base, which it returns: f*, or else the lowest level.
func (s builder) roundLevels(levels []float64) (title string, base float64) {
	const alike = 0.25 // two digits can tell apart levels that differ by more than this share
	const longestLabel = 6
	title = s.words().Value
	if s.mode == Minimised {
		title = "φ"
	}
	if lowest, spread := levels[0], levels[len(levels)-1]-levels[0]; spread < alike*math.Abs(lowest) {
		base, title = lowest, "Δ"+title
		if solution := s.run.Outlook().Solution; solution != nil && s.mode != Minimised {
			if best := s.standard().Value(solution); spread > alike*math.Abs(lowest-best) {
				base, title = best, "f−f*"
			}
		}
	}
	for i, level := range levels {
		text := shortest(level-base, 2)
		if len(text) >= longestLabel {
			text = shortest(level-base, 1)
		}
		rounded, _ := strconv.ParseFloat(text, 64)
		levels[i] = base + rounded
	}
	return title, base
}
