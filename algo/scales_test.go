package algo_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/functions"
	"example.org/optstep/stepper"
)

// A shape has its only solution at 0 and a length of about 1.
type shape struct {
	goal    functions.Goal
	formula string
}

var shapes = []shape{
	{functions.Root, "exp(U) - 1"}, {functions.Root, "U + U^3"}, {functions.Root, "atan(U)"}, {functions.Root, "U*exp(-U^2/9)"}, {functions.Root, "U^3"},
	{functions.Min, "exp(U) - U"}, {functions.Min, "U^2 + U^4"}, {functions.Min, "-exp(-U^2)"}, {functions.Min, "sqrt(1 + U^2)"}, {functions.Min, "U^4"},
	{functions.Root, "exp(U) - 1 + V/3; V + V^3 - U/4"}, {functions.Root, "atan(U + V/2); U - 2V"},
	{functions.Min, "exp(U) - U + 2V^2 + U*V/2 + U^4"}, {functions.Min, "-exp(-U^2 - 2V^2)"}, {functions.Min, "sqrt(1 + U^2 + 3V^2)"},
}

// units place a shape: x = centre + length·u, and f = size·shape(u).
type units struct {
	centre       [2]float64
	length, size float64
}

func randomUnits(r *rand.Rand) units {
	u := units{length: math.Pow(10, uniform(r, -10, 8)), size: math.Pow(10, uniform(r, -12, 12))}
	shift := []float64{0, 3, 1000}[r.IntN(3)]
	u.centre = [2]float64{shift * u.length * uniform(r, -1, 1), shift * u.length * uniform(r, -1, 1)}
	return u
}

func (u units) place(s shape, start [2]float64) functions.Spec {
	variables := strings.NewReplacer("U", fmt.Sprintf("((x - %v)/%v)", u.centre[0], u.length), "V", fmt.Sprintf("((y - %v)/%v)", u.centre[1], u.length))
	var equations []string
	for equation := range strings.SplitSeq(s.formula, ";") {
		equations = append(equations, fmt.Sprintf("%v*(%s)", u.size, variables.Replace(equation)))
	}
	spec := functions.Spec{}.WithFormula(s.goal, strings.Join(equations, ";"))
	if strings.Contains(s.formula, "V") {
		spec.X0 = fmt.Sprint(u.centre[0]+start[0]*u.length, ";", u.centre[1]+start[1]*u.length)
	} else {
		spec.Interval = fmt.Sprint(u.centre[0]-start[0]*u.length, ";", u.centre[0]+(1+start[1])*u.length)
	}
	return spec
}

// away is the true error, in the problem's own length.
func (u units) away(x []float64) float64 { return floats.Distance(x, u.centre[:len(x)], 2) / u.length }

func TestTheVerdictHoldsInAnyUnits(t *testing.T) {
	t.Parallel()
	r, far, accurate := random(14), 0, 0
	for i := range rounds(16) * len(shapes) {
		u := randomUnits(r)
		p := problem(t, u.place(shapes[i%len(shapes)], [2]float64{uniform(r, 0.3, 0.9), uniform(r, 0.2, 0.9)}))
		eachRun(t, p, 200, func(run *stepper.Run) {
			run.Finish()
			v, away := run.Verdict(), u.away(run.Record().X)
			trusted := v.Status == stepper.Converged && len(v.Warnings) == 0
			switch {
			case away > 0.1:
				far++
				if trusted {
					t.Errorf("trusted at %.3g lengths: %s", away, describe(run))
				}
			case away < 1e-7 && v.Status != stepper.MaxIterations && v.Status != stepper.Finished:
				accurate++
				if !trusted {
					t.Errorf("doubted at %.3g lengths: %s", away, describe(run))
				}
			}
		})
	}
	if far == 0 || accurate == 0 {
		t.Errorf("the problems do not test both sides: %d far, %d accurate", far, accurate)
	}
}

func TestTheSuggestedTolSuits(t *testing.T) {
	r, suggested, tried := random(15), regexp.MustCompile(`a tol of (\S+) would suit`), 0
	for i := range 16 * len(shapes) {
		u := randomUnits(r)
		p := problem(t, u.place(shapes[i%len(shapes)], [2]float64{0.3, 0.2}))
		for _, method := range []string{"trust-region", "brent"}[:3-p.Dim()] {
			run := start(t, method, p, stepper.Options{})
			run.Finish()
			match := suggested.FindStringSubmatch(fmt.Sprint(run.Verdict()))
			if match == nil {
				continue
			}
			tol, _ := strconv.ParseFloat(match[1], 64)
			run = start(t, method, p, stepper.Options{Tol: tol})
			run.Finish()
			tried++
			if v := run.Verdict(); v.Status != stepper.MaxIterations && (v.Status != stepper.Converged || u.away(run.Record().X) > 1e-3) {
				t.Errorf("with tol %v: %s", tol, describe(run))
			}
		}
	}
	if tried == 0 {
		t.Errorf("only %d runs were given a tol", tried)
	}
}

func TestAProblemWithNoSolutionNeverConverges(t *testing.T) {
	t.Parallel()
	r := random(16)
	unsolvable := []shape{
		{functions.Root, "sin(U) - 2; V - 1"}, {functions.Root, "cos(U) + cos(V) - 3; sin(U) + sin(V) - 1"},
		{functions.Root, "3cos(U) + 2cos(U + V) - 5; 3sin(U) + 2sin(U + V) - 1"}, {functions.Root, "U^2 + V^2 + 0.01; U - V"},
		{functions.Root, "exp(U); V"}, {functions.Root, "U + V - 1; 2U + 2V - 3"}, {functions.Root, "exp(-U^2 - V^2); U - V"},
		{functions.Root, "cos(U) - 1.5"}, {functions.Root, "1/(1 + U^2)"}, {functions.Root, "exp(-U^2)"},
		{functions.Min, "exp(U) + V^2"}, {functions.Min, "U^2 - V^2"}, {functions.Min, "2U + sin(U) + V^2"}, {functions.Min, "exp(-U^2 - V^2)"},
	}
	for i := range rounds(4 * len(unsolvable)) {
		// Every third, so that a short run has each sort and a long one has all.
		spec := randomUnits(r).place(unsolvable[3*i%len(unsolvable)], [2]float64{uniform(r, 0.2, 2), uniform(r, 0.2, 2)})
		eachRun(t, problem(t, spec), 200, func(run *stepper.Run) {
			run.Finish()
			if run.Verdict().Status == stepper.Converged {
				t.Error(describe(run))
			}
		})
	}
}
