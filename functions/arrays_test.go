package functions_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/functions"
)

func mustRead(t *testing.T, s functions.Spec) *functions.Problem {
	t.Helper()
	p, err := s.Problem()
	if err != nil {
		t.Fatalf("%+v: %v", s, err)
	}
	return p
}

// allDerivatives lists the value, the residual and its Jacobian.
func allDerivatives(p *functions.Problem, x []float64) []float64 {
	n := len(x)
	all := make([]float64, 1+n+n*n)
	all[0] = p.Value(x)
	p.Residual(all[1:1+n], x)
	p.Jacobian(all[1+n:], x)
	return all
}

func agree(a, b []float64) bool {
	return floats.Distance(a, b, math.Inf(1)) <= 1e-11*(1+floats.Norm(b, math.Inf(1)))
}

// twins writes random vectors twice: as an array formula, and entry by entry in scalars.
type twins struct {
	*rand.Rand
	n    int
	lets []string
}

func (w *twins) constant(rows, cols int) (name string, entries [][]string) {
	var lines []string
	for range rows {
		row := make([]string, cols)
		for j := range row {
			row[j] = []string{"0", "0", "1", "(-0.5)", "0.25", "(-1)"}[w.IntN(6)]
		}
		entries, lines = append(entries, row), append(lines, strings.Join(row, ", "))
	}
	name = fmt.Sprint("K", len(w.lets), "m")
	w.lets = append(w.lets, name+"=["+strings.Join(lines, "; ")+"]")
	return name, entries
}

func innerProduct(u, v []string) string {
	terms := make([]string, len(u))
	for i := range u {
		terms[i] = u[i] + "*" + v[i]
	}
	return "(" + strings.Join(terms, " + ") + ")"
}

func (w *twins) each(entry func(i int) string) (entries []string) {
	for i := range w.n {
		entries = append(entries, "("+entry(i)+")")
	}
	return entries
}

func (w *twins) vector(depth int) (array string, entries []string) {
	if depth == 0 {
		return "x", w.each(func(i int) string { return fmt.Sprint("x", i+1) })
	}
	a, u := w.vector(depth - 1)
	b, v := w.vector(0)
	switch w.IntN(8) {
	case 0:
		name, rows := w.constant(w.n, w.n)
		return "(" + name + "*" + a + ")", w.each(func(i int) string { return innerProduct(rows[i], u) })
	case 1:
		name, rows := w.constant(w.n, 1)
		return "sin(" + a + " - " + name + ")", w.each(func(i int) string { return "sin(" + u[i] + " - " + rows[i][0] + ")" })
	case 2:
		return "(" + a + " .* exp(" + b + "))", w.each(func(i int) string { return u[i] + "*exp(" + v[i] + ")" })
	case 3:
		return "(" + a + " ./ (2 + " + b + ".^2))", w.each(func(i int) string { return u[i] + "/(2 + " + v[i] + "^2)" })
	case 4:
		return "(⟨" + a + ", " + b + "⟩*" + b + ")", w.each(func(i int) string { return innerProduct(u, v) + "*" + v[i] })
	case 5:
		return fmt.Sprintf("[(%s)[2..%d]; mean(%s)]", a, w.n, b), append(u[1:], fmt.Sprintf("((%s)/%d)", strings.Join(v, " + "), w.n))
	case 6:
		padded := slices.Concat([]string{"0"}, u, []string{"0"})
		return fmt.Sprintf("(tridiag(-1, 3, 2, %d)/c*%s)", w.n, a), w.each(func(i int) string { return "(-" + padded[i] + " + 3*" + u[i] + " + 2*" + padded[i+2] + ")/c" })
	}
	return fmt.Sprintf("[i*(%s)[i] for i = 1..%d]", a, w.n), w.each(func(i int) string { return fmt.Sprint(i+1, "*", u[i]) })
}

