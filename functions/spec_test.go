package functions_test

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/functions"
)

func mustProblem(t *testing.T, s functions.Spec) *functions.Problem {
	t.Helper()
	p, err := s.Problem()
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func wantError(t *testing.T, s functions.Spec, part string) {
	t.Helper()
	if _, err := s.Problem(); err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("%.80v: got error %v, want one with %q", fmt.Sprint(s), err, part)
	}
}

func TestFormulasAsTyped(t *testing.T) {
	data, err := os.ReadFile("testdata/formulas.txt")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.SplitSeq(string(data), "\n") {
		if strings.HasPrefix(line, "#") {
			continue
		}
		line = strings.ReplaceAll(line, "⏎", "\n")
		if typed, want, found := strings.Cut(line, "  ==>  "); found {
			x0 := "1" + strings.Repeat(";1", strings.Count(want, ";"))
			if p, err := (functions.Spec{Root: typed, X0: x0}).Problem(); err != nil || p.Formula != want {
				t.Errorf("%s: got %+v, %v; want %s", typed, p, err, want)
			}
		} else if typed, want, found := strings.Cut(line, "  =/=>  "); found {
			wantError(t, functions.Spec{Root: typed, X0: "1"}, want)
		}
	}
}

func TestCaretIsUnderThePlace(t *testing.T) {
	wantError(t, functions.Spec{Min: "x² + sinn(x)", X0: "1"}, "\n  x² + sinn(x)\n       ^")
	wantError(t, functions.Spec{Min: strings.Repeat("x + ", 100) + "$", X0: "1"}, "x + $\n"+strings.Repeat(" ", 39)+"^")
}

func TestVariablesAreOrderedByLetterThenIndex(t *testing.T) {
	p := mustProblem(t, functions.Spec{Min: "y + x10 + a*x2 + k", Let: []string{"k=2"}, X0: "1,2,3,4"})
	if want := []string{"a", "x2", "x10", "y"}; !slices.Equal(p.Variables, want) {
		t.Errorf("got %v, want %v", p.Variables, want)
	}
}

func TestValuesAsTyped(t *testing.T) {
	for typed, want := range map[string][]float64{
		"-2,2": {-2, 2}, "[-2, 2]": {-2, 2}, "]0;1[": {0, 1}, "-2;1,8349": {-2, 1.8349}, "0,5, 2": {0.5, 2}, "−1 2": {-1, 2},
		"-1,5,-0,5": {-1.5, -0.5}, "0,pi/2": {0, math.Pi / 2}, "(1+1),(2+2)": {2, 4}, "max(1,2),a": {2, 7}, "1..3": {1, 3},
	} {
		if p := mustProblem(t, functions.Spec{Min: "x", Interval: typed, Let: []string{"a=7"}}); !slices.Equal(p.Interval, want) {
			t.Errorf("interval %s: got %v, want %v", typed, p.Interval, want)
		}
	}
	if p := mustProblem(t, functions.Spec{Min: "x", X0: "-1,5"}); p.X0[0] != -1.5 {
		t.Errorf("x0 -1,5: got %v", p.X0)
	}
	wantError(t, functions.Spec{Min: "x", Interval: "0,5,2"}, "'0.5; 2' or '0; 5.2'")
	wantError(t, functions.Spec{Min: "x", Interval: "1,1"}, "two different ends")
	wantError(t, functions.Spec{Min: "x", X0: "1/0"}, "not a finite number")
	wantError(t, functions.Spec{Min: "x*y", X0: "1,2,3,4"}, "4 values given, but the problem has 2 variables (x, y)")
	wantError(t, functions.Spec{Min: "x", X0: "1", Let: []string{"pi=3"}}, "already has a meaning")
	wantError(t, functions.Spec{Min: "x", Max: "x", X0: "1"}, "only one of")
	wantError(t, functions.Spec{Example: "rosenbrok"}, "did you mean rosenbrock?")
}

func TestLimitsAreRefusedByName(t *testing.T) {
	var terms []string
	for i := range 501 {
		terms = append(terms, fmt.Sprint("x", i))
	}
	for formula, limit := range map[string]string{
		strings.Repeat("x+", 10_000) + "x":                        "20,000",
		strings.Repeat("(", 201) + "x" + strings.Repeat(")", 201): "200",
		strings.Repeat("-", 5000) + "x":                           "200",
		strings.Repeat("sin ", 3000) + "x":                        "200",
		strings.Repeat("x^", 3000) + "x":                          "200",
		strings.Join(terms, "+"):                                  "limit is 500",
	} {
		wantError(t, functions.Spec{Min: formula, X0: "1"}, limit)
	}
	mustProblem(t, functions.Spec{Min: strings.Repeat("(", 200) + "x" + strings.Repeat(")", 200), X0: "1"})
	mustProblem(t, functions.Spec{Min: strings.Repeat("x+", 9_999) + "x", X0: "1"})
}

