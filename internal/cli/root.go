package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"example.org/optstep/functions"
)

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "optstep [METHOD[:PARAM=VALUE,...]]...",
		Short: "A stepping debugger for optimisation and root finding",
		Long: `optstep steps through a numerical method, one iteration for each key press.
METHOD is a name from optstep list, or your own .step, .py or .ipynb file.
Name several methods to see them side by side. Press ? on the screen for the keys.`,
		Example: `  optstep
  optstep trust-region --min '1 - 1/(5x^2-6x+5)' --x0 2
  optstep bisection golden newton --example steep
  optstep mine.py newton --example wallis
  optstep --min 'x + y' --subject-to 'x^2 + y^2 <= 2' --x0 1,0
  optstep run newton --root 'x^3 = 2x + 5' --x0 2`,
		Version:       version(),
		Args:          cobra.ArbitraryArgs,
		SilenceErrors: true,
		SilenceUsage:  true,
		PersistentPreRunE: func(cmd *cobra.Command, _ []string) error {
			if a.Remote && cmd.Name() == cobra.ShellCompRequestCmd { // cobra would write to the server's own log
				return errors.New("there is no shell completion over SSH")
			}
			if a.OnCommand != nil && cmd.HasParent() {
				a.OnCommand()
			}
			if a.theme != "" && a.theme != "dark" && a.theme != "light" {
				return &functions.NameError{Kind: "theme", Name: a.theme, Known: []string{"dark", "light"}}
			}
			return nil
		},
		RunE: a.debug,
	}
	root.CompletionOptions.DisableDefaultCmd = a.Remote
	root.SetFlagErrorFunc(explainFlagError)
	root.PersistentFlags().BoolVar(&a.ascii, "ascii", false, "write 7-bit ASCII only")
	root.PersistentFlags().StringVar(&a.theme, "theme", "", "colours for a `dark|light` background")
	a.addProblemFlags(root)
	root.Flags().IntVar(&a.at, "at", 0, "open at iteration `K`")
	root.Flags().Bool("diff", false, "open at the first difference between two methods")
	root.MarkFlagsMutuallyExclusive("at", "diff")
	a.complete(root, "theme", fixed("dark", "light"))
	return root
}

func explainFlagError(cmd *cobra.Command, err error) error {
	unknown, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok || unknown.GetSpecifiedShortnames() != "" {
		return fmt.Errorf("%w: put a formula in quotes, join a value to its flag as in --interval -2,2, or see %s --help", err, cmd.CommandPath())
	}
	var known []string
	cmd.Flags().VisitAll(func(f *pflag.Flag) { known = append(known, f.Name) })
	if name := unknown.GetSpecifiedName(); !cmd.HasParent() && (name == "format" || name == "plot" || name == "last") {
		return fmt.Errorf("--%s is for output without a screen: use optstep run", name)
	}
	return &functions.NameError{Kind: "flag", Name: unknown.GetSpecifiedName(), Known: known}
}
