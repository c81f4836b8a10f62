package scene

import (
	"math"
	"slices"

	"example.org/optstep/internal/numeric/num"
)

// extent is a range that grows to include values.
type extent struct{ low, high float64 }

func emptyExtent() extent { return extent{math.Inf(1), math.Inf(-1)} }

func (e *extent) include(values ...float64) {
	for _, v := range values {
		if num.Finite(v) {
			e.low, e.high = min(e.low, v), max(e.high, v)
		}
	}
}

// includeIfNear includes v only if it is within factor times the width of the range.
func (e *extent) includeIfNear(v, factor float64) {
	if reach := factor * (e.high - e.low); e.low-reach <= v && v <= e.high+reach {
		e.include(v)
	}
}

func (e extent) width() float64 { return e.high - e.low }

func (e extent) middle() float64 { return e.low/2 + e.high/2 }

// within is the part of e that is no further than reach from other.
func (e extent) within(reach float64, other extent) extent {
	return extent{max(e.low, other.low-reach), min(e.high, other.high+reach)}
}

func (e extent) axis(label string) Axis {
	margin := (e.high/2 - e.low/2) / 7
	return newAxis(label, e.low-margin, e.high+margin)
}

// rangeWithoutOutliers is the range of the finite values, limited to 1.5 times the 15–85% range
// beyond each end of that range, as in a box plot.
func rangeWithoutOutliers(values []float64) (low, high float64) {
	sorted := slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return !num.Finite(v) })
	if len(sorted) == 0 {
		return math.Inf(1), math.Inf(-1)
	}
	slices.Sort(sorted)
	n := len(sorted) - 1
	low, high = sorted[n*15/100], sorted[n-n*15/100]
	if reach := 1.5 * (high - low); reach > 0 {
		return max(sorted[0], low-reach), min(sorted[n], high+reach)
	}
	return sorted[0], sorted[n]
}
