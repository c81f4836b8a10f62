package panel

import (
	"math"
	"strconv"
	"strings"

	"example.org/optstep/stepper"
)

// fitDigits writes v with as many digits as fit, up to most.
func fitDigits(v stepper.Value, most, room int) string {
	for most > 1 && len(v.Text(most)) > room {
		most--
	}
	return v.Text(most)
}

// correctDigits is the length of the longest prefix of text whose last digit has absError ≤ half a unit.
func correctDigits(text string, x, absError float64) (length int) {
	mantissa, _, _ := strings.Cut(text, "e")
	first := strings.IndexAny(mantissa, "123456789")
	if absError == 0 {
		return len(text)
	}
	if first < 0 || !(absError < math.Abs(x)) {
		return 0
	}
	place := math.Pow(10, math.Floor(math.Log10(math.Abs(x))))
	for i := first; i < len(mantissa); i++ {
		if mantissa[i] == '.' {
			continue
		}
		if absError > place/2 {
			break
		}
		length, place = i+1, place/10
	}
	return length
}

// fitNumber is like fitDigits, but turns to an exponent where even one digit has too many zeros before it.
func fitNumber(v float64, digits, room int) string {
	text := fitDigits(stepper.Number(v), digits, room)
	if len(text) > room && math.Abs(v) < 1 {
		return strings.Replace(strconv.FormatFloat(v, 'e', 0, 64), "e-0", "e-", 1)
	}
	return text
}

// pending is shown for a value that is still being computed.
const pending = "…"

// numberText writes f or a derivative, for which a NaN in a partial reading means "not yet".
func numberText(v float64, digits int, partial bool) string {
	if partial && math.IsNaN(v) {
		return pending
	}
	return stepper.FormatNumber(v, digits)
}
