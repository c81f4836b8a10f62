package algo_test

import (
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/optimize"
	testfunctions "gonum.org/v1/gonum/optimize/functions"

	"example.org/optstep/algo"
	"example.org/optstep/functions"
	"example.org/optstep/stepper"
)

func TestBrentIsAsFrugalAsTheStandardAlgorithm(t *testing.T) {
	data, err := os.ReadFile("testdata/brent.txt")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.SplitSeq(strings.TrimSpace(string(data)), "\n") {
		if line[0] == '#' {
			continue
		}
		cells := strings.Split(line, " | ")
		spec := functions.Spec{Min: cells[1], Interval: cells[2] + ";" + cells[3]}
		if cells[0] == "root" {
			spec.Min, spec.Root = "", spec.Min
		}
		run := start(t, "brent", problem(t, spec), stepper.Options{})
		run.Finish()
		standard, _ := strconv.ParseFloat(cells[4], 64)
		used := run.Record().Evals.Total()
		t.Log(line, used)
		if float64(used) > 1.05*standard || run.Verdict().Status != stepper.Converged {
			t.Errorf("%s: %d evaluations, against %v", describe(run), used, standard)
		}
	}
}

type testFunction interface {
	Func(x []float64) float64
	Grad(dst, x []float64)
}

func fromGonum(t testing.TB, f testFunction, x0 ...float64) *functions.Problem {
	p, err := functions.Funcs{Name: fmt.Sprintf("%T", f), F: f.Func, Gradient: f.Grad, X0: x0}.Problem()
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// The problems and their starts are those of Moré, Garbow and Hillstrom (1981).
func TestKnownMinimaAreReached(t *testing.T) {
	for _, c := range []struct {
		f interface {
			testFunction
			Minima() []testfunctions.Minimum
		}
		x0 []float64
	}{
		{testfunctions.ExtendedRosenbrock{}, []float64{-1.2, 1}},
		{testfunctions.Beale{}, []float64{1, 1}},
		{testfunctions.BrownBadlyScaled{}, []float64{1, 1}},
		{testfunctions.PowellBadlyScaled{}, []float64{0, 1}},
		{testfunctions.HelicalValley{}, []float64{-1, 0, 0}},
		{testfunctions.Gaussian{}, []float64{0.4, 1, 0}},
		{testfunctions.Box3D{}, []float64{0, 10, 20}},
		{testfunctions.GulfResearchAndDevelopment{}, []float64{5, 2.5, 0.15}},
		{testfunctions.ExtendedPowellSingular{}, []float64{3, -1, 0, 1}},
		{testfunctions.Wood{}, []float64{-3, -1, -3, -1}},
		{testfunctions.BrownAndDennis{}, []float64{25, 5, -5, -1}},
		{testfunctions.PenaltyI{}, []float64{1, 2, 3, 4}},
		{testfunctions.Watson{}, make([]float64, 6)},
		{testfunctions.VariablyDimensioned{}, []float64{0.75, 0.5, 0.25, 0}},
	} {
		for _, method := range []string{"trust-region", "newton-truncated", "newton-modified", "bfgs"} {
			run := start(t, method, fromGonum(t, c.f, c.x0...), stepper.Options{})
			run.Finish()
			reached := false
			for _, known := range c.f.Minima() {
				reached = reached || len(known.X) == len(c.x0) && math.Abs(run.Record().F-known.F) <= stepper.DefaultTol*max(1, known.F)
			}
			if !reached || run.Verdict().Status != stepper.Converged {
				t.Errorf("%s: f = %v", describe(run), run.Record().F)
			}
		}
	}
}

func gonumBFGS(t testing.TB) *optimize.Result {
	f := testfunctions.ExtendedRosenbrock{}
	result, err := optimize.Minimize(optimize.Problem{Func: f.Func, Grad: f.Grad}, []float64{-1.2, 1},
		&optimize.Settings{GradientThreshold: stepper.DefaultTol}, &optimize.BFGS{})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestBFGSIsAsFrugalAsGonums(t *testing.T) {
	run := start(t, "bfgs", fromGonum(t, testfunctions.ExtendedRosenbrock{}, -1.2, 1), stepper.Options{})
	run.Finish()
	peer := gonumBFGS(t)
	ours, theirs := run.Record().Evals.Total(), peer.FuncEvaluations+peer.GradEvaluations
	t.Log(ours, theirs)
	if float64(ours) > 1.1*float64(theirs) {
		t.Errorf("%d evaluations, against gonum's %d", ours, theirs)
	}
}

func BenchmarkBFGS(b *testing.B) {
	b.Run("optstep", func(b *testing.B) {
		method, _ := algo.Parse("bfgs")
		for b.Loop() {
			run, err := stepper.New(method, fromGonum(b, testfunctions.ExtendedRosenbrock{}, -1.2, 1), stepper.Options{})
			if err != nil {
				b.Fatal(err)
			}
			run.Finish()
			if run.Verdict().Status != stepper.Converged {
				b.Fatal(describe(run))
			}
		}
	})
	b.Run("gonum", func(b *testing.B) {
		for b.Loop() {
			gonumBFGS(b)
		}
	})
}

func BenchmarkNewtonStepIn100Variables(b *testing.B) {
	var terms []string
	for i := 1; i < 100; i++ {
		terms = append(terms, fmt.Sprintf("100(x%d - x%d^2)^2 + (1 - x%[2]d)^2", i+1, i))
	}
	run := start(b, "newton", problem(b, functions.Spec{Min: strings.Join(terms, "+"), X0: strings.Repeat("-1.2;1;", 50)}), stepper.Options{})
	for b.Loop() {
		run.Fork().Step()
	}
}
