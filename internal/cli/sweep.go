package cli

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"time"

	"github.com/charmbracelet/x/ansi"
	"github.com/spf13/cobra"

	"example.org/optstep/internal/exercise/session"
	"example.org/optstep/internal/numeric/eval"
	"example.org/optstep/internal/report"
	"example.org/optstep/internal/study/sweep"
	"example.org/optstep/tui"
	"example.org/optstep/tui/figure"
)

func (a *app) sweepCommand() *cobra.Command {
	var over string
	var plan sweep.Plan
	cmd := &cobra.Command{
		Use:   "sweep METHOD --over PARAM=LO..HI",
		Short: "Run a method over a range of a parameter or of x0",
		Long: `Run a method over a range of a parameter, x0, tol or a --let constant, and plot the result.
A range of two decades or more gets a logarithmic grid. --format gives a table in place of the plot.`,
		Example: `  optstep sweep gradient --over alpha=0.01..0.5 --show iterations --example quadratic
  optstep sweep newton --over x0=-2..2 --show x --example cycle`,
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			if args, err = a.oneMethod(cmd, args, "optstep sweep gradient --over alpha=0.01..0.5 --example quadratic"); err != nil {
				return err
			}
			if plan.Range, err = sweep.ParseRange(over); err != nil {
				return err
			}
			if cmd.Flags().Changed("points") && (plan.Points < 2 || plan.Points > sweep.MaxPoints) {
				return fmt.Errorf("--points must be from 2 to %d", sweep.MaxPoints)
			}
			return a.sweep(cmd, args, plan)
		},
	}
	cmd.Flags().StringVar(&over, "over", "", "what to vary, as `PARAM=LO..HI`")
	cmd.Flags().StringVar(&plan.Show, "show", "iterations", "what to plot: `iterations|error|rate|order|VAR`")
	cmd.Flags().IntVar(&plan.Points, "points", 0, "make `N` runs (default about 50)")
	a.addProblemFlags(cmd)
	a.addOutputFlags(cmd)
	a.complete(cmd, "over", a.completeOver)
	a.complete(cmd, "show", fixed("iterations", "evals", "error", "rate", "order", "x", "f"))
	return cmd
}

func (a *app) sweep(cmd *cobra.Command, method []string, plan sweep.Plan) error {
	options, err := a.reportOptions(cmd)
	if err != nil {
		return err
	}
	if options.Title, err = a.completePlan(cmd, method, &plan); err != nil {
		return err
	}
	progress := progressLine{app: a, name: "sweep", next: time.Now().Add(progressDelay)}
	plan.Progress, plan.Admit = progress.show, a.Admit
	var result sweep.Result
	err = a.work(cmd.Context(), eval.Of(plan.Problem), func() (err error) {
		result, err = plan.Run()
		if format, ok := figureFormat(a.output.plot); ok && err == nil {
			err = a.Files.Write(a.output.plot, true, func(w io.Writer) error { return curveOf(result).Write(w, format) })
		}
		return err
	})
	progress.erase()
	if err != nil {
		return err
	}
	if options.Format != "" || options.Last > 0 {
		return report.Sweep(a.Out, result, options)
	}
	size := tui.Size{W: min(max(cmp.Or(a.Size.W, 80), 40), 120), H: min(max(a.Size.H-6, 18), 28)}
	curve := curveOf(result)
	plot := curve.Text(size, a.look())
	if a.Size.W == 0 {
		plot = ansi.Strip(plot)
	}
	a.print(a.Out, curve.Title)
	if _, err := fmt.Fprintln(a.Out, plot); err != nil {
		return err
	}
	a.print(a.Out, result.Summary())
	return nil
}

func (a *app) completePlan(cmd *cobra.Command, method []string, plan *sweep.Plan) (title string, err error) {
	exercise, title, err := a.exercise(cmd, method)
	if err != nil {
		return "", err
	}
	if plan.Range.Name == "x0" && exercise.Problem.Example+exercise.Problem.X0+exercise.Problem.Interval == "" {
		exercise.Problem.X0 = "0" // every run replaces it
	}
	if plan.Problem, err = a.problemOf(exercise); err != nil {
		return "", err
	}
	plan.Options = session.Options(exercise, a.Methods, session.Pane{})
	plan.Method, err = a.Methods.Parse(method[0])
	return title, err
}

// curveOf is the sweep as a picture.
func curveOf(r sweep.Result) figure.Curve {
	c := figure.Curve{Title: fmt.Sprintf("%s on %s %s", r.Method, r.Problem.Goal, r.Problem.Formula), XLabel: r.Over, YLabel: r.Show, LogX: r.Log}
	low, high := math.Inf(1), 0.0
	for _, p := range r.Points {
		c.Points = append(c.Points, figure.Point{X: p.Value, Y: p.Result.Float(), Failed: r.Failed(p)})
		if v := p.Result.Float(); !r.Failed(p) && v != 0 {
			low, high = min(low, v), max(high, v)
		}
	}
	c.LogY = low > 0 && high > 30*low
	return c
}
