package stepper_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.org/optstep/algo"
	"example.org/optstep/functions"
	"example.org/optstep/stepper"
)

var (
	seed   = flag.Uint64("seed", 1, "of the random problems")
	trials = flag.Int("trials", 4, "random problems for each family")
)

// falseClaim names what a verdict says that the family's construction contradicts.
func (f family) falseClaim(v stepper.Verdict, distance float64) string {
	const roughly, closely = 0.5, 1e-7
	switch {
	case v.Status == stepper.Converged && distance > roughly:
		return "converged, far from any solution"
	case v.Status == stepper.Converged && (v.Evidence == stepper.NoEvidence || v.Evidence == stepper.LowerPoint):
		return "converged, with no evidence"
	case f.isolated && slices.ContainsFunc(v.Warnings, func(w string) bool { return strings.Contains(w, "not isolated") }):
		return "not isolated"
	case (v.Point == stepper.Saddle || v.Point == stepper.Maximum) && (distance < closely || strings.Contains(f.formula, "floor")):
		return "a saddle"
	}
	return ""
}

func TestNoClaimIsFalseOnFunctionsWhoseSolutionsAreKnown(t *testing.T) {
	runs, arrived, denied := 0, 0, 0
	methods := map[functions.Goal][]string{
		functions.Min:  {"nelder-mead", "nelder-mead", "bfgs", "trust-region", "newton", "conjugate-gradient"},
		functions.Root: {"newton", "broyden", "trust-region"},
	}
	for i, f := range families() {
		r := rand.New(rand.NewPCG(*seed, uint64(i)))
		for range *trials {
			spec, undo := f.disguise(r)
			p, err := spec.Problem()
			if err != nil {
				t.Fatal(err)
			}
			method, _ := algo.Parse(methods[f.goal][r.IntN(len(methods[f.goal]))])
			run, err := stepper.New(method, p, stepper.Options{MaxIter: 1000})
			if err != nil {
				continue // the start is outside the domain
			}
			run.Seek(1000)
			v, u := run.Verdict(), undo(run.Record().X)
			distance := f.toSolution(u[0], u[1], u[2])
			report := fmt.Sprintf("%s, seed %d: %s --%s '%s' --x0 '%s'\n\tat %.3g: %+v", f.formula, *seed, method.Name, f.goal, p.Formula, spec.X0, u, v)
			if claim := f.falseClaim(v, distance); claim != "" {
				t.Errorf("%s; %s", claim, report)
			}
			if runs++; distance < 1e-7 && v.RuleMet {
				if arrived++; v.Status != stepper.Converged {
					denied++
					t.Log("denied; " + report)
				}
			}
		}
	}
	t.Logf("%d families, %d runs; %d stopped at a solution, of which %d were not called converged", len(families()), runs, arrived, denied)
	if denied > 3+arrived/20 { // saying undetermined every time would make no false claim either
		t.Errorf("seed %d: %d of %d true solutions were denied", *seed, denied, arrived)
	}
}
