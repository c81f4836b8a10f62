package tui

import (
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"example.org/optstep/tui/internal/screen"
)

// prompt is the command line.
type prompt struct {
	field
	recalled int    // how far back in the history
	unsent   string // what was being typed before that
}

const mostHistory = 100

func (m *model) openPrompt() { m.dialog = &prompt{field: newField("")} }

func (p *prompt) key(m *model, key tea.KeyMsg) {
	switch {
	case key.Type == tea.KeyEsc, key.Type == tea.KeyBackspace && p.Value() == "":
		m.dialog = nil
	case key.Type == tea.KeyEnter:
		m.dialog = nil
		if line := p.text(); line != "" {
			m.history = append(slices.DeleteFunc(m.history, func(old string) bool { return old == line }), line)
			m.history = m.history[max(0, len(m.history)-mostHistory):]
			m.report(m.execute(line))
		}
	case key.Type == tea.KeyTab:
		p.complete(m)
	case key.Type == tea.KeyUp:
		p.recall(m.history, 1)
	case key.Type == tea.KeyDown:
		p.recall(m.history, -1)
	default:
		p.field.key(key)
	}
}

func (p *prompt) recall(history []string, by int) {
	if p.recalled == 0 {
		p.unsent = p.Value()
	}
	if p.recalled = min(max(p.recalled+by, 0), len(history)); p.recalled == 0 {
		p.set(p.unsent)
	} else {
		p.set(history[len(history)-p.recalled])
	}
}

// candidates returns the line up to its last word, and what that word can become.
func (p *prompt) candidates(m *model) (stem string, words []string) {
	line := p.Value()
	name, _, inArgument := strings.Cut(strings.TrimLeft(line, " "), " ")
	if !inArgument {
		for _, c := range commands() {
			words = append(words, c.name)
		}
	} else if c, err := findCommand(name); err == nil && c.words != nil {
		words = slices.Clone(c.words(m))
	}
	stem = line[:strings.LastIndexAny(line, " (<>=+*/^,")+1]
	return stem, slices.DeleteFunc(words, func(word string) bool { return !strings.HasPrefix(word, line[len(stem):]) })
}

func (p *prompt) complete(m *model) {
	stem, words := p.candidates(m)
	if len(words) == 1 {
		p.set(stem + words[0] + " ")
	} else if len(words) > 1 {
		shared := []rune(slices.Min(words))
		for !strings.HasPrefix(slices.Max(words), string(shared)) {
			shared = shared[:len(shared)-1]
		}
		p.set(stem + string(shared))
	}
}

func (p *prompt) draw(m *model, whole screen.Area) {
	rest, row := whole.CutBottom(1)
	row.Clear()
	row.Text(1, 0, screen.Accent, ":")
	p.field.draw(row.Sub(2, 0, row.W-3, 1), true)

	_, hint := rest.CutBottom(2)
	hint.Clear()
	hint = hint.Padded()
	y := 0
	if name, _, inArgument := strings.Cut(strings.TrimLeft(p.Value(), " "), " "); inArgument {
		if c, err := findCommand(name); err == nil {
			hint.Spans(0, 0, screen.Span{Style: screen.Strong, Text: c.name + " " + c.usage}, screen.Span{Text: "  " + c.help})
			y++
		}
	}
	_, words := p.candidates(m)
	hint.Paragraph(y, screen.Dim, strings.Join(words, " "))
}

// confirmation asks a question that only y answers with yes.
type confirmation struct {
	question string
	yes      func() error
}

func (c *confirmation) key(m *model, key tea.KeyMsg) {
	if m.dialog = nil; strings.EqualFold(key.String(), "y") {
		m.report(c.yes())
	} else {
		m.inform("Nothing was changed.")
	}
}

func (c *confirmation) draw(_ *model, whole screen.Area) {
	_, bottom := whole.CutBottom(3)
	bottom.Clear()
	text, keys := bottom.Padded().CutBottom(1)
	text.Paragraph(0, screen.Warning, c.question)
	drawHints(keys, hint{"y", "yes"}, hint{"n", "no"})
}
