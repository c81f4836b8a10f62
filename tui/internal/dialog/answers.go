package dialog

import (
	"cmp"
	"fmt"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"example.org/optstep/internal/classroom/room"
	"example.org/optstep/internal/exercise/quiz"
	"example.org/optstep/internal/screen"
	"example.org/optstep/internal/text/printable"
)

// answers shows the class's answers to one question at a time, and takes the teacher's own marks for them.
type answers struct {
	read func() []quiz.Tally
	mark func(room.Mark) (string, error)

	// The answers are read again only after a mark or a change of question, so that no row moves under the cursor.
	tallies  []quiz.Tally
	question int
	selected int
	input    field
	outcome  screen.Span
}

// NewAnswers opens on the first question that has an answer. There must be a question.
func NewAnswers(read func() []quiz.Tally, mark func(room.Mark) (string, error)) Dialog {
	a := &answers{read: read, mark: mark, tallies: read(), input: newField("")}
	a.question = max(0, slices.IndexFunc(a.tallies, func(t quiz.Tally) bool { return t.Answered > 0 }))
	return a
}

func (a *answers) rows() (rows []quiz.Answer) {
	for _, c := range a.tallies[a.question].Values {
		rows = append(rows, c.Answers...)
	}
	return rows
}

func (a *answers) Key(key tea.KeyMsg) (open bool) {
	const page = 10
	a.outcome = screen.Span{}
	move := map[tea.KeyType]int{tea.KeyDown: 1, tea.KeyUp: -1, tea.KeyPgDown: page, tea.KeyPgUp: -page}[key.Type]
	turn := map[tea.KeyType]int{tea.KeyRight: 1, tea.KeyTab: 1, tea.KeyLeft: -1, tea.KeyShiftTab: -1}[key.Type]
	switch {
	case key.Type == tea.KeyEsc:
		return false
	case move != 0:
		a.moveBy(move)
	case turn != 0:
		if a.tallies = a.read(); len(a.tallies) == 0 {
			return false
		}
		a.question, a.selected = (a.question+turn+len(a.tallies))%len(a.tallies), 0
		a.input.set("")
	case key.Type == tea.KeyEnter:
		a.submit()
	default:
		a.input.key(key)
	}
	return true
}

func (a *answers) moveBy(rows int) {
	a.selected = max(0, min(a.selected+rows, len(a.rows())-1))
	a.input.set("")
}

func (a *answers) submit() {
	rows, t := a.rows(), a.tallies[a.question]
	if len(rows) == 0 || a.input.text() == "" {
		return
	}
	id := rows[a.selected].StudentID
	text, err := a.mark(room.Mark{Student: id, Exercise: t.Exercise, Question: t.Question, Ask: t.Ask, Points: a.input.text()})
	if err != nil {
		a.outcome = screen.Bad.In(err.Error())
		return
	}
	a.outcome = screen.Good.In(text)
	a.refresh(id)
	a.moveBy(1)
}

// refresh reads one student's mark again, and leaves their row where it is.
func (a *answers) refresh(student string) {
	shown := a.tallies[a.question]
	for _, t := range a.read() {
		if t.QuestionID != shown.QuestionID {
			continue
		}
		if from, to := answerOf(t, student), answerOf(shown, student); from != nil && to != nil {
			*to = *from
		}
	}
}

func answerOf(t quiz.Tally, student string) *quiz.Answer {
	for _, c := range t.Values {
		if i := slices.IndexFunc(c.Answers, func(a quiz.Answer) bool { return a.StudentID == student }); i >= 0 {
			return &c.Answers[i]
		}
	}
	return nil
}

// lines lists the students under their answers, and gives the line of the selected one.
func (a *answers) lines() (lines [][]screen.Span, selected int) {
	row := 0
	for _, c := range a.tallies[a.question].Values {
		lines = append(lines, []screen.Span{screen.Strong.In(fmt.Sprintf("%d × %s", len(c.Answers), printable.Line(c.Value, false)))})
		for _, answer := range c.Answers {
			pointer, style, outcome := "   ", screen.Dim, answer.Outcome()
			if row == a.selected {
				pointer, selected = " ▶ ", len(lines)
			}
			switch {
			case answer.ByTeacher != nil && answer.Time.After(answer.ByTeacher.Time):
				style, outcome = screen.Changed, outcome+", and answered again since"
			case answer.IsRight():
				style = screen.Good
			case answer.Points > 0:
				style = screen.Plain
			case answer.IsWrong():
				style = screen.Bad
			case !answer.Pending:
				outcome = "not marked"
			}
			lines = append(lines, []screen.Span{screen.Accent.In(pointer), screen.Plain.In(answer.Label + "  "), style.In(outcome), screen.Dim.In(fmt.Sprint("  tries: ", answer.Tries))})
			row++
		}
	}
	return lines, selected
}

func (a *answers) Draw(whole screen.Area) {
	t := a.tallies[a.question]
	title := fmt.Sprintf("Answers to %s %d (%d of %d)", t.Exercise, t.Question, a.question+1, len(a.tallies))
	inside := drawWindow(whole, title, whole.H, hints("← →", "question", "↑ ↓", "student", "enter", "give the points", "esc", "close"))
	ask, rest := inside.CutTop(min(len(inside.Wrap(t.Ask)), inside.H/5) + 1)
	ask.Sub(0, 0, ask.W, ask.H-1).Paragraph(0, screen.Plain, t.Ask)
	rows := a.rows()
	if len(rows) == 0 {
		rest.Text(0, 0, screen.Dim, "Nobody has answered yet.")
		return
	}
	help := cmp.Or(a.outcome, screen.Dim.In("Your own mark overrules the computed one, and auto withdraws it."))
	rest, foot := rest.CutBottom(min(len(rest.Wrap(help.Text)), 2))
	foot.Paragraph(0, help.Style, help.Text)
	rest, prompt := rest.CutBottom(1)
	label := fmt.Sprintf("Points out of %s: ", quiz.FormatPoints(t.Worth))
	prompt.Text(0, 0, screen.Accent, label)
	a.input.draw(prompt.Sub(prompt.Width(label), 0, prompt.W, 1), true)
	if text := printable.Line(rows[a.selected].Text(), false); rest.Width(text) > rest.W-len("200 x ") { // its heading is cut short
		const leastListRows = 3
		var full screen.Area
		rest, full = rest.CutBottom(max(0, min(len(rest.Wrap(text))+1, rest.H-leastListRows)))
		full.Paragraph(1, screen.Plain, text)
	}
	lines, selected := a.lines()
	first := screen.FirstVisible(selected, len(lines), rest.H)
	for y, line := range lines[first:min(len(lines), first+rest.H)] {
		rest.Spans(0, y, line...)
	}
}
