package server

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"example.org/optstep/internal/classroom/room"
	"example.org/optstep/internal/text/printable"
)

// teacherCommands are registered for students too, hidden, so that they get a clear refusal.
func (v *visit) teacherCommands() []*cobra.Command {
	read := func(ctx context.Context) (classResults, error) {
		v.users.registry.retryDamaged()
		err := errors.Join(v.awaitChecks(ctx), v.users.saveAll())
		return classResults{v.users.registry, v.class()}, err
	}
	toTerminal := func() bool { return v.tty.granted }
	mark := &cobra.Command{Use: "mark " + room.MarkUsage, Short: "Teacher: set a mark yourself; auto for POINTS withdraws it", RunE: v.markCommand}
	mark.Flags().SetInterspersed(false) // negative points are refused as points, and not as a flag
	commands := []*cobra.Command{
		{Use: "teach", Short: "Teacher: watch the class; without -t, print its table once", Args: cobra.NoArgs, RunE: v.printClass},
		{Use: "say TEXT", Short: "Teacher: put a line on every screen", DisableFlagParsing: true, RunE: v.say},
		{Use: "reload", Short: "Teacher: read the lab file again", Args: cobra.NoArgs, RunE: v.reload},
		{Use: "close [EXERCISE]", Short: "Teacher: take no more answers to an exercise, or to any", RunE: v.closeCommand(true)},
		{Use: "reopen [EXERCISE]", Short: "Teacher: take answers again", RunE: v.closeCommand(false)},
		mark,
		resultsCommand(read, toTerminal),
		collectCommand(read, toTerminal),
	}
	for _, cmd := range commands {
		if !v.member.Teacher {
			cmd.Hidden, cmd.Args = true, cobra.ArbitraryArgs
			cmd.RunE = func(*cobra.Command, []string) error { return room.ErrNotTeacher }
		}
	}
	return commands
}

func (v *visit) printClass(cmd *cobra.Command, _ []string) error {
	table, w := v.room.Table(time.Now()), tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
	row := func(cells ...string) {
		for i, cell := range cells {
			cells[i] = printable.Line(cell, false)
		}
		fmt.Fprintln(w, strings.Join(cells, "\t"))
	}
	row(table.Headings()...)
	for _, r := range table.Rows {
		row(table.Cells(r)...)
	}
	row()
	for _, tally := range table.Tallies {
		row(fmt.Sprint(tally.Exercise, " ", tally.Question), room.Spread(tally))
	}
	return w.Flush()
}

func (v *visit) say(cmd *cobra.Command, words []string) error {
	if len(words) == 0 || slices.Equal(words, []string{"--help"}) {
		return errors.New("say takes the line to show, as in: say five minutes left")
	}
	_, err := fmt.Fprintf(cmd.OutOrStdout(), "Screens that show it: %d\n", v.room.Say(strings.Join(words, " ")))
	return err
}

func (v *visit) reload(cmd *cobra.Command, _ []string) error {
	text, err := v.Reload()
	return printOutcome(cmd, text, err)
}

func (v *visit) closeCommand(closed bool) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, words []string) error {
		text, err := v.setClosed(strings.Join(words, " "), closed)
		return printOutcome(cmd, text, err)
	}
}

func (v *visit) markCommand(cmd *cobra.Command, words []string) error {
	m, err := room.ParseMark(words, v.member.Name)
	if err != nil {
		return err
	}
	text, err := v.mark(m)
	return printOutcome(cmd, text, err)
}

func printOutcome(cmd *cobra.Command, text string, err error) error {
	if err == nil {
		_, err = fmt.Fprintln(cmd.OutOrStdout(), printable.Line(text, false))
	}
	return err
}

// awaitChecks waits for the hand-ins. The connection is silent meanwhile, but not idle.
func (v *visit) awaitChecks(ctx context.Context) error {
	done := make(chan error)
	go func() { done <- v.checkHandIns(ctx) }()
	for {
		select {
		case err := <-done:
			return err
		case <-time.After(v.config.Stall / 2):
			v.keepAlive()
		}
	}
}
