package python_test

import (
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"example.org/optstep/functions"
	"example.org/optstep/internal/usermethod/python"
	"example.org/optstep/stepper"
)

const newton = "def newton(f, df, x, tol):\n    while abs(f(x)) > tol:\n        x = x - f(x)/df(x)\n    return x\n"

func start(in *python.Interpreter, text, hints string) (*stepper.Run, error) {
	return startOn(functions.Spec{Root: "x^2 - 2", Interval: "1, 2"}, python.Script{Name: "mine.py", Text: text, Interpreter: in}, hints)
}

func startOn(spec functions.Spec, script python.Script, hints string) (*stepper.Run, error) {
	problem, err := spec.Problem()
	if err != nil {
		return nil, err
	}
	method, err := script.Method().With(hints)
	if err != nil {
		return nil, err
	}
	return stepper.New(method, problem, stepper.Options{})
}

func interpreter(t *testing.T) *python.Interpreter {
	in := python.NewInterpreter(os.Environ())
	t.Cleanup(in.Close)
	if _, err := start(in, newton, ""); err != nil && strings.Contains(err.Error(), "3.9 or later") {
		t.Skip(err)
	}
	return in
}

func TestOrdinaryScriptsConverge(t *testing.T) {
	in := interpreter(t)
	for _, c := range []struct{ text, hints, reading string }{
		{newton, "", "newton(f, df, x, tol), with x as x"},
		{"def d(f, a, b, e):\n    c = (a + b)/2\n    if b - a < e: return c\n    if f(a)*f(c) < 0: return d(f, a, c, e)\n    return d(f, c, b, e)\n", "", "c as x"},
		{"def s(f, u, v, n):\n    X = [u, v]\n    for i in range(n):\n        X.append(X[-1] - f(X[-1])*(X[-1] - X[-2])/(f(X[-1]) - f(X[-2])))\n    return X\n", "", "X[-1] as x"},
		{"import matplotlib.pyplot as plt\nf = lambda t: t\nfp = lambda t: 1\nu = float(input())\nwhile abs(f(u)) > 1e-9:\n    plt.plot(u)\n    u -= f(u)/fp(u)\n", "", "loop on line 5, with u as x"},
		{"def n(text, df, x, tol):\n    f = lambda x: eval(text)\n    while abs(f(x)) > tol:\n        x -= f(x)/df(x)\n", "", "n(text, df, x, tol), with x as x."},
		{"def chord(f, y, q, tol):\n    while abs(f(y)) > tol:\n        y -= q*f(y)\n", "chord,q=0.3,x=y", "y as x"},
	} {
		run, err := start(in, c.text, c.hints)
		if err != nil {
			t.Errorf("%s: %v", c.reading, err)
			continue
		}
		note := run.Record().Note
		run.Finish()
		if v := run.Verdict(); !strings.Contains(note, c.reading) || v.Status != stepper.Converged || math.Abs(run.Record().X[0]-math.Sqrt2) > 1e-7 {
			t.Errorf("%s: got %q, and %s: %s", c.reading, note, v.Status, v.Reason)
		}
	}
}

func TestFailuresNameTheirLine(t *testing.T) {
	in := interpreter(t)
	for statement, want := range map[string]string{
		"x = = 1":                    "mine.py:3: SyntaxError",
		"import no_such_module":      "line 3, ModuleNotFoundError",
		"1/0":                        "line 3, ZeroDivisionError",
		"input()":                    "line 3, it asks for input",
		"raise SystemExit(1)":        "line 3, it calls exit(1)",
		"while 1: print('spam'*100)": "line 3, it prints more than",
		"while 1: pass":              "line 3, one iteration runs more than",
	} {
		run, err := start(in, strings.Replace(newton, "tol:\n", "tol:\n        "+statement+"\n", 1), "")
		if err == nil {
			run.Finish()
			err = errors.New(run.Verdict().Reason)
		}
		if !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", statement, err, want)
		}
	}
}

func TestAnUnknownNameRecallsAMissingModule(t *testing.T) {
	run, err := start(interpreter(t), "from no_such_module import *\n"+strings.Replace(newton, "abs", "size", 1), "")
	if err != nil {
		t.Fatal(err)
	}
	if reason := run.Verdict().Reason; !strings.Contains(reason, "no module named no_such_module") {
		t.Error(reason)
	}
}

func TestRefusalsSayWhatToChange(t *testing.T) {
	in := interpreter(t)
	const fromText = "from the string text, and optstep can only hand it a function"
	for _, c := range []struct{ text, want string }{
		{"def m(obj, x):\n    while obj.f(x) > 0:\n        x -= obj.f(x)\n", "mine.py:2: m calls obj.f, and optstep cannot replace a function that belongs to an object: make f an argument"},
		{"def m(text, x):\n    while eval(text) > 0:\n        x -= eval(text)\n", fromText},
		{"def f(s, x): return eval(s)\ndef m(text, x):\n    while f(text, x) > 0:\n        x -= f(text, x)\n", fromText},
		{"def m(text, x):\n    parsed = eval('lambda x: ' + text)\n    f = lambda x: parsed(x)\n    while f(x) > 0:\n        x -= f(x)\n", fromText},
	} {
		if _, err := start(in, c.text, ""); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %s", c.text, err, c.want)
		}
	}
}

