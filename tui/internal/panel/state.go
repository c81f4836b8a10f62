package panel

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.org/optstep/functions"
	"example.org/optstep/internal/debugger"
	"example.org/optstep/internal/numeric/kind"
	"example.org/optstep/internal/numeric/role"
	"example.org/optstep/internal/report"
	"example.org/optstep/internal/screen"
	"example.org/optstep/stepper"
	"example.org/optstep/tui/internal/scene"
)

// kktResidual takes the place of ‖∇f‖ under constraints. Expressions know it by this name.
const kktResidual = "residual"

// statePanel compares the present record with the one before it.
type statePanel struct {
	debugger.Reading
	run       *stepper.Run
	before    stepper.Record
	area      screen.Area
	nameWidth int
	rows      []stateRow
}

// State draws the variables, and marks those that differ from the record before.
func State(frame screen.Area, run *stepper.Run, r debugger.Reading) {
	s, p := statePanel{Reading: r, run: run, before: run.Previous()}, run.Problem()
	s.area = frame.Frame(screen.Dim, screen.Strong.In("state")).Padded()
	s.measureNames()
	if !s.addVectors(p) {
		s.addPoint(p.Variables)
	}
	s.addFit(p)
	s.addValues(p)
	s.addConstraints()
	s.rows = append(s.rows, stateRow{rank: spacing})
	s.addVars()
	s.rows = append(s.rows, stateRow{rank: spacing})
	s.addProgress()
	for _, v := range r.Watches {
		s.add(essential, v.Name, screen.Accent.In(cmp.Or(v.Value.Text(6), "–")))
	}
	for _, b := range r.Breakpoints {
		s.add(optional, "break", screen.Bad.In(debugger.DescribeBreakpoint(b)))
	}
	s.draw()
}

func (s *statePanel) nameOf(v stepper.Var) string { return report.VarHeading(s.run.Problem(), v.Name) }

func (s *statePanel) value(name string, now, before stepper.Value, digits int) screen.Span {
	switch text := fitDigits(now, digits, s.room(name)); {
	case !now.Known():
		return screen.Dim.In("–")
	case now.Equal(before) || now.String() == before.String():
		return screen.Plain.In(text)
	default:
		return screen.Changed.In(text)
	}
}

func (s *statePanel) addNumber(rank int, name string, now, before float64, digits int) {
	if s.Partial && math.IsNaN(now) {
		s.add(rank, name, screen.Dim.In(pending))
		return
	}
	s.add(rank, name, s.value(name, stepper.Number(now), stepper.Number(before), digits))
}

func (s *statePanel) addPoint(variables []string) {
	const always, most = 2, 8
	for i, name := range variables[:min(len(variables), most)] {
		x := s.Record.X[i]
		value := s.value(name, stepper.Number(x), stepper.Number(s.before.X[i]), 16)
		right, rank := 0, essential
		if s.Solution != nil {
			absError := math.Abs(x - s.Solution[i])
			if len(variables) == 1 { // the error allows for rounding and for a flat stretch
				absError = s.Record.Error.Float()
			}
			right = correctDigits(value.Text, x, absError)
		}
		if i >= always {
			rank = optional
		}
		s.add(rank, name, screen.Correct.In(value.Text[:right]), value.Style.In(value.Text[right:]))
	}
	if len(variables) > most {
		s.add(optional, "", screen.Dim.In(":print x for all"))
	}
}

func (s *statePanel) addValues(p *functions.Problem) {
	k := kind.Of(p.Goal)
	words, now := k.Words(p.Dim()), s.Record
	s.addNumber(essential, words.Value, now.F, s.before.F, 10)
	if p.Dim() > 1 {
		if len(p.Constraints) > 0 {
			words.Norm = kktResidual
		}
		if words.Norm != words.Value {
			s.addNumber(useful, words.Norm, now.Residual, s.before.Residual, 6)
		}
		return
	}
	s.addNumber(useful, k.SlopeName(), k.Slope(now.DF), k.Slope(s.before.DF), 6)
	if k.HighestOrder() > 1 {
		s.addNumber(optional, "f″", now.D2F, s.before.D2F, 6)
	}
}

func (s *statePanel) addVars() {
	var g stepper.Gauge
	for _, shape := range s.Record.Shapes {
		if found, ok := shape.(stepper.Gauge); ok {
			g = found
		}
	}
	for _, v := range s.Record.Vars {
		switch {
		case v.Name == g.Name:
			s.addGauge(g, v.Value)
		case s.inConstraintTable(v):
		case role.Condition.Is(v.Name) && len(s.Record.X) == 1: // it is always 1
		case role.Accepted.Is(v.Name) && g.Name != "": // the gauge says so
		default:
			s.addVar(v)
			if g.Name != "" && role.LimitsStep(v.Name) {
				s.addHistory(sizeHistory(s.past(v.Name)))
			}
		}
	}
}

func (s *statePanel) addVar(v stepper.Var) {
	rank, before := essential, s.before.Var(v.Name)
	if role.Step.Is(v.Name) { // the plot shows it
		rank = useful
	}
	if v.Value.IsArray() {
		s.addArray(v, before)
		return
	}
	name := s.nameOf(v)
	if !slices.Contains(s.Exact, v.Name) {
		s.add(rank, name, s.value(name, v.Value, before, 6))
		return
	}
	was, now := screen.Dim.In(before.Text(12)+" → "), s.value(name, v.Value, before, 12)
	if before.Known() && before != v.Value && s.area.SpansWidth(was, now) <= s.room(name) {
		s.add(rank, name, was, now)
	} else {
		s.add(rank, name, now)
	}
}

func (s *statePanel) addProgress() {
	if !s.run.Hides("error") {
		s.add(essential, "error", s.value("error", s.Record.Error, s.before.Error, 3))
	}
	if solution := s.Solution; solution != nil {
		text := stepper.FormatPoint(solution, 4)
		if len(solution) >= scene.ManyVariables {
			text = s.abridged("x*", solution)
		}
		for digits := 3; digits > 1 && s.area.Width(text) > s.room("x*"); digits-- {
			text = stepper.FormatPoint(solution, digits)
		}
		if len(solution) == 1 {
			text = fitDigits(stepper.Number(solution[0]), 16, s.room("x*"))
		}
		s.add(optional, "x*", screen.Span{Style: screen.Dim, Text: text})
	}
	e := s.Record.Evals
	text := fmt.Sprintf("f %d  f′ %d  f″ %d", e.F, e.DF, e.D2F)
	used := slices.DeleteFunc(strings.Split(text, "  "), func(count string) bool { return strings.HasSuffix(count, " 0") })
	for _, shorter := range []string{strings.ReplaceAll(text, "  ", " "), cmp.Or(strings.Join(used, " "), "0"), fmt.Sprintf("%d+%d+%d", e.F, e.DF, e.D2F), fmt.Sprint(e.Total())} {
		if s.area.Width(text) > s.room("evals") {
			text = shorter
		}
	}
	s.add(useful, "evals", screen.Span{Text: text})
}
