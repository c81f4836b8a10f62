package scene

import (
	"math"
)

// ruler is the dots along one axis of a terminal's plot.
type ruler struct {
	dots, perCell int
	least         int // the cells that a tick's label needs
}

func (s Size) across() ruler { return ruler{s.W, cellWidth, 6 + s.W/100} }

func (s Size) up() ruler { return ruler{s.H, cellHeight, min(2+s.H/80, max(1, s.H/12))} }

// cells is the length of a step, on an axis of that length.
func (r ruler) cells(step, length float64) float64 {
	return step / length * float64(r.dots-1) / float64(r.perCell)
}

// roundSteps lists the steps that could suit an axis, from the least.
func (a Axis) roundSteps() (steps []float64) {
	factors, power := []float64{1, 2, 5}, math.Floor(math.Log10(a.Max-a.Min))-2
	if a.Log {
		factors = []float64{1, 2, 3, 4, 5, 6, 8}
	}
	for i := range 3 {
		for _, factor := range factors {
			if step := factor * math.Pow(10, power+float64(i)); step >= 1 || !a.Log && !a.Integer {
				steps = append(steps, step)
			}
		}
	}
	return steps
}

// The places that stay put when an axis is widened.
const atMin, atMiddle, atMax = 0, 0.5, 1

// fitted widens the axis as little as it can, so that round ticks are a whole number of
// cells apart. Otherwise rounding to cells would space them unevenly.
func (a Axis) fitted(r ruler, anchor float64) Axis {
	const fewTicksCost = 0.25
	maxWidening := 1.5
	if a.Log { // the room would go to errors that have not been reached
		maxWidening = 1.25
	}
	length, best, least := a.Max-a.Min, a, math.Inf(1)
	if length > maxCoordinate/2 || length < 8*minRelativeWidth*math.Abs(a.Min) || length < 1e-290 {
		return a
	}
	for _, step := range a.roundSteps() {
		cells := r.cells(step, length)
		widening := cells / math.Floor(cells)
		extra, b := (widening-1)*length, a
		b.Min, b.Max, b.tickStep = a.Min-anchor*extra, a.Max+(1-anchor)*extra, step
		ticks := math.Floor(b.Max/step) - math.Ceil(b.Min/step) + 1
		if cost := widening + fewTicksCost/ticks; cells >= float64(r.least) && ticks >= 2 && widening < maxWidening && cost < least {
			best, least = b, cost
		}
	}
	return best
}

// withEvenTicks chooses ticks that are a whole number of cells apart, without changing the range.
func (a Axis) withEvenTicks(r ruler) Axis {
	for _, step := range a.roundSteps() {
		if cells := r.cells(step, a.Max-a.Min); math.Round(cells) >= float64(r.least) && math.Abs(cells-math.Round(cells)) < 1e-3 {
			a.tickStep = step
			break
		}
	}
	return a
}

func (s Size) fitX(a Axis, anchor float64) Axis {
	if !s.Cells {
		return a
	}
	return a.fitted(s.across(), anchor)
}

func (s Size) fitY(a Axis, anchor float64) Axis {
	if !s.Cells {
		return a
	}
	return a.fitted(s.up(), anchor)
}

// axes gives a window's axes at one scale, so that a ball is round.
func (s Size) axes(w window, xLabel, yLabel string) (x, y Axis) {
	half := w.half / s.aspect()
	y = s.fitY(newAxis(yLabel, w.centre.Y-half, w.centre.Y+half), atMiddle)
	if y.tickStep == 0 {
		return newAxis(xLabel, w.centre.X-w.half, w.centre.X+w.half), y
	}
	half = (y.Max - y.Min) / 2 * s.aspect()
	return newAxis(xLabel, w.centre.X-half, w.centre.X+half).withEvenTicks(s.across()), y
}

// aspect is the plot's width over its height.
func (s Size) aspect() float64 { return float64(s.W-1) / float64(s.H-1) }

// separating shifts the axis by at most half a row, so that u and v fall on different rows.
func (a Axis) separating(u, v float64, s Size) Axis {
	if u == v || !(math.Abs(a.Fraction(u)-a.Fraction(v))*float64(s.H-1) < cellHeight) {
		return a
	}
	return a.shifted(u/2+v/2, 0, s)
}

// shifted moves the axis by half a row at most, so that v lies so many dots below the top of a row.
func (a Axis) shifted(v, dots float64, s Size) Axis {
	if !s.Cells || !a.contains(v) {
		return a
	}
	at := (1-a.Fraction(v))*float64(s.H-1) + 0.5 - dots
	shift := (cellHeight*math.Round(at/cellHeight) - at) / float64(s.H-1) * (a.Max - a.Min)
	a.Min, a.Max = a.Min+shift, a.Max+shift
	return a
}
