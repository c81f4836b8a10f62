package algo

import (
	"math"

	"example.org/optstep/internal/numeric/linesearch"
)

// unset marks a variable that has not been computed yet.
func unset() float64 { return math.NaN() }

func midpoint(a, b float64) float64 {
	if m := (a + b) / 2; !math.IsInf(m, 0) {
		return m
	}
	return a/2 + b/2
}

// along is the point at the given fraction of the way from a to b.
func along(a, b, fraction float64) float64 {
	if span := b - a; !math.IsInf(span, 0) {
		return a + fraction*span
	}
	return (1-fraction)*a + fraction*b
}

func strictlyBetween(x, a, b float64) bool { return min(a, b) < x && x < max(a, b) }

// A change below this multiple of the estimated noise may be rounding.
const noiseMargin = linesearch.Roundings

const tinyShift = 1e-300

// leastShift finds the least value in [tinyShift, high] that fits, given that all larger ones do.
// It bisects the exponent, which suits an answer of any size.
func leastShift(high float64, bisections int, fits func(float64) bool) float64 {
	low := tinyShift
	for range bisections {
		if middle := math.Sqrt(low) * math.Sqrt(high); fits(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	return high
}
