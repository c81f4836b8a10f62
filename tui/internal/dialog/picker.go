package dialog

import (
	"cmp"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"example.org/optstep/tui/internal/screen"
)

type picker struct {
	field
	title    string
	choices  []Choice
	selected int
	fault    error
}

// Choice is one row of a picker.
type Choice struct {
	Name, About string
	Detail      string // shown while it is selected
	Unsuited    bool

	// Take acts on the choice, with any settings typed after its name. After an error the picker stays open.
	Take func(settings string) error
}

// NewPicker returns a list that narrows as the user types.
func NewPicker(title string, choices []Choice) Dialog {
	return &picker{field: newField(""), title: title, choices: choices}
}

// filter splits what was typed into the words to look for and any :PARAM=VALUE after them.
func (p *picker) filter() (words, settings string) {
	words, settings, _ = strings.Cut(p.text(), ":")
	return strings.ToLower(strings.TrimSpace(words)), settings
}

func (p *picker) matches() []Choice {
	words, _ := p.filter()
	const noMatch = 4
	rank := func(c Choice) int {
		name := strings.ToLower(c.Name)
		inText := !slices.ContainsFunc(strings.Fields(words), func(word string) bool {
			return !strings.Contains(name+" "+strings.ToLower(c.About), word)
		})
		return slices.Index([]bool{name == words, strings.HasPrefix(name, words), strings.Contains(name, words), inText, true}, true)
	}
	found := slices.DeleteFunc(slices.Clone(p.choices), func(c Choice) bool { return rank(c) == noMatch })
	slices.SortStableFunc(found, func(a, b Choice) int { return cmp.Compare(rank(a), rank(b)) })
	return found
}

func (p *picker) Key(key tea.KeyMsg) (open bool) {
	const page = 10
	found := p.matches()
	p.fault = nil
	moves := map[tea.KeyType]int{tea.KeyDown: 1, tea.KeyTab: 1, tea.KeyUp: -1, tea.KeyShiftTab: -1, tea.KeyPgDown: page, tea.KeyPgUp: -page}
	switch {
	case key.Type == tea.KeyEsc:
		return false
	case moves[key.Type] != 0:
		p.selected = max(0, min(p.selected+moves[key.Type], len(found)-1))
	case key.Type == tea.KeyEnter && len(found) > 0:
		_, settings := p.filter()
		p.fault = found[p.selected].Take(settings)
		return p.fault != nil
	default:
		before, _ := p.filter()
		p.key(key)
		if after, _ := p.filter(); after != before {
			p.selected = 0
		}
	}
	return true
}

func (p *picker) Draw(whole screen.Area) {
	inside := drawWindow(whole, p.title, len(p.choices)+8, hints("↑ ↓", "choose", "enter", "take it", "esc", "cancel"))
	input, rest := inside.CutTop(2)
	input.Text(0, 0, screen.Dim, "filter")
	p.draw(input.Sub(7, 0, input.W, 1), true)
	list, detail := rest.CutBottom(4)

	found, nameWidth := p.matches(), 0
	for _, c := range p.choices {
		nameWidth = min(max(nameWidth, list.Width(c.Name)), 24)
	}
	first := min(max(0, p.selected-list.H/2), max(0, len(found)-list.H))
	for i := first; i < min(len(found), first+list.H); i++ {
		c, style := found[i], screen.Plain
		if i == p.selected {
			list.Set(0, i-first, '▶', screen.Accent)
			style = screen.Accent
		} else if c.Unsuited {
			style = screen.Dim
		}
		list.Sub(2, i-first, nameWidth, 1).Text(0, 0, style, c.Name)
		list.Text(nameWidth+4, i-first, screen.Dim, c.About)
	}
	switch {
	case p.fault != nil:
		detail.Paragraph(1, screen.Bad, p.fault.Error())
	case len(found) == 0:
		list.Text(2, 0, screen.Dim, "Nothing matches.")
	default:
		detail.Paragraph(1, screen.Plain, found[p.selected].Detail)
	}
}
