package dialog

import (
	"cmp"
	"fmt"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"example.org/optstep/internal/debugger"
	"example.org/optstep/internal/quiz"
	"example.org/optstep/internal/screen"
)

// questions lists an exercise's questions, with a field under the one that is selected.
type questions struct {
	list   func() []debugger.Asked
	answer func(n int, value string) debugger.Result

	selected int
	typed    map[int]*field // kept from one opening to the next
	outcome  screen.Span
}

// NewQuestions opens on the first that is not done. answer counts them from 1.
func NewQuestions(list func() []debugger.Asked, answer func(n int, value string) debugger.Result) Dialog {
	isOpen := func(a debugger.Asked) bool { return a.Reply.Tries == 0 || a.Reply.IsWrong() }
	return &questions{list: list, answer: answer, selected: max(0, slices.IndexFunc(list(), isOpen)), typed: map[int]*field{}}
}

func (q *questions) field() *field {
	if q.typed[q.selected] == nil {
		q.typed[q.selected] = new(newField(""))
	}
	return q.typed[q.selected]
}

func (q *questions) Key(key tea.KeyMsg) (open bool) {
	n := max(1, len(q.list()))
	q.selected, q.outcome = min(q.selected, n-1), screen.Span{}
	switch key.Type {
	case tea.KeyEsc:
		return false
	case tea.KeyDown, tea.KeyTab:
		q.selected = (q.selected + 1) % n
	case tea.KeyUp, tea.KeyShiftTab:
		q.selected = (q.selected + n - 1) % n
	case tea.KeyEnter:
		q.submit()
	default:
		q.field().key(key)
	}
	return true
}

func (q *questions) submit() {
	if q.field().text() == "" {
		return
	}
	r := q.answer(q.selected+1, q.field().text())
	if r.Err != nil {
		q.outcome = screen.Bad.In(r.Err.Error())
		return
	}
	q.field().set("")
	q.outcome = screen.Good.In(r.Message)
	if q.list()[q.selected].Reply.IsWrong() {
		q.outcome.Style = screen.Changed
	}
}

func howToAnswer(a debugger.Asked) string {
	switch {
	case a.Choices != nil:
		return "Type the number of a choice."
	case a.Implement != "":
		return "Type the name of your method file; outside this window, i begins one. It must agree with " + a.Implement + "."
	case quiz.IsJudged(a.Question):
		return fmt.Sprintf("A number must be within %.3g%%.", 100*cmp.Or(a.Within, quiz.UsualWithin))
	}
	return "Answer in your own words."
}

func replyLine(a debugger.Asked) []screen.Span {
	style := map[string]screen.Style{"right": screen.Good, "wrong": screen.Bad}[a.Reply.Outcome()]
	return []screen.Span{style.In(a.Reply.Outcome()), screen.Dim.In(fmt.Sprintf(" at try %d: ", a.Reply.Tries)), screen.Plain.In(a.Reply.Value)}
}

// lines lays all the questions out, and gives the first line of the selected one and the line of its field.
func (q *questions) lines(area screen.Area) (lines [][]screen.Span, top, input int) {
	for i, a := range q.list() {
		style := screen.Plain
		if i == q.selected {
			style, top = screen.Strong, len(lines)
		}
		lines = append(lines, wrapped(area, style, fmt.Sprintf("%d. %s", i+1, a.Ask))...)
		for n, choice := range a.Choices {
			if i == q.selected {
				lines = append(lines, wrapped(area, screen.Plain, fmt.Sprintf("   %d) %s", n+1, choice))...)
			}
		}
		if a.Reply.Tries > 0 {
			lines = append(lines, append([]screen.Span{screen.Plain.In("   ")}, replyLine(a)...))
		}
		if i == q.selected {
			input, lines = len(lines), append(lines, []screen.Span{screen.Accent.In(" ▶ ")})
		}
	}
	return lines, top, input
}

// Draw takes no more of the screen than it needs, so that the run's numbers can be read while they are typed.
func (q *questions) Draw(whole screen.Area) {
	const edges = 2
	text := whole.Padded().Padded()
	lines, top, input := q.lines(text)
	asked, help := q.list(), q.outcome
	if q.selected < len(asked) {
		help = cmp.Or(help, screen.Dim.In(howToAnswer(asked[q.selected])))
	}
	helpRows := min(len(text.Wrap(help.Text)), 4)
	above, keys := whole.CutBottom(1)
	_, window := above.CutBottom(min(len(lines)+helpRows+edges, above.H*2/3))
	window.Clear()
	keys.Clear()
	keys.Padded().Hints(hints("↑ ↓", "choose", "enter", "answer", "esc", "back to the run")...)
	list, foot := window.Frame(screen.Curve, screen.Strong.In("Questions")).Padded().CutBottom(helpRows)
	first := max(min(top, len(lines)-list.H), input+1-list.H, 0)
	for y, line := range lines[first:] {
		list.Spans(0, y, line...)
	}
	if first+list.H < len(lines) {
		window.Caption(window.H-1, true, screen.Accent.In("↓ more"))
	}
	q.field().draw(list.Sub(3, input-first, list.W, 1), true)
	foot.Paragraph(0, help.Style, help.Text)
}
