package check_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/functions"
	"example.org/optstep/stepper"
)

func TestARightMethodPassesHoweverItIsArranged(t *testing.T) {
	for _, e := range entries(t, "arrangements.txt") {
		wantAgreement(t, e.text, e.heading)
	}
}

// The built-in methods are held to the published tables digit for digit, so these are too.
func TestTheSamplesReproduceThePublishedTables(t *testing.T) {
	for reference, spec := range map[string]functions.Spec{
		"bisection": {Example: "steep"}, "newton": {Example: "steep"}, "bisection-newton": {Example: "well"}, "trust-region": {Example: "well"},
	} {
		c, _ := newCheck(sample(t, reference), reference)
		mine, theirs := iterates(c.Mine, mustRead(t, spec)), iterates(c.Reference, mustRead(t, spec))
		if len(mine) < 6 || len(mine) != len(theirs) || !floats.EqualApprox(mine[1:], theirs[1:], 1e-13) {
			t.Errorf("%s: got %v, want %v", reference, mine, theirs)
		}
	}
}

func TestTheSamplesAgreeOnProblemsThatTakeEveryBranch(t *testing.T) {
	for _, reference := range references {
		report := wantAgreement(t, sample(t, reference), reference)
		taken := map[string]bool{}
		for _, r := range report.Results {
			p, _ := r.Spec.Problem()
			run, _ := stepper.New(report.Against, p, stepper.Options{MaxIter: 60})
			for run.StepLine() {
				taken[fmt.Sprint(run.Record().Line, run.Record().Outcome)] = true
			}
		}
		for branch := range taken {
			if line, isTest := strings.CutSuffix(branch, "false"); isTest && !taken[line+"true"] && line != "8 " {
				t.Errorf("%s never passes the test on line %s", reference, line)
			}
			if line, isTest := strings.CutSuffix(branch, "true"); isTest && !taken[line+"false"] && reference != "newton" {
				t.Errorf("%s never fails the test on line %s", reference, line)
			}
		}
	}
}

func TestTheEndsOfABracketMayBeKeptInEitherOrder(t *testing.T) {
	exchanged := map[string]string{"a": "b", "b": "a"}
	for _, reference := range []string{"bisection", "golden"} {
		text := regexp.MustCompile(`\b[ab]\b`).ReplaceAllStringFunc(sample(t, reference), func(end string) string { return exchanged[end] })
		wantAgreement(t, strings.Replace(text, "goal min\n", "goal min\na, b = b, a\n", 1), reference)
	}
}
