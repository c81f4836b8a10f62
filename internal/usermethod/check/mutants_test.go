package check_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/functions"
	"example.org/optstep/internal/lang/script"
	"example.org/optstep/internal/usermethod/check"
	"example.org/optstep/stepper"
)

var moreMutants = flag.Int("mutants", 1, "how many times the usual number of mutants to try, with -thorough")

var tokenPattern = regexp.MustCompile(`\d+\.?\d*(e-\d+)?|[<>]=?|[-+*/]|f'*\(|\w+\(?`)

// mutants change one operator, constant, comparison or variable. They come in a random order.
func mutants(text string, random *rand.Rand) (all []string) {
	program, _ := script.Parse(text)
	variables := append(program.Variables(), "x")
	others := map[string][]string{
		"+": {"-", "*"}, "-": {"+"}, "*": {"/", "+"}, "/": {"*"}, "<": {">"}, ">": {"<"}, "<=": {">"}, ">=": {"<"},
		"f(": {"f'("}, "f'(": {"f(", "f''("}, "f''(": {"f'("}, "and": {"or"}, "min(": {"max("}, "max(": {"min("}, "dot(": {"outer("}, "outer(": {"dot("},
	}
	for _, at := range tokenPattern.FindAllStringIndex(text, -1) {
		token := text[at[0]:at[1]]
		replacements := others[token]
		if v, err := strconv.ParseFloat(token, 64); err == nil && token != "inf" {
			replacements = []string{fmt.Sprint(v + 1), fmt.Sprint(v * 0.8)}
		} else if slices.Contains(variables, token) {
			replacements = []string{variables[random.IntN(len(variables))]}
		}
		for _, replacement := range replacements {
			if replacement != token {
				all = append(all, text[:at[0]]+replacement+text[at[1]:])
			}
		}
	}
	random.Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
	return all
}

func changedLine(original, mutant string) string {
	lines := strings.Split(mutant, "\n")
	return lines[max(0, slices.IndexFunc(lines, func(line string) bool { return !strings.Contains(original, line+"\n") }))]
}

// witnesses are problems that the check does not know.
func witnesses(t *testing.T, r *rand.Rand) (all []*functions.Problem) {
	for range 6 {
		c, k, left, right := r.Float64(), 0.5+2*r.Float64(), -1-3*r.Float64(), 2+3*r.Float64()
		for _, spec := range []functions.Spec{
			{Min: fmt.Sprintf("ln(2 + (x - %v)^2) + %v*x^2/30", c, k), Interval: fmt.Sprint(left, ";", right)},
			{Min: fmt.Sprintf("cosh(x - %v)/%v + (y - x^2/4)^2", c, k), X0: fmt.Sprint(left, ";", right)},
			{Root: fmt.Sprintf("x^3 + %v*x - y; y + sin(x)/3 - %v", k, c), X0: fmt.Sprint(left/3, ";", right/3)},
		} {
			all = append(all, mustRead(t, spec))
		}
	}
	return all
}

// alters reports that a mutant has other iterates than the original. It leaves out the last ones, which rounding and the stopping rule decide.
func alters(mutant stepper.Method, original check.Check, p *functions.Problem) bool {
	var ends []string
	if original.Reference.ByWidth { // x may be any point that was tried
		ends = []string{"a", "b"}
	}
	got, want := iterates(mutant, p, ends...), iterates(original.Mine, p, ends...)
	shared := min(len(got), len(want))
	return len(want) > p.Dim() && (shared == 0 || !floats.EqualApprox(got[:shared], want[:shared], 1e-5) || math.Abs(got[len(got)-1]-want[len(want)-1]) > 1e-2)
}

func TestNoMutantThatAltersTheIteratesAgrees(t *testing.T) {
	if !*thorough {
		t.Skip("use -thorough")
	}
	for _, reference := range references {
		t.Run(reference, func(t *testing.T) {
			t.Parallel()
			random, text := randomFor(t), sample(t, reference)
			original, _ := newCheck(text, reference)
			all, problems, checked := mutants(text, random), witnesses(t, random), 0
			for _, mutant := range all[:min(len(all), 15**moreMutants)] {
				c, err := newCheck(mutant, reference)
				if err != nil {
					continue
				}
				checked++
				r, err := c.All()
				if err == nil && r.Outcome == check.Agrees && slices.ContainsFunc(problems, func(p *functions.Problem) bool { return alters(c.Mine, original, p) }) {
					t.Error("it passes with", changedLine(text, mutant))
				}
			}
			if checked == 0 {
				t.Error("no mutant could be read")
			}
		})
	}
}

// Each mutant has one mistake on a known line.
func TestTheLineOfAMutantIsNamed(t *testing.T) {
	if !*thorough {
		t.Skip("use -thorough")
	}
	wrong, named, random := 0, 0, randomFor(t)
	for _, rule := range entries(t, "rules.txt") {
		all := mutants(rule.text, random)
		for _, mutant := range all[:min(len(all), *moreMutants)] {
			c, err := newCheck(mutant, rule.heading)
			if c.NoEdits = false; err != nil {
				continue
			}
			r, err := c.All()
			if err != nil || r.Outcome != check.Differs {
				t.Logf("%s: %s: %s %v", rule.heading, changedLine(rule.text, mutant), summary(r), err)
				continue
			}
			if wrong++; r.Place.Code == strings.TrimSpace(changedLine(rule.text, mutant)) {
				named++
			} else {
				t.Logf("%s: %s: named %q, %s", rule.heading, changedLine(rule.text, mutant), r.Place.Code, r.Place.Hint)
			}
		}
	}
	if t.Logf("the changed line is named for %d of %d", named, wrong); 5*named < 4*wrong {
		t.Fail()
	}
}
