package session

import (
	"bytes"
	"crypto/sha256"
	"slices"
	"strings"

	"example.org/optstep/functions"
)

// Variation is a constant with the values that it takes across a class.
type Variation struct {
	Name   string
	Values []string
}

// Constants has one NAME=VALUE for each constant that an exercise varies.
type Constants []string

// String identifies the set, whatever its order.
func (c Constants) String() string { return strings.Join(slices.Sorted(slices.Values(c)), "; ") }

// AllConstants lists every combination of an exercise's varied constants. It is empty if none varies.
func AllConstants(e Exercise) []Constants {
	if len(e.Vary) == 0 {
		return nil
	}
	all := []Constants{nil}
	for _, v := range e.Vary {
		var longer []Constants
		for _, c := range all {
			for _, value := range v.Values {
				longer = append(longer, append(slices.Clip(c), v.Name+"="+value))
			}
		}
		all = longer
	}
	return all
}

// ConstantsFor chooses a student's values by rendezvous hashing. So reordering the values or renaming the exercise
// changes nobody's, and removing a value changes only those who had it. Stored work depends on the choice, so it must
// not change between releases.
func ConstantsFor(e Exercise, student string) (c Constants) {
	for _, v := range e.Vary {
		weight := func(value string) []byte {
			sum := sha256.Sum256([]byte(student + "\x00" + v.Name + "\x00" + value))
			return sum[:]
		}
		c = append(c, v.Name+"="+slices.MaxFunc(v.Values, func(a, b string) int { return bytes.Compare(weight(a), weight(b)) }))
	}
	return c
}

// WithConstants returns the exercise with those values, and with nothing left to vary.
func WithConstants(e Exercise, c Constants) Exercise {
	e.Problem, e.Vary = functions.Spec{Let: c}.Over(e.Problem), nil
	return e
}
