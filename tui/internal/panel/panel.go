// Package panel draws the parts of the debugger's screen. Each panel is handed
// what it shows, and keeps only view state such as zoom and scroll position.
package panel

import (
	"example.org/optstep/internal/screen"
	"example.org/optstep/internal/text/printable"
	"example.org/optstep/stepper"
	"example.org/optstep/tui/internal/chart"
)

// The ranks of rows and columns. When they don't all fit, those of the highest rank go first.
const (
	essential = iota
	useful
	optional
	spacing
)

func seriesMark(index int) screen.Span {
	mark := chart.SeriesMark(index)
	mark.Text += " "
	return mark
}

func statusStyle(v stepper.Verdict) screen.Style {
	switch {
	case v.Status == stepper.Running:
		return screen.Dim
	case !v.Status.Success():
		return screen.Bad
	case len(v.Warnings) > 0:
		return screen.Changed
	}
	return screen.Good
}

// shorten removes the middle of a label, since labels usually differ at their ends.
func shorten(area screen.Area, label string, width int) string {
	if area.Width(label) <= width {
		return label
	}
	text, dots := []rune(printable.Cells(label, area.ASCII())), "…"
	if area.ASCII() {
		dots = "~"
	}
	head, tail, used := 0, len(text), 0
	for ; head < tail && used+printable.RuneWidth(text[head]) <= (width-1)/3; head++ {
		used += printable.RuneWidth(text[head])
	}
	for ; tail > head && used+printable.RuneWidth(text[tail-1]) < width; tail-- {
		used += printable.RuneWidth(text[tail-1])
	}
	return string(text[:head]) + dots + string(text[tail:])
}
