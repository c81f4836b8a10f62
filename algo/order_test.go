package algo_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.org/optstep/functions"
	"example.org/optstep/stepper"
)

// generic is a smooth problem with one simple solution and no symmetry, from a fair start.
func generic(r *rand.Rand, goal functions.Goal, variables int) functions.Spec {
	in := func(low, high float64) string { return fmt.Sprintf("%.3f", uniform(r, low, high)) }
	at := uniform(r, 0.5, 3)
	u := fmt.Sprintf("(x - %.3f)", at)
	if variables == 2 {
		v := "(y + " + in(0.5, 3) + " - 2)"
		spec := functions.Spec{X0: fmt.Sprint(at+uniform(r, 0.3, 0.8), ";", uniform(r, 0, 1))}
		if goal == functions.Root {
			spec.Root = fmt.Sprintf("exp(%s%s) - 1 + %s%s; %[4]s + %s%[2]s^2 - %[6]s%[2]s + 0.1sin(%[4]s)^2", in(0.6, 1.2), u, in(0.1, 0.3), v, in(0.1, 0.4), in(0.1, 0.3))
		} else {
			spec.Min = fmt.Sprintf("exp(%s) - %[1]s + %s*(exp(%s) - %[3]s) + %s*(%[1]s + %[3]s)^2", u, in(1.5, 3), v, in(0.1, 0.5))
		}
		return spec
	}
	spec := functions.Spec{Interval: fmt.Sprint(at-uniform(r, 0.2, 0.45), ";", at+uniform(r, 0.6, 1.2))}
	k := in(0.6, 1.5)
	if goal == functions.Root {
		spec.Root = []string{"exp(K*U) - 1", "U + K*U^2 + U^3", "ln(1 + K*U) + U/3", "sqrt(1 + K*U) - 1 + U/5"}[r.IntN(4)]
	} else {
		spec.Min = []string{"exp(K*U) - K*U", "U^2 + K*U^3/2 + U^4", "K*U - ln(1 + K*U)", "1 + K*U + 1/(1 + K*U)"}[r.IntN(4)]
	}
	fill := strings.NewReplacer("K", k, "U", u)
	spec.Root, spec.Min = fill.Replace(spec.Root), fill.Replace(spec.Min)
	return spec
}

// trueClasses are the classes that are true of a method on a generic problem. The first is the one expected.
func trueClasses(method string, variables int) []stepper.Class {
	name, _, _ := strings.Cut(method, ":")
	switch {
	case method == "false-position:illinois=true" || method == "newton:refresh=3" || slices.Contains([]string{"secant", "parabolic", "brent", "broyden", "bfgs"}, name):
		return []stepper.Class{stepper.Superlinear}
	case strings.HasPrefix(name, "cubic") || name == "chandrupatla" || name == "newton-truncated": // of order 2, but only over several steps
		return []stepper.Class{stepper.Superlinear, stepper.Quadratic}
	case name == "conjugate-gradient": // without restarts it can be either
		return []stepper.Class{stepper.Linear, stepper.Superlinear}
	case method == "trust-region:step=cauchy" && variables > 1:
		return []stepper.Class{stepper.Linear}
	case strings.Contains(name, "newton") || name == "trust-region" || name == "pseudo-transient" || name == "halley" || name == "steffensen":
		return []stepper.Class{stepper.Quadratic, stepper.Superlinear}
	}
	return []stepper.Class{stepper.Linear}
}

func TestTheMeasuredClassIsNeverWrongAndSeldomUnknown(t *testing.T) {
	const problems = 30
	for _, goal := range []functions.Goal{functions.Root, functions.Min} {
		for variables := 1; variables <= 2; variables++ {
			r, unknown := rand.New(rand.NewPCG(12, 0)), map[string]int{}
			for range problems {
				eachRun(t, problem(t, generic(r, goal, variables)), 1000, func(run *stepper.Run) {
					run.Finish()
					method, class := run.Method().String(), run.Convergence().Class
					switch {
					case run.Verdict().Status != stepper.Converged || run.Method().Clock != "" || run.K() < 4: // nothing to measure
					case method == "gradient-armijo" && variables == 1: // where f″ is 2, half a step is Newton's
					case class == stepper.UnknownClass:
						unknown[method]++
					case !slices.Contains(trueClasses(method, variables), class):
						t.Errorf("%s is called %s", describe(run), class)
					}
				})
			}
			for method, count := range unknown {
				if count > problems/5 {
					t.Errorf("%s, %s in %d variables: %d of %d are unknown", method, goal, variables, count, problems)
				}
			}
		}
	}
}

func TestTheTextbookFiguresAreMeasured(t *testing.T) {
	r := rand.New(rand.NewPCG(13, 0))
	for method, want := range map[string]float64{"newton": 2, "secant": math.Phi, "parabolic": 1.324, "golden": 1} {
		goal, given := functions.Min, 0
		if method == "newton" || method == "secant" {
			goal = functions.Root
		}
		for range 30 {
			run := start(t, method, problem(t, generic(r, goal, 1)), stepper.Options{})
			run.Finish()
			if order := run.Convergence().Order.Float(); math.Abs(order-want) > 0.15 {
				t.Errorf("%s has order %v", describe(run), order)
			} else if !math.IsNaN(order) {
				given++
			}
		}
		if given < 24 && method != "parabolic" {
			t.Errorf("%s has an order in only %d runs of 30", method, given)
		}
	}
}
