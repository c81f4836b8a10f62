package cli

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.org/optstep/functions"
	"example.org/optstep/internal/lab"
	"example.org/optstep/stepper"
	"example.org/optstep/tui"
)

// firstExample is what the debugger opens when it is given no problem.
const firstExample = "well"

type problemFlags struct {
	spec           functions.Spec
	file, exercise string
	tol, maxIter   string
}

func (a *app) addProblemFlags(cmd *cobra.Command) {
	p, flags := &a.problem, cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&p.spec.Min, "min", "", "minimise the formula `F`")
	flags.StringVar(&p.spec.Max, "max", "", "maximise the formula `F`")
	flags.StringVar(&p.spec.Root, "root", "", "solve `F` = 0, or LHS = RHS; separate equations with ;")
	flags.StringVar(&p.spec.Example, "example", "", "a built-in problem, by `NAME`; other flags override its parts")
	flags.StringVar(&p.file, "file", "", "the lab file or saved session `FILE`")
	flags.StringVar(&p.exercise, "exercise", "", "the exercise in that file, by `NAME`")
	flags.StringVar(&p.spec.X0, "x0", "", "the start, as `V[,V...]`")
	flags.StringVar(&p.spec.Interval, "interval", "", "the interval `A,B`; a method that needs a point starts from B")
	flags.StringArrayVar(&p.spec.Let, "let", nil, "a constant for the formula, as `NAME=VALUE`; repeatable")
	flags.StringVar(&p.tol, "tol", "", "the tolerance `T` of the stopping rule (default 1e-8)")
	flags.StringVar(&p.maxIter, "max-iter", "", "stop after `N` iterations (default 10000)")
	if !a.Remote {
		cmd.ValidArgsFunction = a.completeMethod
	}
	a.complete(cmd, "example", completeExample)
	a.complete(cmd, "exercise", a.completeExercise)
}

// session is what the flags ask to open: a file, the server's sheet, or a typed problem.
func (a *app) session(cmd *cobra.Command, methods []string, orExample bool) (s tui.Session, err error) {
	if err := a.checkArguments(cmd, methods); err != nil {
		return s, err
	}
	p := a.problem
	_, formula := p.spec.Formula()
	typed := formula != "" || p.spec.Example != ""
	switch {
	case p.file != "":
		s, err = lab.Load(a.Files, p.file, a.methods)
	case a.Sheet != nil:
		if s = *a.Sheet; typed && p.exercise == "" {
			s.Add(tui.Exercise{Problem: p.spec})
		}
	case p.exercise != "":
		err = errors.New("--exercise names a part of a lab file: give that with --file")
	case !typed && orExample:
		s.Exercises = []tui.Exercise{{Problem: functions.Spec{Example: firstExample}}}
	default:
		s.Exercises = []tui.Exercise{{}}
	}
	if err != nil {
		return s, err
	}
	s.Current = cmp.Or(p.exercise, s.Current)
	i, err := s.Find(s.Current)
	if err != nil {
		return s, err
	}
	s.Exercises = slices.Clone(s.Exercises)
	return s, p.override(&s.Exercises[i], methods)
}

func (a *app) checkArguments(cmd *cobra.Command, methods []string) error {
	for _, name := range []string{"min", "max", "root", "example", "file", "x0", "interval", "tol", "max-iter"} {
		if f := cmd.Flags().Lookup(name); f.Changed && strings.TrimSpace(f.Value.String()) == "" {
			return fmt.Errorf("--%s is empty: give it a value", name)
		}
	}
	for _, name := range methods {
		_, err := a.methods.Parse(name)
		if unknown, ok := errors.AsType[*functions.NameError](err); ok && unknown.Kind == "method" {
			if len(name) < 2 || strings.ContainsAny(unknown.Name, "0123456789+*/^=()") {
				return fmt.Errorf("%.40q is no method: put a formula in quotes after --min, --max or --root, and write --interval A,B without spaces", name)
			}
			for _, sub := range cmd.Commands() {
				unknown.Known = append(unknown.Known, sub.Name())
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// override applies the flags to an exercise. Saved places belong to the old problem, so any change drops them.
func (p problemFlags) override(e *tui.Exercise, methods []string) (err error) {
	_, formula := p.spec.Formula()
	changed := formula+p.spec.Example+p.spec.X0+p.spec.Interval+p.tol+p.maxIter != "" || len(p.spec.Let)+len(methods) > 0
	if changed && len(e.Panes) > 0 {
		e.Methods = nil
		for _, pane := range e.Panes {
			e.Methods = append(e.Methods, pane.Method)
		}
		e.Panes = nil
	}
	if e.Problem = p.spec.Over(e.Problem); len(methods) > 0 {
		e.Methods = methods
	}
	if p.tol != "" {
		if e.Tol, err = functions.ParseNumber(p.tol); err != nil || e.Tol <= 0 {
			return fmt.Errorf("--tol must be a positive number, such as 1e-8, not %.40q", p.tol)
		}
	}
	if p.maxIter != "" {
		n, err := functions.ParseNumber(p.maxIter)
		if err != nil || n != math.Trunc(n) || n < 1 || n > stepper.IterationLimit {
			return fmt.Errorf("--max-iter must be a whole number from 1 to the limit of 1,000,000 iterations, not %.40q", p.maxIter)
		}
		e.MaxIter = int(n)
	}
	return nil
}

// exercise is the one that a command without a screen works on, with its title.
func (a *app) exercise(cmd *cobra.Command, methods []string) (e tui.Exercise, title string, err error) {
	s, err := a.session(cmd, methods, false)
	if err != nil {
		return e, "", err
	}
	i, _ := s.Find(s.Current) // session has found it
	e = s.Exercises[i]
	if s.Current == "" && len(s.Exercises) > 1 {
		a.print(a.Err, fmt.Sprintf("optstep: running %q, the first of %d exercises; --exercise NAME picks another", e.Name, len(s.Exercises)))
	}
	if a.problem.file != "" {
		title = strings.TrimPrefix(s.Title+": "+e.Name, ": ")
	}
	return e, title, nil
}

func (a *app) admit(p *functions.Problem) error {
	if a.Admit == nil {
		return nil
	}
	return a.Admit(p)
}
