// Optstep is a stepping debugger for optimisation and root-finding methods.
package main

import (
	"context"
	"os"

	"example.org/optstep/algo"
	"example.org/optstep/internal/cli"
	"example.org/optstep/internal/server"
)

func main() {
	methods := algo.All()
	os.Exit(cli.Execute(context.Background(), os.Args[1:], cli.Local(methods), server.Commands(methods)...))
}
