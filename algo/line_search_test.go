package algo_test

import (
	"strings"
	"testing"

	"example.org/optstep/functions"
	"example.org/optstep/stepper"
)

func TestAZeroGradientIsNotSearchedAlong(t *testing.T) {
	for _, method := range []string{"bfgs", "lbfgs", "conjugate-gradient", "gradient-optimal"} {
		run := start(t, method, problem(t, functions.Spec{Min: "x^2 + y^2", X0: "0.5, 0"}), stepper.Options{Steps: 4})
		run.Finish()
		r := run.RecordAt(3)
		if r.Residual != 0 || r.Var("alpha").Known() || r.Var("trials").Float() != 0 || !strings.HasPrefix(r.Note, "∇f is exactly 0") {
			t.Errorf("%s: %v; %s", method, r.Vars, r.Note)
		}
	}
}
