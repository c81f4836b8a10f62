package terminal

import (
	"bytes"
	"context"
	"io"
	"time"

	tea "github.com/charmbracelet/bubbletea"
)

// ReadEvents sends the keys that come from in, until it or ctx ends.
func ReadEvents(ctx context.Context, in io.Reader, send func(tea.Msg)) {
	reads := make(chan []byte)
	go func() {
		defer close(reads)
		for buffer := make([]byte, 4096); ; {
			n, err := in.Read(buffer)
			select {
			case reads <- bytes.Clone(buffer[:n]):
			case <-ctx.Done():
				return
			}
			if err != nil {
				return
			}
		}
	}()
	var d decoder
	for {
		var expired <-chan time.Time
		if wait := d.wait(); wait > 0 {
			expired = time.After(wait)
		}
		var events []tea.Msg
		select {
		case data, open := <-reads:
			if !open {
				return
			}
			events = d.feed(data)
		case <-expired:
			events = d.expire()
		case <-ctx.Done():
			return
		}
		for _, event := range events {
			send(event)
		}
	}
}
