// Package tui is the debugger's screen. It knows no particular method: any
// [stepper.Method] that it is given gets the plots, breakpoints and history.
package tui

import (
	"context"
	"errors"
	"io"
	"os"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/term"

	"example.org/optstep/functions"
	"example.org/optstep/stepper"
	_ "example.org/optstep/tui/internal/noquery" // must be initialised before Bubble Tea
)

// ErrNoTerminal is returned when there is no terminal to draw on.
var ErrNoTerminal = errors.New("the debugger needs a terminal")

// Config is what [Run] opens, and where.
type Config struct {
	Methods stepper.Methods // all that the user can choose from
	Session Session

	// Problem, if not nil, is the problem of the exercises that describe none.
	Problem *functions.Problem

	Look     Look
	Terminal *Terminal // nil for the process's own
	Files    Files     // nil turns off save, open and export
	SavedAs  string    // the file that save may replace without asking
	Banner   string    // a few words that stay in the top line

	// Changed, if not nil, is told of the session after each change.
	Changed func(Session)
	// Pace, if not nil, is called between slices of long work, and may wait to let others run.
	Pace func()
	// RunTime, if not 0, is the longest that one command may take.
	RunTime time.Duration
	// Admit, if not nil, can refuse a problem.
	Admit func(*functions.Problem) error
}

// Terminal is a terminal other than the process's own.
type Terminal struct {
	In      io.Reader // nil if the other end is no terminal
	Out     io.Writer
	Size    Size
	Resized <-chan Size
}

// Size is in columns and rows.
type Size struct{ W, H int }

// Files is where the debugger keeps things. Unless told to replace, Save and
// Export leave an existing file alone and return an error that is [fs.ErrExist].
type Files interface {
	Load(name string) (Session, error)
	Save(name string, s Session, replace bool) error
	Export(name string, runs []*stepper.Run, replace bool) error
}

// Debug opens a problem in the process's terminal, with a pane for each of the
// named methods, and returns when the user quits.
func Debug(p *functions.Problem, methods stepper.Methods, open ...string) error {
	return Run(context.Background(), Config{
		Methods: methods, Problem: p, Look: DetectLook(os.Environ()),
		Session: Session{Exercises: []Exercise{{Methods: open}}},
	})
}

// Run runs the debugger until the user quits or ctx ends. Bad input is
// reported before the terminal is touched.
func Run(ctx context.Context, c Config) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	m, err := newModel(ctx, c, c.Terminal.size())
	if err != nil {
		return err
	}
	options := []tea.ProgramOption{tea.WithAltScreen(), tea.WithContext(ctx)}
	remote := c.Terminal
	switch {
	case remote == nil && term.IsTerminal(os.Stdin.Fd()) && term.IsTerminal(os.Stdout.Fd()):
		options = append(options, tea.WithFPS(120))
	case remote != nil && remote.In != nil:
		options = append(options, tea.WithInput(endingInput{remote.In, cancel}), tea.WithOutput(remote.Out), tea.WithoutSignalHandler())
	default:
		return ErrNoTerminal
	}
	program := tea.NewProgram(m, options...)
	if remote != nil {
		go forwardSizes(ctx, remote, program)
	}
	_, err = program.Run()
	if errors.Is(err, tea.ErrInterrupted) {
		return nil
	}
	return err
}

// size is the size to start with. Bubble Tea reports it again.
func (t *Terminal) size() (size Size) {
	if t != nil {
		return t.Size
	}
	size.W, size.H, _ = term.GetSize(os.Stdout.Fd()) // it fails only if there is no terminal
	return size
}

func forwardSizes(ctx context.Context, t *Terminal, program *tea.Program) {
	for size, open := t.Size, true; open; {
		program.Send(tea.WindowSizeMsg{Width: size.W, Height: size.H})
		select {
		case <-ctx.Done():
			return
		case size, open = <-t.Resized:
		}
	}
}

// endingInput ends the program with its input. Bubble Tea alone would wait for ever.
type endingInput struct {
	io.Reader
	end func()
}

func (in endingInput) Read(p []byte) (int, error) {
	n, err := in.Reader.Read(p)
	if err != nil {
		in.end()
	}
	return n, err
}
