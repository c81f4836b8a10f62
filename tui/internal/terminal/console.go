package terminal

import (
	"errors"
	"io"
	"os"

	"github.com/charmbracelet/x/term"
	"github.com/muesli/cancelreader"
	"github.com/muesli/termenv"
)

// Console is the process's own terminal, in raw mode.
type Console struct {
	in         cancelreader.CancelReader // so that no key meant for the caller is taken after Close
	before     *term.State
	restoreOut func() error
}

// HasConsole reports whether standard output is a terminal, and keys can be read.
func HasConsole() bool { return term.IsTerminal(os.Stdin.Fd()) && term.IsTerminal(os.Stdout.Fd()) }

// ConsoleSize is 0 by 0 if the terminal does not say.
func ConsoleSize() (w, h int) {
	w, h, _ = term.GetSize(os.Stdout.Fd())
	return w, h
}

// OpenConsole changes the terminal's modes until Close.
func OpenConsole() (c *Console, err error) {
	c = &Console{}
	if c.restoreOut, err = termenv.EnableVirtualTerminalProcessing(termenv.NewOutput(os.Stdout)); err != nil {
		return nil, err
	}
	if c.before, err = term.MakeRaw(os.Stdin.Fd()); err != nil {
		return nil, errors.Join(err, c.restoreOut())
	}
	if c.in, err = cancelreader.NewReader(os.Stdin); err != nil {
		return nil, errors.Join(err, c.restore())
	}
	return c, nil
}

// In gives what is typed.
func (c *Console) In() io.Reader { return c.in }

// Close restores the modes.
func (c *Console) Close() error {
	c.in.Cancel()
	_ = c.in.Close() // a read may still hold it, and ends by itself
	return c.restore()
}

func (c *Console) restore() error {
	return errors.Join(term.Restore(os.Stdin.Fd(), c.before), c.restoreOut())
}
