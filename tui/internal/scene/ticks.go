package scene

import (
	"math"
	"slices"
	"strconv"
)

// Tick is a labelled place on an axis.
type Tick struct {
	Value float64
	Label string
}

// Ticks gives up to most round values, unless the axis has a fixed step. If their labels would be longer than
// width, they are written as signed offsets from base, whose own label is "0".
func (a Axis) Ticks(most, width int) (ticks []Tick, base string) {
	if a.Log && math.Floor(a.Max)-math.Ceil(a.Min) < 1 {
		return a.ticksWithinDecades(), ""
	}
	step := a.tickStep
	if step == 0 {
		step = a.step(max(most, 2))
	}
	for i := math.Ceil(a.Min / step); i*step <= a.Max && len(ticks) < maxTicks; i++ {
		ticks = append(ticks, Tick{i * step, a.label(i*step, step)})
	}
	if a.Log || len(ticks) == 0 || !slices.ContainsFunc(ticks, func(t Tick) bool { return len(t.Label) > width }) {
		return ticks, ""
	}
	roundest := slices.MinFunc(ticks, func(s, t Tick) int { return len(s.Label) - len(t.Label) })
	for i, t := range ticks {
		offset := math.Round((t.Value-roundest.Value)/step) * step
		ticks[i].Label = shortest(offset, 2)
		if offset > 0 {
			ticks[i].Label = "+" + ticks[i].Label
		}
	}
	return ticks, roundest.Label
}

// ticksWithinDecades marks round multiples of the powers of ten, on a logarithmic axis too short to hold two of those.
func (a Axis) ticksWithinDecades() (ticks []Tick) {
	const always = 3                                          // the other factors only make up two ticks
	for i, factor := range [...]float64{1, 5, 2, 3, 7, 1.5} { // of two on one row, the first is shown
		if i >= always && len(ticks) >= 2 {
			break
		}
		for _, power := range [...]float64{math.Floor(a.Min), math.Floor(a.Min) + 1} {
			if v := power + math.Log10(factor); a.contains(v) {
				ticks = append(ticks, Tick{v, shortest(factor*math.Pow(10, power), 2)})
			}
		}
	}
	return ticks
}

// step is the least of 1, 2 and 5 times a power of ten that gives no more than most ticks.
func (a Axis) step(most int) float64 {
	power := math.Floor(math.Log10((a.Max - a.Min) / float64(most)))
	if a.Log || a.Integer {
		power = max(power, 0)
	}
	factors := []float64{1, 2, 5}
	if a.Log {
		factors = []float64{1, 2, 4, 5, 8}
	}
	for ; ; power++ {
		for _, factor := range factors {
			if step := factor * math.Pow(10, power); !(math.Floor(a.Max/step)-math.Ceil(a.Min/step) >= float64(most)) {
				return step
			}
		}
	}
}

func (a Axis) label(v, step float64) string {
	switch {
	case a.Log && 0 <= v && v <= 3:
		return strconv.Itoa(int(math.Pow10(int(v))))
	case a.Log:
		return "1e" + strconv.Itoa(int(v))
	case v == 0:
		return "0"
	}
	return shortest(v, min(17, 1+int(math.Floor(math.Log10(math.Abs(v))+1e-9)-math.Floor(math.Log10(step)+1e-9))))
}

const maxTicks = 100
