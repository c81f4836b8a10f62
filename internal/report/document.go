package report

import (
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"example.org/optstep/functions"
	"example.org/optstep/internal/numeric/kind"
	"example.org/optstep/internal/numeric/role"
	"example.org/optstep/stepper"
)

// A document is a report for people to read. Its text is plain; each format escapes it.
type document interface {
	begin()
	heading(text string)
	paragraph(text string)
	table(columns []column, rows iter.Seq[[]string])
	end()
}

type column struct {
	name   string
	digits int // of its numbers; 0 for a column of words
}

func (w *writer) document() document {
	switch w.Format {
	case Markdown:
		return markdown{w}
	case LaTeX:
		return latex{w}
	default:
		return plain{w}
	}
}

func (w *writer) writeProblem(d document, p *functions.Problem) {
	d.begin()
	if w.Title != "" {
		d.heading(w.Title)
	}
	if l, ok := d.(latex); ok && l.problem(p) {
		return
	}
	text := fmt.Sprint(p.Goal, " ", p.Formula)
	if relations := p.SubjectTo(); relations != nil {
		text += " subject to " + strings.Join(relations, "; ")
	}
	for _, c := range p.Constants {
		text += ", " + c.Name + " = " + stepper.FormatNumber(c.Value, -1)
	}
	for _, a := range p.Arrays {
		text += ", " + a.Name + " = " + a.Text
	}
	d.paragraph(text)
}

// tabulated lists the variables that get a column in a document: all of them, or the first few of many.
func tabulated(p *functions.Problem) []string {
	const most, few = 10, 4
	if p.Dim() > most {
		return p.Variables[:few]
	}
	return p.Variables
}

func noteOmittedVariables(d document, p *functions.Problem) {
	if shown := len(tabulated(p)); shown < p.Dim() {
		d.paragraph(fmt.Sprintf("The first %d of the %d variables are shown. CSV and JSON have them all.", shown, p.Dim()))
	}
}

func (w *writer) documentRuns(runs []*stepper.Run) {
	d := w.document()
	w.writeProblem(d, runs[0].Problem())
	if data := runs[0].Problem().Data; data != nil {
		d.paragraph(data.Summary)
	}
	noteOmittedVariables(d, runs[0].Problem())
	for _, run := range runs {
		d.heading(run.Label())
		columns, cells := w.documentColumns(run)
		d.table(columns, func(yield func([]string) bool) {
			for r := range w.records(run) {
				if !yield(cells(r)) {
					return
				}
			}
		})
		d.paragraph(conclusion(run))
		if w.Last == 0 {
			writeFit(d, run)
		}
	}
	if len(runs) > 1 {
		d.heading("scoreboard")
		d.table(scoreboard(runs))
	}
	d.end()
}

// documentColumns lays a run out as a textbook would. Theoretical predictions are the same in every row, so they go in
// the conclusion.
func (w *writer) documentColumns(run *stepper.Run) (columns []column, cells func(stepper.Record) []string) {
	run.Seek(0)
	p, long, short := run.Problem(), 12, 6
	if w.Format == LaTeX { // a page is narrower than a terminal can be
		long, short = 8, 4
	}
	var values []func(stepper.Record) stepper.Value
	add := func(name string, digits int, value func(stepper.Record) stepper.Value) {
		columns, values = append(columns, column{name, digits}), append(values, value)
	}
	digits := map[Role]int{Iteration: 7, Coordinate: long, Objective: long - 2, Measure: 4, Error: 3, MethodVar: short}
	if words := kind.Of(p.Goal).Words(p.Dim()); words.Value == words.Norm { // a norm needs fewer
		digits[Objective] = short
	}
	vars, positions := VarNames(firstRecords(run), run.Theory().Vars), append(run.Exact(), role.Ends()...)
	if p.Dim() == 1 { // the condition number is always 1
		vars = slices.DeleteFunc(vars, role.Condition.Is)
	}
	for _, c := range StepColumns(ForDocument, p, vars) {
		if c.Role == Coordinate && !slices.Contains(tabulated(p), c.Name) {
			continue
		}
		shown := digits[c.Role]
		if c.Role == MethodVar && slices.Contains(positions, c.Name) {
			shown = long - 2
		}
		add(c.Heading, shown, c.Value)
	}
	for _, watch := range run.Watches() {
		add(watch.Name, long-2, func(stepper.Record) stepper.Value {
			value, _ := run.Eval(watch.Name) // the run is at the record; a watch that means nothing has no value
			return value
		})
	}
	return columns, func(r stepper.Record) []string {
		row := make([]string, len(columns))
		for i, value := range values {
			row[i] = value(r).Text(columns[i].digits)
		}
		return row
	}
}

func conclusion(run *stepper.Run) string {
	last, v, theory := run.Record(), run.Verdict(), run.Theory()
	lines := []string{
		fmt.Sprintf("iterations: %d; evaluations: f %d, f′ %d, f″ %d", last.K, last.Evals.F, last.Evals.DF, last.Evals.D2F),
		"convergence: " + run.Convergence().String(),
	}
	if theory.Text != "" {
		lines[1] += "; in theory: " + theory.Text
	}
	var predicted []string
	for _, v := range theory.Vars {
		if v.Value.Known() {
			predicted = append(predicted, v.Name+" = "+v.Value.Text(6))
		}
	}
	if len(predicted) > 0 {
		lines = append(lines, strings.Join(predicted, ", "))
	}
	if solution := run.Outlook().Solution; solution != nil {
		lines = append(lines, "the error is measured from x* = "+stepper.FormatPoint(solution, 15)+", computed apart from the run")
	}
	lines = append(lines, fitLines(run)...)
	lines = append(lines, string(v.Status)+": "+v.Reason)
	for _, warning := range v.Warnings {
		lines = append(lines, "warning: "+warning)
	}
	return strings.Join(lines, "\n")
}

func scoreboard(runs []*stepper.Run) ([]column, iter.Seq[[]string]) {
	columns := []column{{"method", 0}, {"iterations", 7}, {"evaluations", 7}, {"f", 7}, {"f′", 7}, {"f″", 7}, {"error", 3}, {"convergence", 0}, {"verdict", 0}}
	var rows [][]string
	for _, run := range runs {
		last := run.Record()
		row := []string{run.Label()}
		for _, n := range []int{last.K, last.Evals.Total(), last.Evals.F, last.Evals.DF, last.Evals.D2F} {
			row = append(row, strconv.Itoa(n))
		}
		rows = append(rows, append(row, last.Error.Text(3), run.Convergence().String(), string(run.Verdict().Status)))
	}
	return columns, slices.Values(rows)
}

func names(columns []column) []string {
	names := make([]string, len(columns))
	for i, c := range columns {
		names[i] = c.name
	}
	return names
}
