package scene

import (
	"math"
	"strconv"
	"strings"

	"example.org/optstep/stepper"
)

// Axis is a range of finite numbers, with Min < Max.
type Axis struct {
	Label    string
	Min, Max float64
	Log      bool // the coordinates are logarithms, to base 10
	Integer  bool // ticks are integers

	tickStep float64 // the step between ticks; 0 leaves it to the device
}

const (
	maxCoordinate    = 8e307   // leaves room to subtract two
	minRelativeWidth = 0x1p-47 // relative to the values: 32 floats
)

// newAxis makes a usable axis of any two numbers.
func newAxis(label string, low, high float64) Axis {
	if !(low <= high) {
		low, high = -1, 1
	}
	low, high = min(max(low, -maxCoordinate), maxCoordinate), min(max(high, -maxCoordinate), maxCoordinate)
	middle := low/2 + high/2
	if least := max(minRelativeWidth*math.Abs(middle), 1e-305); high-low < least {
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

// At is the inverse of Fraction.
func (a Axis) At(fraction float64) float64 { return a.Min + fraction*(a.Max-a.Min) }

func (a Axis) contains(v float64) bool { return a.Min <= v && v <= a.Max }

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