func TestArrayFormulasHaveTheDerivativesOfTheirScalarForms(t *testing.T) {
	r := rand.New(rand.NewPCG(rand.Uint64(), 0)) // a failure prints its formulas
	for trial := range 30 {
		w := twins{Rand: r, n: 2 + r.IntN(4), lets: []string{"c=4"}}
		depth := 2
		if trial%5 == 0 { // enough variables for the matrices to be computed side by side
			w.n, depth = 13, 1
		}
		a, u := w.vector(depth)
		b, v := w.vector(1)
		x, start := make([]float64, w.n), fmt.Sprintf("x=zeros(%d)", w.n)
		for i := range x {
			x[i] = r.Float64() - 0.5
		}
		differences := w.each(func(i int) string { return u[i] + " - " + v[i] + " + x" + fmt.Sprint(i+1) })
		for goal, texts := range map[functions.Goal][2]string{
			functions.Min:          {a + "'*" + b + " + ‖x‖²", innerProduct(u, v) + " + " + innerProduct(w.each(func(i int) string { return fmt.Sprint("x", i+1) }), w.each(func(i int) string { return fmt.Sprint("x", i+1) }))},
			functions.Root:         {a + " + x = " + b, strings.Join(differences, "; ")},
			functions.LeastSquares: {a + " - " + b + " + x", strings.Join(differences, "; ")},
		} {
			arrays := mustRead(t, functions.Spec{Let: w.lets, X0: start}.WithFormula(goal, texts[0]))
			scalars := mustRead(t, functions.Spec{Let: w.lets[:1], X0: fmt.Sprintf("zeros(%d)", w.n)}.WithFormula(goal, texts[1]))
			if got, want := allDerivatives(arrays, x), allDerivatives(scalars, x); !agree(got, want) {
				t.Fatalf("%s %s with %q gives\n%v, and in scalars\n%v", goal, texts[0], w.lets, got, want)
			}
			if goal == functions.Root {
				all, i := allDerivatives(scalars, x), r.IntN(w.n)
				if value, slope := arrays.Equation(i, x); !agree([]float64{value, slope}, []float64{all[1+i], all[1+w.n+i*w.n+i]}) {
					t.Fatalf("equation %d of %s with %q has the value %v and the slope %v", i, texts[0], w.lets, value, slope)
				}
			}
		}
	}
}

func TestEverySpellingOfAQuadraticIsTheSame(t *testing.T) {
	lets := []string{"A=[4, 1; 1, 3]", "b=[1,2]"}
	for text, want := range map[string]float64{
		"x'*A*x": 20, "x'Ax": 20, "x^T A x": 20, "x^TAx": 20, "xᵀAx": 20, `x^\top A x`: 20, "x^{T}Ax": 20, "x.T @ A @ x": 20, "x @ A @ x": 20,
		"⟨Ax, x⟩": 20, `\langle Ax, x\rangle`: 20, "1/2 x'Ax": 10, "½ x'Ax - b·x": 5, "‖Ax − b‖²": 50, "||Ax - b||^2": 50, `\|Ax - b\|_2^2`: 50,
		"norm(A*x, 1)": 13, "‖Ax‖₁": 13, "||Ax||_inf": 7, "mean(A*x)": 6.5, "sum([A, b; 0, 1]*[x; 1])": 17, "sum((A*x)[2..2]) + b2*x1": 9,
		"sum([x[i]*A[i, j] for i = 1..2, j = 1..2]*b) + 0*norm(x)": 20, "x'*(A\\b)*11": 15,
	} {
		p := mustRead(t, functions.Spec{Min: text, Let: lets, X0: "1, 2"})
		again := mustRead(t, functions.Spec{Min: p.Formula, Let: lets, X0: "1, 2"})
		if got := p.Value(p.X0); math.Abs(got-want) > 1e-13 || again.Value(p.X0) != got {
			t.Errorf("%s is read as %s, which gives %v, want %v", text, p.Formula, got, want)
		}
	}
}

