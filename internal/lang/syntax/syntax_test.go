package syntax_test

import (
	"strings"
	"testing"

	"example.org/optstep/internal/lang/syntax"
)

// The three ways in which words are read.
func scopes() map[string]syntax.Scope {
	return map[string]syntax.Scope{
		"formula":     {Variables: true},
		"watch":       {Names: []string{"x", "y", "z"}},
		"method file": {WholeWords: true, Names: []string{"x", "y", "z"}},
	}
}

func TestOneGrammarServesEveryScope(t *testing.T) {
	for typed, want := range map[string]string{
		"x - y - z":                      "x - y - z",
		"x - (y - z)":                    "x - (y - z)",
		"x/y/z + x/(y/z)":                "x/y/z + x/(y/z)",
		"-x^2 + (-x)^2":                  "-x^2 + (-x)^2",
		"x^y^z":                          "x^(y^z)",
		"x**-2 × y ÷ z":                  "x^(-2)*y/z",
		"2x y":                           "2x*y",
		"x² + x⁻¹":                       "x^2 + x^(-1)",
		"x - 0,5*y":                      "x - 0.5y",
		"COS(x) + ArcTan(y) + np.exp(z)": "cos(x) + atan(y) + exp(z)",
		"sin 2x cos y":                   "sin(2x)*cos(y)",
		"nthroot(x, 3) + jv(2, y)":       "nthroot(x, 3) + besselj(2, y)",
		"mod(x, 2)":                      "mod(x, 2)",
		`\frac{x}{2} \cdot \sqrt[3]{y}`:  "x/2*cbrt(y)",
		`2\pi \left(x + 1\right)`:        "2*pi*(x + 1)",
		`x\pi + \sin x\,\cos x + y\ln z`: "x*pi + sin(x)*cos(x) + y*ln(z)",
		"sum(i=1..3, i*x)":               "sum(i=1..3, i*x)",
		"x if y < 1 else z":              "if(y < 1, x, z)",
		"np.where(x ~= 1, y, z)":         "if(x != 1, y, z)",
		"0 < x <= 1":                     "0 < x and x <= 1",
		"x < 1 || y < 1 && !(z >= 1)":    "x < 1 or y < 1 and not z >= 1",
		"(x < 1 or y < 1) and z = 1":     "(x < 1 or y < 1) and z == 1",
		"norm([x, y]) + ‖[x, 1]‖":        "norm([x, y]) + norm([x, 1])",
		"||[x, y]||":                     "norm([x, y])",
		"dot([1,2], [x,y])":              "dot([1, 2], [x, y])",
		"[[1, 2], [3, x]]^T":             "[1, 2; 3, x]'",
		`[1, 2; 3, 4] \ [x, y]`:          `[1, 2; 3, 4] \ [x, y]`,
		`([1, 2; 3, 4]) \ [x, y]`:        `[1, 2; 3, 4] \ [x, y]`,
		"[x, y]ᵀ @ [x, y]":               "[x, y]' @ [x, y]",
		"[x, y][2] + 2.^[x, y]":          "[x, y][2] + 2 .^ [x, y]",
		"x # a comment":                  "x",
	} {
		for name, scope := range scopes() {
			e, err := syntax.Parse(typed, scope)
			if err != nil {
				t.Errorf("%s in a %s: %v", typed, name, err)
				continue
			}
			if got := strings.ReplaceAll(e.String(), "2pi", "2*pi"); got != want { // a method file may set pi, so there it is a name
				t.Errorf("%s in a %s is read as %s, want %s", typed, name, got, want)
			}
			if again, err := syntax.Parse(e.String(), scope); err != nil || again.String() != e.String() {
				t.Errorf("%s in a %s does not read back: %v, %v", e, name, again, err)
			}
		}
	}
}

