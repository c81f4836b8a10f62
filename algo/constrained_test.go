package algo_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/functions"
	"example.org/optstep/stepper"
)

func finished(t testing.TB, method, formula, x0 string) *stepper.Run {
	t.Helper()
	run := start(t, method, problem(t, functions.Spec{Min: formula, X0: x0}), stepper.Options{MaxIter: 1000})
	run.Finish()
	return run
}

func TestConstrainedMethodsFollowTheirRules(t *testing.T) {
	const line, corner = "x^2 + y^2 s.t. x + y = 1", "2x^2 + 3x*y + 2y^2 s.t. x <= -1/2; y <= -1/2"
	for _, c := range []struct {
		method, formula, x0 string
		want                []float64 // the iterates, end to end
	}{
		{"projected-gradient", corner, "-3, -2", []float64{-1.2, -0.5, -0.57, -0.5, -0.5, -0.5}},
		{"penalty", line, "0, 0", []float64{1. / 4, 1. / 4, 5. / 11, 5. / 11, 50. / 101, 50. / 101}},
		{"augmented-lagrangian", line, "0, 0", []float64{5. / 11, 5. / 11, 60. / 121, 60. / 121}},
		// The violation falls only to a half, so the second weight is 10, with λ = −½.
		{"augmented-lagrangian:weight=1", line, "0, 0", []float64{1. / 4, 1. / 4, 21. / 44, 21. / 44}},
		{"uzawa:rho=0.5", line, "3, 1", []float64{0, 0, 0.25, 0.25, 0.375, 0.375}},
		{"barrier", "x + 2y s.t. x >= 0; y >= 0", "2, 2", []float64{1, 0.5, 0.1, 0.05}},
		{"barrier", "x s.t. x >= 0; y = x^2", "2, 0", []float64{1, 1, 0.1, 0.01}},
		// With B = I, d = (−1, −1) + (1, −2)·λ meets 3 + (2, −4)·d = 0 for λ = −½.
		{"sqp", "x + y s.t. x^2 + y^2 = 2", "1, -2", []float64{-0.5, -2}},
		{"sqp:hessian=exact", corner, "-3, -2", []float64{-0.5, -0.5}},
		{"sqp:hessian=exact", "-x*y s.t. x + 2y = 10", "1, 1", []float64{5, 2.5}},
	} {
		run := finished(t, c.method, c.formula, c.x0)
		var got []float64
		for k := range len(c.want) / 2 {
			got = append(got, run.RecordAt(k+1).X...)
		}
		if !floats.EqualApprox(got, c.want, 1e-9) {
			t.Errorf("%s on %s: got %v, want %v", c.method, c.formula, got, c.want)
		}
	}
}

func TestConstrainedExamplesAreSolved(t *testing.T) {
	unsuited := []string{
		"projected-gradient circle", "projected-gradient obstacle", "barrier obstacle",
		"uzawa circle", "uzawa linear-programme",
	}
	for _, e := range functions.Examples() {
		if e.Spec.SubjectTo == nil {
			continue
		}
		p := problem(t, e.Spec)
		for _, m := range variants(t).For(p) {
			if slices.Contains(unsuited, m.Name+" "+e.Name) {
				continue
			}
			run := start(t, m.String(), p, stepper.Options{})
			run.Finish()
			if run.Verdict().Status != stepper.Converged || !run.Verdict().RuleMet || !floats.EqualApprox(run.Record().X, e.Solution, 1e-6) {
				t.Errorf("%s: %s", e.Name, describe(run))
			}
			if estimate := run.Record().Var("multipliers"); estimate.IsArray() {
				for i, c := range run.Constraints() {
					if got := estimate.Rows()[0][i]; math.Abs(got-c.Multiplier) > 1e-3*max(1, c.Multiplier) {
						t.Errorf("%s on %s: its multiplier of %s is %v, want %v", m, e.Name, c.Text, got, c.Multiplier)
					}
				}
			}
		}
	}
}

func TestSQPReachesThePublishedValues(t *testing.T) {
	var file struct {
		Problems []struct {
			Name, Min   string
			Constraints []string
			X0          []float64
			F           float64
		}
	}
	data, err := os.ReadFile("testdata/hock-schittkowski.json")
	if err != nil || json.Unmarshal(data, &file) != nil || len(file.Problems) == 0 {
		t.Fatal("cannot read the problems: ", err)
	}
	for _, h := range file.Problems {
		run := finished(t, "sqp", h.Min+" s.t. "+strings.Join(h.Constraints, "; "), stepper.FormatList(h.X0))
		if math.Abs(run.Record().F-h.F) > 1e-6*max(1, math.Abs(h.F)) || run.Violation() > 1e-8 {
			t.Errorf("%s: f = %v, want %v; %s", h.Name, run.Record().F, h.F, describe(run))
		}
	}
}

