package lab

import (
	"fmt"
	"slices"
	"strings"

	"example.org/optstep/internal/exercise/session"
)

// maxCombinations bounds the runs that working out an exercise's keys takes.
const maxCombinations = 200

// variations reads vary = { a = [2, 3, 5] }.
func variations(to *[]session.Variation) reader {
	return func(n *node) error {
		if n.kind != table || len(n.items) == 0 {
			return n.errorf("vary names constants with their values, as in vary = { a = [2, 3, 5] }")
		}
		combinations := 1
		for _, entry := range n.items {
			v := session.Variation{Name: entry.key}
			if err := texts(&v.Values)(entry); err != nil {
				return err
			}
			combinations *= len(v.Values)
			switch {
			case len(v.Values) == 0 || slices.Contains(v.Values, ""):
				return entry.errorf("vary needs a list of values for %.40s", v.Name)
			case len(slices.Compact(slices.Sorted(slices.Values(v.Values)))) < len(v.Values):
				return entry.errorf("vary gives %.40s the same value twice", v.Name)
			case combinations > maxCombinations:
				return entry.errorf("vary may give %d combinations of values at most", maxCombinations)
			}
			*to = append(*to, v)
		}
		return nil
	}
}

// withFirstValues gives each varied constant that let does not set its first value, which applies outside a server.
func withFirstValues(e session.Exercise) []string {
	lets := e.Problem.Let
	for _, v := range e.Vary {
		if !slices.ContainsFunc(lets, sets(v.Name)) {
			lets = append(lets, v.Name+"="+v.Values[0])
		}
	}
	return lets
}

func sets(constant string) func(let string) bool {
	return func(let string) bool {
		name, _, _ := strings.Cut(let, "=")
		return strings.TrimSpace(name) == constant
	}
}

// checkVariations reads the problem of each student, and refuses a constant on which it does not depend.
func checkVariations(e session.Exercise) error {
	for _, c := range session.AllConstants(e) {
		if _, err := session.WithConstants(e, c).Problem.Problem(); err != nil {
			return fmt.Errorf("with %s: %w", c, err)
		}
	}
	for _, v := range e.Vary {
		with, _ := e.Problem.Expand() // it has been read
		without := with
		without.Let = slices.DeleteFunc(slices.Clone(with.Let), sets(v.Name))
		before, _ := with.Variables()
		if after, _ := without.Variables(); slices.Equal(before, after) {
			if _, err := without.Problem(); err == nil {
				return fmt.Errorf("the problem does not use %.40s, so every student would get the same one", v.Name)
			}
		}
	}
	return nil
}

func (e *encoder) variations(all []session.Variation) {
	if len(all) > 0 {
		e.out.WriteString("\n[exercise.vary]\n")
	}
	for _, v := range all {
		write(e, v.Name, v.Values)
	}
}
