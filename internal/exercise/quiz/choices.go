package quiz

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.org/optstep/functions"
)

// letter labels the choice at an index.
func letter(index int) string { return string(rune('a' + index)) }

// ChoiceLine writes the choice at an index with its letter, as in "b) down".
func ChoiceLine(index int, choice string) string { return letter(index) + ") " + choice }

// The ways of naming a choice. Each gives its number from 1, or 0.

func byLetter(choices []string, text string) int {
	for i := range choices {
		if strings.EqualFold(text, letter(i)) {
			return i + 1
		}
	}
	return 0
}

func byText(choices []string, text string) int {
	if i := slices.Index(choices, text); i >= 0 {
		return i + 1
	}
	return 1 + slices.IndexFunc(choices, func(choice string) bool { return strings.EqualFold(choice, text) })
}

func byNumber(choices []string, text string) int {
	if n, err := strconv.Atoi(text); err == nil && 1 <= n && n <= len(choices) {
		return n
	}
	return 0
}

func isNumber(text string) bool {
	_, err := functions.ParseNumber(text)
	return err == nil && strings.ContainsAny(text, "0123456789")
}

// readChoice parses a student's choice: its letter, its text or its number. What could mean two of them is refused.
func readChoice(choices []string, text string) (int, error) {
	letters := "from a to " + letter(len(choices)-1)
	if n := byLetter(choices, strings.TrimPrefix(strings.TrimSuffix(text, ")"), "(")); n > 0 && strings.HasSuffix(text, ")") {
		return n, nil
	}
	lettered, whole := byLetter(choices, text), byText(choices, text)
	switch {
	case isNumber(text) && slices.ContainsFunc(choices, isNumber):
		return 0, fmt.Errorf("the choices are numbers, so give the letter of one, %s: %.40q does not count as a try", letters, text)
	case lettered > 0 && whole > 0 && lettered != whole:
		return 0, fmt.Errorf("%s is the letter of one choice and the text of another: type %s) or %s)", text, letter(lettered-1), letter(whole-1))
	}
	if n := cmp.Or(lettered, byNumber(choices, text), whole); n > 0 {
		return n, nil
	}
	return 0, fmt.Errorf("give the letter of a choice, %s, not %.40q", letters, text)
}

// readKey parses the right choice in a lab file, where a number is always a position.
func readKey(choices []string, text string) (int, error) {
	if n := cmp.Or(byNumber(choices, text), byText(choices, text), byLetter(choices, text)); n > 0 {
		return n, nil
	}
	return 0, fmt.Errorf("answer is the letter of a choice, or its number from 1 to %d, not %.40q", len(choices), text)
}

// keyText gives the text of the right choice, or the expected value of a question that has none.
func keyText(choices []string, expected string) string {
	if n := byNumber(choices, expected); n > 0 {
		return choices[n-1]
	}
	return expected
}