func TestSQPSafeguardsActAndSaySo(t *testing.T) {
	for _, c := range []struct {
		method, formula, x0, note string
		want                      []float64
	}{
		{"sqp:hessian=exact", "2(x^2 + y^2 - 1) - x s.t. x^2 + y^2 = 1", "cos(0.3), sin(0.3)", "second-order correction", []float64{1, 0}},
		{"sqp", "(x - 3)^2 + (y - 1)^2 s.t. x^2 >= 4; x <= 2.5; y = x - 2", "0.5, 0", "contradict", []float64{2.5, 0.5}},
		{"sqp", "(x - 2)^2 + y^2 s.t. x^2 + 2y^2 = 1", "0, 0", "violation alone", []float64{1, 0}},
		{"sqp", "x ln(x) + y ln(y) s.t. x + y = 1; x >= 0; y >= 0", "-1, 0", "inside its bounds", []float64{0.5, 0.5}},
		{"sqp:hessian=exact", "x^4 - 2x^2 + y^2 s.t. y >= 1", "0.1, 3", "not convex", []float64{1, 1}},
		{"penalty", "-3x^2 + y^2 s.t. x = 1", "0, 1", "without bound", []float64{1, 0}},
	} {
		run, notes := finished(t, c.method, c.formula, c.x0), ""
		for k := range run.K() + 1 {
			notes += run.RecordAt(k).Note + "\n"
		}
		if !strings.Contains(notes, c.note) || run.Verdict().Status != stepper.Converged || !floats.EqualApprox(run.Record().X, c.want, 1e-6) {
			t.Errorf("%s\nwant %v and %q in\n%s", describe(run), c.want, c.note, notes)
		}
	}
}

func TestHardSetsEndWithATrueReason(t *testing.T) {
	const all = "sqp sqp:hessian=exact penalty augmented-lagrangian"
	for _, c := range []struct {
		methods, formula string
		status           stepper.Status // empty for any failure
		reason           string
	}{
		{all + " uzawa", "x^2 + y^2 s.t. x + y >= 3; x^2 + y^2 <= 1", "", "no feasible point"},
		{all + " barrier", "x + y s.t. x^2 + y^2 = -1", "", "no feasible point"},
		{all + " uzawa projected-gradient", "x + y s.t. x >= 1; x <= 0", "", "feasible point"},
		{all + " barrier", "x - y s.t. x >= 0", stepper.Diverged, "without bound"},
		{all + " barrier", "-x - y s.t. x - y <= 1; y - 2x <= 1", stepper.Diverged, "without bound"},
		{"sqp sqp:hessian=exact", "x s.t. y = x^2", stepper.Diverged, "without bound"},
		{"penalty", "(x - 2)^2 + (y - 2)^2 s.t. 1e6*(x - 1) <= 0; (y - 1)/1e6 <= 0", stepper.Stalled, "by a factor of 1e12: rescale the constraints"},
		{"penalty", "x^2 + y^2 s.t. 1e9*(x + y - 1) = 0; 1e-3*(x - 2y) = 0", stepper.Stalled, "no progress in double precision"},
		{"uzawa", "x + y s.t. x^2 + y^2 <= 1", stepper.Breakdown, "Lagrangian has no minimum"},
		{all + " barrier projected-gradient uzawa:rho=0.1", "x^2 + y^2 s.t. x + y = 1; 2x + 2y = 2; x + y <= 2", stepper.Converged, "minimum"},
	} {
		for method := range strings.FieldsSeq(c.methods) {
			run := finished(t, method, c.formula, "0.1, 0.2")
			v := run.Verdict()
			if c.status != "" && v.Status != c.status || c.status == "" && v.Status.Success() || !strings.Contains(v.Reason, c.reason) {
				t.Errorf("%s: want %s and %q; %s", c.formula, c.status, c.reason, describe(run))
			}
		}
	}
}

