package dialog

import (
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"example.org/optstep/internal/debugger"
	"example.org/optstep/tui/internal/screen"
)

// Help lists the keys and the commands.
type Help struct {
	Keys     []screen.Hint
	Commands debugger.Commands
	Note     string // of the exercise

	offset, page int
}

// Key scrolls, or closes the help.
func (h *Help) Key(key tea.KeyMsg) (open bool) {
	moves := map[string]int{"down": 1, "j": 1, "up": -1, "k": -1, " ": h.page, "pgdown": h.page, "pgup": -h.page}
	by, scrolls := moves[key.String()]
	h.offset = max(0, h.offset+by)
	return scrolls
}

// entry is a name and what it is for, each padded to a width.
func entry(area screen.Area, name, about string, nameWidth, aboutWidth int) []screen.Span {
	pad := func(text string, to int) string { return text + strings.Repeat(" ", max(0, to-area.Width(text))) }
	return []screen.Span{screen.Accent.In(pad(name, nameWidth)), screen.Plain.In(pad(" "+about, aboutWidth))}
}

// keyLines has two columns if there is room. The wide names are all in the first.
func (h *Help) keyLines(area screen.Area) (lines [][]screen.Span) {
	const columnWidth, wideName, narrowName = 38, 10, 8
	columns := min(max(1, area.W/columnWidth), 2)
	rows := (len(h.Keys) + columns - 1) / columns
	for row, k := range h.Keys[:rows] {
		line := entry(area, k.Key, k.What, wideName, area.W/columns+2-wideName)
		if beside := row + rows; beside < len(h.Keys) {
			line = append(line, entry(area, h.Keys[beside].Key, h.Keys[beside].What, narrowName, 0)...)
		}
		lines = append(lines, line)
	}
	return lines
}

func (h *Help) lines(area screen.Area) [][]screen.Span {
	lines := h.keyLines(area)
	paragraph := func(style screen.Style, text string) {
		lines = append(lines, nil)
		for _, line := range area.Wrap(text) {
			lines = append(lines, []screen.Span{style.In(line)})
		}
	}
	paragraph(screen.Strong, "Commands, after : (tab completes, ↑ recalls)")
	for _, c := range h.Commands {
		if !strings.HasPrefix(c.Help, "as ") {
			lines = append(lines, entry(area, c.Name+" "+c.Usage, c.Help, 28, 0))
		}
	}
	paragraph(screen.Dim, "In plots: ● the iterate, ○ a trial point, ✕ a refused one, • earlier iterates, ★ the solution x*. "+
		"x* is computed apart from the run, and the underlined digits of x agree with it.")
	if h.Note != "" {
		paragraph(screen.Plain, h.Note)
	}
	return lines
}

// Draw draws the help.
func (h *Help) Draw(whole screen.Area) {
	inside := drawWindow(whole, "Keys", 50, hints("space ↓ ↑", "scroll", "esc", "close"))
	lines := h.lines(inside)
	h.page, h.offset = inside.H-1, min(h.offset, max(0, len(lines)-inside.H))
	for y, line := range lines[h.offset:min(len(lines), h.offset+inside.H)] {
		inside.Spans(0, y, line...)
	}
	if h.offset+inside.H < len(lines) {
		_, foot := whole.CutBottom(2)
		foot.Caption(0, true, screen.Accent.In("↓ more"))
	}
}
