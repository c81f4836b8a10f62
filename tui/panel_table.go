package tui

import (
	"slices"
	"strconv"

	"example.org/optstep/functions"
	"example.org/optstep/stepper"
	"example.org/optstep/tui/internal/screen"
)

func (m *model) drawTable(frame screen.Area, p *pane) {
	title := "iterations" + pick(m.showTable, " of "+p.label(), "")
	inside := frame.Frame(screen.Dim, screen.Span{Style: screen.Strong, Text: title}).Padded()
	rows := max(1, inside.H-1)
	last := max(p.run.K()-m.tableOffset, min(p.run.K(), rows-1))
	var records []stepper.Record
	for k := max(0, last-rows+1); k <= last; k++ {
		records = append(records, p.run.RecordAt(k))
	}

	var columns []*column
	add := func(heading string, rank int, text func(stepper.Record) string) {
		c := newColumn(heading, rank, false)
		for _, record := range records {
			c.add(pick(record.K == p.run.K(), screen.Strong, screen.Plain), text(record))
		}
		if n := len(c.cells); rank == useful && n > 3 && len(slices.CompactFunc(slices.Clone(c.cells[2:]), sameText)) == 1 {
			c.rank = optional
		}
		columns = append(columns, c)
	}
	wide := inside.W >= roomyWidth
	add("k", essential, func(r stepper.Record) string { return strconv.Itoa(r.K) })
	for i, name := range m.problem.Variables[:min(m.problem.Dim(), 4)] {
		add(name, pick(i < 2, essential, optional), func(r stepper.Record) string { return stepper.FormatNumber(r.X[i], pick(wide, 12, 8)) })
	}
	add(pick(m.problem.Goal == functions.Root && m.problem.Dim() > 1, "‖F‖", "f"), optional, func(r stepper.Record) string {
		return stepper.FormatNumber(r.F, pick(wide, 10, 5))
	})
	exact := p.run.Exact()
	for _, name := range varNames(records, p.run.Theory().Vars) {
		digits := pick(slices.Contains(exact, name), pick(wide, 10, 7), pick(wide, 5, 4))
		add(name, pick(name == "step" || name == "accepted", optional, useful), func(r stepper.Record) string { return r.Var(name).Text(digits) })
	}
	add("error", essential, func(r stepper.Record) string { return r.Error.Text(3) })
	if drawColumns(inside, columns) {
		frame.Caption(frame.H-1, true, screen.Span{Style: screen.Dim, Text: "more columns in a wider terminal, or by :export"})
	}
}

// varNames lists the variables of the records, which differ after a change of method, less the constant ones.
func varNames(records []stepper.Record, constant []stepper.Var) (names []string) {
	for _, record := range slices.Backward(records) {
		for _, v := range record.Vars {
			if !slices.Contains(names, v.Name) && !slices.ContainsFunc(constant, func(c stepper.Var) bool { return c.Name == v.Name }) {
				names = append(names, v.Name)
			}
		}
	}
	return names
}

func sameText(a, b screen.Span) bool { return a.Text == b.Text }
