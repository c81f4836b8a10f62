// Package dialog has the prompts and windows that take the keys for a while.
// Each owns what has been typed into it, and acts through the functions that it is given.
package dialog

import (
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"example.org/optstep/internal/screen"
)

// Dialog is a prompt or a window over the panes.
type Dialog interface {
	// Key takes a key, and reports whether the dialog stays open.
	Key(tea.KeyMsg) (open bool)
	Draw(whole screen.Area)
}

const widestWindow = 110

// drawWindow clears a framed window in the middle of the screen, with its keys in the last row, and returns its inside.
func drawWindow(whole screen.Area, title string, rows int, hints []screen.Hint) screen.Area {
	_, below := whole.CutTop(1)
	body, keys := below.CutBottom(1)
	below.Clear()
	keys.Padded().Hints(hints...)
	w, h := min(body.W, widestWindow), min(body.H, rows)
	return body.Sub((body.W-w)/2, (body.H-h)/3, w, h).Frame(screen.Curve, screen.Strong.In(title)).Padded()
}

// hints pairs up keys and what they do.
func hints(texts ...string) (pairs []screen.Hint) {
	for pair := range slices.Chunk(texts, 2) {
		pairs = append(pairs, screen.Hint{Key: pair[0], What: pair[1]})
	}
	return pairs
}

// Snapshot is a dialog that can be drawn at another size without changing d. It is nil for one that points at a cell.
// For a whole class it leaves the user's answers out.
func Snapshot(d Dialog, forClass bool) Dialog {
	switch d := d.(type) {
	case *questions:
		copied := *d
		if forClass {
			copied.noReplies, copied.input, copied.outcome = true, newField(""), screen.Span{}
		}
		return &copied
	case *reader:
		return new(*d)
	case *codeEditor:
		return new(*d)
	case *Prediction:
		copied := *d
		copied.pointing = false
		return &copied
	case *Crosshair:
		return nil
	}
	return d
}

// Undoes reports that the dialog takes ctrl+z, which otherwise suspends the program.
func Undoes(d Dialog) bool {
	_, isCode := d.(*codeEditor)
	return isCode
}
