package cli

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"example.org/optstep/internal/exercise/quiz"
	"example.org/optstep/internal/numeric/eval"
	"example.org/optstep/internal/report"
	"example.org/optstep/internal/usermethod"
)

func (a *app) sheetCommand() *cobra.Command {
	var keys bool
	cmd := &cobra.Command{
		Use:     "sheet --file LAB [--keys]",
		Short:   "Print a lab file's exercises and questions",
		Long:    "Write the sheet to hand out. It computes every answer, and reports any mistake in the lab file.",
		Example: "  optstep sheet --file lab.toml --format latex > lab.tex\n  optstep sheet --file lab.toml --keys",
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return a.sheet(cmd, keys) },
	}
	cmd.Flags().StringVar(&a.file.name, "file", "", "the `LAB` file")
	cmd.Flags().BoolVar(&keys, "keys", false, "add the computed answers")
	a.addFormatFlag(cmd)
	return cmd
}

func (a *app) sheet(cmd *cobra.Command, keys bool) error {
	options, err := a.reportOptions(cmd)
	if err != nil {
		return err
	}
	if a.file.name == "" {
		return errors.New("sheet takes a lab file, as in: optstep sheet --file lab.toml")
	}
	s, err := a.load(a.file.name)
	if err != nil {
		return err
	}
	evaluator := new(eval.Evaluator)
	return a.work(cmd.Context(), evaluator, func() error {
		s, err := quiz.ComputeKeys(s, usermethod.Methods(a.builtin, s.Files), evaluator)
		if err = cmp.Or(err, quiz.CheckUnsealed(s)); err != nil {
			return fmt.Errorf("%s: %w", a.file.name, err)
		}
		if !keys {
			s = quiz.Seal(s)
		}
		return report.Sheet(a.Out, s, options)
	})
}
