package algo_test

import (
	"testing"

	"example.org/optstep/functions"
	"example.org/optstep/stepper"
)

func TestVectorsAndMatricesAreVariables(t *testing.T) {
	system := functions.Spec{Root: "x^2 + y^2 = 4; xy = 1", X0: "2, 0"}
	bowl := functions.Spec{Min: "x^2 + 2y^2", X0: "1, 1"}
	hill := functions.Spec{Max: "-x^2 - 2y^2", X0: "1, 1"}
	for _, c := range []struct {
		method     string
		spec       functions.Spec
		k          int
		text, want string
	}{
		{"newton", system, 1, "J", "[4, 0; 0, 2]"},
		{"newton", system, 1, "d", "[0, 0.5]"},
		{"newton", system, 1, "F", "[0.25, 0]"},
		{"broyden", system, 1, "B", "[4, 0.5; 0, 2]"},
		{"trust-region", system, 0, "J", "[4, 0; 0, 2]"},
		{"gradient-armijo", bowl, 1, "d", "[-2, -4]"},
		{"gradient", bowl, 0, "∇f", "[2, 4]"},
		{"gradient", hill, 0, "g", "[-2, -4]"},
		{"newton-modified", hill, 1, "H", "[-2, 0; 0, -4]"},
		{"nelder-mead", bowl, 0, "H[2, 2]", "4"},
		{"bfgs", bowl, 2, "norm(W*(H*d) - d) < 1e-12", "true"}, // the secant equation
		{"gauss-newton", functions.Spec{LeastSquares: "x - 1; 2y; x + y", X0: "0, 1"}, 0, "J", "[1, 0; 0, 2; 1, 1]"},
		{"bfgs", functions.Spec{Min: "(d - 3)^2 + g^2", X0: "5, 7"}, 0, "d + g", "12"},
	} {
		run := start(t, c.method, problem(t, c.spec), stepper.Options{})
		run.Seek(c.k)
		if got, err := run.Eval(c.text); err != nil || got.Text(6) != c.want {
			t.Errorf("%s: %s = %v, %v; want %s", c.method, c.text, got, err, c.want)
		}
	}
}