func TestLinesShowTheirNumbersAndNothingCanBeSet(t *testing.T) {
	run, err := start(interpreter(t), newton, "")
	if err != nil {
		t.Fatal(err)
	}
	run.StepLine()
	run.StepLine()
	if r := run.Record(); r.Line != 3 || r.Note != "x = 1.5, f(2) = 2, df(2) = 4" {
		t.Errorf("got line %d, %q", r.Line, r.Note)
	}
	if err := run.Set("tol", "1"); err == nil || !strings.Contains(err.Error(), "recording") {
		t.Errorf("setting tol gives %v", err)
	}
}

func TestNothingRunsWithoutAnInterpreter(t *testing.T) {
	if _, err := start(nil, newton, ""); !errors.Is(err, python.ErrNotAllowed) {
		t.Errorf("got %v", err)
	}
	if _, err := start(python.NewInterpreter(nil), newton, ""); err == nil || !strings.Contains(err.Error(), "install Python") {
		t.Errorf("with no Python: %v", err)
	}
}

func TestANotebookRunsWithoutItsMagicsAndNamesTheCell(t *testing.T) {
	const notebook = `{"cells": [
		{"cell_type": "markdown", "source": "Newton's method"},
		{"cell_type": "code", "source": ["%matplotlib inline\n", "half = 0.5"]},
		{"cell_type": "code", "source": "this is no Python"},
		{"cell_type": "code", "source": ["def newton(f, df, x, tol):\n", "    while abs(f(x)) > tol:\n", "        x -= 2*half*f(x)/df(x)\n"]}]}`
	in := interpreter(t)
	for text, want := range map[string]string{
		notebook: "x = 1.41421356",
		strings.Replace(notebook, "2*half", "whole", 1): "line 9 (cell 3, line 3), NameError",
	} {
		run, err := startOn(functions.Spec{Root: "x^2 - 2", X0: "2"}, python.Script{Name: "lab.ipynb", Text: text, Interpreter: in}, "")
		if err != nil {
			t.Fatal(err)
		}
		if run.Finish(); !strings.Contains(run.Verdict().Reason, want) {
			t.Errorf("got %q, want %q", run.Verdict().Reason, want)
		}
	}
}

func TestAVectorThatIsUpdatedInPlaceIsRecordedAtEachIteration(t *testing.T) {
	const descent = "import numpy as np\ndef descent(grad, x, tol):\n    while np.linalg.norm(grad(x)) > tol:\n        x -= grad(x)/8\n    return x\n"
	run, err := startOn(functions.Spec{Min: "x^2 + 2*y^2", X0: "16, 8"}, python.Script{Name: "mine.py", Text: descent, Interpreter: interpreter(t)}, "")
	if err != nil && strings.Contains(err.Error(), "No module named 'numpy'") {
		t.Skip(err)
	} else if err != nil {
		t.Fatal(err)
	}
	if run.Finish(); run.Verdict().Status != stepper.Converged {
		t.Fatal(run.Verdict().Reason)
	}
	for k, want := range [][]float64{{16, 8}, {12, 4}, {9, 2}} {
		if got := run.RecordAt(k).X; !slices.Equal(got, want) {
			t.Errorf("iterate %d is %v, want %v", k, got, want)
		}
	}
}

func TestAHangIsReportedAtItsIterationAndOnlyForItsRun(t *testing.T) {
	const text = "def m(f, x):\n    while f(x) > 0:\n        x -= 2\n        print('at', x)\n        if x == 14: sum(range(10**15))\n"
	in := interpreter(t)
	in.SetTimeout(time.Second)
	method, err := python.Script{Name: "mine.py", Text: text, Interpreter: in}.Method().With("")
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		x0, reason string
		k          int
	}{{"20", "line 5, it made no progress for 1 s", 3}, {"8", "loop on line 2 ends", 4}} {
		problem, err := functions.Spec{Root: "x", X0: c.x0}.Problem()
		if err != nil {
			t.Fatal(err)
		}
		run, err := stepper.New(method, problem, stepper.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if run.Finish(); run.Record().K != c.k || !strings.Contains(run.Verdict().Reason, c.reason) {
			t.Fatalf("from %s: at iteration %d, %s", c.x0, run.Record().K, run.Verdict().Reason)
		}
		if note := run.RecordAt(2).Note; !strings.Contains(note, fmt.Sprint("It prints: at ", problem.Start()[0]-4)) {
			t.Errorf("from %s: iteration 2 says %q", c.x0, note)
		}
	}
}

func TestAFailedStartIsNotRunAgainOnTheSameProblem(t *testing.T) {
	t.Chdir(t.TempDir())
	text := strings.Replace(newton, "tol:\n", "tol:\n        open('starts', 'a').write('+')\n        1/0\n", 1)
	program, err := python.Script{Name: "mine.py", Text: text, Interpreter: interpreter(t)}.Program("")
	if err != nil {
		t.Fatal(err)
	}
	read := func(formula string) *functions.Problem {
		p, err := functions.Spec{Root: formula, X0: "2"}.Problem()
		if err != nil {
			t.Fatal(err)
		}
		return p
	}
	first := read("x^2 - 2")
	moved, _ := first.StartedAt("3", "")
	for i, c := range []struct {
		problem *functions.Problem
		starts  int
	}{{first, 1}, {new(*first), 1}, {moved, 2}, {read("x^2 - 3"), 3}} {
		_, err := program.ReadOn(c.problem, 1e-8)
		if starts, _ := os.ReadFile("starts"); err != nil || len(starts) != c.starts {
			t.Errorf("after problem %d it has started %d times, want %d; %v", i, len(starts), c.starts, err)
		}
	}
}
