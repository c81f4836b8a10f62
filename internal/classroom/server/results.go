package server

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"

	"github.com/charmbracelet/x/term"
	"github.com/spf13/cobra"

	"example.org/optstep/functions"
	"example.org/optstep/internal/exercise/quiz"
	"example.org/optstep/internal/report"
	"example.org/optstep/stepper"
)

// classResults is a class, with the registry that locates its files.
type classResults struct {
	*registry
	quiz.Class
}

// A resultsReader may return both results and an error, which is reported after the results are written.
type resultsReader func(context.Context) (classResults, error)

func resultsCommand(read resultsReader, toTerminal func() bool) *cobra.Command {
	var format string
	cmd := &cobra.Command{
		Use: "results", Short: "Teacher: print the answers and marks, with a row for each student", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if known := []string{"csv", "json", "xlsx"}; !slices.Contains(known, format) {
				return &functions.NameError{Kind: "format", Name: format, Known: known}
			}
			if format == "xlsx" && toTerminal() {
				return errors.New("a workbook does not belong on a terminal: end the command with > marks.xlsx, and give ssh no -t")
			}
			m, err := read(cmd.Context())
			if m.registry == nil {
				return err
			}
			return errors.Join(report.Results(cmd.OutOrStdout(), m.Class, report.Format(format)), m.readErrors(), err)
		},
	}
	cmd.Flags().StringVar(&format, "format", "csv", "the output format: `csv|json|xlsx`")
	return cmd
}

func collectCommand(read resultsReader, toTerminal func() bool) *cobra.Command {
	return &cobra.Command{
		Use: "collect", Short: "Teacher: write a zip archive of the students' files to standard output", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if toTerminal() {
				return errors.New("a zip does not belong on a terminal: end the command with > work.zip, and give ssh no -t")
			}
			m, err := read(cmd.Context())
			if m.registry == nil {
				return err
			}
			return errors.Join(m.writeZip(cmd.OutOrStdout()), m.readErrors(), err)
		},
	}
}

// Commands returns the commands for the server's own machine: serve, results and collect. The last two only read the
// state.
func Commands(methods stepper.Methods) []*cobra.Command {
	var stateDir string
	read := func(ctx context.Context) (classResults, error) { return readResults(ctx, stateDir, methods) }
	toTerminal := func() bool { return term.IsTerminal(os.Stdout.Fd()) }
	commands := []*cobra.Command{resultsCommand(read, toTerminal), collectCommand(read, toTerminal)}
	for _, cmd := range commands {
		cmd.Flags().StringVar(&stateDir, "state", "", "the `DIR` that the server was given (default: optstep in your configuration folder)")
	}
	return append(commands, serveCommand(methods))
}

// readResults marks from the state folder alone, and writes nothing there.
func readResults(ctx context.Context, stateDir string, methods stepper.Methods) (m classResults, err error) {
	if stateDir, err = orUsualState(stateDir); err != nil {
		return m, err
	}
	dir := state(stateDir)
	if err := dir.checkFormat(); errors.Is(err, fs.ErrNotExist) {
		return m, fmt.Errorf("%s holds no server's state: give the folder with --state", stateDir)
	} else if err != nil {
		return m, err
	}
	r, err := openRegistry(dir.path(usersDir))
	if err != nil {
		return m, err
	}
	expected, listErr := dir.expected()
	recorded, err := dir.course(methods)
	if last := recorded.lab(); last != nil {
		err = errors.Join(err, r.anchor(last.Session, false))
	}
	checkErr := checker{registry: r, methods: methods}.checkAll(ctx, recorded, func(id string, results map[string]quiz.Agreement) error {
		rec := r.record(id)
		rec.book = new(rec.book.WithChecks(results))
		return nil
	})
	return classResults{r, r.class(recorded, expected)}, errors.Join(err, listErr, checkErr)
}
