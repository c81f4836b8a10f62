package dialog

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"example.org/optstep/internal/screen"
)

type picker struct {
	field
	title    string
	choices  []Choice
	selected int
	err      error
}

// Choice is one row of a picker.
type Choice struct {
	Name, About string
	Group       string // a heading, shared with its neighbours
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
	p.err = nil
	moves := map[tea.KeyType]int{tea.KeyDown: 1, tea.KeyTab: 1, tea.KeyUp: -1, tea.KeyShiftTab: -1, tea.KeyPgDown: page, tea.KeyPgUp: -page}
	switch {
	case key.Type == tea.KeyEsc:
		return false
	case moves[key.Type] != 0:
		p.selected = max(0, min(p.selected+moves[key.Type], len(found)-1))
	case key.Type == tea.KeyEnter && len(found) > 0:
		_, settings := p.filter()
		p.err = found[p.selected].Take(settings)
		return p.err != nil
	default:
		before, _ := p.filter()
		p.key(key)
		if after, _ := p.filter(); after != before {
			p.selected = 0
		}
	}
	return true
}

// pickerRow is a choice, or the heading of the group that it begins.
type pickerRow struct {
	choice  int
	heading bool
}

func pickerRows(choices []Choice, grouped bool) (rows []pickerRow) {
	for i, c := range choices {
		if grouped && c.Group != "" && (i == 0 || c.Group != choices[i-1].Group) {
			rows = append(rows, pickerRow{i, true})
		}
		rows = append(rows, pickerRow{i, false})
	}
	return rows
}

func (p *picker) Draw(whole screen.Area) {
	inside := drawWindow(whole, p.title, len(pickerRows(p.choices, true))+8, hints("↑ ↓", "move", "enter", "select", "esc", "cancel"))
	input, rest := inside.CutTop(2)
	input.Text(0, 0, screen.Dim, "filter")
	p.draw(input.Sub(7, 0, input.W, 1), true)
	list, detail := rest.CutBottom(4)

	found, nameWidth := p.matches(), 0
	for _, c := range p.choices {
		nameWidth = min(max(nameWidth, list.Width(c.Name)), 24)
	}
	words, _ := p.filter()
	rows := pickerRows(found, words == "")
	first := screen.FirstVisible(slices.Index(rows, pickerRow{choice: p.selected}), len(rows), list.H)
	last := min(len(rows), first+list.H)
	for y, row := range rows[first:last] {
		c, style := found[row.choice], screen.Plain
		switch {
		case row.heading:
			list.Text(0, y, screen.Strong, c.Group)
			continue
		case row.choice == p.selected:
			list.Set(0, y, '▶', screen.Accent)
			style = screen.Accent
		case c.Unsuited:
			style = screen.Dim
		}
		list.Sub(2, y, nameWidth, 1).Text(0, 0, style, c.Name)
		list.Text(nameWidth+4, y, screen.Dim, c.About)
	}
	if first > 0 && rows[first].choice > 0 {
		input.Text(2, 1, screen.Accent, fmt.Sprintf("↑ %d more", rows[first].choice))
	}
	if last < len(rows) {
		detail.Text(2, 0, screen.Accent, fmt.Sprintf("↓ %d more", len(found)-rows[last].choice))
	}
	switch {
	case p.err != nil:
		detail.Paragraph(1, screen.Bad, p.err.Error())
	case len(found) == 0:
		list.Text(2, 0, screen.Dim, "Nothing matches.")
	default:
		detail.Paragraph(1, screen.Plain, found[p.selected].Detail)
	}
}
