package cli_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func inFolderWith(t *testing.T, contents map[string]string) {
	t.Chdir(t.TempDir())
	for name, text := range contents {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func TestOwnMethodsOnTheCommandLine(t *testing.T) {
	inFolderWith(t, map[string]string{
		"sign.step":  "goal root\nrepeat\n    x = x + f(x)/f'(x)\n    stop if |f(x)| < tol\n",
		"vague.step": "repeat\n    x = x - f(x)/f'(x)\n    stop if |f(x)| < tol\n",
		"never.step": "goal root\nrepeat\n    x = x - f(x)/f'(x)\n    stop if |f(x)| < 0\n",
		"early.step": "goal root\nrepeat\n    x = x - f(x)/f'(x)\n    stop if k == 1\n",
		"halve.step": "goal root\nrepeat\n  x = (a + b)/2\n  if f(a)*f(x) < 0: b = x\n  else: a = x\n  stop if b - a < tol\n",
		"slow.step":  "repeat\n    x = x - 0.05*grad(x)\n    stop if norm(grad(x)) < tol\n", "broken.txt": "1\noops\n1.5\n",
		"typo.step":   "repeat\n    x = x - rho\n",
		"by hand.txt": "1\n1.5\n1.4167\n1.4142\n", "whole.txt": "1\n1\n1\n", "rough.txt": "1\n1.5\n1.4\n", "slip.txt": "1\n1.5\n1.4267\n",
		"lab.toml": "[[exercise]]\nexample = 'wallis'\nmethods = ['vague.step']",
	})
	for line, want := range map[string]struct {
		status int
		text   string
	}{
		"check sign.step --against newton --example wallis":                 {1, "x = 2 + f(2)/f'(2) = 1.9"},
		"check sign.step --against newton --example wallis --format json":   {1, `"k":1,"variable":"x","mine":1.9,"reference":2.1,"line":3`},
		"check sign.step --against newton":                                  {1, "optstep sign.step newton --root"},
		"check vague.step --against newton":                                 {0, "vague.step works in one variable only"},
		"check sign.step --against newton --format json":                    {1, `"line":3,"lines":[3],"mistake":"a sign is wrong on line 3","converges":false`},
		"check sign.step --against newton --hint":                           {1, "to mend it: write x = x - f(x)/f'(x)"},
		"check slow.step --against gradient":                                {1, "it is gradient:alpha=0.05"},
		"check slow.step --against gradient --allow-variants --format json": {0, `"agrees":true,"outcome":"variant","variant":"gradient:alpha=0.05"`},
		"check broken.txt --against newton --root x^2-2":                    {2, "broken.txt: "},
		"check never.step --against newton":                                 {1, "never meets a stopping rule"},
		"check early.step --against newton":                                 {1, "It stops at iteration 1"},
		"check halve.step --against bisection":                              {0, "advice: An end"},
		"check sign.step --against golden":                                  {2, "no kind of problem in common"},
		"check 'by hand.txt' --against newton --root x^2-2":                 {0, "agrees with newton"},
		"check whole.txt --against newton --root x^2-2":                     {1, "whole.txt:2"},
		"check rough.txt --against newton --root x^2-2":                     {0, "rough.txt agrees with newton, as far as its digits can tell: to within about 0.1"},
		"check slip.txt --against newton --root x^2-2 --x0 1":               {1, "slip.txt:3"},
		"run typo.step --example well":                                      {2, "typo.step:2: rho is never set"},
		"run absent.step --example well":                                    {2, "optstep new absent.step"},
		"run --file lab.toml":                                               {0, "is a root"},
		"explain vague.step":                                                {0, "x = x - f(x)/f'(x)"},
		"new sign.step":                                                     {2, "exists"},
	} {
		if got := execute(t, line); got.status != want.status || !strings.Contains(got.out+got.err, want.text) {
			t.Errorf("%s: got %+v, want %+v", line, got, want)
		}
	}
	for _, line := range []string{"new a.step", "run a.step --example well", "sweep a.step --over first=0.1..0.3 --example quadratic"} {
		if got := execute(t, line); got.status != 0 {
			t.Errorf("%s: got %+v", line, got)
		}
	}
}

func TestPointsAndOtherStarts(t *testing.T) {
	for line, want := range map[string]string{
		"points --min x^4-2x^2 --interval -3,3":                "minimum maximum minimum",
		"points --max x^3 --interval -1,2":                     "inflection",
		"points --example poles --interval -3,4":               "pole minimum pole maximum",
		"points --root tan(x)=x --interval -1,5":               "root pole root pole",
		"points --root (x-1)^2*(x-1.0001)/x^2 --interval -1,2": "pole root root",
		"points --root exp(-x^2) --interval -50,50":            "",
		"points --min abs(x)+sqrt(x+1) --interval -2,1":        "boundary-minimum maximum minimum",
		"points --root sin(x) --interval 0,2pi":                "root root root",
	} {
		var kinds []string
		for _, row := range strings.Fields(execute(t, line, "--format", "csv").out)[1:] {
			kinds = append(kinds, row[strings.LastIndex(row, ",")+1:])
		}
		if got := strings.Join(kinds, " "); got != want {
			t.Errorf("%s: got %q, want %q", line, got, want)
		}
	}
	out := execute(t, "run newton --root x^2-4 --x0 1 --also-from -1 --watch -x --last 1 --format csv").out
	if !strings.Contains(out, ",note,'-x\n") || !strings.Contains(out, "\nnewton from -1,5,-2") {
		t.Errorf("got %s", out)
	}
}

func TestRowsLeftOutAreReportedBesideCSV(t *testing.T) {
	path := filepath.Join(t.TempDir(), "d.csv")
	if err := os.WriteFile(path, []byte("t,y\n0,2.1\n1,\n2,0.78\n3,0.44\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	got := execute(t, "run --fit y=a*exp(b*t) --x0 1,0 --format csv --data", path)
	if got.status != 0 || !strings.Contains(got.err, "missing value") || strings.Contains(got.out, "missing value") {
		t.Errorf("got %+v", got)
	}
}