func TestExamplesHaveTheirSolutions(t *testing.T) {
	for _, e := range functions.Examples() {
		p := mustProblem(t, functions.Spec{Example: e.Name})
		r := make([]float64, p.Dim())
		p.Residual(r, e.Solution)
		if len(p.Constraints) > 0 {
			continue // the tests of the methods solve these
		}
		if !(floats.Norm(r, 2) < 1e-12) {
			t.Errorf("%s: the residual at %v is %v", e.Name, e.Solution, r)
		}
	}
}

func FuzzValues(f *testing.F) {
	for _, seed := range []string{"-2;1,8349", "[0,5,2]", "pi/2", "1 2", "]a..b[", "(1,2"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, s := range []functions.Spec{{Min: "x", X0: text}, {Min: "x*y", X0: text}, {Min: "x", Interval: text}, {Min: "x", X0: "a", Let: []string{text}}} {
			if p, err := s.Problem(); err == nil && p.Check() != nil {
				t.Errorf("%+v gives a problem that fails its own check", s)
			}
		}
	})
}

func TestValuesOfSumsAndSpecialFunctions(t *testing.T) {
	// The special values are from Abramowitz and Stegun's tables.
	for typed, want := range map[string][2]float64{ // f and f′ at 2
		"sum(i=1..n, x^i)":                  {14, 17},
		"prod(i=1..n, x - i/2)":             {0.75, 2.75},
		"sum(i=1..n, sum(j=1..i, j*x))":     {20, 10},
		"sum(i=1..0, x) + x":                {2, 1},
		"gamma(x - 1)":                      {1, -0.5772156649015329},
		"gamma(x - 2.5)":                    {-2 * math.SqrtPi, -2 * math.SqrtPi * 0.03648997397857652},
		"lgamma(x)":                         {0, 0.42278433509846713},
		"besselj(n - 3, x)":                 {0.22389077914123567, -0.5767248077568734},
		"\\sqrt[5]{-16x}":                   {-2, -0.2},
		"x - e*sin(x) + np.e":               {2 - 0.3*math.Sin(2) + math.E, 1 - 0.3*math.Cos(2)},
		"hypot(x, 1.5) + sum(i=1..2, c[i])": {2.5 + 30, 0.8},
	} {
		p, slope := mustProblem(t, functions.Spec{Min: typed, X0: "2", Let: []string{"n=3", "e=0.3", "c1=10", "c2=20"}}), []float64{0}
		p.Residual(slope, p.X0)
		if got := []float64{p.Value(p.X0), slope[0]}; !floats.EqualApprox(got, want[:], 1e-14) {
			t.Errorf("%s: got %v, want %v", typed, got, want)
		}
	}
}

func TestAChangedBoundIsSummedAgain(t *testing.T) {
	p := mustProblem(t, functions.Spec{Min: "sum(i=1..n, i*x)", X0: "1", Let: []string{"n=2"}})
	if four, half := p.WithConstant("n", 4).Value(p.X0), p.WithConstant("n", 2.5).Value(p.X0); four != 10 || !math.IsNaN(half) {
		t.Errorf("n = 4 gives %v, and n = 2.5 gives %v", four, half)
	}
}

func TestHeadingsAndNamedStartsPlaceTheValues(t *testing.T) {
	for _, c := range []struct{ formula, x0, want string }{
		{"f(r,h) = r^2 + h", "1,-2", "[r h] [1 -2]"},
		{"f(r,h) = r^2 + h", "h=-2, r=1", "[r h] [1 -2]"},
		{"f(x,y) = x^2", "1,2", "[x y] [1 2]"},
		{"f(x) = a*x", "1,2", "[a x] [1 2]"},
		{"(1+rate)^n", "rate=0,1; n=max(2,3)", "[n rate] [3 0.1]"},
		{"θ + x_1", "theta=1 x_1=2", "[x1 θ] [2 1]"},
	} {
		if p := mustProblem(t, functions.Spec{Min: c.formula, X0: c.x0}); fmt.Sprint(p.Variables, p.X0) != c.want {
			t.Errorf("%s from %s: got %v %v", c.formula, c.x0, p.Variables, p.X0)
		}
	}
	wantError(t, functions.Spec{Min: "x*y", X0: "x=1"}, "y has no value")
	wantError(t, functions.Spec{Min: "x", X0: "x=1,rate=2"}, "rate is not a variable")
	wantError(t, functions.Spec{Min: "x", X0: "x=1,x=2"}, "twice")
	if _, err := functions.ParseExpression("k => 3", []string{"k"}); err == nil {
		t.Error("k => 3 was read as a function of k")
	}
}
