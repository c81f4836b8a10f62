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

func randomFormula(r *rand.Rand, depth int) string {
	if depth == 0 {
		// Each leaf is different, so that no part is 0 by cancellation, where sqrt has no derivative.
		return fmt.Sprintf("(%.6f%s)", 0.2+2*r.Float64(), []string{"x", "y", "x", "y", ""}[r.IntN(5)])
	}
	a, b := randomFormula(r, depth-1), randomFormula(r, r.IntN(depth))
	names := strings.Fields("sin cos tan exp ln sqrt abs log10 log2 cbrt asin acos atan sinh cosh tanh asinh acosh atanh cot sec csc erf sign floor gamma lgamma erfc log1p expm1 -")
	if r.IntN(3) == 0 {
		return fmt.Sprintf("%s(%s)", names[r.IntN(len(names))], a)
	}
	forms := []string{"(%s)+(%s)", "(%s)-(%s)", "(%s)*(%s)", "(%s)/(%s)", "(%s)^(%s)", "(%s)^3+(%s)^-2", "min(%s, %s)", "max(%s, %s)", "if(x < y, %s, %s)",
		"hypot(%s, %s)", "atan2(%s, %s)", "besselj(0, %s) + besselj(3, %s)", "nthroot(%s, 5) + nthroot(2, 1 + (%s)^2)", "prod(i=1..2, %s + i*%s)"}
	return fmt.Sprintf(forms[r.IntN(len(forms))], a, b)
}

// difference is NaN where two step sizes disagree, as they do at a kink, a pole or the domain's edge.
func difference(f func([]float64) float64, x []float64, axis int) float64 {
	with := func(h float64) float64 {
		ahead, behind := slices.Clone(x), slices.Clone(x)
		ahead[axis], behind[axis] = x[axis]+h, x[axis]-h
		return (f(ahead) - f(behind)) / (2 * h)
	}
	fine, coarse := with(1e-5), with(3e-5)
	if math.Abs(fine-coarse) > 1e-7*max(1, math.Abs(fine)) || math.Abs(f(x)) > 1e4 {
		return math.NaN()
	}
	return fine
}

func TestDerivativesAgreeWithDifferences(t *testing.T) {
	r, compared := rand.New(rand.NewPCG(1, 1)), 0
	for range 3000 {
		text := randomFormula(r, 3) + " + x*y"
		p := mustProblem(t, functions.Spec{Min: text, X0: "0,0"})
		system := mustProblem(t, functions.Spec{Root: "x - y;" + text, X0: "0,0"})
		x := []float64{4*r.Float64() - 2, 4*r.Float64() - 2}
		g, h, j, hv := make([]float64, 2), make([]float64, 4), make([]float64, 4), make([]float64, 2)
		p.Residual(g, x)
		p.Jacobian(h, x)
		p.HessianTimes(hv, x, []float64{2, -3})
		system.Jacobian(j, x)
		check := func(what string, got, want float64) {
			if !math.IsNaN(want) && !math.IsInf(want, 0) && !(math.Abs(got-want) <= 1e-5*max(1, math.Abs(want))) {
				t.Errorf("%s of %s at %v is %v, want %v", what, text, x, got, want)
			} else if !math.IsNaN(want) {
				compared++
			}
		}
		for i := range 2 {
			slope := func(x []float64) float64 { g := make([]float64, 2); p.Residual(g, x); return g[i] }
			check("the gradient", g[i], difference(p.Value, x, i))
			check("the Jacobian", j[2+i], difference(p.Value, x, i))
			check("the Hessian", h[2*i], difference(slope, x, 0))
			check("the Hessian", h[2*i+1], difference(slope, x, 1))
			check("the product", hv[i], 2*h[2*i]-3*h[2*i+1])
		}
	}
	if compared < 15_000 {
		t.Errorf("only %d values could be compared", compared)
	}
}

func TestDerivativesAtAwkwardPoints(t *testing.T) {
	for _, c := range []struct {
		formula    string
		x, df, d2f float64
	}{
		{"x^4", 0, 0, 0}, {"x^4", -2, -32, 48}, {"x^4", 1e-20, 4e-60, 12e-40}, {"x^2", 0, 0, 2}, {"x^1", 0, 1, 0}, {"x^0", 0, 0, 0},
		{"x^n", -2, 12, -12}, {"sqrt(x)", 0, math.Inf(1), math.Inf(-1)}, {"if(x > 0, ln(x), x)", -1, 1, 0}, {"1/(1 + exp(x))", 800, 0, 0},
		{"ln(x)", -1, math.NaN(), math.NaN()},
	} {
		p, got := mustProblem(t, functions.Spec{Min: c.formula, X0: "0", Let: []string{"n=3"}}), make([]float64, 2)
		p.Residual(got[:1], []float64{c.x})
		p.Jacobian(got[1:], []float64{c.x})
		if want := []float64{c.df, c.d2f}; !floats.Same(got, want) && !floats.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a/b-1) < 1e-15 }) {
			t.Errorf("%s at %v: got %v, want %v", c.formula, c.x, got, want)
		}
	}
}

func TestMissingDerivativesAreDifferenced(t *testing.T) {
	p, err := functions.Funcs{F: func(x []float64) float64 { return math.Exp(x[0]) * x[1] * x[1] }, X0: []float64{0, 3}}.Problem()
	if err != nil || !p.Differenced {
		t.Fatalf("got %+v, %v", p, err)
	}
	got := make([]float64, 8)
	p.Residual(got[:2], p.X0)
	p.Jacobian(got[2:6], p.X0)
	p.HessianTimes(got[6:], p.X0, []float64{1, 1})
	if want := []float64{9, 6, 9, 6, 6, 2, 15, 8}; !floats.EqualApprox(got, want, 1e-4) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// FuzzFormula checks that whatever is accepted can be evaluated, and reads back the same from the way it is shown.
func FuzzFormula(f *testing.F) {
	for _, seed := range []string{"1 - 1/(5x²-6x+5)", "f(x) = |x| sin 2x", "if(0<x<1,5, x, e^-x)", "max(1,2x);y", "np.exp(x1x2)**½", "√x = 7,5",
		`$\frac{\theta}{2}\sqrt[5]{x}$`, "cost(rate, e) = rate if e<1 else gamma(e)", "sum(i=1..2, x[i]^i)", "[x-1,2y]", "def f(b, a): return (a,\nb)", "besselj(1, mu)"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, x0 := range []string{"0.3", "0.3;2"} {
			for _, spec := range []functions.Spec{{Min: text, X0: x0}, {Root: text, X0: x0}} {
				p, err := spec.Problem()
				if err != nil {
					continue
				}
				n := p.Dim()
				p.Residual(make([]float64, n), p.X0)
				p.Jacobian(make([]float64, n*n), p.X0)
				p.Noise(make([]float64, n), p.X0)
				spec.Min = p.Formula
				if p.Goal == functions.Root {
					spec.Min, spec.Root = "", p.Formula
				}
				again, err := spec.Problem()
				if err != nil && (strings.Contains(err.Error(), "limit") || len(p.Formula) > 10_000) {
					continue // the brackets that were added count too
				}
				if err != nil || again.Formula != p.Formula || !slices.Equal(again.Variables, p.Variables) || !floats.Same([]float64{again.Value(p.X0)}, []float64{p.Value(p.X0)}) {
					t.Errorf("%q is shown as %q, which reads back as %+v, %v", text, p.Formula, again, err)
				}
			}
		}
	})
}
