package terminal

import (
	"bytes"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"example.org/optstep/internal/text/textfile"
)

// decoder turns bytes into keys, whatever the boundaries between reads.
// Bubble Tea's own takes the end of a read for the end of a sequence.
type decoder struct{ pending []byte }

// Timeouts for the rest of a sequence. The user notices only the first, as the delay of the esc key.
const (
	escapeWait   = 80 * time.Millisecond
	sequenceWait = time.Second
	pasteWait    = 10 * time.Second
)

const maxSequenceLength = 4096

// feed adds input, and returns the events that are now complete.
func (d *decoder) feed(data []byte) (events []tea.Msg) {
	d.pending = append(d.pending, data...)
	for len(d.pending) > 0 {
		event, size := decode(d.pending)
		if size == 0 {
			break
		}
		if event != nil {
			events = append(events, event)
		}
		d.pending = d.pending[size:]
	}
	return events
}

// wait is how long to wait for more before calling expire, or 0 for ever.
func (d *decoder) wait() time.Duration {
	switch rest := string(d.pending[:min(len(d.pending), len(ansi.BracketedPasteStart))]); rest {
	case "":
		return 0
	case "\x1b", "\x1b\x1b", "\x1bP":
		return escapeWait
	case ansi.BracketedPasteStart:
		return pasteWait
	}
	return sequenceWait
}

// expire drops an incomplete sequence, unless it is the esc key, alt+P or letters in Latin-1.
func (d *decoder) expire() []tea.Msg {
	rest := string(d.pending)
	d.pending = nil
	switch rest {
	case "\x1b":
		return []tea.Msg{tea.KeyMsg{Type: tea.KeyEsc}}
	case "\x1b\x1b":
		return []tea.Msg{tea.KeyMsg{Type: tea.KeyEsc}, tea.KeyMsg{Type: tea.KeyEsc}}
	case "\x1bP":
		return []tea.Msg{tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune("P"), Alt: true}}
	}
	if rest != "" && rest[0] != ansi.ESC {
		return d.feed([]byte(textfile.Typed(rest)))
	}
	return nil
}

// decode reads one event. The size is 0 if more input is needed, and the event is nil for an unsupported sequence.
func decode(data []byte) (event tea.Msg, size int) {
	if data[0] != ansi.ESC {
		return decodeCharacter(data, false)
	}
	if len(data) == 1 {
		return nil, 0
	}
	switch data[1] {
	case ansi.ESC:
		return decodeAfterEscape(data[1:])
	case '[', 'O':
		return decodeSequence(data)
	case ']', '_', '^':
		return nil, stringLength(data)
	case 'P': // a terminal's report, or else esc and the key P
		if len(data) == 2 {
			return nil, 0
		}
		if strings.ContainsRune("01>!", rune(data[2])) {
			return nil, stringLength(data)
		}
	}
	event, size = decodeCharacter(data[1:], true)
	if size == 0 {
		return nil, 0
	}
	return event, size + 1
}

// decodeAfterEscape reads what follows an ESC, and begins with another. Some terminals send alt with a key as ESC and
// the key's own sequence. Before anything else, the first ESC is the esc key.
func decodeAfterEscape(data []byte) (tea.Msg, int) {
	if len(data) == 1 {
		return nil, 0
	}
	if data[1] == '[' || data[1] == 'O' {
		event, size := decodeSequence(data)
		if size == 0 {
			return nil, 0
		}
		if key, ok := event.(tea.KeyMsg); ok && (key.Type == tea.KeyLeft || key.Type == tea.KeyRight) {
			return tea.KeyMsg{Type: modified["3"+string(data[size-1])]}, 1 + size
		} else if ok && (key.Type == tea.KeyUp || key.Type == tea.KeyDown) {
			return key, 1 + size
		}
	}
	return tea.KeyMsg{Type: tea.KeyEsc}, 1
}

func decodeCharacter(data []byte, alt bool) (tea.Msg, int) {
	r, size := utf8.DecodeRune(data)
	if r == utf8.RuneError && size == 1 { // Latin-1
		r = rune(data[0])
	}
	switch {
	case !utf8.FullRune(data):
		return nil, 0
	case r == utf8.RuneError, r > ansi.DEL && unicode.IsControl(r):
		return nil, size
	case r == '\n':
		return tea.KeyMsg{Type: tea.KeyEnter, Alt: alt}, size
	case r < ' ' || r == ansi.DEL:
		return tea.KeyMsg{Type: tea.KeyType(r), Alt: alt}, size
	case r == ' ':
		return tea.KeyMsg{Type: tea.KeySpace, Runes: []rune{r}, Alt: alt}, size
	}
	return tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{r}, Alt: alt}, size
}

// stringLength measures a control string, which ends with BEL or ESC \. Any other control character cuts it short.
func stringLength(data []byte) int {
	for i := 2; i < len(data); i++ {
		switch {
		case data[i] == ansi.BEL:
			return i + 1
		case data[i] == ansi.ESC && i+1 == len(data):
			return 0
		case data[i] == ansi.ESC && data[i+1] == '\\':
			return i + 2
		case data[i] < ' ' || i == maxSequenceLength:
			return i
		}
	}
	return 0
}

// decodeSequence reads ESC [ or ESC O, any parameters, and a final byte.
func decodeSequence(data []byte) (tea.Msg, int) {
	end := 2
	for end < min(len(data), maxSequenceLength) && data[end] >= ' ' && data[end] < '@' && !endsForRxvt(data[2:end+1]) {
		end++
	}
	if end == len(data) {
		return nil, 0
	}
	params, final, size := string(data[2:end]), data[end], end+1
	skip := func(more int) (tea.Msg, int) {
		if len(data) < size+more {
			return nil, 0
		}
		return nil, size + more
	}
	switch sequence := string(data[:size]); {
	case final < ' ' || final > '~':
		return nil, end
	case sequence == ansi.BracketedPasteStart:
		return decodePaste(data)
	case sequence == "\x1b[M": // a mouse report of the old kind
		return skip(3)
	case sequence == "\x1b[[": // a function key of the Linux console
		return skip(1)
	case data[1] == 'O' && keypad[final] != 0:
		event, _ := decodeCharacter([]byte{keypad[final]}, false)
		return event, size
	case strings.HasPrefix(params, "<"):
		return decodeMouse(params[1:], final), size
	}
	return namedKey(params, final), size
}

// endsForRxvt recognises the 2$ of a shifted key, though $ ends no standard sequence.
func endsForRxvt(params []byte) bool {
	return len(params) <= 3 && params[len(params)-1] == '$' && params[0] != '?'
}

func decodePaste(data []byte) (tea.Msg, int) {
	text, _, whole := bytes.Cut(data[len(ansi.BracketedPasteStart):], []byte(ansi.BracketedPasteEnd))
	if !whole {
		return nil, 0
	}
	size := len(ansi.BracketedPasteStart) + len(text) + len(ansi.BracketedPasteEnd)
	return tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(textfile.Typed(string(text))), Paste: true}, size
}
