package panel

import (
	"fmt"
	"slices"
	"strings"

	"example.org/optstep/functions"
	"example.org/optstep/internal/screen"
	"example.org/optstep/stepper"
	"example.org/optstep/tui/internal/scene"
)

// addArray shows a small matrix row by row, and only the dimensions of a large one.
func (s *statePanel) addArray(v stepper.Var, before stepper.Value) {
	const maxRows, maxDigits = 3, 5
	name := s.nameOf(v)
	rows, style := v.Value.Rows(), screen.Changed
	if v.Value.Equal(before) {
		style = screen.Plain
	}
	if rows == nil {
		s.add(optional, name, screen.Dim.In("–"))
		return
	}
	for digits := maxDigits; digits >= 1 && len(rows) <= maxRows && 2*len(rows[0]) < s.room(name); digits-- {
		if lines := alignedRows(rows, digits); s.area.Width(lines[0]) <= s.room(name) {
			s.rows = append(s.rows, stateRow{name: name, value: []screen.Span{style.In(lines[0])}, rank: optional, more: lines[1:]})
			return
		}
	}
	if len(rows) == 1 {
		s.add(optional, name, style.In(s.abridged(name, rows[0])))
		return
	}
	s.add(optional, name, screen.Dim.In(fmt.Sprintf("%d×%d, :print", len(rows), len(rows[0]))))
}

// abridged writes as many entries of a vector as fit in one row.
func (s *statePanel) abridged(name string, entries []float64) string {
	const digits, end = 3, " …]"
	text := "[" + stepper.FormatNumber(entries[0], digits)
	for i, entry := range entries[1:] {
		longer, closing := text+" "+stepper.FormatNumber(entry, digits), end
		if i+2 == len(entries) {
			closing = "]"
		}
		if s.area.Width(longer+closing) > s.room(name) {
			return text + end
		}
		text = longer
	}
	return text + "]"
}

// addVectors shows each run of variables such as x1, x2, … in one row. It reports false, and shows nothing,
// for a point that is better shown entry by entry: a short one, or the parameters of a small fit.
func (s *statePanel) addVectors(p *functions.Problem) bool {
	const most = 8
	var starts []int
	stem := func(i int) string { return strings.TrimRight(p.Variables[i], "0123456789") }
	for i := range p.Variables {
		if i == 0 || stem(i) != stem(i-1) {
			starts = append(starts, i)
		}
	}
	if p.Dim() < scene.ManyVariables || len(starts) == p.Dim() || len(starts) > most || p.Goal == functions.Fit && p.Dim() <= most {
		return false
	}
	for i, end := range append(starts[1:len(starts):len(starts)], p.Dim()) {
		now, before, style := s.Record.X[starts[i]:end], s.before.X[starts[i]:end], screen.Changed
		if slices.Equal(now, before) {
			style = screen.Plain
		}
		if len(now) == 1 {
			s.addNumber(essential, p.Variables[end-1], now[0], before[0], 10)
		} else {
			s.add(essential, stem(end-1), style.In(s.abridged(stem(end-1), now)))
		}
	}
	return true
}

// alignedRows writes rows of numbers to one width.
func alignedRows(rows [][]float64, digits int) []string {
	lines := make([]string, len(rows))
	for column := range rows[0] {
		width := 0
		for _, row := range rows {
			width = max(width, len(stepper.FormatNumber(row[column], digits)))
		}
		for i, row := range rows {
			lines[i] += fmt.Sprintf(" %*s", width, stepper.FormatNumber(row[column], digits))
		}
	}
	for i, line := range lines {
		lines[i] = "[" + line[1:] + "]"
	}
	return lines
}
