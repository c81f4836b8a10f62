package tui

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.org/optstep/functions"
	"example.org/optstep/stepper"
	"example.org/optstep/tui/internal/screen"
)

// stateRow is one line of the state panel. When rows don't all fit, those of the highest rank go.
type stateRow struct {
	name  string
	value []screen.Span
	draw  func(screen.Area) // in place of a name and a value
	rank  int
}

// The ranks of rows.
const (
	essential = iota
	useful
	optional
	spacing
)

// statePanel compares the present record with the one before it.
type statePanel struct {
	run         *stepper.Run
	now, before stepper.Record
	area        screen.Area
	nameWidth   int
	rows        []stateRow
}

func (m *model) drawState(frame screen.Area, p *pane) {
	s := statePanel{run: p.run, now: p.run.Record(), before: p.run.Previous(), nameWidth: 6}
	s.area = frame.Frame(screen.Dim, screen.Span{Style: screen.Strong, Text: "state"}).Padded()
	for _, v := range s.now.Vars {
		if len(v.Name) <= pick(s.area.W > 36, 16, 9) && v.Name != "accepted" {
			s.nameWidth = max(s.nameWidth, len(v.Name))
		}
	}
	s.addPoint()
	s.rows = append(s.rows, stateRow{rank: spacing})
	s.addVars()
	s.rows = append(s.rows, stateRow{rank: spacing})
	s.addProgress()
	for _, v := range p.watched() {
		s.add(essential, v.Name, screen.Span{Style: screen.Accent, Text: cmp.Or(v.Value.Text(6), "–")})
	}
	for _, b := range p.run.Breakpoints() {
		s.add(optional, "break", screen.Span{Style: screen.Bad, Text: describeBreakpoint(b)})
	}
	s.draw()
}

func (s *statePanel) add(rank int, name string, value ...screen.Span) {
	s.rows = append(s.rows, stateRow{name: name, value: value, rank: rank})
}

// room is the width left for a value.
func (s *statePanel) room(name string) int {
	return s.area.W - max(s.nameWidth, s.area.Width(name)) - 1
}

// fitted writes v with as many digits as fit, up to most.
func fitted(v stepper.Value, most, room int) string {
	for most > 1 && len(v.Text(most)) > room {
		most--
	}
	return v.Text(most)
}

func (s *statePanel) value(name string, now, before stepper.Value, digits int) screen.Span {
	if !now.Known() {
		return screen.Span{Style: screen.Dim, Text: "–"}
	}
	return screen.Span{Style: pick(now.String() == before.String(), screen.Plain, screen.Changed), Text: fitted(now, digits, s.room(name))}
}

func (s *statePanel) addNumber(rank int, name string, now, before float64, digits int) {
	s.add(rank, name, s.value(name, stepper.Number(now), stepper.Number(before), digits))
}

func (s *statePanel) addPoint() {
	p, solution := s.run.Problem(), s.run.Outlook().Solution
	for i, name := range p.Variables[:min(p.Dim(), 8)] {
		value := s.value(name, stepper.Number(s.now.X[i]), stepper.Number(s.before.X[i]), 16)
		right := 0
		if solution != nil {
			right = correctDigits(value.Text, s.now.X[i], solution[i])
		}
		s.add(pick(i < 2, essential, optional), name, screen.Span{Style: screen.Correct, Text: value.Text[:right]}, screen.Span{Style: value.Style, Text: value.Text[right:]})
	}
	if p.Dim() > 8 {
		s.add(optional, "", screen.Span{Style: screen.Dim, Text: ":print x for all"})
	}
	isSystem := p.Goal == functions.Root && p.Dim() > 1
	s.addNumber(essential, pick(isSystem, "‖F‖", "f"), s.now.F, s.before.F, 10)
	if p.Dim() == 1 {
		s.addNumber(useful, "f′", s.now.DF, s.before.DF, 6)
		if p.Goal != functions.Root {
			s.addNumber(optional, "f″", s.now.D2F, s.before.D2F, 6)
		}
	} else if !isSystem {
		s.addNumber(useful, "‖∇f‖", s.now.Residual, s.before.Residual, 6)
	}
}

