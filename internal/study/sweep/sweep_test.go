package sweep_test

import (
	"math"
	"testing"

	"example.org/optstep/algo"
	"example.org/optstep/functions"
	"example.org/optstep/internal/study/sweep"
	"example.org/optstep/stepper"
)

func TestEachRunGetsTheSweptValue(t *testing.T) {
	p, err := functions.Spec{Min: "c*x^2", Let: []string{"c=1"}, X0: "8"}.Problem()
	if err != nil {
		t.Fatal(err)
	}
	method, err := algo.Parse("gradient:alpha=0.25")
	if err != nil {
		t.Fatal(err)
	}
	// A step multiplies x by 1 − 2·alpha·c, and the run stops once 2·c·x ≤ tol.
	for _, c := range []struct {
		over  sweep.Range
		show  string
		steps int
		want  func(v float64) float64
	}{
		{sweep.Range{Name: "alpha", Low: 0.1, High: 0.4}, "x", 1, func(alpha float64) float64 { return 8 * (1 - 2*alpha) }},
		{sweep.Range{Name: "c", Low: 0.5, High: 1.5}, "x", 1, func(c float64) float64 { return 8 * (1 - c/2) }},
		{sweep.Range{Name: "x0", Low: -3, High: 5}, "x", 1, func(x0 float64) float64 { return x0 / 2 }},
		{sweep.Range{Name: "x", Low: -3, High: 5}, "x", 1, func(x0 float64) float64 { return x0 / 2 }},
		{sweep.Range{Name: "tol", Low: 1e-14, High: 1e-2}, "iterations", 0, func(tol float64) float64 { return math.Ceil(math.Log2(16 / tol)) }},
	} {
		plan := sweep.Plan{
			Method: method, Problem: p, Options: stepper.Options{Steps: c.steps}, Range: c.over, Points: 4, Show: c.show, Progress: func(int, int) {},
		}
		result, err := plan.Run()
		if err != nil || len(result.Points) != 4 || result.Points[0].Value != c.over.Low || result.Points[3].Value != c.over.High {
			t.Fatalf("%+v: got %+v, %v", c.over, result.Points, err)
		}
		for _, point := range result.Points {
			if got, want := point.Result.Float(), c.want(point.Value); !(math.Abs(got-want) < 1e-12) {
				t.Errorf("%s = %v: %s is %v, want %v", c.over.Name, point.Value, c.show, got, want)
			}
		}
	}
}

func TestAFailedRunIsNeverTheLowest(t *testing.T) {
	points := []sweep.Point{
		{Value: 1, Result: stepper.Number(1), Status: stepper.Diverged},
		{Value: 2, Result: stepper.Number(2), Status: stepper.MaxIterations},
		{Value: 3, Result: stepper.Number(3), Status: stepper.Converged},
	}
	// A run that reached the limit has an error to show, but its count of iterations means nothing.
	for show, want := range map[string]string{
		"error":      "lowest: error = 2, at alpha = 2\ndiverged at alpha = 1",
		"iterations": "lowest: iterations = 3, at alpha = 3\ndiverged at alpha = 1\nmax-iterations at alpha = 2",
	} {
		if got := (sweep.Result{Over: "alpha", Show: show, Points: points}).Summary(); got != want {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	}
}
