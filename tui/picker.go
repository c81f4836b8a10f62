package tui

import (
	"cmp"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"example.org/optstep/tui/internal/screen"
)

// picker is a list that narrows as the user types.
type picker struct {
	field
	title    string
	choices  []choice
	selected int
	fault    error
}

type choice struct {
	name, about string
	detail      string // shown while it is selected
	unsuited    bool
	take        func(m *model, settings string) error
}

// filter splits what was typed into the words to look for and any :PARAM=VALUE after them.
func (p *picker) filter() (words, settings string) {
	words, settings, _ = strings.Cut(p.text(), ":")
	return strings.ToLower(strings.TrimSpace(words)), settings
}

func (p *picker) matches() []choice {
	words, _ := p.filter()
	const noMatch = 4
	rank := func(c choice) int {
		name := strings.ToLower(c.name)
		inText := !slices.ContainsFunc(strings.Fields(words), func(word string) bool {
			return !strings.Contains(name+" "+strings.ToLower(c.about), word)
		})
		return slices.Index([]bool{name == words, strings.HasPrefix(name, words), strings.Contains(name, words), inText, true}, true)
	}
	found := slices.DeleteFunc(slices.Clone(p.choices), func(c choice) bool { return rank(c) == noMatch })
	slices.SortStableFunc(found, func(a, b choice) int { return cmp.Compare(rank(a), rank(b)) })
	return found
}

func (p *picker) key(m *model, key tea.KeyMsg) {
	found := p.matches()
	p.fault = nil
	moves := map[tea.KeyType]int{tea.KeyDown: 1, tea.KeyTab: 1, tea.KeyUp: -1, tea.KeyShiftTab: -1, tea.KeyPgDown: 10, tea.KeyPgUp: -10}
	switch {
	case key.Type == tea.KeyEsc:
		m.dialog = nil
	case moves[key.Type] != 0:
		p.selected = max(0, min(p.selected+moves[key.Type], len(found)-1))
	case key.Type == tea.KeyEnter && len(found) > 0:
		_, settings := p.filter()
		if p.fault = found[p.selected].take(m, settings); p.fault == nil {
			m.dialog = nil
		}
	default:
		before, _ := p.filter()
		p.field.key(key)
		if after, _ := p.filter(); after != before {
			p.selected = 0
		}
	}
}

func (p *picker) draw(_ *model, whole screen.Area) {
	inside := drawWindow(whole, p.title, len(p.choices)+8, hint{"↑ ↓", "choose"}, hint{"enter", "take it"}, hint{"esc", "cancel"})
	input, rest := inside.CutTop(2)
	input.Text(0, 0, screen.Dim, "filter")
	p.field.draw(input.Sub(7, 0, input.W, 1), true)
	list, detail := rest.CutBottom(4)

	found, nameWidth := p.matches(), 0
	for _, c := range p.choices {
		nameWidth = min(max(nameWidth, list.Width(c.name)), 24)
	}
	first := min(max(0, p.selected-list.H/2), max(0, len(found)-list.H))
	for i := first; i < min(len(found), first+list.H); i++ {
		c, style := found[i], screen.Plain
		if i == p.selected {
			list.Set(0, i-first, '▶', screen.Accent)
			style = screen.Accent
		} else if c.unsuited {
			style = screen.Dim
		}
		list.Sub(2, i-first, nameWidth, 1).Text(0, 0, style, c.name)
		list.Text(nameWidth+4, i-first, screen.Dim, c.about)
	}
	switch {
	case p.fault != nil:
		detail.Paragraph(1, screen.Bad, p.fault.Error())
	case len(found) == 0:
		list.Text(2, 0, screen.Dim, "Nothing matches.")
	default:
		detail.Paragraph(1, screen.Plain, found[p.selected].detail)
	}
}

// drawWindow clears a framed window in the middle of the screen, with its keys in the last row, and returns its inside.
func drawWindow(whole screen.Area, title string, rows int, hints ...hint) screen.Area {
	_, below := whole.CutTop(1)
	body, keys := below.CutBottom(1)
	below.Clear()
	drawHints(keys.Padded(), hints...)
	w, h := min(body.W, 110), min(body.H, rows)
	return body.Sub((body.W-w)/2, (body.H-h)/3, w, h).Frame(screen.Curve, screen.Span{Style: screen.Strong, Text: title}).Padded()
}
