package formula_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"example.org/optstep/internal/lang/formula"
	"example.org/optstep/internal/lang/syntax"
)

// compile gives a program for a formula in x and y. Its outputs are the value and the gradient.
func compile(t *testing.T, text string) *formula.Program {
	t.Helper()
	e, err := formula.Parse(text, syntax.Scope{Variables: true})
	if err != nil {
		t.Fatal(err)
	}
	g := formula.NewGraph(2)
	f := g.Add(e, []string{"x", "y"})
	return g.Compile(append([]formula.Node{f}, g.Gradient(f, 2)...)...)
}

func TestValuesAndSlopes(t *testing.T) {
	nan := math.NaN()
	for _, c := range []struct {
		text string
		x, y float64
		want [3]float64
	}{
		{"x^3*y - x/y", 2, 4, [3]float64{31.5, 47.75, 8.125}},
		{"x^4", -1, 0, [3]float64{1, -4, 0}},
		// At a kink, abs has slope 0, and min and max take that of their first argument.
		{"abs(x)", 0, 0, [3]float64{0, 0, 0}},
		{"min(x, y)", 1, 1, [3]float64{1, 1, 0}},
		{"min(y, x)", 1, 1, [3]float64{1, 0, 1}},
		{"max(x, y)", 1, 1, [3]float64{1, 1, 0}},
		{"max(y, x, x)", 1, 1, [3]float64{1, 0, 1}},
		{"min([y, x])", 1, 1, [3]float64{1, 0, 1}},
		{"min(x, y)", 2, 1, [3]float64{1, 0, 1}},
		{"max(x, y)", 1, 2, [3]float64{2, 0, 1}},
		{"hypot(x, y) + norm([x, y])", 0, 0, [3]float64{0, 0, 0}},
		{"if(x <= 1, 2x, 3x) + if(y < 1, 5y, 7y)", 1, 1, [3]float64{9, 2, 7}},
		{"if(x >= 1, 2x, 3x) + if(y > 1, 5y, 7y)", 1, 1, [3]float64{9, 2, 7}},
		{"if(x > 0, sqrt(x), x)", -1, 0, [3]float64{-1, 1, 0}},
		{"if(ln(x) > 0 or y > 0, 1, 2)", -1, 1, [3]float64{1, 0, 0}},
		{"if(ln(x) > 0 and y > 0, 1, 2)", -1, 1, [3]float64{nan, 0, 0}},
		{"sum(i=1..3, prod(j=1..i, x)) + sum(i=2..1, y)", 2, 1, [3]float64{14, 17, 0}},
		{"[1, 2, 3; 4, 5, x][2, 3] + [1, y, 3; 4, 5, 6][1][2]", 6, 2, [3]float64{8, 1, 1}},
		{"det([x, 1; y, 2])", 0, 0, [3]float64{0, 2, -1}},
		{`([x, 1; 1, 0] \ [y, 2])[2]`, 0, 3, [3]float64{3, -2, 1}},
	} {
		var got [3]float64
		got[0] = compile(t, c.text).Eval(got[1:], []float64{c.x, c.y})
		if !slices.EqualFunc(got[:], c.want[:], func(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }) {
			t.Errorf("%s at (%v, %v) gives %v, want %v", c.text, c.x, c.y, got, c.want)
		}
	}
}

func TestEverySlopeOfTheTableAgreesWithDifferences(t *testing.T) {
	const h = 1e-6
	for _, f := range syntax.Funcs() {
		text, at := f.Name()+"(x)", []float64{0.6, 1.7}
		switch {
		case f.Name() == "acosh":
			text = "acosh(y)"
		case f.Name() == "besselj":
			text = "besselj(2, y)"
		case f.Binary() != nil:
			text = f.Name() + "(y, x)"
		case f.Unary() == nil:
			continue
		}
		p, slopes := compile(t, text), make([]float64, 2)
		p.Eval(slopes, at)
		for i, slope := range slopes {
			above, below := slices.Clone(at), slices.Clone(at)
			above[i], below[i] = at[i]+h, at[i]-h
			if want := (p.Eval(nil, above) - p.Eval(nil, below)) / (2 * h); !(math.Abs(slope-want) < 1e-7*(1+math.Abs(want))) {
				t.Errorf("%s has the slope %v in variable %d, want %v", text, slope, i+1, want)
			}
		}
	}
}

