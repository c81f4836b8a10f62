package stepper

import (
	"slices"
	"strings"

	"example.org/optstep/functions"
	"example.org/optstep/internal/num"
)

// A phrase is text that is only put together if someone reads it.
type phrase struct {
	format string
	args   [6]float64
}

func newPhrase(format string, args []float64) phrase {
	p := phrase{format: format}
	copy(p.args[:], args)
	return p
}

// opposites are the words that trade places when a minimiser is used to maximise.
var opposites = [][2]string{
	{"minimum", "maximum"}, {"minimiser", "maximiser"}, {"minimise", "maximise"}, {"rose", "fell"}, {"rises", "falls"},
	{"rise", "fall"}, {"rising", "falling"}, {"lower", "higher"}, {"lowest", "highest"}, {"downhill", "uphill"}, {"below", "above"},
	{"positive", "negative"}, {"convex", "concave"}, {"<", ">"}, {"≤", "≥"}, {"−", "+"},
}

func (p phrase) text(problem *functions.Problem, x []float64) string {
	var b strings.Builder
	args := p.args[:]
	for rest := p.format; ; {
		before, after, _ := strings.Cut(rest, "{")
		key, after, closed := strings.Cut(after, "}")
		if !closed {
			return b.String() + rest
		}
		b.WriteString(before)
		switch {
		case (key == "" || key == "~") && len(args) > 0:
			flip := key == "~" && problem.Goal == functions.Max
			b.WriteString(unrounded(pick(flip, -args[0], args[0]), p.digits(args[0])))
			args = args[1:]
		case key == "x":
			b.WriteString(FormatPoint(x, pick(len(x) == 1, 10, 5)))
		default:
			b.WriteString(word(key, problem))
		}
		rest = after
	}
}

// digits is enough to tell v from the other numbers, so that no bracket reads [0.5, 0.5].
func (p phrase) digits(v float64) int {
	digits := 4
	for _, other := range p.args {
		for digits < 17 && other != v && num.Finite(v) && FormatNumber(other, digits) == FormatNumber(v, digits) {
			digits++
		}
	}
	return digits
}

// unrounded adds digits to a number that would otherwise pass for a round one, as 0.49999 would for 0.5.
func unrounded(v float64, digits int) string {
	for digits < 13 && FormatNumber(v, digits) == FormatNumber(v, digits-2) && FormatNumber(v, digits) != FormatNumber(v, 13) {
		digits++
	}
	return FormatNumber(v, digits)
}

func word(key string, p *functions.Problem) string {
	// Each row: minimum and root in one variable, then in several.
	var names [4]string
	switch key {
	case "g":
		names = [4]string{"f′", "f", "∇f", "F"}
	case "h":
		names = [4]string{"f″", "f′", "H", "J"}
	case "|g|":
		names = [4]string{"|f′|", "|f|", "‖∇f‖", "‖F‖"}
	case "-g":
		return pick(p.Goal == functions.Max, "", "−") + word("g", p)
	default:
		for _, pair := range opposites {
			if i := slices.Index(pair[:], key); i >= 0 {
				return pair[pick(p.Goal == functions.Max, 1-i, i)]
			}
		}
		return "{" + key + "}"
	}
	return names[pick(p.Goal == functions.Root, 1, 0)+pick(p.Dim() > 1, 2, 0)]
}
