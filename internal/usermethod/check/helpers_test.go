package check_test

import (
	"flag"
	"fmt"
	"hash/crc32"
	"math/rand/v2"
	"os"
	"runtime/debug"
	"strings"
	"testing"

	"example.org/optstep/algo"
	"example.org/optstep/functions"
	"example.org/optstep/internal/usermethod"
	"example.org/optstep/internal/usermethod/check"
	"example.org/optstep/stepper"
)

var (
	thorough = flag.Bool("thorough", false, "run the long trials: every pair of rules, the slow outcomes and the mutants")
	seed     = flag.Uint64("seed", 1, "of the random names, pairs and mutants")
)

func TestMain(m *testing.M) {
	debug.SetGCPercent(800) // a check makes much garbage and keeps little
	m.Run()
}

// randomFor gives each test numbers of its own, so that it can be repeated alone.
func randomFor(t *testing.T) *rand.Rand {
	return rand.New(rand.NewPCG(*seed, uint64(crc32.ChecksumIEEE([]byte(t.Name())))))
}

type entry struct{ heading, text string }

func entries(t testing.TB, name string) (all []entry) {
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	for _, part := range strings.Split(string(data), "\n== ")[1:] {
		heading, text, _ := strings.Cut(part, "\n")
		all = append(all, entry{heading, text})
	}
	return all
}

var references = []string{"bisection", "golden", "newton", "secant", "bisection-newton", "trust-region", "gradient-armijo", "broyden", "bfgs"}

func sample(t *testing.T, reference string) string {
	data, err := os.ReadFile("testdata/" + reference + ".step")
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func newCheck(text, reference string) (c check.Check, err error) {
	c.File, c.NoEdits = usermethod.File{Name: "m.step", Text: text}, true
	c.Reference, _ = algo.Parse(reference)
	c.Mine, err = usermethod.Method(c.File)
	return c, err
}

func mustCheck(t *testing.T, text, reference string) (check.Check, check.Report) {
	t.Helper()
	c, err := newCheck(text, reference)
	if err != nil {
		t.Fatal(err)
	}
	report, err := c.All()
	if err != nil {
		t.Fatal(err)
	}
	return c, report
}

func summary(r check.Report) string {
	if r.Outcome != check.Differs {
		return fmt.Sprint(r.Outcome, " ", r.VariantName())
	}
	return fmt.Sprintf("differs from %s on %s: %s %+v", r.Against, r.First.Name, r.First.Difference.Summary, r.Place)
}

func wantAgreement(t *testing.T, text, reference string) check.Report {
	t.Helper()
	_, report := mustCheck(t, text, reference)
	if report.Outcome != check.Agrees {
		t.Errorf("%s: %s\n%s", reference, summary(report), text)
	}
	if len(report.Results) < 3 {
		t.Errorf("%s was tried on only %d problems", reference, len(report.Results))
	}
	return report
}

func mustRead(t *testing.T, spec functions.Spec) *functions.Problem {
	t.Helper()
	p, err := spec.Problem()
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// iterates lists x after each iteration or, if names are given, those variables.
func iterates(m stepper.Method, p *functions.Problem, names ...string) (all []float64) {
	run, err := stepper.New(m, p, stepper.Options{MaxIter: 300})
	for more := err == nil; more; more = run.Step() {
		if names == nil {
			all = append(all, run.Glance().X...)
		}
		for _, name := range names {
			all = append(all, stepper.Record{Vars: run.VarsAt(run.K())}.Var(name).Float())
		}
	}
	return all
}
