package tui

import (
	"cmp"
	"strconv"

	"example.org/optstep/stepper"
	"example.org/optstep/tui/internal/screen"
)

// verdictWidth is kept free from the start, so that the columns don't move when a run ends.
const verdictWidth = len(stepper.WrongPoint)

func (m *model) scoreboardWidth(area screen.Area) int {
	const figures = 50
	names := 0
	for _, p := range m.panes {
		names = max(names, area.Width(p.label()))
	}
	return names + figures
}

func (m *model) drawScoreboard(frame screen.Area) {
	state := pick(m.exercise.Unlocked, "unlocked", pick(m.exercise.ByEvals, "level in evaluations", "locked"))
	inside := frame.Frame(screen.Dim, screen.Span{Style: screen.Strong, Text: "scoreboard"})
	frame.Caption(0, true, screen.Span{Style: screen.Dim, Text: state})

	k, evals, errors := newColumn("k", essential, false), newColumn("evals", essential, false), newColumn("error", optional, false)
	order, verdict := newColumn("order", useful, false), newColumn("verdict", essential, true)
	for _, p := range m.panes {
		if p.run == nil {
			for _, c := range []*column{k, evals, errors, order} {
				c.add(screen.Plain, "")
			}
			verdict.add(screen.Warning, "unsuited")
			continue
		}
		record, v := p.run.Record(), p.run.Verdict()
		k.add(screen.Plain, strconv.Itoa(record.K))
		evals.add(screen.Plain, strconv.Itoa(record.Evals.Total()))
		errors.add(screen.Plain, record.Error.Text(2))
		order.add(screen.Plain, briefOrder(p.run.Convergence()))
		verdict.add(statusStyle(v), pick(v.Status == stepper.MaxIterations, "max-iter", string(v.Status))+pick(len(v.Warnings) > 0, "!", ""))
	}
	verdict.width = verdictWidth
	figures := []*column{k, evals, errors, order, verdict}
	room := max(inside.W-4-columnsWidth(inside, []*column{k, evals, order, verdict}, 1), 10)

	names := newColumn("", essential, true)
	for i, p := range m.panes {
		inside.Spans(0, i+1, seriesMark(i))
		names.add(pick(p == m.focused(), screen.Strong, screen.Plain), shorten(inside, p.label(), room))
	}
	drawColumns(inside.Sub(2, 0, inside.W-2, inside.H), append([]*column{names}, figures...))
}

// briefOrder gives a linear method's rate as a factor, and a faster one's order.
func briefOrder(c stepper.Convergence) string {
	switch c.Class {
	case stepper.UnknownClass:
		return "?"
	case stepper.Sublinear:
		return "sub"
	case stepper.Linear:
		return "×" + c.Rate.Text(pick(c.Rate.Float() > 0.99, 4, 2))
	default:
		return cmp.Or(c.Order.Text(2), "super")
	}
}
