package tui

import (
	"slices"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"example.org/optstep/internal/classroom/room"
	"example.org/optstep/internal/debugger"
	"example.org/optstep/internal/exercise/quiz"
	"example.org/optstep/internal/screen"
	"example.org/optstep/tui/internal/dialog"
	"example.org/optstep/tui/internal/panel"
)

// classView is the teacher's table.
type classView struct {
	shown    bool
	rows     []room.Row // as they were last drawn
	selected string     // an ID, since the rows change places
	ticking  bool       // the next classTick is scheduled
}

// classTick asks for the table to be drawn again.
type classTick struct{}

const classEvery = 500 * time.Millisecond

func (a *app) showClass() {
	err := a.checkTeacher()
	a.class.shown = err == nil
	a.show(debugger.Result{Err: err})
}

func (c *classView) index() int {
	return max(0, slices.IndexFunc(c.rows, func(r room.Row) bool { return r.ID == c.selected }))
}

func (a *app) handleClassKey(key tea.KeyMsg) {
	const page = 10
	c := &a.class
	moves := map[string]int{"down": 1, "j": 1, "up": -1, "k": -1, "pgdown": page, "pgup": -page}
	switch name := key.String(); name {
	case "d", "T":
		c.shown = false
	case "A":
		a.openAnswers()
	case ":", "?", "q":
		a.runBinding(key)
	case "enter", "w", "l":
		if len(c.rows) > 0 {
			a.watchOrLowerHand(c.rows[c.index()], name != "l")
		}
	default:
		if len(c.rows) > 0 && moves[name] != 0 {
			c.selected = c.rows[min(max(c.index()+moves[name], 0), len(c.rows)-1)].ID
		}
	}
}

func (a *app) watchOrLowerHand(student room.Row, watch bool) {
	a.class.selected = student.ID
	if watch {
		a.show(debugger.Result{Err: a.seat.Watch(student.ID)})
	} else {
		a.seat.Room().SetHand(student.Member, false)
	}
}

func (a *app) openAnswers() {
	class := a.seat.Room()
	read := func() []quiz.Tally { return class.Class().Tallies() }
	if len(read()) == 0 {
		a.inform("The lab file has no questions.")
		return
	}
	a.dialog = dialog.NewAnswers(read, func(m room.Mark) (string, error) {
		m.By = a.seat.Name
		return class.Mark(m)
	})
}

func (a *app) drawClass(whole screen.Area, banner string) {
	table := a.seat.Room().Table(time.Now())
	a.class.rows = table.Rows
	header, rest := whole.CutTop(1)
	title, corner := header.Padded().CutRight(header.Width(banner))
	title.Spans(0, 0, screen.Accent.In("optstep teach  "), screen.Strong.In(table.Title))
	corner.Text(0, 0, screen.Warning, banner)
	body, footer := rest.CutBottom(1)
	footer.Padded().Hints(
		screen.Hint{Key: "enter", What: "watch"}, screen.Hint{Key: "d", What: "debugger"}, screen.Hint{Key: "A", What: "answers, marks"}, screen.Hint{Key: "l", What: "hand down"},
		screen.Hint{Key: "↑ ↓", What: "choose"}, screen.Hint{Key: ":", What: "present, say, close"}, screen.Hint{Key: "q", What: "quit"})
	rows := min(len(body.Padded().Wrap(a.notice.Text)), body.H/4)
	body, message := body.CutBottom(rows)
	message.Padded().Paragraph(0, a.notice.Style, a.notice.Text)
	panel.Class(body, table, a.class.index())
	if a.dialog != nil {
		a.dialog.Draw(whole)
	}
}
