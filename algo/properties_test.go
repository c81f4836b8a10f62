package algo_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/functions"
	"example.org/optstep/stepper"
)

// randomProblems alternates between the goals, and between an interval and a lone start.
func randomProblems(t *testing.T, seed uint64, n int, formula func(*rand.Rand) string) (problems []*functions.Problem) {
	r := random(seed)
	for i := range n {
		spec := functions.Spec{Min: formula(r), Interval: fmt.Sprint(uniform(r, -6, -1), ";", uniform(r, 1, 6))}
		if i%2 == 0 {
			spec.Min, spec.Root = "", spec.Min
		}
		if i%3 == 0 {
			spec.Interval, spec.X0 = "", fmt.Sprint(uniform(r, -4, 4))
		}
		problems = append(problems, problem(t, spec))
	}
	return problems
}

func f(p *functions.Problem, x float64) float64 { return p.Value([]float64{x}) }

func g(p *functions.Problem, x float64) float64 {
	r := []float64{0}
	p.Residual(r, []float64{x})
	return r[0]
}

func TestABracketKeepsItsInvariantAndNeverGrows(t *testing.T) {
	checked := 0
	for _, p := range randomProblems(t, 1, 120, bumpy) {
		eachRun(t, p, 200, func(run *stepper.Run) {
			lastA, lastB := math.Inf(-1), math.Inf(1)
			for ok := run.Method().From == stepper.FromBracket; ok; ok = run.Step() {
				r := run.Record()
				a, b := r.Var("a").Float(), r.Var("b").Float()
				if math.IsNaN(a) {
					continue
				}
				holds := lastA <= a && a <= r.X[0] && r.X[0] <= b && b <= lastB && r.Var("width").Float() == b-a
				switch name := run.Method().Name; {
				case p.Goal == functions.Root:
					holds = holds && min(g(p, a), g(p, b)) <= 0 && max(g(p, a), g(p, b)) >= 0
				case name == "bisection" || name == "bisection-newton":
					holds = holds && g(p, a) <= 0 && g(p, b) >= 0
				case name == "bisection-mixed" || strings.HasPrefix(name, "cubic"):
					holds = holds && (g(p, a) < 0 && (f(p, b) > f(p, a) || g(p, b) >= 0) || g(p, b) > 0 && (f(p, a) > f(p, b) || g(p, a) <= 0))
				}
				if !holds {
					t.Fatalf("%s: [%v, %v] after [%v, %v]", describe(run), a, b, lastA, lastB)
				}
				lastA, lastB, checked = a, b, checked+1
			}
		})
	}
	if checked < 5000 {
		t.Errorf("only %d brackets were checked", checked)
	}
}

func TestMixedBisectionTakesEveryIntervalFound(t *testing.T) {
	found := 0
	specs := []functions.Spec{{Min: "(x-1)^2", X0: "1"}, {Min: "cos(x)", X0: "0"}, {Min: "x^4 + 4x^3", X0: "1"}, {Min: "x + 2/x", X0: "0.1"}}
	for _, p := range randomProblems(t, 2, rounds(400), bumpy) {
		specs = append(specs, functions.Spec{Min: p.Formula, X0: fmt.Sprint(p.Start()[0])})
	}
	for _, spec := range specs {
		search := start(t, "find-interval", problem(t, spec), stepper.Options{MaxIter: 100})
		search.Finish()
		if search.Verdict().Status != stepper.Finished {
			continue
		}
		spec.Interval = fmt.Sprint(search.Record().Var("a"), ";", search.Record().Var("b"))
		run := start(t, "bisection-mixed", problem(t, spec), stepper.Options{})
		run.Finish()
		if run.Verdict().Status != stepper.Converged {
			t.Error(describe(run))
		}
		found++
	}
	if found < rounds(400)/4 {
		t.Errorf("only %d intervals were found", found)
	}
}

