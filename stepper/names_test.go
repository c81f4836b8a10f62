package stepper_test

import (
	"math"
	"strings"
	"testing"

	"example.org/optstep/algo"
	"example.org/optstep/functions"
	"example.org/optstep/stepper"
)

func TestANameThatTheProblemAndTheRunShareIsNeverReadInSilence(t *testing.T) {
	const data = "t,y\n0,8\n1,4\n2,2\n3,1\n"
	for _, c := range []struct {
		method           string
		spec             functions.Spec
		expression, says string
		want             float64
	}{
		{"gauss-newton", functions.Spec{Fit: "y = A exp(-k*t)", DataText: data, X0: "7, 0.5"}, "ln(2)/k", "k is the problem's", 1},
		{"levenberg-marquardt", functions.Spec{Fit: "y = A exp(-lambda*t)", DataText: data, X0: "7, 0.5"}, "ln(2)/lambda", "lambda is the problem's", 1},
		{"levenberg-marquardt", functions.Spec{Fit: "y = A exp(-lambda*t)", DataText: data, X0: "7, 0.5"}, "var_lambda", "", 0},
		{"newton", functions.Spec{Min: "(k - 7)^2", X0: "0"}, "k", "k is the iteration; x_k", 1},
		{"newton", functions.Spec{Min: "(k - 7)^2", X0: "0"}, "x_k + var_k", "", 8},
		{"bisection", functions.Spec{Root: "x^2 - a", Let: []string{"a=9"}, Interval: "0, 4"}, "x_a", "", 9},
		{"fixed-point", functions.Spec{FixedPoint: "x/4 + 1", X0: "0"}, "dG", "", 0.25},
	} {
		m, _ := algo.Parse(c.method)
		run := begin(t, m, c.spec, stepper.Options{})
		run.Finish()
		got, err := run.Eval(c.expression)
		if says := run.Ambiguity(c.expression); err != nil || !(math.Abs(got.Float()-c.want) < 1e-6) || !strings.Contains(says, c.says) || (says == "") != (c.says == "") {
			t.Errorf("%s by %s: got %v, %v and %q; want %v and %q", c.expression, c.method, got, err, says, c.want, c.says)
		}
	}
}
