package scene

import "math"

func sampleEvenly(f func(float64) float64, axis Axis, n int) []XY {
	points := make([]XY, n+1)
	for i := range points {
		x := axis.at(float64(i) / float64(n))
		points[i] = XY{x, f(x)}
	}
	return points
}

func extentOf(curve []XY) extent {
	values := make([]float64, len(curve))
	for i, p := range curve {
		values[i] = p.Y
	}
	low, high := bulk(values)
	return extent{low, high}
}

// sampleCurve evaluates f across the axis, and breaks the line at poles and jumps.
func sampleCurve(f func(float64) float64, axis Axis, n int) []XY {
	points := sampleEvenly(f, axis, n)
	y := extentOf(points)
	curve := make([]XY, 0, n+8)
	for i, p := range points {
		if i > 0 && math.Abs(p.Y-points[i-1].Y) > (y.high-y.low)/8 && breaks(f, points[i-1], p) {
			curve = append(curve, gap())
		}
		curve = append(curve, p)
	}
	return curve
}

// breaks follows the larger half of a change down to a tiny interval. On a
// continuous curve the change dies away; at a pole or a jump it does not.
func breaks(f func(float64) float64, a, b XY) bool {
	whole := math.Abs(b.Y - a.Y)
	for range 14 {
		m := XY{X: a.X/2 + b.X/2}
		if m.X == a.X || m.X == b.X {
			return false
		}
		if m.Y = f(m.X); math.Abs(m.Y-a.Y) > math.Abs(b.Y-m.Y) {
			b = m
		} else {
			a = m
		}
		if math.Abs(b.Y-a.Y) < whole/2 {
			return false
		}
	}
	return true
}
