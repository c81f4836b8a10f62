package panel

import (
	"slices"
	"strconv"

	"example.org/optstep/functions"
	"example.org/optstep/internal/debugger"
	"example.org/optstep/internal/numeric/eval"
	"example.org/optstep/internal/numeric/role"
	"example.org/optstep/internal/report"
	"example.org/optstep/internal/screen"
	"example.org/optstep/stepper"
)

// Table is the table of iterations. Its state is how far it is scrolled.
type Table struct {
	offset int // rows back from the present iteration

	// It stays scrolled only while it shows this run at this iteration.
	run *stepper.Run
	k   int
}

// Scroll moves back by so many rows.
func (t *Table) Scroll(run *stepper.Run, rows int) {
	t.follow(run)
	t.offset = min(max(t.offset+rows, 0), run.K())
}

func (t *Table) follow(run *stepper.Run) {
	if t.run != run || t.k != run.K() {
		*t = Table{run: run, k: run.K()}
	}
}

// tableDigits are the digits of each kind of column.
type tableDigits struct{ x, f, exact, other int }

const wideTable = 110

// Draw draws the last iterations that fit.
func (t *Table) Draw(frame screen.Area, title string, run *stepper.Run, r debugger.Reading) {
	t.follow(run)
	inside := frame.Frame(screen.Dim, screen.Strong.In(title)).Padded()
	rows := max(1, inside.H-1)
	last := max(run.K()-t.offset, min(run.K(), rows-1))
	evaluator := eval.Of(run.Problem())
	skipped := evaluator.Skipped()
	var records []stepper.Record
	for k := max(0, last-rows+1); k <= last; k++ {
		records = append(records, run.RecordAt(k))
	}
	r.Partial = evaluator.Skipped() > skipped
	digits := tableDigits{8, 5, 7, 4}
	if inside.W >= wideTable {
		digits = tableDigits{12, 10, 10, 5}
	}
	if drawColumns(inside, tableColumns(run.Problem(), r, records, digits)) {
		frame.Caption(frame.H-1, true, screen.Dim.In("more columns in a wider terminal, or by :export"))
	}
}

func tableColumns(p *functions.Problem, now debugger.Reading, records []stepper.Record, digits tableDigits) (columns []*column) {
	add := func(heading string, rank int, text func(stepper.Record) string) {
		c := newColumn(heading, rank, false)
		for _, record := range records {
			style := screen.Plain
			if record.K == now.Record.K {
				style = screen.Strong
			}
			c.add(style, text(record))
		}
		if rank == useful && isConstant(c) {
			c.rank = optional
		}
		columns = append(columns, c)
	}
	newestFirst := slices.Clone(records)
	slices.Reverse(newestFirst)
	for _, c := range report.StepColumns(report.ForScreen, p, report.VarNames(newestFirst, now.Theory.Vars)) {
		rank, shown := useful, digits.other
		text := func(r stepper.Record) string { return c.Value(r).Text(shown) }
		switch c.Role {
		case report.Iteration:
			rank, text = essential, func(r stepper.Record) string { return strconv.Itoa(r.K) }
		case report.Coordinate:
			ranks, i := []int{essential, essential, optional, optional}, slices.Index(p.Variables, c.Name)
			if i >= len(ranks) {
				continue
			}
			rank, shown = ranks[i], digits.x
		case report.Objective:
			rank, text = optional, func(r stepper.Record) string { return numberText(c.Value(r).Float(), digits.f, now.Partial) }
		case report.Error:
			rank, shown = essential, 3
		case report.MethodVar:
			if role.Step.Is(c.Name) || role.Accepted.Is(c.Name) {
				rank = optional
			}
			if slices.Contains(now.Exact, c.Name) {
				shown = digits.exact
			}
		}
		add(c.Heading, rank, text)
	}
	return columns
}

// isConstant reports whether a column has one value. It ignores the first row, which is often the start's.
func isConstant(c *column) bool {
	return len(c.cells) > 3 && !slices.ContainsFunc(c.cells[2:], func(cell screen.Span) bool { return cell.Text != c.cells[2].Text })
}
