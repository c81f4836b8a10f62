package usermethod_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/algo"
	"example.org/optstep/functions"
	"example.org/optstep/internal/usermethod"
	"example.org/optstep/stepper"
)

func start(name, text string, spec functions.Spec, o stepper.Options) (*stepper.Run, error) {
	m, err := usermethod.Method(usermethod.File{Name: name, Text: text})
	if err != nil {
		return nil, err
	}
	p, err := spec.Problem()
	if err != nil {
		return nil, err
	}
	return stepper.New(m, p, o)
}

func mustStart(t testing.TB, text, example string) *stepper.Run {
	t.Helper()
	run, err := start("m.step", text, functions.Spec{Example: example}, stepper.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return run
}

func mistakes(t testing.TB) map[string]string {
	data, err := os.ReadFile("testdata/mistakes.txt")
	if err != nil {
		t.Fatal(err)
	}
	all := map[string]string{}
	for _, entry := range strings.Split(string(data), "\n== ")[1:] {
		want, text, _ := strings.Cut(entry, "\n")
		all[text] = want
	}
	return all
}

func TestMistakesAreExplained(t *testing.T) {
	for text, want := range mistakes(t) {
		run, err := start("m.step", text, functions.Spec{Example: "quadratic"}, stepper.Options{})
		got := fmt.Sprint(err)
		if err == nil {
			run.Finish()
			if v := run.Verdict(); v.Status == stepper.Breakdown && v.Line > 0 {
				got = v.Reason
			}
		}
		if !strings.Contains(got, want) {
			t.Errorf("%s\ngives %s\nwant %s", text, got, want)
		}
	}
	for text, limit := range map[string]string{
		strings.Repeat("\n#", 501): "500 lines", "#" + strings.Repeat("x", 50_000): "50,000", "x = " + strings.Repeat("(", 210): "200 deep",
	} {
		if _, err := usermethod.Method(usermethod.File{Name: "m.step", Text: text}); err == nil || !strings.Contains(err.Error(), limit) {
			t.Errorf("got %v, want the limit of %s", err, limit)
		}
	}
}

func TestExpressionsHaveTheirValues(t *testing.T) {
	const setup = "A, v = [2, 1; 0, 3], [3, 4]\nsq(t) = t^2\n"
	for typed, want := range map[string]string{
		"-2^2 + 2k": "-2", "2 sq(3) - √4": "16", "|v| + ‖v‖ + norm(v, inf)": "14", "A*v": "[10, 12]", "v'*v": "25", "v*vᵀ": "[9, 12; 12, 16]",
		`A \ [5, 3]`: "[2, 1]", "A^T": "[2, 0; 1, 3]", "v .* v + 1": "[10, 17]", "2.^v ./ [2; 4]": "[4, 4]", "A[1, 2] + v[2] + k[1]": "6", "A[2]": "[0, 3]",
		"[[1, 2], [3, 4]]*eye(n)": "[1, 2; 3, 4]", "max(v) + min(v, 3.5)": "[7, 7.5]", "zeros(2, 1) + sign(-v)": "[-1, -1]", "det(A) + sum(diag(A))": "11",
		"1 < 2 < 2": "false", "k = 1 && (k ~= 1 || not k > 1)": "true", "1 if k > 1 else 2": "2", "%pi - pi % a comment": "0", "f(1, 1) + f′(x)[1]": "8",
		"∇²f(x)": "[4, -1; -1, 2]", "f″(x)[1, 1]": "4", "solve(2, 6) + dot(2, 3) + outer(2, 2)": "13",
	} {
		run := mustStart(t, setup+"repeat\n\tr ← "+typed+"\n\tx = x/2", "quadratic")
		if got := run.RecordAt(1).Var("r").Text(10); got != want {
			t.Errorf("%s is %s, want %s (%s)", typed, got, want, run.RecordAt(1).Note)
		}
	}
}

const golden = `tau = (1 + sqrt(5))/2

repeat
    u = a + (b - a)/tau^2
    v = a + (b - a)/tau
    if f(u) < f(v)   # {x}
        b = v
    else
        a = u
    x = (a + b)/2
    say "kept {b - a}"
    draw line(u, f(u), 0)
    stop if b - a < tol
`

func TestAFileIsAFullCitizen(t *testing.T) {
	run := mustStart(t, golden, "well")
	if listing := run.Listing(); len(listing) != 13 || listing[5] != "    if f(u) < f(v)   # {x}" {
		t.Errorf("the listing is %q", listing)
	}
	if _, err := run.Break("9 if k == 1"); err != nil {
		t.Fatal(err)
	}
	run.Advance()
	if r := run.Record(); r.Line != 9 || r.Note != "a = -0.472136" || run.Previous().Note != "f(-0.472136) < f(0.472136), which is 0.888235 < 0.695284" {
		t.Errorf("it stopped at line %d, %q, after %q", r.Line, r.Note, run.Previous().Note)
	}
	run.Step()
	var labels []string
	for _, shape := range run.Record().Shapes {
		if p, ok := shape.(stepper.Point); ok {
			labels = append(labels, p.Label)
		}
	}
	if slices.Sort(labels); !slices.Equal(labels, []string{"u", "v"}) || run.Record().Note != "kept 2.47214" {
		t.Errorf("the points are %q, and the note is %q", labels, run.Record().Note)
	}
	fork := run.Fork()
	if err := fork.Set("b", "0"); err != nil {
		t.Fatal(err)
	}
	run.Finish()
	fork.Finish()
	if c := run.Convergence(); run.Verdict().Status != stepper.Converged || c.Class != stepper.Linear || fork.Verdict().Status.Success() {
		t.Errorf("it ends %v, %v, and its fork %v", run.Verdict(), c, fork.Verdict())
	}
}

func TestMatricesCanBeWatchedAndSet(t *testing.T) {
	run := mustStart(t, "B = eye(n)\nrepeat\n  g = grad(x)\n  x = x - B*g/10", "quadratic")
	if err := run.Set("B", "[2, 0; 0, 1]"); err != nil || run.Set("B", "1") == nil {
		t.Fatal("the edits: ", err)
	}
	run.Step()
	for text, want := range map[string]string{"B*g": "[10, 4]", "g[2] + B[1, 1]": "6", "norm(g) > 6": "true", "|g|^2": "41"} {
		if got, err := run.Eval(text); err != nil || got.Text(9) != want {
			t.Errorf("%s is %v, %v; want %s", text, got, err, want)
		}
	}
}

func TestRecordsAreReadAsProgramsPrintThem(t *testing.T) {
	one, two := functions.Spec{Root: "x^2 - 2", X0: "1"}, functions.Spec{Root: "x; y", X0: "1, 2"}
	for _, text := range []string{
		"1\n1.5\n1.25\n", "1\n1,5\n1,25", "0,1\n1,1.5\n2,1.25", "iter;X;f(x)\n1;1,5;0\n2;1,25;0", "Newton's method\n0 1 9\n1 1.5 9\n2 1.25 9",
		"k = 0, x = 1.0, f = -1\nk = 1, x = 1.5, f = 3\nk = 2, x = 1.25, f = 4", "np.float64(1.0)\nnp.float64(1.5)\nnp.float64(1.25)",
		"x =\n\n     1\n\nx =\n\n    1.5000\n\nx =\n\n    1.2500\n", "x = 1\nx = 1.5\nx = 1.25", "a,b\n0,2\n1,2\n1,1.5", "| k | x |\n|---|---|\n| 0 | 1 |\n| 1 | 1.5 |\n| 2 | 1.25 |",
		"Iteration 0: x = 1\nIteration 1: x = 1.5\nIteration 2: x = 1.25\n", "0: 1\n1: 1.5\n2: 1.25",
	} {
		wantRecord(t, text, one, 1, 1.5, 1.25)
	}
	for _, text := range []string{
		"[1. 2.]\n[ 0.5 -1. ]", "array([1., 2.])\narray([ 5.e-01, -1.e+00])", "(1, 2)\n(0.5, -1)", "k,y,x\n0,2,1\n1,-1,0.5", "0 [1. 2.]\n1 [0.5 -1.]",
		" x  =\n   1.\n   2.\n x  =\n   5.000D-01\n  -1.", "x =\n 1\n 2\nx =\n 1.0e-01 *\n 5\n -10", "k=0 x=[1. 2.] f=3\nk=1 x=[0.5 -1.] f=2",
	} {
		wantRecord(t, text, two, 1, 2, 0.5, -1)
	}
	for text, want := range map[string]string{"1\n1.5\noops\n1.4": "line 3", "k,x\n0,1\n2,1.5": "line 3 is iteration 2", "5 6 7\n8 9 1": "header", "words": "no rows"} {
		if _, err := start("r.txt", text, one, stepper.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %s", text, err, want)
		}
	}
}

func wantRecord(t *testing.T, text string, spec functions.Spec, want ...float64) {
	t.Helper()
	var got []float64
	run, err := start("r.txt", text, spec, stepper.Options{})
	for more := err == nil; more; more = run.Step() {
		got = append(got, run.Record().X...)
	}
	if !floats.Equal(got, want) {
		t.Errorf("%q gives %v, %v", text, got, err)
	}
}

func TestARecordConvergesOnlyIfItsLastRowChecksOut(t *testing.T) {
	for text, want := range map[string]string{
		"0\n1\n0\n1\n0\n1\n0\n1\n1\n1": "converged", "0\n0.9": "distance of 0.1", "3\n4": "finished",
	} {
		run, _ := start("r.txt", text, functions.Spec{Example: "cubic"}, stepper.Options{})
		if run.Finish(); !strings.Contains(fmt.Sprint(run.Verdict()), want) || run.K() != strings.Count(text, "\n") {
			t.Errorf("%q ends at %d with %v", text, run.K(), run.Verdict())
		}
	}
}

func FuzzMethodFile(f *testing.F) {
	for text := range mistakes(f) {
		f.Add(text)
	}
	f.Add(golden)
	f.Add("q(t) = f(t)^2\nrepeat\n  draw curve(q); draw point(x)\n  for i = 1..3: x -= f'(x)/f''(x)")
	f.Add("goal min\nlam = [1]\nrepeat\n  C = Jineq(x)\n  d = [hess(x, lam), C'; C, 0] \\ -[grad(x); ineq(x)[1]]\n  x = project(x + d[1..n])\n  stop if |d| < tol")
	f.Add("param p = 2\nB = eye(n)\ntant que norm(grad(x)) > tol faire\n  d ← -B*grad(x) + randn(n)/p\n  x += wolfe(d)*d*argmin(t -> f(x + t*d))\n  B[1, 1] = max(eig(B))\nfin")
	f.Fuzz(func(t *testing.T, text string) {
		for _, example := range []string{"well", "regular", "disc"} {
			for _, name := range []string{"m.step", "r.txt"} {
				run, err := start(name, text, functions.Spec{Example: example}, stepper.Options{MaxIter: 2})
				said := fmt.Sprint(err)
				for i := 0; err == nil && i < 20 && run.StepLine(); i++ {
					said += run.Record().Note
				}
				if err == nil {
					run.Finish()
					said += run.Verdict().Reason + run.Record().Note
				}
				if strings.Contains(said, "panicked") && !strings.Contains(text, "panicked") {
					t.Error(said)
				}
			}
		}
	})
}

func BenchmarkGradientDescent(b *testing.B) {
	builtin, _ := algo.Parse("gradient:alpha=1e-5")
	file, _ := usermethod.Method(usermethod.File{Name: "m.step", Text: "param alpha = 1e-5\nrepeat\n  x = x - alpha*grad(x)\n  stop if norm(grad(x)) <= tol"})
	p, _ := functions.Spec{Example: "rosenbrock"}.Problem()
	for _, m := range []stepper.Method{builtin, file} {
		b.Run(m.Name, func(b *testing.B) {
			for b.Loop() {
				run, _ := stepper.New(m, p, stepper.Options{MaxIter: 500_000})
				if run.Finish(); run.K() != 500_000 {
					b.Fatal(run.Verdict())
				}
			}
		})
	}
}
