package panel

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"example.org/optstep/internal/debugger"
	"example.org/optstep/internal/screen"
	"example.org/optstep/internal/usermethod"
	"example.org/optstep/stepper"
)

// codeRow is one row of the panel; a long line takes several.
type codeRow struct {
	line      int
	text      string
	continued bool
}

// gutter has the breakpoint, the arrow and the line's number.
const gutter = 5

func codeRows(inside screen.Area, listing []string) (rows []codeRow) {
	for i, line := range listing {
		text := strings.TrimLeft(line, " ")
		indent := line[:len(line)-len(text)]
		parts := []string{text}
		if inside.Width(line) > inside.W-gutter {
			parts = inside.Sub(gutter+len(indent)+2, 0, inside.W, 1).Wrap(text)
		}
		for j, part := range parts {
			if j > 0 {
				part = "  " + part
			}
			rows = append(rows, codeRow{i + 1, indent + part, j > 0})
		}
	}
	return rows
}

// CodeHeight is the number of rows that [Code] needs at this width.
func CodeHeight(frame screen.Area, listing []string) int {
	return 2 + max(1, len(codeRows(frame.Padded(), listing)))
}

// Code draws the pseudo-code, with the line that has just run and the breakpoints.
func Code(frame screen.Area, run *stepper.Run, r debugger.Reading) {
	title, method, listing := "pseudo-code", run.Method().Name, run.Listing()
	if usermethod.IsCode(method) {
		title = method
	}
	inside := frame.Frame(screen.Dim, screen.Strong.In(title))
	record, rows := r.Record, codeRows(inside, listing)
	record.Line = cmp.Or(record.Line, r.Verdict.Line)
	if run.Hides(stepper.HideCode) {
		inside.Text(1, 0, screen.Dim, "This exercise hides the code.")
	} else if len(rows) == 0 {
		inside.Text(1, 0, screen.Dim, "This method has no pseudo-code.")
	}
	current := slices.IndexFunc(rows, func(row codeRow) bool { return row.line == record.Line })
	first := screen.FirstVisible(current, len(rows), inside.H)
	for y, row := range rows[first:] {
		isCurrent, style := row.line == record.Line, screen.Plain
		if isCurrent {
			style = screen.Changed
		}
		end := inside.Text(gutter, y, style, row.text)
		if row.continued {
			continue
		}
		number := strconv.Itoa(row.line)
		inside.Text(gutter-1-len(number), y, screen.Dim, number)
		if slices.ContainsFunc(r.Breakpoints, func(b stepper.Breakpoint) bool { return b.Line == row.line }) {
			inside.Set(0, y, '●', screen.Bad)
		}
		if isCurrent {
			inside.Set(1, y, '▶', screen.Changed)
		}
		if isCurrent && record.Outcome.Known() && end+5 <= inside.W {
			inside.Text(end+2, y, screen.Selected, yesOrNo(record.Outcome))
		}
	}
	if hidden := len(rows) - first - inside.H; hidden > 0 {
		frame.Caption(frame.H-1, true, screen.Span{Style: screen.Dim, Text: "↓ " + strconv.Itoa(hidden) + " more"})
	}
}
