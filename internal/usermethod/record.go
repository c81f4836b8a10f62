package usermethod

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.org/optstep/internal/datafile"
	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/internal/numeric/role"
	"example.org/optstep/stepper"
)

// Record is the iterates that some program or person has written down.
type Record struct {
	Rows      []Row
	Names     []string // of the other columns
	X0Missing bool     // the first row is iteration 1
	Unread    []int    // lines around the rows that could be taken for more of them
}

// Row is one iterate.
type Row struct {
	Line   int
	X      []float64
	Slack  []float64 // how far each entry may be from the truth, given its digits
	Values []float64
}

var (
	counters = []string{"k", "iter", "iteration", "it", "i", "n"}

	// iterateNames are what textbooks call the iterate in one variable, besides x.
	iterateNames = []string{"xr", "xm", "xmid", "x_mid", "c", "p", "pn", "p_n", "m", "mid", "midpoint", "root"}
)

// ReadRecord reads the iterates of a problem in these variables.
func ReadRecord(text string, variables []string) (*Record, error) {
	t, err := findTable(text, variables)
	if err != nil {
		return nil, err
	}
	if len(t.Lines) > stepper.IterationLimit {
		return nil, errors.New("it has more than the limit of 1,000,000 rows")
	}
	counter, xs, err := findColumns(t, variables)
	if err != nil {
		return nil, err
	}
	if slices.Max(xs) < len(xs)+min(counter+1, 1) && counter <= 0 { // nothing but the count comes before x, so a short first row lacks something after it
		t.PadFirstRow()
	}
	r := &Record{Unread: t.Unread}
	if err := r.readPoints(t, xs, len(variables)); err != nil {
		return nil, err
	}
	taken := []int{counter}
	if len(xs) == len(variables) { // the ends of a bracket are variables too
		taken = append(taken, xs...)
	}
	r.readOthers(t, taken)
	if counter >= 0 {
		return r, r.checkCount(t, counter)
	}
	if t.Header != nil && t.Header[0] == "" && (t.Cell(0, 0) == "0" || t.Cell(0, 0) == "1") { // an index shows a missing row, but not where the run began
		return r, new(Record).checkCount(t, 0)
	}
	return r, nil
}

// findColumns gives the column that counts, or -1, and those of x. For x in one variable, two columns are a bracket.
func findColumns(t *datafile.Table, variables []string) (counter int, xs []int, err error) {
	n := len(variables)
	isHeading := func(name string) bool {
		column, twice := t.Find(name)
		return column >= 0 || twice != nil
	}
	hasTextbookName := n == 1 && (t.Width() > 2 || !counts(t)) && slices.ContainsFunc(iterateNames, isHeading)
	if !hasTextbookName && !slices.ContainsFunc(headerNames(variables), isHeading) {
		t.Header = nil // a title, or names that say nothing
		counter = -1
		if t.Width() > n && counts(t) {
			counter = 0
		} else if t.Width() != n {
			return 0, nil, fmt.Errorf("line %d has %d numbers, and x has %d: give each iterate a row, and name the columns in a header, as in k,%s",
				t.Lines[0], t.Width(), n, strings.Join(variables, ","))
		}
		for i := range n {
			xs = append(xs, counter+1+i)
		}
		return counter, xs, nil
	}
	find := func(names ...string) (columns []int) {
		for _, name := range names {
			column, twice := t.Find(name)
			if err = errors.Join(err, twice); column < 0 {
				return nil
			}
			columns = append(columns, column)
		}
		return columns
	}
	choices := [][]string{variables, numbered("x", n), numbered("x_", n)}
	if n == 1 {
		choices = append(choices, []string{"x"}, []string{"xk"}, []string{"x_k"}, []string{"xn"}, []string{"x_n"}, role.Ends())
		for _, name := range iterateNames {
			choices = append(choices, []string{name})
		}
	}
	for _, names := range choices {
		if xs == nil {
			xs = find(names...)
		}
	}
	if xs == nil && err == nil {
		err = fmt.Errorf("no column is named %s: its header has %.60s; print the iterate in each row, or on a line x: under it", strings.Join(variables, " or "), strings.Join(t.Header, ", "))
	}
	for _, name := range counters {
		if columns := find(name); columns != nil && !slices.Contains(xs, columns[0]) {
			return columns[0], xs, err
		}
	}
	return -1, xs, err
}

func numbered(stem string, n int) (names []string) {
	for i := range n {
		names = append(names, fmt.Sprint(stem, i+1))
	}
	return names
}

func counts(t *datafile.Table) bool {
	first, err := strconv.Atoi(t.Cell(0, 0))
	return err == nil && first <= 1 && (len(t.Lines) == 1 || t.Cell(1, 0) == strconv.Itoa(first+1))
}

func (r *Record) readPoints(t *datafile.Table, xs []int, n int) error {
	columns, err := t.Columns(xs...)
	if err != nil {
		return err
	}
	slack := slackOf(t, xs)
	for i, line := range t.Lines {
		row := Row{Line: line}
		for j, column := range columns {
			row.X, row.Slack = append(row.X, column[i]), append(row.Slack, slack(t.Cell(i, xs[j])))
		}
		if !num.AllFinite(row.X) {
			return fmt.Errorf("line %d has no value for x: give it one, or end the record above it", line)
		}
		if len(xs) > n {
			row.X = []float64{row.X[0]/2 + row.X[1]/2}
		}
		r.Rows = append(r.Rows, row)
	}
	return nil
}

// slackOf is the uncertainty of the printed numbers: one unit in the last place. A shorter number is taken to have dropped trailing zeros.
func slackOf(t *datafile.Table, columns []int) func(cell string) float64 {
	finest, most := math.Inf(1), 0
	for row := range t.Lines {
		for _, column := range columns {
			unit, significant := datafile.LastPlace(t.Cell(row, column))
			finest, most = min(finest, unit), max(most, significant)
		}
	}
	if finest == 1 { // whole numbers throughout come from a mistake, such as integer division, and not from rounding
		return func(string) float64 { return 0 }
	}
	return func(cell string) float64 {
		const byHand = 8 // digits; a person may write fewer in one row than in another
		unit, significant := datafile.LastPlace(cell)
		full := max(finest, unit*math.Pow10(significant-most))
		if most <= byHand && unit < 1 {
			return max(full, min(unit/2, 100*full))
		}
		return full
	}
}

func (r *Record) readOthers(t *datafile.Table, taken []int) {
	for column, heading := range t.Header {
		values, err := t.Columns(column)
		if name := datafile.Name(heading); err == nil && name != "" && !slices.Contains(taken, column) && !slices.Contains(r.Names, name) {
			r.Names = append(r.Names, name)
			for i := range r.Rows {
				r.Rows[i].Values = append(r.Rows[i].Values, values[0][i])
			}
		}
	}
}

func (r *Record) checkCount(t *datafile.Table, column int) error {
	ks, err := t.Columns(column)
	if err != nil {
		return err
	}
	r.X0Missing = ks[0][0] == 1
	for i, k := range ks[0] {
		want := i
		if r.X0Missing {
			want++
		}
		if k != float64(want) {
			return fmt.Errorf("line %d is iteration %v, where %d should come: a record needs every iteration, from 0 or 1", t.Lines[i], k, want)
		}
	}
	return nil
}
