package script_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"example.org/optstep/internal/lang/script"
)

// host is the problem f(x) = x², and keeps what a file does.
type host struct{ calls, lines []string }

func (h *host) Evaluate(call script.Call, x []float64) script.Value {
	h.calls = append(h.calls, fmt.Sprint(call, x))
	return script.Number(x[0] * x[0])
}
func (h *host) Noise(...float64) float64  { return 0 }
func (h *host) Spend(int)                 {}
func (h *host) Following() bool           { return true }
func (h *host) Say(text string)           { h.lines = append(h.lines, text) }
func (h *host) Line(_ int, detail string) { h.lines = append(h.lines, detail) }
func (h *host) Test(_ int, holds bool, detail string) {
	h.lines = append(h.lines, fmt.Sprint(detail, ": ", holds))
}

// run runs statements from x = 3, with | for a new line. It gives the value of r, or the error.
func run(statements string) (string, *host) {
	h := &host{}
	program, err := script.Parse(strings.ReplaceAll(statements, " | ", "\n") + "\nrepeat\n  x = x")
	if err != nil {
		return err.Error(), h
	}
	state := program.Begin([]float64{3}, []float64{2, 4}, 1, script.Given{Tol: 1e-8, Param: func(string) float64 { return 7 }})
	if _, err := state.SetUp(h); err != nil {
		return err.Error(), h
	}
	return state.Get("r").String(), h
}

func TestSmallPrograms(t *testing.T) {
	for program, want := range map[string]string{
		"r = [1 < 2, 2 < 2, 3 < 2]":                   "[1, 0, 0]",
		"r = [1 <= 2, 2 <= 2, 3 <= 2]":                "[1, 1, 0]",
		"r = [1 > 2, 2 > 2, 3 > 2]":                   "[0, 0, 1]",
		"r = [1 >= 2, 2 >= 2, 3 >= 2]":                "[0, 1, 1]",
		"r = [1 == 2, 2 == 2, 1 != 2, 2 != 2]":        "[0, 1, 1, 0]",
		"r = [0/0 < 1, 0/0 != 1, not 0/0 < 1]":        "[0, 1, 1]",
		"r = [1 and 1, 1 and 0, 0 or 1, 0 or 0]":      "[1, 0, 1, 0]",
		"r = [[1, 2] == [1, 2], [1, 2] != [1, 3]]":    "[1, 1]",
		"r = [1 < 2 < 3, 1 < 3 < 2, 2 < 1 < 3]":       "[1, 0, 0]",
		"r = [7 - 2 - 1, 8/4/2, 2^3^2, -2^2, 2 \\ 8]": "[4, 1, 512, -4, 4]",
		"r = [mod(-1, 3), log(8,2), nthroot(-8, 3)]":  "[2, 3, -2]",

		"A = [1, 2, 3; 4, 5, 6] | r = [A[1, 2], A[2, 1], A[2, 3], A'[3, 1]]": "[2, 4, 6, 3]",
		"A = [1, 2; 3, 4; 5, 6] | r = A[3]":                                  "[5, 6]",
		"r = zeros(2, 3) | r[2, 1] = 7 | r[1] = [1, 2, 3]":                   "[1, 2, 3; 7, 0, 0]",
		"v = [1, 2] | r = v | v[1] = 9":                                      "[1, 2]",
		"r = outer([1, 2], [3, 4, 5])":                                       "[3, 4, 5; 6, 8, 10]",
		"r = [1, 2; 3, 4]*[0, 1; 2, 0]":                                      "[4, 1; 8, 3]",
		`r = [1, 1e-18; 1, -1e-18] \ [2, 0]`:                                 "[1, 1e18]",
		`r = [1, 1; 1, 2; 1, 3] \ [2, 4, 6] + 1`:                             "[1, 3]",
		"r = sum(i=1..2, sum(j=1..i, [i, j]))":                               "[5, 4]",

		"a, b = 1,2 | a, b = b, a + b | r = [a, b]":              "[2, 3]",
		"r = 2 | r += 1 | r *= 1 + 1 | r -= 2 | r /= 2 | r ^= 3": "8",
		"r <- x - 0,5*x":                       "1.5",
		"r = 0 | for i = 2..4 |   r = 10r + i": "234",
		"r = 0 | for i in 1:3 |   for j = 1..3 |     break if j > i |     r += 1": "6",
		"r = 1 | while r < 8: r = 2r":                                 "8",
		"if x < 3 |   r = 1 | elif x <= 3 |   r = 2 | else |   r = 3": "2",
		"r = 1 | stop if x > 2 | r = 2":                               "1",
		"param alpha = 1 | r = alpha + b - a":                         "9",
		"i = 5 | q(t, i) = sum(j=1..i, t*j) | r = q(2, 3) + i":        "17",

		// A file's own names win over those of the language.
		"e, gamma, sum = 2, 3, 4 | r = e + gamma x + sum([sum, 1])": "16",
		"for i = 1..2 |   if i > 1: r = th x |   th = 2":            "6",
		"prod(u, v) = u + v | r = prod(2, 3)":                       "5",
		"q(t) = power(t, 3) | power(u, v) = u*v | r = q(2)":         "6",
		"A = [1, 2; 3, 4] | T = -1 | r = (A^T)[1, 1]":               "-2",
	} {
		if got, _ := run(program); got != want {
			t.Errorf("%s gives %s, want %s", program, got, want)
		}
	}
}

