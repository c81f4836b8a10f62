package usermethod_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"example.org/optstep/algo"
	"example.org/optstep/functions"
	"example.org/optstep/stepper"
)

func TestACallHasTheSameValueInAStatementAndInADrawnCurve(t *testing.T) {
	// The values at 2. For a maximum the file sees −f.
	for spec, calls := range map[*functions.Spec]map[string]float64{
		{Min: "x^4", X0: "1"}:        {"f": 16, "f'": 32, "f''": 48, "grad": 32, "hess": 48, "residual": 32},
		{Max: "x^4", X0: "1"}:        {"f": -16, "f'": -32, "f''": -48, "grad": -32, "hess": -48, "residual": -32},
		{Root: "x^4", X0: "1"}:       {"f": 16, "f'": 32, "f''": 48, "F": 16, "J": 32, "residual": 16},
		{FixedPoint: "x^4", X0: "1"}: {"G": 16, "f": 14, "f'": 31, "f''": 48, "residual": 14},
	} {
		for call, want := range calls {
			text := fmt.Sprintf("q(t) = %s(t)\nrepeat\n    draw curve(q)\n    x = q(2)\n", call)
			run, err := start("m.step", text, *spec, stepper.Options{})
			if err != nil {
				t.Fatal(err)
			}
			run.Step()
			drawn := math.NaN()
			for _, shape := range run.Record().Shapes {
				if curve, ok := shape.(stepper.Curve); ok {
					drawn = curve.F(2)
				}
			}
			if computed := run.Record().X[0]; computed != want || drawn != want {
				t.Errorf("%s: %s(2) is computed as %v and drawn as %v, want %v", run.Problem().Goal, call, computed, drawn, want)
			}
		}
	}
}

func TestWolfeIsTheSearchOfBFGS(t *testing.T) {
	// The gradient is shorter than 1, so bfgs too tries a step length of 1 first.
	spec := functions.Spec{Min: "30x^2 + 4y^4", X0: "0.01, 0.2"}
	mine, err := start("m.step", "repeat\n    d = -grad(x)\n    x = x + wolfe(d)*d\n", spec, stepper.Options{})
	if err != nil {
		t.Fatal(err)
	}
	bfgs, _ := algo.Parse("bfgs")
	theirs, _ := stepper.New(bfgs, mine.Problem(), stepper.Options{})
	mine.Step()
	theirs.Step()
	if got, want := mine.Record().X, theirs.Record().X; !slices.Equal(got, want) || theirs.Record().Var("trials").Float() < 2 {
		t.Errorf("x = %v, want %v", got, want)
	}
}
