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
	for i := range 101 {
		terms = append(terms, fmt.Sprint("x", i))
	}
	for formula, limit := range map[string]string{
		strings.Repeat("x+", 10_000) + "x":                        "20,000",
		strings.Repeat("(", 201) + "x" + strings.Repeat(")", 201): "200",
		strings.Repeat("-", 5000) + "x":                           "200",
		strings.Repeat("sin ", 3000) + "x":                        "200",
		strings.Repeat("x^", 3000) + "x":                          "200",
		strings.Join(terms, "+"):                                  "100",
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