func TestTheSquareOfANormIsSmoothAtZero(t *testing.T) {
	e, _ := formula.Parse("norm([x, 2y])^2", syntax.Scope{Variables: true})
	g := formula.NewGraph(2)
	gradient := g.Gradient(g.Add(e, []string{"x", "y"}), 2)
	if curvature := g.Compile(g.Gradient(gradient[1], 2)[1]).Eval(nil, []float64{0, 0}); curvature != 8 {
		t.Errorf("got %v, want 8", curvature)
	}
}

func TestRowsAreEvaluatedAsSinglePointsAre(t *testing.T) {
	p, column := compile(t, "sin(x*y) - max(x, y)/(1 + y^2) + sqrt(y)"), make([]float64, 700)
	for i := range column {
		column[i] = float64(i) / 100
	}
	row := 0
	p.EvalRows([]float64{1.5}, [][]float64{column}, 0, len(column), func(outputs [][]float64) {
		for i := range outputs[0] {
			slopes := make([]float64, 2)
			if value := p.Eval(slopes, []float64{1.5, column[row]}); outputs[0][i] != value || outputs[1][i] != slopes[0] {
				t.Fatalf("row %d is %v, %v, want %v, %v", row, outputs[0][i], outputs[1][i], value, slopes[0])
			}
			row++
		}
	})
	if row != len(column) {
		t.Errorf("%d rows were evaluated", row)
	}
}

func TestNoiseTellsATrueZeroFromRounding(t *testing.T) {
	for text, limits := range map[string][2]float64{
		"x*y": {0, 0}, "floor(x/3)": {0, 0}, "(x + 1e9) - 1e9": {1e-8, 1e-6}, "exp(-1000x)": {5e-324, 1e-300}, "if(y > 0, x/3, y)": {0, 0},
		"(x/10 - 0.1)*(x/5 - 0.2)": {1e-34, 1e-31}, // cancellation, not underflow
	} {
		if noise := compile(t, text).Noise(nil, []float64{1, 0}); noise < limits[0] || noise > limits[1] {
			t.Errorf("%s has noise %v, want it within %v", text, noise, limits)
		}
	}
}

func TestVariablesAndCounts(t *testing.T) {
	scope := syntax.Scope{Variables: true, Names: []string{"n", "c"}, Values: map[string]float64{"n": 11, "c": 2}}
	for text, want := range map[string]string{
		"y + c*x":                "[x y] [] []",
		"f(r, h) = r*h":          "[r h] [] []",
		"f(r, h, w) = r*w":       "[r w] [r h w] []",
		"sum(i=9..n, x[i])":      "[x9 x10 x11] [] [n]",
		"x*sum(ones(c)) + 0*y^0": "[x y] [] [c]",
	} {
		if f, err := formula.ParseFunction(text, false, scope); err != nil || fmt.Sprint(f.Variables, f.Heading, f.Counts) != want {
			t.Errorf("%s has %v %v %v, want %s (%v)", text, f.Variables, f.Heading, f.Counts, want, err)
		}
	}
}

func TestWhatCannotBeBuiltIsRefused(t *testing.T) {
	for text, want := range map[string]string{
		"[x, y]":                   "must be a number, and this is a vector of 2",
		"norm([x, y] + [1, 2, 3])": "a vector of 2 and a vector of 3",
		"det([x, y; 1, 2; 3, 4])":  "a 3×2 matrix has no determinant",
		"[x, y][3]":                "no entry 3",
		"[1, 2][x]":                "cannot depend on x",
		"sum(i=1..1.5, x)":         "whole number",
		"norm(x*ones(1e5, 1e5))":   "limit for an array",
		"det(x*eye(100))":          "limit of 20 million",
		"sum(i=1..1e9, x)":         "100,000 terms",
		"norm([x, y], 0.5)":        "from 1 to inf",
	} {
		if _, err := formula.ParseFunction(text, false, syntax.Scope{Variables: true}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %s", text, err, want)
		}
	}
}