// correctDigits is the length of the part of text whose digits the error no longer reaches.
func correctDigits(text string, x, solution float64) (length int) {
	mantissa, _, _ := strings.Cut(text, "e")
	first := strings.IndexAny(mantissa, "123456789")
	if x == solution {
		return len(text)
	}
	if first < 0 || !(math.Abs(x-solution) < math.Abs(x)) {
		return 0
	}
	place := math.Pow(10, math.Floor(math.Log10(math.Abs(x))))
	for i := first; i < len(mantissa); i++ {
		if mantissa[i] == '.' {
			continue
		}
		if math.Abs(x-solution) > place/2 {
			break
		}
		length, place = i+1, place/10
	}
	return length
}

func (s *statePanel) addVars() {
	var gauge stepper.Gauge
	for _, shape := range s.now.Shapes {
		if g, ok := shape.(stepper.Gauge); ok {
			gauge = g
		}
	}
	exact := s.run.Exact()
	for _, v := range s.now.Vars {
		before := s.before.Var(v.Name)
		value := []screen.Span{s.value(v.Name, v.Value, before, pick(slices.Contains(exact, v.Name), 12, 6))}
		was := screen.Span{Style: screen.Dim, Text: before.Text(12) + " → "}
		switch {
		case v.Name == gauge.Name:
			value[0] = s.value(v.Name, v.Value, before, 4)
			s.add(essential, v.Name, value[0], screen.Span{Style: pick(v.Value.Float() >= gauge.Low, screen.Good, screen.Bad), Text: " " + gauge.Outcome})
			s.rows = append(s.rows, gaugeRows(gauge, v.Value.Float())...)
			continue
		case gauge.Name != "" && v.Name == "accepted": // the gauge says so
			continue
		case slices.Contains(exact, v.Name) && before.Known() && before != v.Value && s.area.SpansWidth(was, value[0]) <= s.room(v.Name):
			value = slices.Insert(value, 0, was)
		}
		s.add(pick(v.Name == "step", useful, essential), v.Name, value...)
	}
}

func (s *statePanel) addProgress() {
	s.add(essential, "error", s.value("error", s.now.Error, s.before.Error, 3))
	if solution := s.run.Outlook().Solution; solution != nil {
		text := stepper.FormatPoint(solution, 4)
		if len(solution) == 1 {
			text = fitted(stepper.Number(solution[0]), 16, s.room("x*"))
		}
		s.add(optional, "x*", screen.Span{Style: screen.Dim, Text: text})
	}
	e := s.now.Evals
	text := fmt.Sprintf("f %d  f′ %d  f″ %d", e.F, e.DF, e.D2F)
	for _, shorter := range []string{strings.ReplaceAll(text, "  ", " "), fmt.Sprintf("%d+%d+%d", e.F, e.DF, e.D2F), fmt.Sprint(e.Total())} {
		if s.area.Width(text) > s.room("evals") {
			text = shorter
		}
	}
	s.add(useful, "evals", screen.Span{Text: text})
}

func (s *statePanel) draw() {
	for rank := spacing; rank > essential; rank-- {
		for i := len(s.rows) - 1; i >= 0 && len(s.rows) > s.area.H; i-- {
			if s.rows[i].rank == rank {
				s.rows = slices.Delete(s.rows, i, i+1)
			}
		}
	}
	for y, row := range s.rows {
		line := s.area.Sub(0, y, s.area.W, 1)
		if row.draw != nil {
			row.draw(line)
			continue
		}
		x := line.Sub(0, 0, max(s.nameWidth, line.W-line.SpansWidth(row.value...)-1), 1).Text(0, 0, screen.Dim, row.name)
		line.Spans(min(max(x, s.nameWidth)+1, max(s.nameWidth+1, line.W-line.SpansWidth(row.value...))), 0, row.value...)
	}
}
