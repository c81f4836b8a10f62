package server

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"example.org/optstep/internal/files"
	"example.org/optstep/tui"
)

// maxInput bounds what Bubble Tea will hold of a paste that never ends.
const maxInput = 1 << 20

func (v *visit) debug(ctx context.Context, c tui.Config) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	c.Terminal = &tui.Terminal{Out: v.session, Size: sizeOf(v.terminal.pty.Window), Resized: v.resized}
	if !v.terminal.granted {
		return tui.Run(ctx, c)
	}
	idle := time.AfterFunc(v.config.Idle, func() { cancel(fmt.Errorf("no key was pressed for %v", v.config.Idle)) })
	defer idle.Stop()
	stayAwake := func() {
		idle.Reset(v.config.Idle)
		connectionOf(ctx).keepFor(v.config.Idle + shutdownGrace)
	}
	stayAwake()
	c.Terminal.In = watchedReader{io.LimitReader(v.session, maxInput), stayAwake}

	command := strings.Join(v.args, "\x00")
	if place, ok := v.user.interrupted(command); ok {
		c.Session = place
	} else if slices.ContainsFunc(v.args, func(arg string) bool { return strings.HasPrefix(arg, "--file") }) {
		v.user.setAside()
	}
	c.Changed = func(s tui.Session) { v.user.keep(s, command) }
	if v.code != "" {
		c.Banner = "resume " + v.code
	}
	if err := tui.Run(ctx, c); err == nil {
		v.user.quit()
	} else if !errors.Is(err, context.Canceled) {
		return err
	}
	v.farewell(context.Cause(ctx))
	return nil
}

func (v *visit) farewell(cause error) {
	text := "Your place is saved. To return to it, connect with the same key and no arguments."
	if v.code != "" {
		text = "Your place is saved. To return to it, give ssh the flag -t and end the line with: resume " + v.code
	}
	if err := v.user.save(); err != nil {
		text = "Your place could not be saved: tell your teacher (" + files.Cause(err).Error() + ")."
	} else if !v.user.hasPlace() {
		text = "Goodbye."
	}
	if cause != nil {
		text = "optstep: " + cause.Error() + ". " + text
	}
	fmt.Fprintln(v.session, text)
}

type watchedReader struct {
	io.Reader
	onInput func()
}

func (r watchedReader) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	if n > 0 {
		r.onInput()
	}
	return n, err
}
