package cli

import (
	"errors"

	"github.com/spf13/cobra"

	"example.org/optstep/internal/report"
)

func (a *app) explainCommand() *cobra.Command {
	return &cobra.Command{
		Use:               "explain METHOD",
		Short:             "Say what a method needs, what it does and when it fails",
		ValidArgsFunction: a.completeMethod,
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return errors.New("explain takes one method, as in: optstep explain newton; optstep list names them")
			}
			if err := a.attach(args[0]); err != nil {
				return err
			}
			m, err := a.Methods.Parse(args[0])
			if err == nil {
				a.print(a.Out, report.Explain(m))
			}
			return err
		},
	}
}
