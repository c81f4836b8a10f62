package dialog

import (
	"cmp"
	"fmt"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"example.org/optstep/internal/debugger"
	"example.org/optstep/internal/exercise/quiz"
	"example.org/optstep/internal/screen"
)

// Quiz has an exercise's questions, and takes answers to them by their numbers, from 1.
type Quiz interface {
	Questions() []quiz.Asked
	KeepAnswer(n int, draft string)
	Answer(n int, value string) debugger.Result
}

// questions lists an exercise's questions, with a field under the one that is selected.
type questions struct {
	quiz      Quiz
	noReplies bool // hides the answers, for a presentation

	selected     int
	noneSelected bool   // no question is left open, so typing goes nowhere until one is chosen
	ask          string // the selected question's text, which identifies it if the sheet is corrected
	input        field
	outcome      screen.Span
}

// NewQuestions selects the first open question, or a later one that has a draft.
func NewQuestions(source Quiz) Dialog {
	asked, q := source.Questions(), &questions{quiz: source}
	first := max(slices.IndexFunc(asked, quiz.Asked.IsOpen), slices.IndexFunc(asked, func(a quiz.Asked) bool { return a.Draft != "" }))
	q.choose(asked, max(0, first))
	q.noneSelected = first < 0
	return q
}

func (q *questions) choose(asked []quiz.Asked, i int) {
	q.selected, q.ask, q.input = 0, "", newField("")
	if n := len(asked); n > 0 {
		q.selected = (i + n) % n
		q.ask, q.input = asked[q.selected].Ask, newField(asked[q.selected].Draft)
	}
}

// list returns the current questions, and keeps the same one selected if they have moved.
func (q *questions) list() []quiz.Asked {
	asked := q.quiz.Questions()
	if q.selected >= len(asked) || asked[q.selected].Ask != q.ask {
		i := slices.IndexFunc(asked, func(a quiz.Asked) bool { return a.Ask == q.ask || a.Draft != "" && a.Draft == q.input.text() })
		if i < 0 {
			i = min(q.selected, len(asked)-1)
		}
		q.choose(asked, i)
	}
	return asked
}

func (q *questions) Key(key tea.KeyMsg) (open bool) {
	asked := q.list()
	q.outcome = screen.Span{}
	move := map[tea.KeyType]int{tea.KeyDown: 1, tea.KeyTab: 1, tea.KeyUp: -1, tea.KeyShiftTab: -1}[key.Type]
	switch {
	case key.Type == tea.KeyEsc:
		return false
	case q.noneSelected:
		q.noneSelected = move == 0
	case move != 0:
		q.choose(asked, q.selected+move)
	case key.Type == tea.KeyEnter:
		q.submit()
	default:
		q.input.key(key)
	}
	q.quiz.KeepAnswer(q.selected+1, q.input.text())
	return true
}

func (q *questions) submit() {
	if q.input.text() == "" {
		return
	}
	r := q.quiz.Answer(q.selected+1, q.input.text())
	if r.Err != nil {
		q.outcome = screen.Bad.In(r.Err.Error())
		return
	}
	q.input.set("")
	q.quiz.KeepAnswer(q.selected+1, "")
	q.outcome = screen.Good.In(r.Message)
	asked := q.list()
	if q.selected < len(asked) && asked[q.selected].Reply.IsWrong() {
		q.outcome.Style = screen.Changed
	}
	q.advance(asked)
}

// advance selects the next open question, so that the next answer cannot replace this one by accident.
func (q *questions) advance(asked []quiz.Asked) {
	for step := 1; step <= len(asked); step++ {
		if next := (q.selected + step) % len(asked); asked[next].IsOpen() {
			q.choose(asked, next)
			return
		}
	}
	q.noneSelected = true
}

func howToAnswer(a quiz.Asked) string {
	switch {
	case a.Closed:
		return "The teacher has closed this exercise."
	case a.TriesLeft() == 0:
		return "You have no tries left."
	case a.Choices != nil:
		return "Type the letter of a choice."
	case a.Implement != "":
		return "Type the name of your method file; to write one, close this window and press i. It must agree with " + a.Implement + "."
	case quiz.IsJudged(a.Question):
		return fmt.Sprintf("If the answer is a number, it must be within %.3g%%.", 100*cmp.Or(a.Within, quiz.DefaultWithin))
	}
	return "Answer in your own words."
}

func replyLine(a quiz.Asked) []screen.Span {
	style := map[string]screen.Style{"right": screen.Good, "wrong": screen.Bad}[a.Reply.Outcome()]
	if a.Reply.Tries == 0 {
		return []screen.Span{style.In(a.Reply.Outcome())}
	}
	return []screen.Span{style.In(a.Reply.Outcome()), screen.Dim.In(fmt.Sprintf(" at try %d: ", a.Reply.Counted)), screen.Plain.In(a.Reply.Text())}
}

// lines lays all the questions out, and gives the first line of the selected one and the line of its field.
func (q *questions) lines(area screen.Area) (lines [][]screen.Span, top, input int) {
	for i, a := range q.list() {
		style, selected := screen.Plain, i == q.selected && !q.noneSelected
		if i == q.selected {
			top = len(lines)
		}
		if selected {
			style = screen.Strong
		}
		if q.noReplies {
			a.Reply = quiz.Reply{}
		}
		lines = append(lines, wrapped(area, style, fmt.Sprintf("%d. %s%s", i+1, a.Ask, a.Terms()))...)
		for n, choice := range a.Choices {
			if selected {
				lines = append(lines, wrapped(area, screen.Plain, "   "+quiz.ChoiceLine(n, choice))...)
			}
		}
		if a.Reply.Tries > 0 || a.Reply.ByTeacher != nil {
			lines = append(lines, append([]screen.Span{screen.Plain.In("   ")}, replyLine(a)...))
		}
		if selected {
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
	if q.noneSelected {
		help = cmp.Or(help, screen.Dim.In("No question is left open. To change an answer, choose it with ↑ ↓."))
	} else if q.selected < len(asked) {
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
	if !q.noneSelected {
		q.input.draw(list.Sub(3, input-first, list.W, 1), true)
	}
	foot.Paragraph(0, help.Style, help.Text)
}