func TestTheSearchFindsABracketWhereThereIsOne(t *testing.T) {
	r := random(7)
	for range 100 {
		c, x0 := uniform(r, -5, 5), fmt.Sprint(uniform(r, -30, 30))
		for _, spec := range []functions.Spec{
			{Root: fmt.Sprintf("(x - %v)^2 - 0.1", c)}, {Root: fmt.Sprintf("x^3 - 2x + %v", c)}, {Root: fmt.Sprintf("atan(x - %v)", c)}, {Min: fmt.Sprintf("x^4 + %v*x", c)},
		} {
			spec.X0 = x0
			run := start(t, "bisection-newton", problem(t, spec), stepper.Options{})
			run.Finish()
			if run.Verdict().Status != stepper.Converged {
				t.Error(describe(run))
			}
		}
	}
}

func TestATrustRegionNeverAcceptsARise(t *testing.T) {
	t.Parallel()
	r := random(3)
	for range rounds(150) {
		spec := functions.Spec{Min: bumpy(r) + " + " + strings.ReplaceAll(bumpy(r), "x", "(x + y)"), X0: "1, -2"}
		for _, spec := range []functions.Spec{spec, {Min: bumpy(r), X0: "3"}} {
			run := start(t, fmt.Sprint("trust-region:radius=", uniform(r, 0.01, 30)), problem(t, spec), stepper.Options{MaxIter: 100})
			for before := run.Record().F; run.Step(); before = run.Record().F {
				if after := run.Record().F; !(after <= before+1e-13*max(1, math.Abs(before))) {
					t.Fatalf("%s: f rose from %v to %v", describe(run), before, after)
				}
			}
		}
	}
}

// treacherous has poles, jumps, tails and near misses beside its true solutions.
func treacherous(r *rand.Rand) string {
	c := uniform(r, -1, 1)
	return fmt.Sprintf([]string{
		"(%s)/(x - %v)", "%s + 3sign(x - %v)", "(%s)*exp(-(x - %v)^2)", "(%s)^2 + 1e-10 + 0*%v", "%s + ln(abs(x - %v))",
		"1e-11*(%s + %v)", "1e11*(%s + %v)", "%s + sqrt(x - %v)", "%s + 0*%v",
	}[r.IntN(9)], bumpy(r), c)
}

func TestConvergedIsSaidOnlyOfSolutions(t *testing.T) {
	t.Parallel()
	count := map[stepper.Status]int{}
	for _, p := range randomProblems(t, 4, rounds(200), treacherous) {
		eachRun(t, p, 300, func(run *stepper.Run) {
			run.Finish()
			v, r := run.Verdict(), run.Record()
			count[v.Status]++
			if v.Status == stepper.Running || strings.Contains(v.Reason, "panic") {
				t.Fatal(describe(run))
			}
			if v.Status != stepper.Converged {
				return
			}
			radius := 1e-4 * max(1, math.Abs(r.X[0]))
			if len(v.Warnings) > 0 {
				radius = max(radius, 1.5*r.Error.Float())
			}
			atEnd := p.Interval != nil && min(math.Abs(r.X[0]-p.Interval[0]), math.Abs(r.X[0]-p.Interval[1])) < radius
			// A wide window may be lowest on its edge though it holds a ripple's minimum, so look at the one that is named too.
			named := run.Outlook().Solution
			holdsNamed := named != nil && r.Error.Float() < radius && isSolution(p, named, 1e-4*max(1, math.Abs(named[0])))
			if !holdsNamed && !isSolution(p, r.X, radius) && !isSolution(p, r.X, radius*1e-7) && (v.Point != stepper.BoundaryMinimum || !atEnd) {
				t.Error(describe(run))
			}
		})
	}
	if count[stepper.Converged] == 0 || count[stepper.WrongPoint] == 0 {
		t.Errorf("the problems do not test both sides: %v", count)
	}
}

