package debugger_test

import (
	"os"
	"strings"
	"testing"

	"example.org/optstep/algo"
	"example.org/optstep/functions"
	"example.org/optstep/internal/debugger"
	"example.org/optstep/internal/exercise/session"
	"example.org/optstep/internal/usermethod"
	"example.org/optstep/internal/usermethod/python"
)

func TestSlowPythonStartsAfterTheDebuggerOpens(t *testing.T) {
	// The method notes each of its starts, and then waits for a file.
	const text = `import os
def newton(f, df, x, tol):
    open("starts", "a").write("+")
    while abs(f(x)) > tol:
        while not os.path.exists("go"): sum(range(10**5))
        x = x - f(x)/df(x)
    return x
`
	t.Chdir(t.TempDir())
	in := python.NewInterpreter(os.Environ())
	t.Cleanup(in.Close)
	d, opened := debugger.Open(t.Context(), debugger.Config{Methods: algo.All()}, session.Session{
		Files:     []session.File{usermethod.Allow(session.File{Name: "mine.py", Text: text}, in)},
		Exercises: []session.Exercise{{Problem: functions.Spec{Example: "wallis"}, Panes: []session.Pane{{Method: "mine.py", K: 2}}}},
	})
	if opened.Err != nil && strings.Contains(opened.Err.Error(), "3.9 or later") {
		t.Skip(opened.Err)
	} else if opened.Err != nil {
		t.Fatal(opened.Err)
	}
	if reason := d.Focused().Run().Verdict().Reason; d.Job() == nil || !strings.Contains(reason, "not yet") || d.Exercise().Panes[0].K != 2 {
		t.Fatalf("it opens with %q and the panes %+v", reason, d.Exercise().Panes)
	}
	if err := os.WriteFile("go", nil, 0o600); err != nil {
		t.Fatal(err)
	}
	d.Stop()
	debugger.Builtin().Execute(d, "reload")
	for d.Job() != nil {
		d.Work()
	}
	if starts, _ := os.ReadFile("starts"); d.Focused().Run().K() != 2 || string(starts) != "+" {
		t.Errorf("it is at iteration %d, after the starts %q", d.Focused().Run().K(), starts)
	}
}
