package cli

import (
	"errors"

	"github.com/spf13/cobra"

	"example.org/optstep/internal/files"
	"example.org/optstep/internal/usermethod"
)

func (a *app) newCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "new FILE.step",
		Short: "Create a method file from a working template",
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 || args[0] == usermethod.Update || !usermethod.IsMethodFile(args[0]) {
				return errors.New("new takes one name that ends in .step, as in: optstep new mine.step")
			}
			if err := a.Files.Write(args[0], false, files.Bytes([]byte(usermethod.Skeleton))); err != nil {
				return err
			}
			program := "optstep"
			if a.Remote {
				program = "ssh -t HOST"
			}
			a.print(a.Out, "Step through it, and press i to edit it:\n  "+program+" "+shellQuote(args[0])+" --example well")
			return nil
		},
	}
}
