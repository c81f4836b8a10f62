package panel

import (
	"slices"

	"example.org/optstep/internal/numeric/role"
	"example.org/optstep/internal/screen"
)

// stateRow is one line of the state panel. When rows don't all fit, those of the highest rank go.
type stateRow struct {
	name  string
	value []screen.Span
	draw  func(screen.Area) // in place of a name and a value
	rank  int
	more  []string // further lines of the value
}

// measureNames aligns the values after the longest name that leaves them half of the width.
func (s *statePanel) measureNames() {
	longest := min((s.area.W-1)/2, 16)
	s.nameWidth = 6
	if len(s.run.Problem().Constraints) > 0 {
		s.nameWidth = len(kktResidual)
	}
	for _, v := range s.Record.Vars {
		if width := s.area.Width(s.nameOf(v)); width <= longest && !role.Accepted.Is(v.Name) && !s.inConstraintTable(v) {
			s.nameWidth = max(s.nameWidth, width)
		}
	}
}

func (s *statePanel) add(rank int, name string, value ...screen.Span) {
	s.rows = append(s.rows, stateRow{name: name, value: value, rank: rank})
}

// room is the width left for a value.
func (s *statePanel) room(name string) int {
	return s.area.W - max(s.nameWidth, s.area.Width(name)) - 1
}

func (s *statePanel) height() (lines int) {
	for _, row := range s.rows {
		lines += 1 + len(row.more)
	}
	return lines
}

// wrapLongNames gives a name that is too long for its column a line of its own, while there are lines to spare.
func (s *statePanel) wrapLongNames() {
	for i := 0; i < len(s.rows) && s.height() < s.area.H; i++ {
		if name := s.rows[i].name; s.area.Width(name) > s.nameWidth && s.rows[i].value != nil {
			s.rows[i].name = ""
			s.rows = slices.Insert(s.rows, i, stateRow{name: name})
		}
	}
}

func (s *statePanel) draw() {
	for rank := spacing; rank > essential; rank-- {
		for i := len(s.rows) - 1; i >= 0 && s.height() > s.area.H; i-- {
			if s.rows[i].rank == rank {
				s.rows = slices.Delete(s.rows, i, i+1)
			}
		}
	}
	s.wrapLongNames()
	y := 0
	for _, row := range s.rows {
		line := s.area.Sub(0, y, s.area.W, 1+len(row.more))
		y += 1 + len(row.more)
		if row.draw != nil {
			row.draw(line)
			continue
		}
		x := line.Sub(0, 0, max(s.nameWidth, line.W-line.SpansWidth(row.value...)-1), 1).Text(0, 0, screen.Dim, row.name)
		x = min(max(x, s.nameWidth)+1, max(s.nameWidth+1, line.W-line.SpansWidth(row.value...)))
		line.Spans(x, 0, row.value...)
		for i, text := range row.more {
			line.Text(x, i+1, row.value[0].Style, text)
		}
	}
}
