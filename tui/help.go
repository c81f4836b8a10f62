package tui

import (
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"example.org/optstep/tui/internal/screen"
)

// help lists the keys and the commands, from their tables.
type help struct{ offset, page int }

func (h *help) key(m *model, key tea.KeyMsg) {
	moves := map[string]int{"down": 1, "j": 1, "up": -1, "k": -1, " ": h.page, "pgdown": h.page, "pgup": -h.page}
	if by, scrolls := moves[key.String()]; scrolls {
		h.offset = max(0, h.offset+by)
	} else {
		m.dialog = nil
	}
}

func (h *help) lines(m *model, area screen.Area) (lines [][]screen.Span) {
	paragraph := func(style screen.Style, text string) {
		for _, line := range area.Wrap(text) {
			lines = append(lines, []screen.Span{{Style: style, Text: line}})
		}
	}
	entry := func(name, about string, nameWidth, width int) []screen.Span {
		pad := func(text string, to int) string { return text + strings.Repeat(" ", max(0, to-area.Width(text))) }
		return []screen.Span{{Style: screen.Accent, Text: pad(name, nameWidth)}, {Text: pad(" "+about, width-nameWidth-1)}}
	}
	keys, columns := bindings(), min(max(1, area.W/38), 2)
	rows := (len(keys) + columns - 1) / columns
	for row := range rows {
		var line []screen.Span
		for i := row; i < len(keys); i += rows {
			// The first column has the wide names, and the second few.
			line = append(line, entry(keys[i].shown, keys[i].help, pick(i < rows, 10, 8), pick(i < rows, area.W/columns+3, 0))...)
		}
		lines = append(lines, line)
	}
	lines = append(lines, nil)
	paragraph(screen.Strong, "Commands, after : (tab completes, ↑ recalls)")
	for _, c := range commands() {
		if !strings.HasPrefix(c.help, "as ") {
			lines = append(lines, entry(c.name+" "+c.usage, c.help, 28, 0))
		}
	}
	lines = append(lines, nil)
	paragraph(screen.Dim, "In plots: ● the iterate, ○ a trial point, ✕ a refused one, • earlier iterates, ★ the solution x*. "+
		"x* is computed apart from the run, and the underlined digits of x agree with it.")
	if m.exercise.Note != "" {
		lines = append(lines, nil)
		paragraph(screen.Plain, m.exercise.Note)
	}
	return lines
}

func (h *help) draw(m *model, whole screen.Area) {
	inside := drawWindow(whole, "Keys", 50, hint{"space ↓ ↑", "scroll"}, hint{"esc", "close"})
	lines := h.lines(m, inside)
	h.page, h.offset = inside.H-1, min(h.offset, max(0, len(lines)-inside.H))
	for y, line := range lines[h.offset:min(len(lines), h.offset+inside.H)] {
		inside.Spans(0, y, line...)
	}
	if h.offset+inside.H < len(lines) {
		_, foot := whole.CutBottom(2)
		foot.Caption(0, true, screen.Span{Style: screen.Accent, Text: "↓ more"})
	}
}
