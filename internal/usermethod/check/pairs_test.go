package check_test

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.org/optstep/algo"
	"example.org/optstep/internal/lang/script"
	"example.org/optstep/internal/usermethod/check"
	"example.org/optstep/stepper"
)

// renamed gives a file's variables random names, among them those that the built-in methods use.
func renamed(text string, random *rand.Rand) string {
	program, _ := script.Parse(text)
	names := strings.Fields("u v m p width radius ratio step B W alpha beta lambda q1 q2 q3 low high")
	random.Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
	own := slices.DeleteFunc(program.Variables(), func(name string) bool { return name == "a" || name == "b" })
	return regexp.MustCompile(`\b[a-zA-Z]\w*`).ReplaceAllStringFunc(text, func(word string) string {
		if i := slices.Index(own, word); i >= 0 {
			return names[i]
		}
		return word
	})
}

// sharesAProblem reports that a method has its start in one of the problems of a report, so that check has no reason to refuse the pair.
// Only sgd is checked on a loss.
func sharesAProblem(m stepper.Method, r check.Report) bool {
	return slices.ContainsFunc(r.Results, func(result check.Result) bool {
		p, _ := result.Spec.Problem()
		_, err := stepper.New(m, p, stepper.Options{})
		return err == nil && p.Rows() == 0 && (m.From == stepper.FromPoint || p.Interval != nil)
	})
}

// methodOf gives the sqp of sqp:hessian=exact.
func methodOf(rule entry) string {
	name, _, _ := strings.Cut(rule.heading, ":")
	return name
}

func TestEveryMethodHasARule(t *testing.T) {
	rules := entries(t, "rules.txt")
	for _, name := range algo.All().Names() {
		if !slices.ContainsFunc(rules, func(rule entry) bool { return methodOf(rule) == name }) {
			t.Errorf("testdata/rules.txt has no file for %s", name)
		}
	}
}

func TestEveryPairOfRulesIsToldApart(t *testing.T) {
	// These rules are by definition another method with a line search.
	variants := map[[2]string]string{{"newton-inexact", "newton"}: "newton with a line search of its own"}
	for _, rule := range entries(t, "rules.txt") {
		t.Run(rule.heading, func(t *testing.T) {
			t.Parallel()
			random := randomFor(t)
			text := renamed(rule.text, random)
			own := wantAgreement(t, text, rule.heading)
			for _, other := range algo.All().Names() {
				if other == methodOf(rule) || !*thorough && random.IntN(200) > 0 {
					continue
				}
				c, _ := newCheck(text, other)
				switch r, err := c.All(); {
				case err != nil && sharesAProblem(c.Reference, own):
					t.Errorf("against %s: %v", other, err)
				case err == nil && (r.Outcome == check.Agrees || r.VariantName() != variants[[2]string{rule.heading, other}]):
					t.Errorf("against %s: %s\n%s", other, summary(r), text)
				}
			}
		})
	}
}
