package debugger

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"example.org/optstep/functions"
)

// Command is one row of the command table, which also feeds the help and the completion.
type Command struct {
	Name, Alias string
	Usage       string // its argument; in brackets if it is optional
	Help        string // "as KEY" for one that a key does too

	Run   func(d *Debugger, argument string) Result
	Words func(d *Debugger) []string // what completes in its argument; may be nil
}

// Commands is a table of commands.
type Commands []Command

// Builtin lists the commands that need no screen.
func Builtin() Commands {
	return Commands{
		{"break", "b", "[LINE | TEST]", "set a breakpoint, or list them", (*Debugger).addBreakpoint, (*Debugger).ValueNames},
		{"delete", "d", "[N]", "remove breakpoint N, or all", (*Debugger).deleteBreakpoint, nil},
		{"watch", "display", "EXPR", "show EXPR at every step", (*Debugger).watch, (*Debugger).ValueNames},
		{"unwatch", "", "[EXPR]", "remove a watch, or all", (*Debugger).unwatch, (*Debugger).watchNames},
		{"print", "p", "EXPR", "print EXPR with all its digits", (*Debugger).print, (*Debugger).ValueNames},
		{"set", "", "NAME VALUE", "change the state from here on", (*Debugger).set, (*Debugger).editableNames},
		{"then", "", "METHOD", "continue from here with METHOD", (*Debugger).switchMethod, (*Debugger).methodNames},
		{"undo", "", "", "take back the last edit", withoutArgument((*Debugger).undo), nil},
		{"fork", "", "", "copy this pane beside it", withoutArgument((*Debugger).fork), nil},
		{"diff", "", "", "find where two panes differ", withoutArgument((*Debugger).diff), nil},
		{"reload", "", "", "read the method files again", withoutArgument((*Debugger).reload), nil},
		{"goto", "", "K", "go to an iteration", (*Debugger).goToText, nil},
		{"continue", "c", "", "the same as the key c", withoutArgument((*Debugger).Continue), nil},
		{"rewind", "", "", "the same as the key C", withoutArgument((*Debugger).Rewind), nil},
		{"next", "n", "", "the same as space", withoutArgument((*Debugger).Next), nil},
		{"step", "s", "", "the same as the key s", withoutArgument((*Debugger).NextLine), nil},
		{"restart", "r", "", "the same as the key r", withoutArgument((*Debugger).Restart), nil},
		{"start", "", "X", "restart from another point", (*Debugger).StartFrom, nil},
		{"speed", "", "N", "autoplay N iterations per second", (*Debugger).setSpeedText, nil},
		{"split", "", "METHOD", "add a pane", (*Debugger).Split, (*Debugger).methodNames},
		{"method", "", "METHOD", "change this pane's method", (*Debugger).ChangeMethod, (*Debugger).methodNames},
		{"by", "", "iterations | evaluations", "choose what the panes step by", (*Debugger).syncByText, syncNames},
		{"example", "", "NAME", "open an example", (*Debugger).OpenExample, exampleNames},
		{"answer", "", "N VALUE", "answer a question", (*Debugger).answerText, nil},
		{"save", "w", "[FILE]", "save the session", onFile((*Debugger).save), nil},
		{"open", "", "FILE", "open a lab file or session", onFile((*Debugger).open), nil},
		{"export", "", "FILE", "write a table or figure (.csv, .pdf, …)", onFile((*Debugger).export), nil},
	}
}

// withoutArgument adapts an action that takes no argument to [Command.Run].
func withoutArgument(act func(*Debugger) Result) func(*Debugger, string) Result {
	return func(d *Debugger, _ string) Result { return act(d) }
}

// Names lists the commands by name.
func (cs Commands) Names() []string {
	names := make([]string, len(cs))
	for i, c := range cs {
		names[i] = c.Name
	}
	return names
}

// Find finds a command by its name or its alias.
func (cs Commands) Find(name string) (Command, error) {
	for _, c := range cs {
		if strings.EqualFold(name, c.Name) || name != "" && name == c.Alias {
			return c, nil
		}
	}
	return Command{}, &functions.NameError{Kind: "command", Name: name, Known: cs.Names()}
}

// Execute runs one command line.
func (cs Commands) Execute(d *Debugger, line string) Result {
	name, argument, _ := strings.Cut(strings.TrimSpace(line), " ")
	argument = strings.TrimSpace(argument)
	c, err := cs.Find(name)
	switch {
	case err != nil:
		return failure(err)
	case argument == "" && c.Usage != "" && c.Usage[0] != '[':
		return failure(fmt.Errorf("%s needs more: write %[1]s %s", c.Name, c.Usage))
	case argument != "" && c.Usage == "":
		return failure(fmt.Errorf("%s takes nothing after it", c.Name))
	}
	d.Stop()
	return c.Run(d, argument)
}

func (d *Debugger) methodNames() []string {
	return append(d.config.Methods.For(d.problem).Names(), d.OtherMethodFiles()...)
}

func (d *Debugger) watchNames() []string { return d.Focused().watches }

// ValueNames lists what an expression may use in the focused pane.
func (d *Debugger) ValueNames() (names []string) {
	if run := d.Focused().run; run != nil {
		d.Within(valueTimeout, func() { names = run.Names() })
	}
	return names
}

func (d *Debugger) editableNames() []string {
	if run := d.Focused().run; run != nil {
		return run.Editable()
	}
	return nil
}

func syncNames(*Debugger) []string { return []string{"iterations", "evaluations"} }

func exampleNames(*Debugger) (names []string) {
	for _, e := range functions.Examples() {
		names = append(names, e.Name)
	}
	return names
}

func (d *Debugger) goToText(text string) Result {
	k, err := strconv.Atoi(text)
	if err != nil || k < 0 {
		return failure(errors.New("goto takes the number of an iteration, as in: goto 12"))
	}
	return d.GoTo(k)
}

func (d *Debugger) setSpeedText(text string) Result {
	speed, err := functions.ParseNumber(text)
	if err != nil || speed < minSpeed || speed > maxSpeed {
		return failure(fmt.Errorf("speed takes a number of iterations a second, from %v to %v", minSpeed, maxSpeed))
	}
	return d.setSpeed(speed)
}

func (d *Debugger) syncByText(text string) Result {
	if !strings.HasPrefix(text, "iter") && !strings.HasPrefix(text, "eval") {
		return failure(errors.New("write: by iterations, or: by evaluations"))
	}
	return d.syncBy(strings.HasPrefix(text, "eval"))
}
