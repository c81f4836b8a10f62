package cli

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"example.org/optstep/internal/exercise/session"
	"example.org/optstep/internal/numeric/eval"
	"example.org/optstep/internal/report"
	"example.org/optstep/stepper"
)

func (a *app) runCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "run [METHOD[:PARAM=VALUE,...]]...",
		Short: "Run to the end without the debugger, and print the iterations",
		Long: `Run to the end without the debugger, and print the iterations and the verdict.
The exit status is 0 if every run converged or finished, 1 if one did not, and 2 for bad input.`,
		Example: `  optstep run trust-region --example well
  optstep run golden secant --example steep --format csv --plot steep.svg`,
		RunE: a.run,
	}
	a.addProblemFlags(cmd)
	a.addOutputFlags(cmd)
	return cmd
}

func (a *app) run(cmd *cobra.Command, methods []string) error {
	options, err := a.reportOptions(cmd)
	if err != nil {
		return err
	}
	exercise, title, err := a.exercise(cmd, methods)
	if err != nil {
		return err
	}
	if a.Remote && max(1, len(exercise.Methods))*(1+len(exercise.AlsoFrom)) > len(a.Methods) {
		return fmt.Errorf("this server runs %d methods at a time at most", len(a.Methods))
	}
	problem, err := a.problemOf(exercise)
	if err != nil {
		return err
	}
	options.Title = title
	return a.work(cmd.Context(), eval.Of(problem), func() error {
		runs, err := session.RunsOn(problem, exercise, a.Methods)
		if err != nil {
			return err
		}
		if err := a.checkWatches(runs, exercise.Watches); err != nil {
			return err
		}
		a.sayHowPythonIsRead(runs)
		return a.report(runs, options)
	})
}

// checkWatches refuses a watch that no run can evaluate, and explains how an ambiguous name is read.
func (a *app) checkWatches(runs []*stepper.Run, watches []string) (err error) {
	for _, text := range watches {
		understands := func(run *stepper.Run) bool {
			_, err = run.Eval(text)
			return err == nil
		}
		i := slices.IndexFunc(runs, understands)
		if i < 0 {
			return fmt.Errorf("--watch: %w", err)
		}
		if reading := runs[i].Ambiguity(text); reading != "" {
			a.print(a.Err, "optstep: note: --watch: "+reading)
		}
	}
	return nil
}

func (a *app) report(runs []*stepper.Run, options report.Options) error {
	if a.output.plot != "" {
		if err := a.writeFigure(a.output.plot, true, runs); err != nil {
			return err
		}
	}
	if err := report.Runs(a.Out, runs, options); err != nil {
		return err
	}
	if options.Format == report.CSV {
		a.warn(runs)
	}
	for _, run := range runs {
		if !run.Verdict().Status.Success() {
			return errUnsolved
		}
	}
	return nil
}

// warn prints the warnings to standard error, for a format that cannot hold them.
func (a *app) warn(runs []*stepper.Run) {
	for _, run := range runs {
		for _, warning := range run.Verdict().Warnings {
			a.print(a.Err, fmt.Sprintf("optstep: warning: %s: %s", run.Method(), warning))
		}
	}
}
