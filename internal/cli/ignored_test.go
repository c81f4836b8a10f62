package cli_test

import (
	"strings"
	"testing"
)

func TestWhatHasNoEffectGetsAWarning(t *testing.T) {
	for line, want := range map[string]string{
		"run gradient --min 'x^2+y^2' --x0 1,1 --interval -2,0.5":            "--interval",
		"run bfgs --example rosenbrock --interval -2,2":                      "--interval",
		"basins newton --root 'x-1; y' --x0 0,0 --interval 0,1 --points 2":   "--interval",
		"run newton --root 'x^2-2' --x0 1 --interval 0,3":                    "--interval",
		"run bisection --root 'x^2-2' --x0 1 --interval 0,3":                 "--x0",
		"run newton --root 'x^2-2' --x0 1 --steps 3 --max-iter 2":            "--max-iter",
		"run newton --root 'x^2-2' --x0 1 --let c=2":                         "--let c",
		"points --root 'x^2-2' --interval 0,3 --tol 0.1":                     "--tol",
		"sweep gradient:alpha=0.2 --over alpha=0.1..0.3 --min x^2 --x0 1":    "the method's alpha",
		"sweep newton --over x0=1..2 --root 'x^2-2' --x0 1":                  "--x0",
		"basins newton --root 'x^2-2' --x0 1 --points 2 --also-from 3":       "--also-from",
		"check newton --against newton --root 'x^2-2' --x0 1 --watch 'x^2'":  "--watch",
		"run newton bisection --root 'x^2-2' --x0 1 --interval 0,3":          "",
		"run newton --root 'x^2-2' --interval 0,3":                           "",
		"run newton --root 'x^2-c' --x0 1 --let b=1 --let c=2b":              "",
		"run newton --root 'x^2-2' --x0 1 --let c=2 --watch 'x-c'":           "",
		"run bisection --example wallis":                                     "",
		"sweep newton --over c=1..2 --root 'x^2-c' --x0 1 --let c=1":         "",
		"basins newton --root 'x^2-2' --points 2 --window 1..2":              "",
		"basins newton --root 'x^2-2; y-1' --points 2 --window 1..2,0.5..3":  "",
		"basins bisection --root 'x^2-2' --points 2 --window 1..2 --tol 0.1": "",
	} {
		got := execute(t, line)
		warned := strings.HasPrefix(got.err, "optstep: warning: "+want+" is ignored: ") && strings.Count(got.err, "\n") == 1
		if got.status != 0 || want != "" && !warned || want == "" && got.err != "" {
			t.Errorf("%s: exit %d with %q, want a warning about %q", line, got.status, got.err, want)
		}
	}
}

func TestAWindowIsNoStartForAThirdVariable(t *testing.T) {
	if got := execute(t, "basins newton --root 'x-1; y-1; z-1' --window -2..2"); got.status != 2 || !strings.Contains(got.err, "--x0") {
		t.Errorf("got %+v", got)
	}
}

func TestHelpLeavesOutTheFlagsThatACommandIgnores(t *testing.T) {
	for command, want := range map[string]bool{"run": true, "points": false, "sweep": false} {
		if got := strings.Contains(execute(t, command+" --help").out, "--also-from"); got != want {
			t.Errorf("the help of %s lists --also-from: %v", command, got)
		}
	}
}
