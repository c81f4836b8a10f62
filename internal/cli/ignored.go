package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.org/optstep/internal/exercise/session"
	"example.org/optstep/internal/usermethod"
	"example.org/optstep/stepper"
)

// ignored is something that was given and has no effect.
type ignored struct{ what, why string }

// warnOfIgnored names on standard error each flag that has no effect. e is the exercise after the flags are applied.
func (a *app) warnOfIgnored(cmd *cobra.Command, e session.Exercise) {
	for _, i := range slices.Concat(ignoredByCommand(cmd), ignoredBySweep(cmd, e), a.ignoredStart(cmd, e), ignoredConstants(cmd, e)) {
		a.print(a.Err, fmt.Sprintf("optstep: warning: %s is ignored: %s", i.what, i.why))
	}
}

// ifGiven keeps the flags that are on the command line.
func ifGiven(cmd *cobra.Command, why string, flags ...string) (list []ignored) {
	for _, name := range flags {
		if cmd.Flags().Changed(name) {
			list = append(list, ignored{"--" + name, why})
		}
	}
	return list
}

// unusedFlags lists the problem's flags that a command accepts but has no use for.
func unusedFlags(command string) (list []ignored) {
	switch command {
	case "points":
		for _, name := range []string{"x0", "tol", "max-iter", "steps", "stop", "watch", "also-from", "update"} {
			list = append(list, ignored{name, "points searches the whole interval, and runs no method"})
		}
	case "basins", "sweep", "check":
		list = []ignored{{"watch", command + " prints no table of steps"}, {"also-from", "only run and the debugger add runs from other starts"}}
	}
	return list
}

func ignoredByCommand(cmd *cobra.Command) (list []ignored) {
	for _, flag := range unusedFlags(cmd.Name()) {
		list = append(list, ifGiven(cmd, flag.why, flag.what)...)
	}
	if cmd.Flags().Changed("steps") && cmd.Name() != "points" {
		list = append(list, ifGiven(cmd, "--steps sets the number of iterations", "max-iter")...)
	}
	return list
}

// ignoredBySweep finds a value for the quantity that a sweep varies. Constants are left out, since --let is what declares one.
func ignoredBySweep(cmd *cobra.Command, e session.Exercise) []ignored {
	over := cmd.Flags().Lookup("over")
	if over == nil {
		return nil
	}
	const why = "--over gives its values"
	name, _, _ := strings.Cut(strings.ReplaceAll(over.Value.String(), " ", ""), "=")
	if name == "tol" || name == "x0" {
		return ifGiven(cmd, why, name)
	}
	for _, method := range e.Methods {
		if text := strings.ReplaceAll(method, " ", ""); strings.Contains(text, ":"+name+"=") || strings.Contains(text, ","+name+"=") {
			return []ignored{{"the method's " + name, why}}
		}
	}
	return nil
}

// ignoredStart finds an interval or an x0 from which no method starts.
func (a *app) ignoredStart(cmd *cobra.Command, e session.Exercise) []ignored {
	if e.Problem.Interval == "" || e.Problem.X0 == "" && e.Problem.Example == "" {
		return nil // an interval that is the only start is used, or refused
	}
	p, err := a.problemOf(e)
	switch {
	case err != nil: // the command reports it
		return nil
	case p.Dim() > 1:
		return []ignored{{"--interval", fmt.Sprintf("it is a start in one variable, and puts no bounds on these %d", p.Dim())}}
	case cmd.Name() != "run" || p.X0 == nil || cmd.Flags().Changed("plot"): // a picture takes its window from both
		return nil
	}
	panes, _ := session.PanesOf(e, p, a.Methods)
	var fromPoint, fromInterval bool
	for _, pane := range panes {
		m, err := a.Methods.Parse(pane.Method)
		if err != nil || isUsers(pane.Method) { // it may read either
			return nil
		}
		fromPoint, fromInterval = fromPoint || m.From == stepper.FromPoint, fromInterval || m.From != stepper.FromPoint
	}
	switch {
	case !fromInterval:
		return ifGiven(cmd, fmt.Sprintf("the run starts from x0 = %s, and the interval does not bound it", stepper.FormatList(p.X0)), "interval")
	case !fromPoint:
		return ifGiven(cmd, "the run starts from the ends of the interval", "x0")
	}
	return nil
}

func isUsers(method string) bool {
	return usermethod.FileOf(method) != "" || method == usermethod.Update
}

// ignoredConstants finds each --let whose name is in no other text. The debugger can use one later, in a command.
func ignoredConstants(cmd *cobra.Command, e session.Exercise) (list []ignored) {
	if !cmd.HasParent() || !cmd.Flags().Changed("let") {
		return nil
	}
	spec, _ := e.Problem.Expand() // the command reports an unknown example
	_, formula := spec.Formula()
	understood, _ := spec.Understood() // it has α where \alpha was typed, and so on
	texts := slices.Concat([]string{formula, understood, spec.X0, spec.Interval, e.Stop}, spec.SubjectTo, e.Watches, e.AlsoFrom)
	for _, method := range e.Methods {
		_, settings, _ := strings.Cut(method, ":")
		texts = append(texts, settings)
	}
	if show := cmd.Flags().Lookup("show"); show != nil && show.Changed {
		texts = append(texts, show.Value.String())
	}
	for _, let := range spec.Let {
		_, value, _ := strings.Cut(let, "=")
		texts = append(texts, value)
	}
	lets, _ := cmd.Flags().GetStringArray("let")
	for _, let := range lets {
		name, _, _ := strings.Cut(let, "=")
		if name = strings.TrimSpace(name); !strings.Contains(strings.Join(texts, "\n"), name) {
			list = append(list, ignored{fmt.Sprintf("--let %.40s", name), "no formula uses it"})
		}
	}
	return list
}
