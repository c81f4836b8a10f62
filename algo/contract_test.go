package algo_test

import (
	"slices"
	"strings"
	"testing"

	"example.org/optstep/functions"
	"example.org/optstep/stepper"
)

// eachExampleRun starts every variant on every example that it accepts. Unless -thorough is given, it visits only
// a fifth of those runs, and at least one of each variant.
func eachExampleRun(t *testing.T, maxIter int, visit func(*stepper.Run)) {
	t.Helper()
	const stride = 5
	ran, runs := map[string]bool{}, 0
	specs := []functions.Spec{{Root: "cos(x) - x", Interval: "0, 2"}, {Max: "sin(x)", Interval: "0, 3"}, {Max: "-cosh(x - y) - y^2", X0: "1, 2"}}
	for _, e := range functions.Examples() {
		specs = append(specs, functions.Spec{Example: e.Name})
	}
	for _, spec := range specs {
		eachRun(t, problem(t, spec), maxIter, func(run *stepper.Run) {
			if runs++; *thorough || !ran[run.Label()] || runs%stride == 0 {
				ran[run.Label()] = true
				visit(run)
			}
		})
	}
	if len(ran) != len(variants(t)) {
		t.Errorf("only these methods ran: %v", ran)
	}
}

func TestACopyContinuesBitForBit(t *testing.T) {
	t.Parallel()
	eachExampleRun(t, 15, func(run *stepper.Run) {
		// The forks are taken before the original goes on, so each computes its own future.
		var forks []*stepper.Run
		var want []string
		for ok := true; ok; ok = run.Step() {
			forks, want = append(forks, run.Fork()), append(want, fingerprint(run.Record()))
		}
		for k, fork := range forks {
			for ok := true; ok; ok = fork.Step() {
				if got := fingerprint(fork.Record()); got != want[fork.K()] {
					t.Fatalf("%s: the copy taken at %d has\n%s, not\n%s", describe(run), k, got, want[fork.K()])
				}
			}
		}
	})
}

func TestBackThenForwardGivesTheSameState(t *testing.T) {
	t.Parallel()
	eachExampleRun(t, 15, func(run *stepper.Run) {
		var seen []string
		for ok := true; ok; ok = run.StepLine() {
			seen = append(seen, fingerprint(run.Record()))
		}
		for i := len(seen) - 1; i >= 0; i-- {
			if got := fingerprint(run.Record()); got != seen[i] || run.BackLine() != (i > 0) {
				t.Fatalf("%s: going back gives\n%s, not\n%s", describe(run), got, seen[i])
			}
		}
		run.Finish()
		if fingerprint(run.Record()) != seen[len(seen)-1] {
			t.Fatalf("%s: going forward again ends elsewhere", describe(run))
		}
	})
}

func TestEveryStepAndLineIsReported(t *testing.T) {
	t.Parallel()
	names := func(r stepper.Record) (names []string) {
		for _, v := range r.Vars {
			names = append(names, v.Name)
		}
		return names
	}
	eachExampleRun(t, 30, func(run *stepper.Run) {
		first := names(run.Record())
		for ok := true; ok; ok = run.StepLine() {
			switch r := run.Record(); {
			case r.Note == "" || strings.ContainsAny(r.Note, "{}") || strings.Contains(r.Note, "panic"):
				t.Fatalf("%s: the note is %q", describe(run), r.Note)
			case run.Line() > 0 && r.Line == 0:
				t.Fatalf("%s: %q is for a line that the pseudo-code lacks", describe(run), r.Note)
			case !slices.Equal(names(r), first):
				t.Fatalf("%s: the variables change from %v to %v", describe(run), first, names(r))
			}
		}
		if text := strings.Join(run.Listing(), "") + run.Verdict().Reason; strings.ContainsAny(text, "{}") {
			t.Errorf("%s: a placeholder is left in %s", describe(run), text)
		}
	})
}

func TestMaximisingMirrorsMinimising(t *testing.T) {
	for _, spec := range []functions.Spec{{Min: "exp(x) - 3x", Interval: "0, 2"}, {Min: "cosh(x - y) + y^4 + x^2", X0: "1, 0.5"}} {
		mirror := spec
		mirror.Min, mirror.Max = "", "-("+spec.Min+")"
		eachRun(t, problem(t, spec), 500, func(down *stepper.Run) {
			up := start(t, down.Label(), problem(t, mirror), stepper.Options{MaxIter: 500})
			down.Finish()
			up.Finish()
			if a, b := down.Record(), up.Record(); a.K != b.K || !slices.Equal(a.X, b.X) || a.F != -b.F || down.Verdict().Status != up.Verdict().Status {
				t.Errorf("%s\ndiffers from %s", describe(up), describe(down))
			}
		})
	}
}

func TestNewtonReadsAsInATextbookUntilAParameterIsSet(t *testing.T) {
	run := start(t, "newton", problem(t, functions.Spec{Example: "wallis"}), stepper.Options{})
	plain := run.Listing()
	if err := run.Set("relax", "0.5"); err != nil {
		t.Fatal(err)
	}
	if relaxed := run.Listing(); plain[2] != "x ← x − f(x)/f′(x)" || relaxed[2] != "x ← x + relax·d" || len(plain) != len(relaxed) {
		t.Errorf("got %q, and then %q", plain, relaxed)
	}
}