func TestFaultsNameTheirLineAndCause(t *testing.T) {
	for program, want := range map[string]string{
		"A = eye(2) | r = A[1, 3]":   "line 2: there is no entry 3 in a 2×2 matrix",
		"r = [1, 2] + [1, 2, 3]":     "line 1: the shapes do not match: a vector of 2 and a vector of 3",
		"r = [1, 2]*[1, 2]":          "line 1: a vector of 2 cannot multiply a vector of 2",
		"r = [1, 2] < 3":             "line 1: a vector of 2 cannot be compared with a number",
		`r = [1, 2; 2, 4] \ [1, 1]`:  "line 1: the matrix is singular",
		"r = t | t = 1":              "line 1: t has no value yet",
		"r = sum(i=1..1e9, i)":       "line 1: a sum or a product has whole bounds and 100,000 terms",
		"r = 0 | while true: r += 1": "line 2: this loop has not ended",
		"r = zeros(101, 100)":        "line 1: this makes 101×100 numbers",
		"t = 0/0 | x = t + 1":        "line 1: this makes a NaN",
		"r = 1 | r = 1,2":            "line 2: there are two values for one name",
		"r = (1,2)":                  "line 1: a vector is written in square brackets",
		`fail "x is {x}"`:            "line 1: x is 3",
	} {
		if got, _ := run(program); !strings.HasPrefix(got, want) {
			t.Errorf("%s gives %s, want %s", program, got, want)
		}
	}
}

func TestTheProblemIsCalledOnlyWhereTheTextSaysSo(t *testing.T) {
	_, h := run("r = 0 < f(1) < f'(2) | r = 0 and f(3) | r = 1 or f(4) | r = f(5) if false else f''(6)")
	if want := []string{"f[1]", "f'[2]", "f''[6]"}; !slices.Equal(h.calls, want) {
		t.Errorf("the calls are %v, want %v", h.calls, want)
	}
}

func TestEachLineIsShownWithItsNumbers(t *testing.T) {
	_, h := run("d = -2 | r = x - 2d^2 | r *= x + 1 | if f(x) <= r: r = 0")
	if want := []string{"d = -2", "r = 3 - 2*(-2)^2 = -5", "r = -5 * (3 + 1) = -20", "f(3) <= (-20), which is 9 <= -20: false"}; !slices.Equal(h.lines, want) {
		t.Errorf("the lines are %q, want %q", h.lines, want)
	}
}

func TestAWatchIsUnknownOnlyIfItDependsOnWhatIsUnknown(t *testing.T) {
	values := map[string]script.Value{"k": script.Number(2), "g": script.Vector([]float64{3, 4}), "x": script.Number(5), "x2": script.Number(6)}
	for text, want := range map[string]string{
		"d > 1 or k > 1": "true", "d > 1 and k > 2": "false", "d > 1 or k > 2": "unknown", "not d > 1": "unknown", "if(k > 1, 7, d)": "7",
		"if(d > 1, 7, 8)": "unknown", "d[2]": "unknown", "length(d)": "unknown", "[d, 1]": "unknown", "norm(d)": "unknown",
		"2k|g|": "20", "g[2] + g[k - 1]": "7", "x[2] + sum(i=2..k, x[i])": "12", "k[k + 1]": "6", "[1,2]": "[1, 2]", `k \ x`: "2.5",
	} {
		e, err := script.ParseExpression(text, []string{"k", "g", "d", "x", "x2"}, []string{"g", "d"})
		if err != nil {
			t.Fatal(err)
		}
		v, err := e.Eval(func(name string) script.Value { return values[name] })
		got := v.String()
		if !v.IsSet() || v.IsNumber() && math.IsNaN(v.Float()) {
			got = "unknown"
		}
		if err != nil || got != want {
			t.Errorf("%s is %s, want %s (%v)", text, got, want, err)
		}
	}
}