func TestUnknownsAreVectorsWhereTheyAreUsedAsVectors(t *testing.T) {
	lets := []string{"A=[1, 2; 3, 4; 5, 7]", "g=[1, 2, 3]", "t=[0, 1, 2]", "n=3"}
	for _, c := range [][3]string{
		{"norm(x - g)^2", "0", "[x1 x2 x3] [0 0 0]"},
		{"norm(A*w + b - g)^2", "1", "[b w1 w2] [1 1 1]"},
		{"norm(a*t + b - g)^2", "0", "[a b] [0 0]"},
		{"norm(A*w + s - g)^2 + norm(s, 1)", "s=g, w=0", "[s1 s2 s3 w1 w2] [1 2 3 0 0]"},
		{"norm(x - g)^2 + norm(y - t)^2", "g, t", "[x1 x2 x3 y1 y2 y3] [1 2 3 0 1 2]"},
		{"norm(x)^2", "1,2", "[x1 x2] [1 2]"},
		{"x^T x + c^2", "linspace(1, 4, 4)", "[c x1 x2 x3] [1 2 3 4]"},
		{"sum(exp(x) - x)", "[i^2 for i = 1..3]", "[x1 x2 x3] [1 4 9]"},
		{"sum((x[2..n] - x[1..n-1].^2).^2)", "2", "[x1 x2 x3] [2 2 2]"},
		{"sum(i=1..n, x[i]^2)", "0", "[x1 x2 x3] [0 0 0]"},
		{"sum(i=1..n, norm(p - A[i]))", "0", "[p1 p2] [0 0]"},
		{"norm([x; 0] - [0; x])", "1, 2, 3", "[x1 x2 x3] [1 2 3]"},
		{"norm([0; x] - g)", "0", "[x1 x2] [0 0]"},
		{"x^T", "1,2", "[T x] [1 2]"},
		{"|x|", "1,2", "[x] [1.2]"},
	} {
		p := mustRead(t, functions.Spec{Min: c[0], Let: lets, X0: c[1]})
		if got := fmt.Sprint(p.Variables, p.X0); got != c[2] {
			t.Errorf("%s from %s has %s, want %s", c[0], c[1], got, c[2])
		}
	}
	if p := mustRead(t, functions.Spec{Min: "(x - a)^2", Let: []string{"a=[1,5]"}, X0: "0"}); p.Value(p.X0) != 2.25 {
		t.Errorf("[1,5] is not 1.5 in a problem that has no arrays: %v", p.Arrays)
	}
}

func TestWrongArraysAreRefused(t *testing.T) {
	type spec = functions.Spec
	for want, s := range map[string]spec{
		"a row of 2 cannot multiply a vector of 3":            {Min: "x'*A*x - b'*x", Let: []string{"A=eye(3)", "b=[1,2]"}},
		"a vector of 3 and a vector of 2\n  A*x = b\n      ^": {Root: "A*x = b", Let: []string{"A=eye(3)", "b=[1, 2]"}},
		"different lengths: 2 and 1":                          {Min: "norm(A*x)", Let: []string{"A=[1, 2; 3]"}},
		"may have 1000000 at most":                            {Min: "norm(A*x)", Let: []string{"A=eye(100000)"}},
		"x has 501 entries, and the limit is 500":             {Min: "x'*b", Let: []string{"b=ones(501)"}},
		"the limit of 500 million operations":                 {Min: "norm(A*x)", Let: []string{"A=inv(eye(1000))"}},
		"there is no x4, since x is a vector of 3":            {Min: "x'*ones(3) + x4"},
		"there is no entry 4":                                 {Min: "x'*ones(3) + sum(x[2..4])"},
		"cannot be noisy":                                     {Min: "x^2 + randn()"},
		"eigenvalues of this matrix are complex":              {Min: "x^2", Let: []string{"v=eig([0, 1; -1, 0])"}},
		`there is no file "A.csv"`:                            {Min: "norm(A*x)", Let: []string{"A=A.csv"}},
		"not a whole number":                                  {Min: "x^2", Seed: "-1"},
		"uses no column":                                      {Loss: "w^2", DataText: "t,y\n1,2\n"},
	} {
		s.X0 = "0"
		if _, err := s.Problem(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want %q", s, err, want)
		}
	}
}

