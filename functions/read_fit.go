package functions

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.org/optstep/internal/lang/formula"
	"example.org/optstep/internal/lang/syntax"
)

// fitFormulas are the formulas of a fit. sigma is nil if the rows have no uncertainties.
type fitFormulas struct {
	misfit, observed, model, sigma *formula.Expr
	names                          []string // those that stand for columns
	columns                        []int    // of each name
}

func (s Spec) dataError(err error) error {
	if s.Data != "" {
		err = fmt.Errorf("%s: %w", s.Data, err)
	}
	return &FieldError{"data", err}
}

// readOverRows returns the problem with the function of a fit or a loss.
func (p *Problem) readOverRows(s Spec) (*Problem, error) {
	t, err := readTable(s)
	if err != nil {
		return nil, s.dataError(err)
	}
	goal, typed := s.Formula()
	text, err := t.unquote(typed)
	if err != nil {
		return nil, &FieldError{string(goal), err}
	}
	readings, err := p.readings(goal, text, t)
	if err != nil {
		return nil, t.withChoices(err)
	}
	return p.readLikeliest(readings, func(q *Problem) error {
		if goal == Loss {
			return q.readLoss(s, t, text)
		}
		return q.readFit(s, t, text)
	})
}

func (p *Problem) readFit(s Spec, t *dataTable, text string) error {
	f, err := p.readModel(s, t, text)
	if err != nil {
		return err
	}
	if s.Sigma != "" {
		if err := p.readSigma(s.Sigma, t, &f); err != nil {
			return &FieldError{"sigma", err}
		}
	}
	columns, meanings, err := t.values(f.columns)
	if err != nil {
		return s.dataError(err)
	}
	lines, skipped := dropMissing(columns, t.Lines)
	if len(lines) == 0 {
		return s.dataError(errors.New("every row has a missing value"))
	}
	function := newFitted(f, slices.Concat(p.Variables, constantNames(p.Constants), f.names), p.Dim()).with(constantValues(p.Constants), columns)
	p.Goal, p.Formula, p.function, p.squares = Fit, t.requote(f.observed.Number()+" = "+f.model.Number()), function, function
	if len(t.quoted) == 0 { // a heading in quotes has no form as mathematics
		p.statements = []statement{{left: f.observed, right: f.model}}
	}
	p.Data = Data{Name: s.Data, Skipped: skipped, Unread: t.Unread, choices: t.choices()}.withObservations(function)
	p.Data.setAxes(t, f, columns, meanings)
	p.Data.Summary = p.summary(t, f, len(lines), meanings)
	if row := slices.IndexFunc(p.Data.Sigma, func(sigma float64) bool { return !(sigma > 0) || math.IsInf(sigma, 0) }); row >= 0 {
		return &FieldError{"sigma", fmt.Errorf("line %d of %s has an uncertainty of %g: each must be a positive number", lines[row], cmp.Or(s.Data, "the data"), p.Data.Sigma[row])}
	}
	return p.constrainFit(s)
}

// readModel parses the model, and makes unknowns of the names that are not columns.
func (p *Problem) readModel(s Spec, t *dataTable, text string) (f fitFormulas, err error) {
	scope := p.scope()
	if err := t.declare(&scope, text); err != nil {
		return f, s.dataError(err)
	}
	parsed, err := formula.ParseModel(text, scope)
	if err != nil {
		return f, &FieldError{string(Fit), t.withChoices(err)}
	}
	f = fitFormulas{misfit: parsed.Formulas[0], observed: parsed.Sides[0], model: parsed.Sides[1]}
	p.noteShape(parsed, nil)
	if f.names, f.columns, err = t.match(parsed.Variables); err != nil {
		return f, s.dataError(err)
	}
	addVariables(&parsed, p.vectorEntries())
	p.Variables = without(parsed.Variables, f.names)
	switch left := without(formula.Names(f.observed), constantNames(p.Constants)); {
	case len(left) == 0 || len(without(left, f.names)) > 0:
		err = fmt.Errorf("the left side, %.40s, must be made of columns: %s", t.requote(f.observed.String()), t.choices())
	case len(p.Variables) == 0:
		err = errors.New("every name in it heads a column, so there is nothing to fit: rename a parameter, or name it in the start, as in --x0 a=1")
	case len(p.Variables) > MaxDim:
		err = fmt.Errorf("the formula has %d unknowns, and the limit is %d", len(p.Variables), MaxDim)
	default:
		return f, nil
	}
	return f, &FieldError{string(Fit), err}
}

// withChoices adds the columns to the error of a formula, where a mistyped heading is a likely cause.
func (t *dataTable) withChoices(err error) error {
	if fault, ok := errors.AsType[*syntax.Error](err); ok {
		err = fault.Rewritten(t.requote)
	}
	return fmt.Errorf("%w\n%s", err, t.choices())
}

func without(names, others []string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return slices.Contains(others, name) })
}

