package check_test

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"example.org/optstep/algo"
	"example.org/optstep/functions"
	"example.org/optstep/internal/usermethod"
	"example.org/optstep/internal/usermethod/check"
)

func TestAnotherConstantInArmijosRuleIsCaught(t *testing.T) {
	right := sample(t, "gradient-armijo")
	for _, c1 := range []string{"0", "8e-5", "1e-3"} {
		if _, report := mustCheck(t, strings.Replace(right, "1e-4", c1, 1), "gradient-armijo"); report.Outcome == check.Agrees {
			t.Errorf("%s passes for 1e-4", c1)
		}
	}
}

func TestTheSkeletonAnswersNoSheet(t *testing.T) {
	for _, reference := range []string{"gradient", "gradient-armijo", "newton"} {
		if _, report := mustCheck(t, usermethod.Skeleton, reference); report.Outcome == check.Agrees {
			t.Errorf("it passes for %s", reference)
		}
	}
}

func TestOutcomesAndLines(t *testing.T) {
	for i, e := range entries(t, "outcomes.txt") {
		heading, slow := strings.CutSuffix(e.heading, " (slow)")
		if slow && !*thorough {
			continue
		}
		reference, want, _ := strings.Cut(heading, ": ")
		t.Run(fmt.Sprint(i, reference), func(t *testing.T) {
			t.Parallel()
			lines, differs := strings.CutPrefix(want, "differs")
			c, _ := newCheck(e.text, reference)
			c.NoEdits = lines == "" || !differs
			r, err := c.All()
			switch {
			case err != nil:
				t.Fatal(err)
			case differs && r.Outcome == check.Differs && (lines == "" || slices.Contains(strings.Fields(lines), strconv.Itoa(r.Place.Line))):
			case !differs && (want == string(r.Outcome) || want == r.VariantName()):
			default:
				t.Errorf("want %s, got %s\n%s", want, summary(r), e.text)
			}
		})
	}
}

func TestAMethodForOneVariableDoesNotPassForASystem(t *testing.T) {
	const scalar, system = "repeat\n x -= f(x)/f'(x)\n stop if |f(x)| < tol", "repeat\n x -= J(x) \\ F(x)\n stop if |F(x)| < tol"
	one, two, least := functions.Spec{Example: "wallis"}, functions.Spec{Example: "regular"}, functions.Spec{Example: "well"}
	for _, row := range []struct {
		text string
		like functions.Spec
		want check.Outcome
	}{{scalar, one, check.Agrees}, {scalar, two, check.Differs}, {system, two, check.Agrees}, {scalar, least, check.Differs}, {"goal root\n" + scalar, least, check.Differs}} {
		c, _ := newCheck(row.text, "newton")
		c.Like, _ = row.like.Problem()
		if r, err := c.All(); err != nil || r.Outcome != row.want {
			t.Errorf("%s like %s: %s, %v", row.text, row.like.Example, r.Outcome, err)
		}
	}
	if _, r := mustCheck(t, scalar, "newton"); !r.ForOneVariable || !slices.ContainsFunc(r.Skipped, func(s check.Skipped) bool { return s.Name == "three equations" }) {
		t.Errorf("the problems in several variables are not listed: %+v", r.Skipped)
	}
}

func TestTheTraceGoesBackAcrossIterations(t *testing.T) {
	const text = "B = J(x)\nrepeat\n s = -solve(B, F(x))\n next = x + s\n y = F(next) - F(x)\n B += outer(s, y - B*s)/dot(s, s)\n x = next\n stop if norm(F(x)) < tol"
	for name, variable := range map[string]string{"B": "B", "M": "x"} {
		_, r := mustCheck(t, strings.ReplaceAll(text, "B", name), "broyden")
		if lines := r.Place.Lines; r.First.Difference.Variable != variable || len(lines) < 4 || r.First.Name != "circle and hyperbola" || lines[0] != 6 || lines[1] != 5 || slices.Contains(lines, 8) {
			t.Error(summary(r))
		}
	}
}

func TestRowsAreLinedUpByOneAtMost(t *testing.T) {
	newton, bisection := functions.Spec{Root: "x^2 - 2", X0: "3"}, functions.Spec{Root: "x^3 + 4x^2 - 10", Interval: "1, 2"}
	for _, row := range []struct {
		reference  string
		spec       functions.Spec
		text, note string
		line       int // that differs
	}{
		{"newton", newton, "3\n1.8333\n1.4621\n1.4150", "", 0},
		{"newton", newton, "1.8333\n1.4621\n1.4150", "later", 0},
		{"newton", newton, "k,x\n1,3\n2,1.8333\n3,1.4621", "earlier", 0},
		{"newton", newton, "1.4621\n1.4150\n1.4142", "", 1},
		{"newton", newton, "1.8333\n1.4621\n1.4142", "later", 3},
		{"newton", newton, "3\n1.8333\n1.4150\n1.4142", "", 3},
		{"secant", bisection, "1\n2\n1.263158\n1.338828\n1.366616", "earlier", 0},
		{"bisection", bisection, "n,a,b,x\n1,1,2,1.5\n2,1,1.5,1.25\n3,1.25,1.5,1.375\n4,1.25,1.375,1.3125", "earlier", 0},
		{"bisection", bisection, "1.5\n1.25\n1.375\n1.34375\n1.359375", "", 4},
	} {
		c := check.Check{File: usermethod.File{Name: "r.txt", Text: row.text}}
		c.Mine, _ = usermethod.Method(c.File)
		c.Reference, _ = algo.Parse(row.reference)
		r, err := c.On(check.Problem{Spec: row.spec})
		if err != nil {
			t.Fatal(err)
		}
		if note := r.Results[0].Alignment; r.Place.Line != row.line || (r.Outcome == check.Agrees) != (row.line == 0) || !strings.Contains(note, row.note) || row.note == "" && note != "" {
			t.Errorf("%q: %s; %s", row.text, summary(r), note)
		}
	}
}

func BenchmarkTheSearchForAnEdit(b *testing.B) {
	golden := entries(b, "rules.txt")[9]
	c, _ := newCheck(strings.Replace(golden.text, "fv = fu", "fv = f(lo)^2", 1), golden.heading)
	for c.NoEdits = false; b.Loop(); {
		if r, err := c.All(); err != nil || r.Outcome != check.Differs {
			b.Fatal(r.Outcome, err)
		}
	}
}

func TestWhatCannotBeJudgedIsRefusedWithTheReason(t *testing.T) {
	for _, row := range []struct{ text, reference, want string }{
		{"given lam\nrepeat\n x -= lam*grad(x)", "gradient", "is given lam, which the usual problems for gradient do not have"},
		{"given A, b\nrepeat\n x = A \\ b", "newton", "is given A, b, which the usual problems for newton do not have"},
		{"repeat\n x = project(x - 0.1*grad(x))", "gradient", "is for problems with constraints, and gradient takes none"},
	} {
		c, _ := newCheck(row.text, row.reference)
		if _, err := c.All(); err == nil || !strings.Contains(err.Error(), row.want) {
			t.Errorf("%q: got %v, want %q", row.text, err, row.want)
		}
	}
}

func TestProblemsWithOtherConstraintsAreListed(t *testing.T) {
	_, r := mustCheck(t, "repeat\n old = x\n x = min(max(x - 0.1*grad(x), lower), upper)\n stop if |x - old| < tol", "projected-gradient")
	if r.Outcome != check.Agrees || !slices.ContainsFunc(r.Skipped, func(s check.Skipped) bool { return s.Name == "disc" }) {
		t.Errorf("%s, and left out %v", summary(r), r.Skipped)
	}
}