func TestTheSeedFixesConstantsAndStarts(t *testing.T) {
	numbers := func(seed string, more ...string) []float64 {
		p := mustRead(t, functions.Spec{Min: "norm(x - b - rand(3))", Let: append(more, "b=randn(3)"), X0: "rand(3)", Seed: seed})
		return slices.Concat(p.X0, p.Arrays[len(more)].Entries, []float64{p.Value(p.X0)})
	}
	if !slices.Equal(numbers(""), numbers("0", "c=randn(2)")) {
		t.Error("the same seed gives other numbers, once there is another constant")
	}
	for i, v := range numbers("1") {
		if v == numbers("0")[i] {
			t.Errorf("number %d does not depend on the seed", i)
		}
	}
}

func TestAConstantInsideAnArrayCanChange(t *testing.T) {
	p := mustRead(t, functions.Spec{Root: "A*x = c*exp(x)", Let: []string{"n=2", "h=1/n", "A=tridiag(-1, 2, -1, n)/h", "c=1", "d=2"}, X0: "1"})
	if q, err := p.Rebuilt("n", 3); err != nil || !agree(allDerivatives(q, q.X0)[1:4], []float64{3 - math.E, -math.E, 3 - math.E}) {
		t.Errorf("with n = 3 it is %+v, %v", q, err)
	}
	if q := p.WithConstant("n", 3); !math.IsNaN(q.Value(p.X0)) {
		t.Error("it has a value, though the variables would change")
	}
	for name, want := range map[string]float64{"h": -4, "c": -math.E, "d": 0} {
		got := make([]float64, 2)
		if p.Sensitivity(got, p.X0, name); math.Abs(got[0]-want) > 1e-8 {
			t.Errorf("the derivative by %s is %v, want %v", name, got, want)
		}
	}
}

func TestALossIsTheMeanOfItsRows(t *testing.T) {
	const data = "y,z1,z2\n1,0.5,2\n-1,1.5,-1\n1,-2,0.25\n"
	rows := []string{"ln(1 + exp(-(0.5w1 + 2w2)))", "ln(1 + exp(1.5w1 - w2))", "ln(1 + exp(2w1 - 0.25w2))"}
	x := []float64{0.3, -0.7}
	want := allDerivatives(mustRead(t, functions.Spec{Min: "(" + strings.Join(rows, " + ") + ")/3", X0: "0, 0"}), x)
	two := allDerivatives(mustRead(t, functions.Spec{Min: "(" + rows[2] + " + " + rows[0] + ")/2", X0: "0, 0"}), x)[1:3]
	for _, score := range []string{"dot(w, z)", "w'*col[2..3]", "(w1*z1 + w2*z2)"} {
		p, got := mustRead(t, functions.Spec{Loss: "log(1 + exp(-y*" + score + "))", DataText: data, X0: "0"}), make([]float64, 2)
		if p.RowsGradient(got, x, []int{2, 0}); !agree(allDerivatives(p, x), want) || !agree(got, two) || p.Rows() != 3 {
			t.Errorf("with %s: got %v and %v, want %v and %v", score, allDerivatives(p, x), got, want, two)
		}
	}
}

func TestALossInOneFeatureShowsItsModel(t *testing.T) {
	for loss, want := range map[string]float64{
		"(y - a - b*t)^2": 7, "|a + b*t - y| + a^2": 7, "max(0, 1 - y*(a + b*t))": 7, "-y*ln(a/(b + t)) - (1 - y)*ln(1 - a/(b + t))": 0.2,
	} {
		p := mustRead(t, functions.Spec{Loss: loss, DataText: "t,y\n3,1\n4,0\n", X0: "1, 2"})
		if p.Data.XLabel != "t" || p.Predicted(p.X0, 0) != want {
			t.Errorf("%s predicts %v from %q, want %v", loss, p.Predicted(p.X0, 0), p.Data.XLabel, want)
		}
	}
}

