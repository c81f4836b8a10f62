package panel

import (
	"fmt"
	"slices"

	"example.org/optstep/internal/classroom/room"
	"example.org/optstep/internal/screen"
)

// Class draws the teacher's table of students, with one selected, and a tally of the answers under it.
func Class(area screen.Area, t room.Table, selected int) {
	tallyRows := min(len(t.Tallies), max(area.H/3, area.H-len(t.Rows)-6))
	students, answers := area.CutBottom(tallyRows + 2*min(1, tallyRows))
	drawStudents(students, t, selected)
	if tallyRows > 0 {
		drawTallies(answers, t)
	}
}

func drawStudents(frame screen.Area, t room.Table, selected int) {
	inside := frame.Frame(screen.Dim, screen.Strong.In(fmt.Sprintf("%d of %d here", t.Here, len(t.Rows))))
	if len(t.Rows) == 0 {
		inside.Text(1, 0, screen.Dim, "No student has connected yet.")
		return
	}
	rows := max(1, inside.H-1)
	first := screen.FirstVisible(selected, len(t.Rows), rows)
	shown := t.Rows[first:min(len(t.Rows), first+rows)]
	var columns []*column
	for _, heading := range t.Headings() {
		columns = append(columns, newColumn(heading, essential, true))
	}
	for i, row := range shown {
		style := screen.Plain
		switch {
		case row.Why != "":
			style = screen.Changed
		case !row.Online:
			style = screen.Dim
		}
		for c, text := range t.Cells(row) {
			if c == 0 && !row.Verified { // the mark goes first, where no long name can push it out
				text = "? " + row.Name
			}
			columns[c].add(style, text)
		}
		if first+i == selected {
			inside.Set(0, 1+i, '▶', screen.Accent)
		}
	}
	table := inside.Sub(2, 0, inside.W, inside.H)
	narrowColumns(table, columns, []int{max(22, inside.W/4), inside.W / 6, inside.W / 4, 8, 8, inside.W / 3})
	drawColumns(table, columns)
	if slices.ContainsFunc(shown, func(r room.Row) bool { return !r.Verified }) {
		frame.Caption(frame.H-1, false, screen.Dim.In("? an unverified name"))
	}
	if below := len(t.Rows) - first - len(shown); below > 0 {
		frame.Caption(frame.H-1, true, screen.Accent.In(fmt.Sprintf("↓ %d more", below)))
	}
}

// drawTallies leaves out the questions with the fewest answers, if it must.
func drawTallies(frame screen.Area, t room.Table) {
	inside := frame.Frame(screen.Dim, screen.Strong.In("answers")).Padded()
	tallies := slices.Clone(t.Tallies)
	for len(tallies) > inside.H {
		least := len(tallies) - 1
		for i, tally := range slices.Backward(tallies) {
			if tally.Answered < tallies[least].Answered {
				least = i
			}
		}
		tallies = slices.Delete(tallies, least, least+1)
	}
	if len(tallies) < len(t.Tallies) {
		frame.Caption(frame.H-1, true, screen.Accent.In("A"), screen.Dim.In(" shows all answers"))
	}
	width, spread := 0, 0
	for _, tally := range tallies {
		spread = max(spread, inside.Width(fmt.Sprint(" ", tally.Question, "  ", room.Spread(tally))))
	}
	for y, tally := range tallies {
		width = max(width, inside.Text(0, y, screen.Accent, fmt.Sprint(shorten(inside, tally.Exercise, max(inside.W/4, inside.W-spread)), " ", tally.Question)))
	}
	for y, tally := range tallies {
		inside.Text(width+2, y, screen.Plain, room.Spread(tally))
	}
}
