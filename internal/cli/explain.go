package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"
	"github.com/spf13/cobra"

	"example.org/optstep/functions"
	"example.org/optstep/stepper"
)

func (a *app) explainCommand() *cobra.Command {
	return &cobra.Command{
		Use:               "explain METHOD",
		Short:             "Say what a method needs, what it does and when it fails",
		ValidArgsFunction: a.completeMethod,
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return errors.New("explain takes one method, as in: optstep explain newton; optstep list names them")
			}
			if err := a.attach(args[0]); err != nil {
				return err
			}
			m, err := a.Methods.Parse(args[0])
			if err == nil {
				a.print(a.Out, explain(m))
			}
			return err
		},
	}
}

func explain(m stepper.Method) string {
	var b strings.Builder
	section := func(title, text string) {
		fmt.Fprintf(&b, "\n%s\n", title)
		for line := range strings.Lines(text) {
			fmt.Fprintf(&b, "  %s\n", strings.TrimSuffix(line, "\n"))
		}
	}
	prose := func(text string) string { // without breaking a flag at its hyphens
		return strings.ReplaceAll(ansi.Wordwrap(strings.ReplaceAll(text, "-", "‑"), 76, ""), "‑", "-")
	}
	fmt.Fprintf(&b, "%s: %s\n", m.Name, m.Summary)
	section("Needs", prose(needs(m)))

	var vars []string
	for _, problem := range specimens(m) {
		var code strings.Builder
		for i, line := range m.Listing(problem) {
			fmt.Fprintf(&code, "%2d  %s\n", i+1, line)
		}
		section("Pseudo-code for --"+string(problem.Goal), code.String())
		if run, err := stepper.New(m, problem, stepper.Options{}); err == nil {
			for _, v := range run.Record().Vars {
				if !slices.Contains(vars, v.Name) {
					vars = append(vars, v.Name)
				}
			}
		}
	}
	if len(m.Params) > 0 {
		var params strings.Builder
		for _, p := range m.Params {
			fmt.Fprintf(&params, "%s=%s  (%s)\n    %s\n", p.Name, p.Default, p.Takes(), p.Help)
		}
		section("Parameters", params.String())
	}
	section("Variables", prose(strings.Join(vars, ", ")))
	if m.Fails != "" {
		section("Order of convergence", m.Order)
		section("When it fails", prose(m.Fails))
	}
	section("Example", "optstep "+m.Name+" "+m.Example)
	return b.String()
}

func needs(m stepper.Method) string {
	goal := map[string]string{
		"min": "--min or --max", "root": "--root", "min root": "--min, --max or --root",
		"fit": "--fit with --data, or --least-squares", "fixed-point": "--fixed-point",
	}[goalsOf(m)]
	variables := "any number of variables"
	if m.OneVariable {
		variables = "one variable"
	}
	start := map[stepper.Origin]string{
		stepper.FromPoint:     "A start, --x0.",
		stepper.FromTwoPoints: "Two starting points, --interval A,B, of which B is the later. Given --x0, it makes up the other.",
		stepper.FromBracket:   "A bracket, --interval A,B. Given --x0, it searches for one first.",
	}[m.From]
	return fmt.Sprintf("%s, in %s. %s", goal, variables, start)
}

// specimens are small problems of each kind that the method suits, to show its code and variables on.
func specimens(m stepper.Method) (problems []*functions.Problem) {
	specs := []functions.Spec{{Min: "x^2 + y^2", X0: "1, 1"}, {Root: "x; y", X0: "1, 1"}}
	if m.OneVariable {
		specs = []functions.Spec{{Min: "x^2", Interval: "-1, 2"}, {Root: "x", Interval: "-1, 2"}}
	}
	if m.Goals != nil {
		specs = []functions.Spec{functions.Spec{X0: "1"}.WithFormula(m.Goals[0], "x/2")}
	}
	for _, spec := range specs {
		if p, err := spec.Problem(); err == nil && m.Suits(p) == nil {
			problems = append(problems, p)
		}
	}
	return problems
}