// FuzzArraysAndConstraints checks that whatever is accepted can be evaluated, and is the same problem when it is read again.
func FuzzArraysAndConstraints(f *testing.F) {
	for _, seed := range [][4]string{
		{"x'*A*x/2 - b'*x", "A=tridiag(-1, 2, -1, n)", "0 <= x <= 1", "0"},
		{"‖Ax − b‖² + ‖x‖₁", "A=[1/(i + j) for i = 1..n, j = 1..n]", "x[i] <= x[i+1] for i = 1..n-1", "linspace(0, 1, n)"},
		{"norm(A*w + c - b) s.t. sum(w) = 1", "A=randn(n, n) + diag(b)", "", "w=zeros(3), c=1"},
		{"x*y subject to x + 2y <= A", "A=cond(hilbert(n))", "x, y >= 0 and x^2 + y^2 ≤ 9", "1, 1"},
		{"A*x = b", "A=[[1, 2, 3], [0, 1, 1], [b[1], 0, 2]]", "", "[1; 2; 3]"},
		{"det([x, y; y, 2]) + sum(exp(A \\ [x; y]))", "A=inv(eye(2) + ones(2, 2))", "[x; y] >= -b[1..2]", "0,5; 2"},
	} {
		f.Add(seed[0], seed[1], seed[2], seed[3])
	}
	f.Fuzz(func(t *testing.T, formula, let, constraints, x0 string) {
		for _, goal := range []functions.Goal{functions.Min, functions.Root, functions.LeastSquares} {
			spec := functions.Spec{X0: x0, Let: []string{"n=3", "b=[1, 2, 3]", let}}.WithFormula(goal, formula)
			if constraints != "" {
				spec.SubjectTo = []string{constraints}
			}
			p, err := spec.Problem()
			if err != nil || p.Dim() > 20 {
				continue
			}
			if err := p.Check(); err != nil {
				t.Fatalf("%+v gives a problem that fails its own check: %v", spec, err)
			}
			again, err := spec.Problem()
			if err != nil || !floats.Same(evaluateAll(p), evaluateAll(again)) {
				t.Errorf("%+v is another problem when it is read again: %v", spec, err)
			}
		}
	})
}

// evaluateAll gives the values and the derivatives of a problem at its start.
func evaluateAll(p *functions.Problem) []float64 {
	x, n, m := p.Start(), p.Dim(), len(p.Constraints)
	residual, jacobian, values, normals := make([]float64, n), make([]float64, n*n), make([]float64, m), make([]float64, m*n)
	p.Residual(residual, x)
	p.Jacobian(jacobian, x)
	if m > 0 {
		p.ConstraintValues(values, x)
		p.ConstraintJacobian(normals, x)
	}
	return slices.Concat([]float64{p.Value(x)}, residual, jacobian, values, normals)
}

func TestOneNumberFillsNumberedVariables(t *testing.T) {
	if p, err := (functions.Spec{Min: "x1^2 + x2*x3 + x4", X0: "0.5"}).Problem(); err != nil || !slices.Equal(p.X0, []float64{0.5, 0.5, 0.5, 0.5}) {
		t.Errorf("got %+v, %v", p, err)
	}
	wantError(t, functions.Spec{Min: "x1*y2", X0: "0"}, "1 value given")
	wantError(t, functions.Spec{Min: "x*y", X0: "0"}, "1 value given")
}

func TestAClassroomRefusesALongVectorBeforeItBuildsTheFormula(t *testing.T) {
	for _, c := range []struct {
		spec functions.Spec
		want string
	}{
		{functions.Spec{Min: "x'*A*x + eig(A)", Let: []string{"A=eye(101)"}, X0: "1"}, "this one has 101"}, // building it would refuse eig
		{functions.Spec{Min: "norm(x - g)", Let: []string{"g=ones(101)"}, X0: "1"}, "this one has 101"},    // x is not read as a number instead
		{functions.Spec{Min: "x'*A*x", Let: []string{"A=eye(100)"}, X0: "1"}, "<nil>"},
	} {
		if _, err := c.spec.ClassroomProblem(); !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("%s: got %v, want %s", c.spec.Min, err, c.want)
		}
	}
}

func BenchmarkReadingADenseMatrix(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		if _, err := (functions.Spec{LeastSquares: "A*x - 1", Let: []string{"A=randn(10000, 100)"}, X0: "1"}).Problem(); err != nil {
			b.Fatal(err)
		}
	}
}
