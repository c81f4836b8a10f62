package algo_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/functions"
	"example.org/optstep/stepper"
)

func gradientAt(run *stepper.Run, k int) []float64 {
	return slices.Concat(run.RecordAt(k).Var("g").Rows()...)
}

func difference(u, v []float64) []float64 { return floats.SubTo(make([]float64, len(u)), u, v) }

func TestLBFGSForgetsItsOldestPair(t *testing.T) {
	run := start(t, "lbfgs:memory=2", problem(t, functions.Spec{Example: "rosenbrock"}), stepper.Options{})
	run.Finish()
	for k := 2; k <= 10; k++ {
		s, y := difference(run.RecordAt(k-1).X, run.RecordAt(k-2).X), difference(gradientAt(run, k-1), gradientAt(run, k-2))
		r, want := run.RecordAt(k), floats.Dot(s, y)/floats.Dot(y, y)
		if got := r.Var("gamma").Float(); math.Abs(got/want-1) > 1e-12 || r.Var("pairs").Float() != 2 {
			t.Errorf("at %d gamma is %v from %v pairs, but the newest gives %v", k, got, r.Var("pairs"), want)
		}
	}
}

func TestPolakRibiereIsNeverNegative(t *testing.T) {
	run := start(t, "conjugate-gradient", problem(t, functions.Spec{Example: "rosenbrock"}), stepper.Options{})
	run.Finish()
	clipped := 0
	for k := 2; k <= 15; k++ {
		g, before := gradientAt(run, k-1), gradientAt(run, k-2)
		beta := floats.Dot(g, difference(g, before)) / floats.Dot(before, before)
		if beta < 0 {
			beta, clipped = 0, clipped+1
		}
		if got := run.RecordAt(k).Var("beta").Float(); math.Abs(got-beta) > 1e-9*beta {
			t.Errorf("at %d beta is %v, want %v", k, got, beta)
		}
	}
	if clipped == 0 {
		t.Error("the formula never gave a negative beta")
	}
}

func TestNelderMeadShrinksByHalf(t *testing.T) {
	// From the vertices 0 and 1, the reflection −1 is no better than 1, and the contraction ½ is on a hill.
	run := start(t, "nelder-mead", problem(t, functions.Spec{Min: "sin(pi*x)^2 + x^2/100", X0: "0"}), stepper.Options{})
	run.Step()
	if r := run.Record(); r.Var("kind").Word() != "shrink" || r.Var("width").Float() != 0.5 || r.X[0] != 0 {
		t.Errorf("got %v at %v", r.Vars, r.X)
	}
}
