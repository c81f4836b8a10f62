package tui

import (
	"cmp"
	"slices"
	"strings"

	"example.org/optstep/internal/printable"
	"example.org/optstep/stepper"
	"example.org/optstep/tui/internal/screen"
)

func (m *model) drawHeader(row screen.Area) {
	p := m.problem
	formula := p.Formula
	if len(formula) > 4*row.W {
		formula = strings.ToValidUTF8(formula[:4*row.W], "")
	}
	var start []screen.Span
	add := func(style screen.Style, text string) {
		start = append(start, screen.Span{Style: style, Text: "  " + text})
	}
	names := strings.Join(p.Variables[:min(p.Dim(), 4)], ", ") + pick(p.Dim() > 4, ", …", "")
	usesInterval := func(pane *pane) bool { return p.Interval != nil && pane.method.From != stepper.FromPoint }
	if slices.ContainsFunc(m.panes, usesInterval) {
		add(screen.Dim, names+" in ["+stepper.FormatNumber(p.Interval[0], 6)+", "+stepper.FormatNumber(p.Interval[1], 6)+"]")
	}
	if slices.ContainsFunc(m.panes, func(pane *pane) bool { return !usesInterval(pane) }) {
		add(screen.Dim, "from "+pick(p.Dim() > 1, "("+names+")", names)+" = "+stepper.FormatPoint(p.Start(), 6))
	}
	for _, c := range p.Constants {
		add(screen.Dim, c.Name+" = "+stepper.FormatNumber(c.Value, 6))
	}
	if p.Differenced {
		add(screen.Warning, "derivatives differenced")
	}

	right := screen.Span{Style: screen.Dim, Text: "tol " + stepper.FormatNumber(cmp.Or(m.exercise.Tol, stepper.DefaultTol), 3)}
	if m.config.Banner != "" {
		right = screen.Span{Style: screen.Warning, Text: m.config.Banner}
	}
	left, corner := row.CutRight(row.SpansWidth(right) + 1)
	corner.Spans(1, 0, right)
	name := "optstep"
	if m.exercise.Name != "" && row.W >= 100 {
		name = strings.TrimPrefix(m.session.Title+": "+m.exercise.Name, ": ")
	}
	x := left.Sub(0, 0, row.W/4, 1).Text(0, 0, screen.Accent, name)
	x = left.Text(x+2, 0, screen.Dim, string(p.Goal)) + 1
	room := max(left.W-x-left.SpansWidth(start...), (left.W-x)/2)
	x += min(room, left.Sub(x, 0, room, 1).Text(0, 0, screen.Strong, printable.RaisePowers(formula)))
	left.Spans(x, 0, start...)
}

// A hint is a key and what it does.
type hint struct{ key, what string }

// drawHints drops what does not fit from just before the last two, which are help and quit.
func drawHints(row screen.Area, hints ...hint) {
	for {
		var spans []screen.Span
		for _, h := range hints {
			spans = append(spans, screen.Span{Style: screen.Accent, Text: h.key}, screen.Span{Style: screen.Dim, Text: " " + h.what}, screen.Span{Text: "  "})
		}
		if spans = spans[:len(spans)-1]; row.SpansWidth(spans...) <= row.W || len(hints) <= 2 {
			row.Spans(0, 0, spans...)
			return
		}
		hints = slices.Delete(hints, len(hints)-3, len(hints)-2)
	}
}

func (m *model) drawFooter(row screen.Area) {
	hints := []hint{{"space", "step"}, {"←", "back"}, {"s", "into"}, {"c", "continue"}, {"v", "split"}, {":", "command"},
		{"m", "method"}, {"e", "edit"}, {"o", "open"}, {"f", "view"}, {"t", "table"}, {"r", "restart"}}
	switch {
	case m.job != nil && m.job.timed:
		hints = []hint{{"esc", "stop"}, {"<", "slower"}, {">", "faster"}}
	case m.job != nil:
		hints = []hint{{"esc", "stop"}}
	case m.showTable:
		hints = []hint{{"space", "step"}, {"←", "back"}, {"pgup pgdown", "scroll"}, {"t", "plots"}, {"c", "continue"}}
	case m.showCode:
		hints = []hint{{"s ↓", "next line"}, {"↑", "back"}, {"space", "finish iteration"}, {"b", "break"}, {"c", "continue"}, {":", "command"}}
	case len(m.dueForward()) == 0:
		hints = []hint{{"←", "back"}, {"r", "restart"}, {"m", "method"}, {"e", "edit"}, {"o", "open"}, {"t", "table"}, {":", "command"}, {"v", "split"}}
	case len(m.panes) > 1:
		hints = []hint{{"space", "step"}, {"←", "back"}, {"c", "continue"}, {"tab", "pane"}, {"z", pick(m.maximised, "all", "full")},
			{"L", pick(m.exercise.Unlocked, "lock", "unlock")}, {"E", pick(m.exercise.ByEvals, "by iterations", "by evaluations")},
			{"s", "into"}, {"v", "split"}, {"x", "close"}, {"m", "method"}, {":", "command"}}
	}
	drawHints(row, append(hints, hint{"?", "help"}, hint{"q", "quit"})...)
}
