package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"example.org/optstep/internal/exercise/session"
	"example.org/optstep/stepper"
	"example.org/optstep/tui"
)

// openAt puts the panes of the first exercise at the iteration of --at.
func (a *app) openAt(s tui.Session) (tui.Session, error) {
	if a.at < 0 || a.at > stepper.IterationLimit {
		return s, errors.New("--at takes the number of an iteration, from 0")
	}
	if a.at == 0 {
		return s, nil
	}
	i, _ := s.Find(s.Current) // it has been found before
	problem, err := a.problemOf(s.Exercises[i])
	if err != nil {
		return s, err
	}
	panes, err := session.PanesOf(s.Exercises[i], problem, a.Methods)
	s.Exercises[i].Panes = slices.Clone(panes)
	for j := range panes {
		s.Exercises[i].Panes[j].K, s.Exercises[i].Panes[j].Line = a.at, 0
	}
	return s, err
}

func (a *app) debug(cmd *cobra.Command, methods []string) error {
	session, err := a.session(cmd, methods, true)
	if err != nil {
		return err
	}
	if session, err = a.openAt(session); err != nil {
		return err
	}
	ctx := cmd.Context()
	diff, _ := cmd.Flags().GetBool("diff") // the flag is declared
	a.runDebugger = func() error { return a.openDebugger(ctx, session, diff) }
	return nil
}

func (a *app) openDebugger(ctx context.Context, session tui.Session, diff bool) error {
	watching, cancel := context.WithCancel(ctx)
	defer cancel()
	texts := &texts{app: a, ctx: watching, touched: make(chan struct{}, 1)}
	config := tui.Config{Methods: a.builtin, Texts: texts, Touched: texts.touched, Session: session, Look: a.look(), Files: debuggerFiles{a, ctx}, Admit: a.Admit}
	config.Diff, config.Grader = diff, a.grader()
	config.Pace, config.RunTime = a.pace(ctx), a.RunTime
	// A saved session is the user's own to save again; a teacher's sheet is not.
	if i, _ := session.Find(session.Current); len(session.Exercises[i].Panes) > 0 && a.at == 0 {
		config.SavedAs = a.file.name
	}
	run := tui.Run
	if a.Debug != nil {
		run = a.Debug
	}
	err := run(ctx, config)
	if !errors.Is(err, tui.ErrNoTerminal) {
		return err
	}
	if a.Remote {
		return fmt.Errorf("%w: connect with ssh -t, or use run for a table", err)
	}
	return fmt.Errorf("%w: use `optstep run` with the same arguments for a table", err)
}