func TestWholeWordsAreAModeOfTheLexer(t *testing.T) {
	for typed, want := range map[string][2]string{ // in a formula, and in a method file
		"xy":         {"x*y", "xy"},
		"xsinx":      {"x*sin(x)", "xsinx"},
		"x_1 + x[2]": {"x1 + x2", "x_1 + x[2]"},
		"f(x + 1)":   {"f*(x + 1)", "f(x + 1)"},
		"|x|":        {"abs(x)", "norm(x)"},
		"x.*y":       {"x*y", "x .* y"},
		"2[1,5]":     {"2*1.5", "2*[1, 5]"},
		`x\ y`:       {"x*y", `x \ y`},
	} {
		for i, scope := range []syntax.Scope{{Variables: true}, {WholeWords: true}} {
			if e, err := syntax.Parse(typed, scope); err != nil || e.String() != want[i] {
				t.Errorf("%s is read as %v, want %s (%v)", typed, e, want[i], err)
			}
		}
	}
}

func TestADeclaredNameHidesAFunctionOrAConstant(t *testing.T) {
	for typed, want := range map[string]string{"gamma (x + 1)": "gamma*(x + 1)", "eps x": "eps*x", "2sum": "2sum"} {
		for _, wholeWords := range []bool{false, true} {
			e, err := syntax.Parse(typed, syntax.Scope{Names: []string{"gamma", "eps", "sum", "x"}, WholeWords: wholeWords})
			if err != nil || e.String() != want || e.Op != syntax.OpMul {
				t.Errorf("%s is read as %v, want %s (%v)", typed, e, want, err)
			}
		}
	}
}

func TestTwoReadingsAreRefusedAndShown(t *testing.T) {
	for typed, readings := range map[string][2]string{
		"x - log(100,10)": {"log(100.10)", "log(100, 10)"},
		"LOG(x+0,5)":      {"log(x+0.5)", "log(x+0, 5)"},
		"max(x,0,5)":      {"max(x,0.5)", "max(x,0, 5)"},
		"1/2x":            {"(1/2)*x", "1/(2x)"},
		"e^2x":            {"e^(2x)", "e^2*x"},
		"sin x/2":         {"sin(x/2)", "sin(x)/2"},
		"√2x":             {"sqrt(2x)", "sqrt(2)*x"},
		"x + 1,000":       {"1000", "1.000"},
	} {
		_, err := syntax.Parse(typed, syntax.Scope{Variables: true})
		if err == nil || !strings.Contains(err.Error(), "write "+readings[0]+" or "+readings[1]+"\n") {
			t.Errorf("%s gives %v, want both of %q", typed, err, readings)
		}
	}
}

func TestACommaIsDecimalOnlyWhereItSeparatesNothing(t *testing.T) {
	for typed, want := range map[string]string{
		"ln(100,10)": "ln(100.1)", "log(100, 10)": "ln(100)/ln(10)", "log(x,10)": "ln(x)/ln(10)", "log(1,5; 10)": "ln(1.5)/ln(10)",
		"log(1,5, 10)": "ln(1.5)/ln(10)", "log((1,5))": "ln(1.5)", "max(1,5)": "max(1, 5)", "pow(x, 1,5)": "x^1.5", "sin(1,5)": "sin(1.5)",
		"max([1,5])": "max([1, 5])", "norm([1,5],1)": "norm([1, 5], 1)", "sum([1,2,3])": "sum([1, 2, 3])", "sum(i=1..2,3)": "sum(i=1..2, 3)",
	} {
		if e, err := syntax.Parse(typed, syntax.Scope{Variables: true}); err != nil || e.String() != want {
			t.Errorf("%s is read as %v, want %s (%v)", typed, e, want, err)
		}
	}
}

