package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/charmbracelet/x/ansi"
	"github.com/spf13/cobra"

	"example.org/optstep/functions"
	"example.org/optstep/internal/exercise/session"
	"example.org/optstep/internal/numeric/eval"
	"example.org/optstep/internal/report"
	"example.org/optstep/internal/study/basins"
	"example.org/optstep/stepper"
	"example.org/optstep/tui"
	"example.org/optstep/tui/figure"
)

// The starts along each side of the window.
const defaultSide, figureSide, maxSide = 120, 300, 1000

func (a *app) basinsCommand() *cobra.Command {
	var window string
	var side int
	cmd := &cobra.Command{
		Use:   "basins METHOD",
		Short: "Show which solution a method reaches from each start",
		Long: `Run a method from a grid of starts, and show which solution it reaches from each.
Without --window, the window holds --x0 and the solutions near it, or is --interval.
With more than two variables, the first two vary.`,
		Example: `  optstep basins newton --root 'x^3-3x*y^2-1; 3x^2*y-y^3' --x0 -2,2
  optstep basins newton --example cycle --window -2..2`,
		ValidArgsFunction: a.completeMethod,
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			if args, err = a.oneMethod(cmd, args, "optstep basins newton --example cycle"); err != nil {
				return err
			}
			if cmd.Flags().Changed("points") && (side < 2 || side > maxSide) {
				return fmt.Errorf("--points must be from 2 to %d", maxSide)
			}
			return a.basins(cmd, args, window, side)
		},
	}
	cmd.Flags().StringVar(&window, "window", "", "the starts to try, as `LO..HI[,LO..HI]`")
	cmd.Flags().IntVar(&side, "points", 0, fmt.Sprintf("try `N` starts along each side (default %d, or %d for --plot)", defaultSide, figureSide))
	a.addProblemFlags(cmd)
	a.addFormatFlag(cmd)
	a.addPlotFlag(cmd)
	return cmd
}

func (a *app) basins(cmd *cobra.Command, method []string, window string, side int) error {
	options, err := a.reportOptions(cmd)
	if err != nil {
		return err
	}
	finder, title, err := a.finder(cmd, method, window)
	if err != nil {
		return err
	}
	options.Title = title
	format, hasFigure := figureFormat(a.output.plot)
	if hasFigure || finder.Problem.Dim() == 1 {
		side = cmp.Or(side, figureSide)
	}
	var m *basins.Map
	var picture string
	progress := progressLine{app: a, name: "basins", next: time.Now().Add(progressDelay)}
	err = a.work(cmd.Context(), eval.Of(finder.Problem), func() (err error) {
		if m, err = newMap(finder, window, cmp.Or(side, defaultSide)); err != nil {
			return err
		}
		for !m.Done() {
			m.Step()
			progress.show(m.Progress())
		}
		if options.Format == "" {
			picture = a.basinsText(m)
		}
		if hasFigure {
			return a.Files.Write(a.output.plot, true, func(w io.Writer) error { return figure.Basins{Map: m}.Write(w, format) })
		}
		return nil
	})
	progress.erase()
	if err != nil {
		return err
	}
	if _, err := io.WriteString(a.Out, picture); err != nil {
		return err
	}
	return report.Basins(a.Out, m, options)
}

func (a *app) finder(cmd *cobra.Command, method []string, window string) (f *basins.Finder, title string, err error) {
	exercise, title, err := a.exercise(cmd, method)
	if err != nil {
		return nil, "", err
	}
	if cmd.Flags().Changed("steps") {
		return nil, "", errors.New("basins needs runs that stop by themselves: give --max-iter in place of --steps")
	}
	if exercise.Problem, err = withStartInWindow(exercise.Problem, window); err != nil {
		return nil, "", err
	}
	problem, err := a.problemOf(exercise)
	if err != nil {
		return nil, "", err
	}
	m, err := a.Methods.Parse(method[0])
	if err != nil {
		return nil, "", err
	}
	f, err = basins.NewFinder(problem, m, session.Options(exercise, a.Methods, session.Pane{}), [2]int{0, 1})
	return f, title, err
}

// withStartInWindow gives a problem without a start one in the window. Every run replaces it.
func withStartInWindow(s functions.Spec, window string) (functions.Spec, error) {
	if window == "" || s.Example+s.X0+s.Interval != "" {
		return s, nil
	}
	variables, err := s.Variables()
	if err != nil {
		return s, err
	}
	if len(variables) > 2 {
		return s, fmt.Errorf("--window varies %s and %s only: give --x0 with a value for each variable, for the others to stay at", variables[0], variables[1])
	}
	w, err := basins.ParseWindow(window, len(variables))
	s.X0 = stepper.FormatList([]float64{w.Left, w.Bottom}[:len(variables)])
	return s, err
}

func newMap(f *basins.Finder, window string, side int) (*basins.Map, error) {
	if window == "" {
		return basins.NewMap(f, f.Window(), side, side), nil
	}
	w, err := basins.ParseWindow(window, f.Problem.Dim())
	return basins.NewMap(f, w, side, side), err
}

// basinsText is about square, and leaves rows for the table under it.
func (a *app) basinsText(m *basins.Map) string {
	const tableRows, edges = 9, 6
	look, rows := a.look(), min(max(a.Size.H-tableRows, 15), 50)
	size := tui.Size{W: max(min(cmp.Or(a.Size.W, 80), 2*rows+edges), 52), H: rows}
	if a.Size.W == 0 {
		look.Colors = 0
	}
	text := figure.Basins{Map: m}.Text(size, look) + "\n"
	if a.Size.W == 0 {
		return ansi.Strip(text)
	}
	return text
}
