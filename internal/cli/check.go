package cli

import (
	"cmp"
	"errors"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"example.org/optstep/functions"
	"example.org/optstep/internal/exercise/session"
	"example.org/optstep/internal/numeric/eval"
	"example.org/optstep/internal/report"
	"example.org/optstep/internal/usermethod"
	"example.org/optstep/internal/usermethod/check"
	"example.org/optstep/stepper"
)

func (a *app) checkCommand() *cobra.Command {
	var against, format string
	var style report.CheckStyle
	cmd := &cobra.Command{
		Use:   "check MINE --against METHOD",
		Short: "Check a method of your own against the built-in one, and find the line to change",
		Long: `Compare a method file, your own Python, or a recorded run, with another method, iteration by iteration.
If you give no problem, it uses a built-in set. The exit status is 0 if they agree,
1 if yours differs or is a variant, and 2 for bad input.`,
		Example: `  optstep check mine.step --against golden
  optstep check mine.py --against newton
  python3 mine.py | optstep check - --against newton --root 'x^2 - 2' --x0 1`,
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			if args, err = a.withUpdate(cmd, args); err != nil {
				return err
			}
			if len(args) != 1 || against == "" {
				return errors.New("check takes one method and the one to compare it with, as in: optstep check mine.step --against golden")
			}
			if format != "table" && format != "json" {
				return &functions.NameError{Kind: "format", Name: format, Known: []string{"table", "json"}}
			}
			return a.check(cmd, args[0], against, format == "json", style)
		},
	}
	cmd.Flags().StringVar(&against, "against", "", "the `METHOD` that it should agree with")
	cmd.Flags().StringVar(&format, "format", "table", "the output format: `table|json`")
	cmd.Flags().BoolVar(&style.Hint, "hint", false, "show the edit that fixes the file, if one is found")
	cmd.Flags().BoolVar(&style.AllowVariants, "allow-variants", false, "also accept the same method with other parameters or its own line search")
	a.addProblemFlags(cmd)
	return cmd
}

func (a *app) check(cmd *cobra.Command, mine, against string, asJSON bool, style report.CheckStyle) error {
	typed, err := a.exerciseFromFlags(cmd, []string{mine, against})
	if err != nil {
		return err
	}
	given := session.HasProblem(typed) || a.file != fileFlags{}
	e := typed
	switch {
	case given:
		if e, _, err = a.exercise(cmd, []string{mine, against}); err != nil {
			return err
		}
		if _, err := a.problemOf(e); err != nil {
			return err
		}
	case typed.Problem.X0+typed.Problem.Interval != "":
		return errors.New("a start needs its problem: give --min or --root too, or neither")
	default:
		a.warnOfIgnored(cmd, typed)
	}
	c := check.Check{Options: session.Options(e, a.Methods, session.Pane{}), Evaluator: new(eval.Evaluator), TimeLimit: check.UsualTimeLimit}
	c.Options.Hide = nil                          // the comparison needs every variable
	c.Mine, _ = a.Methods.Parse(typed.Methods[0]) // exerciseFromFlags has checked both
	c.Reference, _ = a.Methods.Parse(against)
	c.File, _ = usermethod.FindFile(a.files, c.Mine.Name)
	progress := progressLine{app: a, name: "looking for the line", unit: "edits", next: time.Now().Add(checkProgressDelay)}
	c.Progress = progress.show
	var r check.Report
	err = a.work(cmd.Context(), c.Evaluator, func() (err error) {
		if given {
			r, err = c.On(check.Problem{Name: cmp.Or(e.Name, e.Problem.Example, "the problem given"), Spec: e.Problem})
		} else {
			r, err = c.All()
		}
		return err
	})
	progress.erase()
	if err != nil {
		return err
	}
	style.Command = func(result check.Result) string { return a.commandFor(c, r.Against, e, result) }
	if asJSON {
		err = report.CheckJSON(a.Out, r, style)
	} else {
		a.print(a.Out, report.CheckText(c, r, style))
	}
	if err == nil && !style.Passes(r) {
		return errUnsolved
	}
	return err
}

const checkProgressDelay = 2 * time.Second

// commandFor returns the command that opens both methods at their first difference.
func (a *app) commandFor(c check.Check, against stepper.Method, e session.Exercise, r check.Result) string {
	words := []string{"optstep", c.Mine.String(), against.String()}
	switch c.Mine.Name {
	case usermethod.Update:
		words = []string{"optstep", against.String(), "--update", a.update}
	case usermethod.StandardInput:
		words[1] = "saved-output.txt"
	}
	e.Problem = r.Spec
	words = append(words, session.RunFlags(e)...)
	words = append(words, "--diff")
	for i, word := range words {
		words[i] = shellQuote(word)
	}
	if a.Remote {
		return `ssh -t HOST "` + strings.Join(words[1:], " ") + `"`
	}
	return strings.Join(words, " ")
}