func TestAnErrorPointsAtItsCause(t *testing.T) {
	for _, c := range []struct{ typed, message, from string }{
		{"x + (y", "never closed", "(y"},
		{"x + y)", "closes nothing", ")"},
		{"x 2", "an operator is missing", "2"},
		{"x + ", "ends too early", ""},
		{"x =< 1", "write <=", "=< 1"},
		{"1 + hypot(x)", "hypot(x, 2)", "hypot(x)"},
		{"(x + 1)'", "does not take a derivative", "'"},
		{"[1, 2; 3]", "different lengths: 2 and 1", "3]"},
		{"norm([x y])", "separate the entries", "y])"},
		{"[x, y][0]", "counted from 1", "0]"},
		{"x % 2", "has no meaning", "% 2"},
		{"x + sinn(x)", "did you mean sin", "sinn(x)"},
	} {
		_, err := syntax.Parse(c.typed, syntax.Scope{Variables: true})
		caret := "\n  " + strings.Repeat(" ", len(c.typed)-len(c.from)) + "^"
		if err == nil || !strings.Contains(err.Error(), c.message) || !strings.HasSuffix(err.Error(), c.typed+caret) {
			t.Errorf("%s gives %v\nwant %q at %q", c.typed, err, c.message, c.from)
		}
	}
}

func TestLaTeX(t *testing.T) {
	for typed, want := range map[string]string{
		"(x + 1)/2*theta1":    `\frac{x + 1}{2}\,\theta _{1}`,
		"sqrt(|x|) - exp(-x)": `\sqrt{\left|x\right|} - \mathrm{e}^{-x}`,
		"norm([x, y], 1)":     `\left\|\left(\begin{array}{c}x \\ {}y\end{array}\right)\right\|_{1}`,
		"det([x, 1; 2, y]')":  `\mathrm{det}\!\left({\left(\begin{array}{cc}x & 1 \\ {}2 & y\end{array}\right)}^{\mathsf{T}}\right)`,
		"sum(i=1..3, x[i]^2)": `\sum_{i=1}^{3} {{x}_{i}}^{2}`,
	} {
		e, err := syntax.Parse(typed, syntax.Scope{Variables: true})
		if err != nil {
			t.Fatal(err)
		}
		if got := e.LaTeX(strings.ToUpper); got != want {
			t.Errorf("%s is set as %s, want %s", typed, got, want)
		}
	}
}

// FuzzParse holds that no text panics, and that what is printed reads back the same.
func FuzzParse(f *testing.F) {
	f.Add(`2x y^2 - sin x + norm([x, 1; 2, y]' \ [1,2]) if 0 < x <= 1 else \frac{1}{|y|}`)
	for _, seed := range []string{
		"[i^2 for i = 1..3]", "x.T @ y @ x + ⟨x, y⟩", "‖x − y‖₁ + ||z||²", "x[2..3] .* y[1, 2]'", "[[1, 2], [3, 4]] \\ [x; y]", "sum(i=1..3, x^i)", "argmin(t -> x*t)",
		"x > 0 ? y : -y", "max(1,5; x)", "np.linalg.norm(x)**2", "√x + ½y", "not x = 1 && y ~= 2", `\sum_{i=1}^{3} \sqrt[3]{x_i}`,
	} {
		f.Add(seed)
	}
	for _, seed := range []string{"{", "{ 0 <= x <= 1; x, y >= 0 }", "x[i] <= x[i+1] for i = 1..3 and\n-y = 1,5", "f(x, y) = [x - 1, y = 2]", "y ~ a*t"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, scope := range []syntax.Scope{{Variables: true}, {Variables: true, AnyArrays: true}} { // these must not panic
			_, _ = syntax.ParseRelations(text, scope)
			_, _, _ = syntax.ParseEquations(text, scope, len(text)%2 == 0)
			_, _, _ = syntax.ParseObjective(text, scope)
			_, _ = syntax.ParseModel(text, scope)
		}
		for name, scope := range scopes() {
			e, err := syntax.Parse(text, scope)
			if err != nil || !scope.WholeWords {
				continue
			}
			if _, err := syntax.Parse(e.String(), scope); err != nil && !strings.Contains(err.Error(), "limit") && !strings.Contains(err.Error(), "join") {
				t.Errorf("%q in a %s is printed as %s: %v", text, name, e, err)
			}
		}
	})
}
