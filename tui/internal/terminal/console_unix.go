//go:build unix

package terminal

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/charmbracelet/x/term"
)

// CanSuspend reports whether this system has job control.
const CanSuspend = true

// Suspend stops the process, as ctrl+z does in a shell, and returns when it is continued.
func (c *Console) Suspend() {
	const ignored = 200 * time.Millisecond // with no shell to return to, the signal does nothing
	continued := make(chan os.Signal, 1)
	signal.Notify(continued, syscall.SIGCONT)
	defer signal.Stop(continued)
	if term.Restore(os.Stdin.Fd(), c.before) != nil {
		return
	}
	if syscall.Kill(0, syscall.SIGTSTP) == nil {
		select {
		case <-continued:
		case <-time.After(ignored):
		}
	}
	_, _ = term.MakeRaw(os.Stdin.Fd()) // it fails only if the terminal is gone, which ends the input
}

// WatchSize calls resized after each change of the console's size, until ctx ends.
func WatchSize(ctx context.Context, resized func()) {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, syscall.SIGWINCH, syscall.SIGCONT)
	defer signal.Stop(signals)
	for {
		select {
		case <-signals:
			resized()
		case <-ctx.Done():
			return
		}
	}
}
