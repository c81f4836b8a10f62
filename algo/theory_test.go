package algo_test

import (
	"regexp"
	"strconv"
	"testing"

	"example.org/optstep/algo"
	"example.org/optstep/functions"
	"example.org/optstep/stepper"
)

// statedOrder reads the order from a theory's text, as a reader would.
func statedOrder(text string) float64 {
	switch match := regexp.MustCompile(`^(?:linear|\|G′|rate)|^order (?:≥ )?([\d.]*\d)`).FindStringSubmatch(text); {
	case match == nil:
		return 0
	case match[1] == "":
		return 1
	default:
		order, _ := strconv.ParseFloat(match[1], 64)
		return order
	}
}

func TestTheOrderValueIsTheOneThatTheTextStates(t *testing.T) {
	for _, m := range algo.All() {
		if m.OrderValue != statedOrder(m.Order) {
			t.Errorf("%s: %v for %q", m.Name, m.OrderValue, m.Order)
		}
	}
	for _, example := range []string{"well", "wallis", "triple-root", "spiral", "quadratic", "heat"} {
		eachRun(t, problem(t, functions.Spec{Example: example}), 200, func(run *stepper.Run) {
			if theory := run.Theory(); theory.OrderValue != statedOrder(theory.Text) {
				t.Errorf("%s on %s: %v for %q", run.Label(), example, theory.OrderValue, theory.Text)
			}
		})
	}
}
