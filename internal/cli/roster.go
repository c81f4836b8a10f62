package cli

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"example.org/optstep/internal/classroom/roster"
	"example.org/optstep/internal/files"
)

func (a *app) rosterCommand() *cobra.Command {
	var keep string
	cmd := &cobra.Command{
		Use:   "roster LIST",
		Short: "Give each student of a class a password and a login",
		Long: `Read a class list, or - for standard input, and write the CSV that serve --roster takes.
The list is a table with a header, as CSV or .xlsx, or has one name to a line.`,
		Example: "  optstep roster class.xlsx > roster.csv\n  optstep roster class.xlsx --keep roster.csv > new-roster.csv",
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) != 1 {
				return errors.New("roster takes a class list, as in: optstep roster class.csv > roster.csv")
			}
			if cmd.Flags().Changed("keep") && keep == "" {
				return errors.New("--keep is empty: give it the roster")
			}
			return a.makeRoster(args[0], keep)
		},
	}
	cmd.Flags().StringVar(&keep, "keep", "", "only add newcomers to `ROSTER`: nobody else's login or password changes")
	return cmd
}

func (a *app) makeRoster(name, keep string) (err error) {
	var data []byte
	if name == "-" {
		data, err = io.ReadAll(io.LimitReader(a.In, roster.MaxSize+1))
	} else {
		data, err = files.Read(a.Files, name, roster.MaxSize)
	}
	if err != nil {
		return err
	}
	list, err := roster.ReadList(data)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	kept, err := a.readRoster(keep)
	if err != nil {
		return err
	}
	class, err := roster.Make(list, kept)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	if list.Columns != "" {
		a.print(a.Err, fmt.Sprintf("optstep: note: the columns used are %s", list.Columns))
	}
	if keep != "" {
		a.print(a.Err, fmt.Sprintf("optstep: note: students kept: %d; added: %d", len(kept), len(class)-len(kept)))
	}
	return class.Write(a.Out)
}

func (a *app) readRoster(name string) (roster.Roster, error) {
	if name == "" {
		return nil, nil
	}
	data, err := files.Read(a.Files, name, roster.MaxSize)
	if err != nil {
		return nil, err
	}
	if len(data) == 0 {
		return nil, fmt.Errorf("%s is empty: a shell empties the file after > before optstep starts, so write to another name", name)
	}
	r, err := roster.Read(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return r, nil
}
