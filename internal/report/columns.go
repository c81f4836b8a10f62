package report

import (
	"slices"

	"example.org/optstep/functions"
	"example.org/optstep/internal/numeric/kind"
	"example.org/optstep/stepper"
)

// Layout is a kind of table of steps.
type Layout int

// The layouts. They are bits, so that a column can be in several.
const (
	ForData     Layout = 1 << iota // CSV and JSON
	ForDocument                    // text, Markdown and LaTeX
	ForScreen                      // the debugger's table

	everywhere = ForData | ForDocument | ForScreen
)

// Role says what a column holds. A layout chooses digits and priorities by it.
type Role int

// The roles.
const (
	Iteration   Role = iota
	Coordinate       // one of the problem's variables
	Objective        // f, or the norm that a method for equations reduces
	Measure          // another number about the iterate, such as ‖∇f‖
	Error            // the distance to x*
	Evaluations      // a count of calls
	MethodVar        // one of the method's variables
)

// StepColumn is one column of a table of steps.
type StepColumn struct {
	Name    string // in CSV and JSON, where it must not change between releases
	Heading string // for a reader
	Role    Role
	Value   func(stepper.Record) stepper.Value
}

// StepColumns is the only list of a step's columns. It returns those of one layout, given the names of the method's
// variables. Watches, the status and the note are not included, since they are not computed from a record's numbers.
func StepColumns(layout Layout, p *functions.Problem, vars []string) (columns []StepColumn) {
	add := func(in Layout, role Role, name, heading string, value func(stepper.Record) stepper.Value) {
		if in&layout != 0 {
			columns = append(columns, StepColumn{name, heading, role, value})
		}
	}
	number := func(in Layout, role Role, name, heading string, value func(stepper.Record) float64) {
		add(in, role, name, heading, func(r stepper.Record) stepper.Value { return stepper.Number(value(r)) })
	}
	k := kind.Of(p.Goal)
	words, residualIn := k.Words(p.Dim()), ForData
	if p.Dim() > 1 && words.Norm != words.Value {
		residualIn |= ForDocument
	}
	if len(p.Constraints) > 0 { // it is the KKT residual, and ∇f need not vanish
		words.Norm = "residual"
	}
	distance := func(r stepper.Record) stepper.Value { return r.Error }

	number(everywhere, Iteration, "k", kind.Counter(p.Variables), func(r stepper.Record) float64 { return float64(r.K) })
	for i, name := range p.Variables {
		number(everywhere, Coordinate, name, name, func(r stepper.Record) float64 { return r.X[i] })
	}
	number(everywhere, Objective, "f", words.Value, func(r stepper.Record) float64 { return r.F })
	if p.Dim() == 1 {
		number(ForDocument, Measure, "", k.SlopeName(), func(r stepper.Record) float64 { return k.Slope(r.DF) })
	}
	number(residualIn, Measure, "residual", words.Norm, func(r stepper.Record) float64 { return r.Residual })
	add(ForData, Error, "error", "", distance) // before the columns that depend on the method
	number(ForData, Evaluations, "evals_f", "", func(r stepper.Record) float64 { return float64(r.Evals.F) })
	number(ForData, Evaluations, "evals_df", "", func(r stepper.Record) float64 { return float64(r.Evals.DF) })
	number(ForData, Evaluations, "evals_d2f", "", func(r stepper.Record) float64 { return float64(r.Evals.D2F) })
	for _, name := range vars {
		add(everywhere, MethodVar, name, VarHeading(p, name), func(r stepper.Record) stepper.Value { return r.Var(name) })
	}
	add(ForDocument|ForScreen, Error, "", "error", distance) // last, as in a textbook
	return columns
}

// VarHeading names a method's variable for a reader. If the problem has a variable of that name, it gets the prefix that expressions accept.
func VarHeading(p *functions.Problem, name string) string {
	if slices.Contains(p.Variables, name) {
		return "var_" + name
	}
	return name
}

// VarNames lists the method's variables in the records, which differ after a change of method.
// It leaves out arrays, which fit no cell, and the variables in except.
func VarNames(records []stepper.Record, except []stepper.Var) (names []string) {
	for _, record := range records {
		for _, v := range record.Vars {
			isExcepted := slices.ContainsFunc(except, func(other stepper.Var) bool { return other.Name == v.Name })
			if !isExcepted && !v.Value.IsArray() && !slices.Contains(names, v.Name) {
				names = append(names, v.Name)
			}
		}
	}
	return names
}

// firstRecords returns the first record of each method that a run uses.
func firstRecords(run *stepper.Run) []stepper.Record {
	records := []stepper.Record{run.RecordAt(0)}
	for _, edit := range run.Edits() {
		if edit.Name == "method" {
			records = append(records, run.RecordAt(edit.K))
		}
	}
	return records
}