// convexWithSolution is strictly convex, with its minimum at the returned point. The units of
// each constraint are off by up to so many powers of ten.
func convexWithSolution(r *rand.Rand, decades float64) (formula string, solution []float64) {
	n := 2 + r.IntN(4)
	solution, slope := make([]float64, n), make([]float64, n)
	offsets, relations := make([]string, n), []string{}
	for j := range n {
		solution[j] = uniform(r, -3, 3)
		offsets[j] = fmt.Sprintf("(x%d - (%v))", j+1, solution[j])
	}
	for i := range 1 + r.IntN(2*n) {
		multiplier, slack, sign, curvature := uniform(r, 0.1, 3), 0.0, "<=", uniform(r, 0, 0.5)
		if i >= n-1 {
			multiplier, slack = 0, uniform(r, 0.1, 2)
		} else if r.IntN(3) == 0 {
			sign, curvature = "=", 0
		}
		var terms []string
		for j, offset := range offsets {
			a := r.NormFloat64()
			slope[j] -= multiplier * a
			terms = append(terms, fmt.Sprintf("(%v)*%s + %v*%[2]s^2", a, offset, curvature))
		}
		relations = append(relations, fmt.Sprintf("%v*(%s - %v) %s 0", math.Pow(10, uniform(r, -decades, decades)), strings.Join(terms, " + "), slack, sign))
	}
	var terms []string
	for j, offset := range offsets {
		terms = append(terms, fmt.Sprintf("(%v)*%s + %v*cosh(%[2]s)", slope[j], offset, uniform(r, 0.5, 5)))
	}
	return fmt.Sprintf("%v*(%s) s.t. %s", math.Pow(10, uniform(r, -1, 3)), strings.Join(terms, " + "), strings.Join(relations, "; ")), solution
}

func TestPlantedSolutionsAreFound(t *testing.T) {
	seed := rand.Uint64()
	r := rand.New(rand.NewPCG(seed, 0))
	for range 10 {
		// One weight serves all the constraints of a penalty, so their units matter to it.
		for _, method := range []string{"sqp", "sqp:hessian=exact", "penalty", "augmented-lagrangian"} {
			decades := 1.0
			if strings.HasPrefix(method, "sqp") {
				decades = 4
			}
			formula, solution := convexWithSolution(r, decades)
			run := finished(t, method, formula, stepper.FormatList(make([]float64, len(solution))))
			if floats.Distance(run.Glance().X, solution, 2) > 1e-3 {
				t.Errorf("seed %d: %s\nwant %v, for %v", seed, describe(run), solution, run.Problem().SubjectTo())
			}
		}
	}
}

func TestTheSubproblemOnDisplayIsTheOneMinimised(t *testing.T) {
	for _, spec := range []functions.Spec{{Example: "disc"}, {Max: "-(x - 2)^2 - y^2 s.t. x <= 1", X0: "0, 1"}} {
		for _, method := range []string{"penalty", "barrier", "augmented-lagrangian", "uzawa"} {
			p := problem(t, spec)
			rec := start(t, method, p, stepper.Options{}).RecordAt(2)
			at := slices.IndexFunc(rec.Shapes, func(s stepper.Shape) bool { _, ok := s.(stepper.Subproblem); return ok })
			phi := rec.Shapes[at].(stepper.Subproblem).F
			for _, d := range [][]float64{{1, 0}, {-1, 0}, {0, 1}, {0, -1}} {
				if near := floats.AddScaledTo(make([]float64, 2), rec.X, 1e-5, d); !(phi(p, near) > phi(p, rec.X)) {
					t.Errorf("%s: φ is no higher at %v than at %v", method, near, rec.X)
				}
			}
		}
	}
}

func TestWeightsAndMultipliersCanBeSet(t *testing.T) {
	p := problem(t, functions.Spec{Min: "x^2 s.t. x >= 1", X0: "2"})
	for _, c := range []struct {
		method, name, value string
		want                float64
	}{
		{"penalty", "weight", "8", 0.8}, {"barrier", "mu", "1.5", 1.5}, {"uzawa", "multipliers", "2", 1},
		{"augmented-lagrangian", "multipliers", "2", 1}, {"sqp:hessian=exact", "x", "-4", 1},
	} {
		run := start(t, c.method, p, stepper.Options{})
		if err := run.Set(c.name, c.value); err != nil || math.Abs(run.RecordAt(1).X[0]-c.want) > 1e-9 {
			t.Errorf("%s with %s = %s: %v, %v; want %v", c.method, c.name, c.value, run.RecordAt(1).X, err, c.want)
		}
	}
	if start(t, "uzawa", p, stepper.Options{}).Set("multipliers", "-1") == nil || start(t, "barrier", p, stepper.Options{}).Set("x", "1") == nil {
		t.Error("a negative multiplier, or a point on the barrier, was accepted")
	}
}

func BenchmarkSQPOnAnObstacleWith100Nodes(b *testing.B) {
	p := problem(b, functions.Spec{Example: "obstacle", Let: []string{"n=100"}})
	for b.Loop() {
		run := start(b, "sqp", p, stepper.Options{})
		if run.Finish(); run.Verdict().Status != stepper.Converged {
			b.Fatal(describe(run))
		}
	}
}

func TestAProjectionIsDescribedInFewDigits(t *testing.T) {
	run := finished(t, "projected-gradient", "x^2 + y^2 s.t. x >= 3", "3, 0")
	const want = "A step of 0.6 downhill leaves the feasible set. The projection takes it back by 0.6. In all, x moves by 0."
	if got := run.RecordAt(1).Note; got != want {
		t.Errorf("got %q", got)
	}
}
