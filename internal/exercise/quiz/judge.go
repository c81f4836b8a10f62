package quiz

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/functions"
	"example.org/optstep/internal/exercise/session"
	"example.org/optstep/internal/lang/script"
)

// DefaultWithin is the default relative tolerance of an answer.
const DefaultWithin = 0.01

// IsJudged reports that an answer to the question is right or wrong.
func IsJudged(q session.Question) bool { return q.Answer+q.Expected+q.Implement != "" || q.Sealed }

// judge compares a value, or the number of a choice, with what a question expects. An error means that it could not be
// read.
func judge(q session.Question, value string) (right bool, err error) {
	switch {
	case q.Choices != nil:
		return value == q.Expected, nil
	case q.Expected == "":
		return false, nil
	case q.Expected == "true" || q.Expected == "false":
		word, known := map[string]string{"yes": "true", "true": "true", "no": "false", "false": "false"}[strings.ToLower(value)]
		if !known {
			err = fmt.Errorf("answer yes or no, not %.40q", value)
		}
		return word == q.Expected, err
	case unicode.IsLetter(rune(q.Expected[0])):
		return strings.EqualFold(strings.ReplaceAll(value, " ", "-"), q.Expected), nil
	}
	want, err := readNumbers(q.Expected, 0)
	if err != nil {
		return false, fmt.Errorf("the question's own answer cannot be read: %w", err)
	}
	got, err := readNumbers(value, len(want))
	if err != nil {
		return false, err
	}
	within := cmp.Or(q.Within, DefaultWithin)
	if right = isWithin(got, want, within); !right && q.Theory != "" {
		inTheory, _ := readNumbers(q.Theory, 1) // what cannot be read matches nothing
		right = isWithin(got, inTheory, within)
	}
	return right, nil
}

// isWithin reports that |got[i] − want[i]| ≤ within·max(|want[i]|, floor) for every i. The floor is ‖want‖∞/1000, or 1
// if want is 0.
func isWithin(got, want []float64, within float64) bool {
	const rounding = 1 + 1e-9 // 1.01 is within 1% of 1
	const tiny = 1e-3
	floor := cmp.Or(tiny*floats.Norm(want, math.Inf(1)), 1)
	return slices.EqualFunc(got, want, func(got, want float64) bool { return math.Abs(got-want) <= rounding*within*max(math.Abs(want), floor) })
}

// readNumbers reads exactly count numbers, or any number of them if count is 0.
func readNumbers(text string, count int) ([]float64, error) {
	if count == 1 || count == 0 && !strings.HasPrefix(text, "[") {
		v, err := strconv.ParseFloat(text, 64) // a reload reads every try, and most are plain decimals
		if err != nil || strings.Trim(text, "0123456789.-e") != "" {
			v, err = functions.ParseNumber(text)
		}
		if err != nil {
			return nil, fmt.Errorf("%.40q is not a number, so it does not count as a try", text)
		}
		return []float64{v}, nil
	}
	inner := text
	if n := len(text); n > 2 && (text[0] == '[' && text[n-1] == ']' || text[0] == '(' && text[n-1] == ')') {
		inner = text[1 : n-1]
	}
	if parts := strings.Split(inner, ";"); len(parts) == count { // each may have a decimal comma
		var numbers []float64
		for _, part := range parts {
			v, _ := readNumbers(part, 1) // too few are refused below
			numbers = append(numbers, v...)
		}
		if len(numbers) == count {
			return numbers, nil
		}
	} else if value, err := script.ParseArray("[" + inner + "]"); err == nil {
		if len(value.Entries()) == count || count == 0 && len(value.Entries()) > 0 {
			return value.Entries(), nil
		}
	}
	return nil, fmt.Errorf("the answer is %d numbers, with commas between them, so %.40q does not count as a try", count, text)
}