func TestATrueSolutionIsNeverCalledWrong(t *testing.T) {
	t.Parallel()
	r := random(5)
	for range rounds(12) {
		c := uniform(r, -1, 1)
		for _, spec := range []functions.Spec{
			{Root: "1e14*(u + u^3)"}, {Root: "u^7"}, {Root: "cbrt(u)"}, {Root: "atan(1e8*u)"}, {Root: "if(u < 0, u, 1000*u)"}, {Root: "exp(u) - 1"},
			{Min: "1e14*u^2"}, {Min: "u^8"}, {Min: "abs(u)"}, {Min: "sqrt(abs(u))"}, {Min: "max(-u, 100*u) + 5"}, {Min: "1e9 + cosh(u)"},
		} {
			shift := strings.NewReplacer("u", fmt.Sprintf("(x - %v)", c))
			spec.Min, spec.Root, spec.Interval = shift.Replace(spec.Min), shift.Replace(spec.Root), "-2, 1.7"
			eachRun(t, problem(t, spec), 2000, func(run *stepper.Run) {
				run.Finish()
				status, miss := run.Verdict().Status, math.Abs(run.Record().X[0]-c)
				mustArrive := run.Method().ByWidth || run.Method().Name == "brent"
				if mustArrive && status != stepper.Converged || miss < 0.1 && status == stepper.WrongPoint {
					t.Error(describe(run))
				}
			})
		}
	}
}

func TestNewtonIgnoresALinearChangeOfVariables(t *testing.T) {
	r := random(6)
	for range 50 {
		a, b, c, d := uniform(r, 1, 3), uniform(r, -0.9, 0.9), uniform(r, -0.9, 0.9), uniform(r, 1, 3)
		change := func(u []float64) []float64 { return []float64{a*u[0] + b*u[1], c*u[0] + d*u[1]} }
		substitute := strings.NewReplacer("X", fmt.Sprintf("(%v*u + %v*v)", a, b), "Y", fmt.Sprintf("(%v*u + %v*v)", c, d))
		u0 := []float64{uniform(r, 0.3, 1), uniform(r, 0.3, 1)}
		for _, spec := range []functions.Spec{{Min: "cosh(X - 1) + (X - Y)^2 + Y^4"}, {Root: "exp(X) + Y - 3; Y^3 + 4*Y - X"}} {
			changed := functions.Spec{Min: substitute.Replace(spec.Min), Root: substitute.Replace(spec.Root), X0: fmt.Sprint(u0[0], ";", u0[1])}
			spec.X0 = fmt.Sprint(change(u0)[0], ";", change(u0)[1])
			x, u := start(t, "newton", problem(t, spec), stepper.Options{}), start(t, "newton", problem(t, changed), stepper.Options{})
			for x.Step() && u.Step() {
				if !floats.EqualApprox(x.Record().X, change(u.Record().X), 1e-9) {
					t.Fatalf("%s\nbut %s", describe(x), describe(u))
				}
			}
			if x.K() < 3 {
				t.Fatal(describe(x))
			}
		}
	}
}

func TestConvergedIsSaidOnlyOfSolutionsInThePlane(t *testing.T) {
	t.Parallel()
	r, count := random(8), map[stepper.Status]int{}
	along := func(f, direction string) string {
		return "(" + regexp.MustCompile(`\bx\b`).ReplaceAllString(f, direction) + ")"
	}
	for i := range rounds(120) {
		first, second := along(treacherous(r), "(x + 0.3y)"), along(bumpy(r), "(y - 0.2x)")
		spec := functions.Spec{Min: first + "+" + second}
		if i%2 == 0 {
			spec = functions.Spec{Root: first + ";" + second}
		}
		spec.X0 = fmt.Sprint(uniform(r, -2, 2), ";", uniform(r, -2, 2))
		p := problem(t, spec)
		eachRun(t, p, 300, func(run *stepper.Run) {
			run.Finish()
			v, end := run.Verdict(), run.Record()
			count[v.Status]++
			claimed, radius := end.X, 1e-4*max(1, floats.Norm(end.X, 2))
			if len(v.Warnings) > 0 { // the claim is then about the solution that the warning names
				claimed = run.Outlook().Solution
			}
			// The mesh must be finer than the ripples, which do not grow with x.
			if v.Status == stepper.Converged && !isSolution(p, claimed, radius) && !isSolution(p, claimed, radius/1000) && !isSolution(p, claimed, 0.01) {
				t.Error(describe(run))
			}
		})
	}
	if count[stepper.Converged] == 0 || len(count) == 1 {
		t.Errorf("the problems do not test both sides: %v", count)
	}
}
