package scene

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"example.org/optstep/internal/num"
	"example.org/optstep/stepper"
)

// Axis is a range of finite numbers, with Min < Max.
type Axis struct {
	Label    string
	Min, Max float64
	Log      bool // the coordinates are logarithms, to base 10
	Whole    bool // it counts something
}

const (
	largest   = 8e307   // leaves room to subtract two
	narrowest = 0x1p-47 // relative to the values: 32 floats
)

// newAxis makes a usable axis of any two numbers.
func newAxis(label string, low, high float64) Axis {
	if !(low <= high) {
		low, high = -1, 1
	}
	low, high = min(max(low, -largest), largest), min(max(high, -largest), largest)
	middle := low/2 + high/2
	if least := max(narrowest*math.Abs(middle), 1e-305); high-low < least {
		if low == high {
			least = math.Abs(middle) / 2
		}
		if least < 1e-305 {
			least = 2
		}
		low, high = middle-least/2, middle+least/2
	}
	return Axis{Label: label, Min: low, Max: high}
}

// Fraction is 0 at Min and 1 at Max. It stays finite, so that far points can be clipped.
func (a Axis) Fraction(v float64) float64 {
	return min(max((v/2-a.Min/2)/(a.Max/2-a.Min/2), -1e9), 1e9)
}

func (a Axis) at(fraction float64) float64 { return a.Min + fraction*(a.Max-a.Min) }

func (a Axis) contains(v float64) bool { return a.Min <= v && v <= a.Max }

// Tick is a labelled place on an axis.
type Tick struct {
	Value float64
	Label string
}

// Ticks gives up to most round places. If their labels would be longer than
// width, they are written as signed offsets from base, whose own label is "0".
func (a Axis) Ticks(most, width int) (ticks []Tick, base string) {
	step := a.step(max(most, 2))
	for i := math.Ceil(a.Min / step); i*step <= a.Max && len(ticks) <= most; i++ {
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

// step is the least of 1, 2 and 5 times a power of ten that gives no more than most ticks.
func (a Axis) step(most int) float64 {
	power := math.Floor(math.Log10((a.Max - a.Min) / float64(most)))
	if a.Log || a.Whole {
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

// shortest writes v to the given digits, with an exponent if that is shorter.
func shortest(v float64, digits int) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'e', max(digits, 1)-1, 64), 64)
	plain := stepper.FormatNumber(rounded, -1)
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(rounded, 'e', -1, 64), "e")
	power, _ := strconv.Atoi(exponent)
	if scientific := mantissa + "e" + strconv.Itoa(power); len(scientific)+1 < len(plain) {
		return scientific
	}
	return plain
}

// bulk is the range of the finite values, less any that are so far out that
// they would flatten the rest.
func bulk(values []float64) (low, high float64) {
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

// extent is a range that grows to take in values.
type extent struct{ low, high float64 }

func emptyExtent() extent { return extent{math.Inf(1), math.Inf(-1)} }

func (e *extent) take(values ...float64) {
	for _, v := range values {
		if num.Finite(v) {
			e.low, e.high = min(e.low, v), max(e.high, v)
		}
	}
}

// takeNear takes v only if that widens the range by no more than the factor.
func (e *extent) takeNear(v, factor float64) {
	if reach := factor * (e.high - e.low); e.low-reach <= v && v <= e.high+reach {
		e.take(v)
	}
}

func (e extent) axis(label string) Axis {
	margin := (e.high/2 - e.low/2) / 10
	return newAxis(label, e.low-margin, e.high+margin)
}