// readSigma parses the uncertainty of a row, and divides the misfit by it.
func (p *Problem) readSigma(typed string, t *dataTable, f *fitFormulas) error {
	text, err := t.unquote(typed)
	if err != nil {
		return err
	}
	scope := p.constantScope()
	scope.Variables = true
	if err := t.declare(&scope, text); err != nil {
		return err
	}
	if f.sigma, err = formula.Parse(text, scope); err != nil {
		return t.withChoices(err)
	}
	used := without(formula.Names(f.sigma), constantNames(p.Constants))
	names, columns, err := t.match(without(used, p.Variables))
	if err != nil {
		return err
	}
	if len(names) < len(used) {
		return fmt.Errorf("%.40s must be made of numbers and columns: %s", typed, t.choices())
	}
	for i, name := range names {
		if !slices.Contains(f.names, name) {
			f.names, f.columns = append(f.names, name), append(f.columns, columns[i])
		}
	}
	f.misfit = formula.Quotient(f.misfit, f.sigma)
	return nil
}

// values reads columns of numbers or of times. For the latter, a meaning says what the values count.
func (t *dataTable) values(columns []int) (values [][]float64, meanings []string, err error) {
	numbers, err := t.Columns(slices.DeleteFunc(slices.Clone(columns), t.HasTimes)...)
	values, meanings = make([][]float64, len(columns)), make([]string, len(columns))
	for i := 0; i < len(columns) && err == nil; i++ {
		if t.HasTimes(columns[i]) {
			values[i], meanings[i], err = t.Times(columns[i])
		} else {
			values[i], numbers = numbers[0], numbers[1:]
		}
	}
	return values, meanings, err
}

// dropMissing shortens the columns. It returns the lines that it kept, and those that it left out.
func dropMissing(columns [][]float64, lines []int) (kept, skipped []int) {
	kept = make([]int, 0, len(lines))
	for row, line := range lines {
		if slices.ContainsFunc(columns, func(column []float64) bool { return math.IsNaN(column[row]) }) {
			skipped = append(skipped, line)
			continue
		}
		for _, column := range columns {
			column[len(kept)] = column[row]
		}
		kept = append(kept, line)
	}
	for i := range columns {
		columns[i] = columns[i][:len(kept)]
	}
	return kept, skipped
}

func (t *dataTable) label(name string, column int, meaning string) string {
	return fmt.Sprintf("%.40s", cmp.Or(meaning, t.Heading(column), name))
}

// setAxes chooses X, and labels both axes.
func (d *Data) setAxes(t *dataTable, f fitFormulas, columns [][]float64, meanings []string) {
	label := func(text string) string {
		if i := slices.Index(f.names, text); i >= 0 {
			return t.label(text, f.columns[i], meanings[i])
		}
		return t.requote(text)
	}
	used := formula.Names(f.model)
	d.YLabel, d.predictors = label(f.observed.String()), without(used, without(used, f.names))
	if len(d.predictors) == 1 {
		d.XLabel, d.X = label(d.predictors[0]), columns[slices.Index(f.names, d.predictors[0])]
		return
	}
	d.XLabel, d.X = "row", make([]float64, len(d.Y))
	for i := range d.X {
		d.X[i] = float64(i + 1)
	}
}

func (p *Problem) summary(t *dataTable, f fitFormulas, rows int, meanings []string) string {
	columns := t.describe(f.names, f.columns, meanings)
	if f.sigma != nil {
		columns = append(columns, "σ = "+t.requote(f.sigma.Number()))
	}
	return p.summaryOf(t, rows, columns)
}

func (p *Problem) summaryOf(t *dataTable, rows int, columns []string) string {
	file := cmp.Or(p.Data.Name, "the data")
	if t.Sheet != "" {
		file += fmt.Sprintf(", sheet %.40s", t.Sheet)
	}
	return fmt.Sprintf("Read %s from lines %d to %d of %s: %s. Unknowns: %s.", count(rows, "row"), t.Lines[0], t.Lines[len(t.Lines)-1], file,
		strings.Join(abridged(columns), "; "), strings.Join(abridged(p.Variables), ", "))
}

// abridged leaves out the middle of a long list.
func abridged(list []string) []string {
	const most = 12
	if len(list) <= most {
		return list
	}
	return slices.Concat(list[:3], []string{"…"}, list[len(list)-2:])
}

// describe says which column each name stands for.
func (t *dataTable) describe(names []string, columns []int, meanings []string) (texts []string) {
	for i, name := range names {
		text, heading := t.requote(name), t.Heading(columns[i])
		if name != fmt.Sprint("col", columns[i]+1) {
			text += fmt.Sprint(" is column ", columns[i]+1)
		} else if heading != "" {
			text += " is"
		}
		if heading != "" && heading != name && t.quoted[name] == "" {
			text += fmt.Sprintf(" “%.40s”", heading)
		}
		if meanings[i] != "" {
			text += ", in " + meanings[i]
		}
		texts = append(texts, text)
	}
	return texts
}

// checkStart refuses a start that has more values than there are unknowns, if a column may have taken a parameter's name.
// With one unknown, 1,1 would otherwise be read as 1.1.
func (d *Data) checkStart(text string, variables []string) error {
	if len(d.predictors) < 2 {
		return nil
	}
	items, _ := splitList(text, len(variables)) // the caller reports a text that is too long
	if len(items) == 1 && len(variables) == 1 {
		items, _ = splitList(text, 2)
	}
	if len(items) <= len(variables) {
		return nil
	}
	return fmt.Errorf("%s given, but the problem has %s, since each of %s is a column of the data: "+
		"to make one a parameter, give the start as NAME=VALUE for every unknown; for one number, use a decimal point",
		count(len(items), "value"), describeVariables(variables), strings.Join(d.predictors, " and "))
}
