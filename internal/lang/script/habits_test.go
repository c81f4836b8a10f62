package script_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"example.org/optstep/internal/lang/script"
)

func TestHabitsOfOtherLanguagesAreRead(t *testing.T) {
	for program, want := range map[string]string{
		"r = x < 3 ? 1 : x < 4 ? 2 : 3":                                       "2",
		"r = [x > 1 & x < 2, x > 1 & x < 4]":                                  "[0, 1]",
		"r = 1/float(x - 1)^2 + TOL/tol":                                      "1.25",
		"q = 2 | r = q(x - 1)^2":                                              "8",
		"v = [1, 2] | A = [1, 2; 3, 4] | r = v @ v + v @ A @ v":               "32",
		"A = [1, 2; 3, 4] | r = A.T @ [1, 0] + np.zeros_like([5, 6])":         "[1, 2]",
		"v = [1, 2] | r = v**2":                                               "[1, 4]",
		"r = [1, 6]/[2, 3] + 6/[2, 3]":                                        "[3.5, 4]",
		"def p(s, t): |   return s - t | r = p(5, x)":                         "2",
		"def p(t): return 2t | r = p(x)":                                      "6",
		"def, return = 1, 2 | r = def + return":                               "3",
		"r = g(x)":                                                            "9",
		"si x > 3 alors |   r = 1 | sinon |   r = 2 | fin si":                 "2",
		"r = 1 | tant que r < 5 et non r = 4 faire |   r = 2r | fin tant que": "4",
		"r = 0 | pour i de 1 à 3 faire |   r += i | fin pour":                 "6",
		"r = 0 | for i in range(3): r = 10r + i + 1":                          "123",
		"r = 1 | if true |   repeat |     r = 2r |   until r > 5":             "8",
		"r = argmin(t -> cosh(t - 70))":                                       "70",
		"r = argmin(t -> (t + 1)^2) < 1e-20":                                  "true",
		"r = |argmin(lambda t: 1 + 1e-18*(t - 2)^2) - 2|<0.01":                "true",
		"phi = @(t) (t - 0.01)^2 | r = argmin(phi) + phi (1.01)":              "1.01",

		// A file's own names win.
		"fin, si, TOL, g, float, until = 1, 2, 3, 4, 5, 6 | r = fin + si*TOL + g float + until": "33",
		"print(et) = 2et | g(t) = t | float(t) = -t | r = print(1) + g(2) + float(3)":           "1",
		"wolfe(t) = 1 | argmin(t) = 2 | r = wolfe(0) + argmin(0) + sum(ou=1..2, ou)":            "6",
		"f = 2 | r = f(x + 1)": "16",

		"v = [1, 2] | m = 0 | r = v(m + 1)": "line 3: v is a vector of 2, so v(…) is not clear",
		"r = x(k + 1)":                      "line 1: x is a variable",
		"r = 1 + abs(t -> t)":               "line 1: t -> EXPR belongs in argmin",
		"r = argmin(t -> -t)":               "line 1: argmin finds no minimum",
	} {
		if got, _ := run(program); got != want && (!strings.HasPrefix(want, "line") || !strings.HasPrefix(got, want)) {
			t.Errorf("%s gives %s, want %s", program, got, want)
		}
	}
}

func TestPrintingIsSaid(t *testing.T) {
	for _, line := range []string{`print("x is", x, "now")`, `print(f"x is {x:.3f} now")`, `print(f'x is {x} now')`, `mprintf("x is %g now\n", x);`, `disp "x is 3 now"`} {
		if got, h := run(line); len(h.lines) == 0 || h.lines[0] != "x is 3 now" {
			t.Errorf("%s says %q (%s)", line, h.lines, got)
		}
	}
}

func TestEveryFormOfTheMainLoopMakesTheSameIterations(t *testing.T) {
	for _, text := range []string{
		"repeat |   x += 1 |   if x > 5: break", "repeat |   x += 1 | until x > 5", "do |   x += 1 | until x > 5 | print(x)", "repeat until x > 5 |   x += 1",
		"while x <= 5 do |   x += 1 | end | disp(x)", "while true |   for i = 1..9 |     x += 1 |     break |   break if x > 5",
		"h = 8 | while h > 1: h /= 2 | for k in range(3): x += h", "répéter |   x += 1 | jusqu'à x > 5",
		"repeat |   x += 1 |   if x > 5: return x, k", "repeat |   x += 1 |   if x == 6: x = 0; return 6", "u = x | while u <= 5: u += 1 | x = u | print(x)",
		"u = x | repeat |   u += 1 |   break if u > 5 | return u", "u = x | for i = 1..3: |   u += 1 |   if u > 9: return u", "while x <= 5: x += 1 | return x",
	} {
		program, err := script.Parse(strings.ReplaceAll(text, " | ", "\n"))
		if err != nil {
			t.Errorf("%s: %v", text, err)
			continue
		}
		state := program.Begin([]float64{3}, nil, 1, script.Given{})
		var iterates []float64
		for stop, _ := state.SetUp(&host{}); stop == 0 && len(iterates) < 9; iterates = append(iterates, state.X()...) {
			stop, _ = state.Iterate(&host{}, script.Given{})
		}
		if !slices.Equal(iterates, []float64{4, 5, 6}) {
			t.Errorf("%s gives %v", text, iterates)
		}
	}
}

func TestAllMistakesAreReportedAtOnceAndNoOthers(t *testing.T) {
	_, err := script.Parse("u = 1 $ 2\nrepeat\n  if u >\n    v = (1\n  else\n    w = flaot(u)\n  raise u\n  x = v + w + z\n  x = z\n")
	first, _ := errors.AsType[*script.SyntaxError](err)
	lines := []int{first.Line}
	for _, later := range first.More {
		lines = append(lines, later.Line)
	}
	if !slices.Equal(lines, []int{1, 3, 4, 6, 7, 8}) || strings.Contains(err.Error(), "did you mean") {
		t.Errorf("the mistakes are on lines %v:\n%v", lines, err)
	}
}
