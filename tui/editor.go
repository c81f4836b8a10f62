package tui

import (
	"cmp"
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"example.org/optstep/functions"
	"example.org/optstep/stepper"
	"example.org/optstep/tui/internal/screen"
)

// The editor's rows.
const (
	rowGoal = iota
	rowFormula
	rowX0
	rowInterval
	rowLet
	rowMethods
	rowTol
	rowMaxIter
	rowCount
)

func editorRows() [rowCount]hint {
	return [rowCount]hint{
		{"goal", "← and → choose between min, max and root"},
		{"formula", "as on paper: 1 - 1/(5x^2 - 6x + 5), x^3 = 2x + 5, or xy = 1; x = y^2"},
		{"x0", "the start: 2, or -1.2, 1 in two variables"},
		{"interval", "the two ends, for one variable: -2, 2"},
		{"let", "named constants: a=2; b=pi/4"},
		{"methods", "one for each pane, with any parameters: trust-region:radius=0.5 newton"},
		{"tol", "the tolerance of the stopping rule"},
		{"max-iter", "the most iterations to make"},
	}
}

// flagPattern finds the flags in a message; here they are fields of the same names.
var flagPattern = regexp.MustCompile(` --(x0|interval|let|min|max|root)\b`)

// editor is the form for the problem, its start and the methods' parameters.
type editor struct {
	goal     functions.Goal
	fields   [rowCount]field
	row      int
	fault    error
	faultRow int
	opened   [rowCount]string // what is on the desk
}

func (m *model) editProblem() {
	if m.draft == nil {
		m.draft = newEditor(m.exercise)
	}
	var methods []string
	for _, p := range m.panes {
		methods = append(methods, strings.ReplaceAll(p.method.String(), " ", ""))
	}
	e, present := m.draft, strings.Join(methods, " ")
	if e.fields[rowMethods].text() == e.opened[rowMethods] { // not typed in, so it follows the panes
		e.fields[rowMethods].set(present)
	}
	e.opened[rowMethods], m.dialog = present, e
}

func newEditor(x Exercise) *editor {
	spec, _ := x.Problem.Expand() // it is open, so it expands
	goal, formula := spec.Formula()
	e := &editor{goal: goal, row: rowFormula}
	for row, text := range [rowCount]string{
		rowFormula: formula, rowX0: spec.X0, rowInterval: spec.Interval, rowLet: strings.Join(spec.Let, "; "),
		rowTol: stepper.FormatNumber(cmp.Or(x.Tol, stepper.DefaultTol), -1), rowMaxIter: strconv.Itoa(cmp.Or(x.MaxIter, stepper.DefaultMaxIter)),
	} {
		e.fields[row] = newField(text)
	}
	e.opened = e.typed()
	return e
}

func (e *editor) typed() (texts [rowCount]string) {
	for row := range texts {
		texts[row] = e.fields[row].text()
	}
	texts[rowGoal] = string(e.goal)
	return texts
}

func (e *editor) key(m *model, key tea.KeyMsg) {
	goals := []functions.Goal{functions.Min, functions.Max, functions.Root}
	switch {
	case key.Type == tea.KeyEsc:
		m.dialog = nil
	case key.Type == tea.KeyEnter && e.typed() == e.opened:
		m.dialog = nil // applying it would only throw the runs away
	case key.Type == tea.KeyEnter:
		if e.faultRow, e.fault = e.apply(m); e.fault == nil {
			m.dialog = nil
		} else {
			e.row = e.faultRow
		}
	case key.Type == tea.KeyDown, key.Type == tea.KeyTab:
		e.row = (e.row + 1) % rowCount
	case key.Type == tea.KeyUp, key.Type == tea.KeyShiftTab:
		e.row = (e.row + rowCount - 1) % rowCount
	case e.row != rowGoal:
		e.fields[e.row].key(key)
	case key.Type == tea.KeyLeft:
		e.goal = goals[(slices.Index(goals, e.goal)+2)%3]
	case key.Type == tea.KeyRight, key.Type == tea.KeySpace:
		e.goal = goals[(slices.Index(goals, e.goal)+1)%3]
	}
}

func (e *editor) spec() functions.Spec {
	spec := functions.Spec{X0: e.fields[rowX0].text(), Interval: e.fields[rowInterval].text()}
	*map[functions.Goal]*string{functions.Min: &spec.Min, functions.Max: &spec.Max, functions.Root: &spec.Root}[e.goal] = e.fields[rowFormula].text()
	for let := range strings.SplitSeq(e.fields[rowLet].text(), ";") {
		if let = strings.TrimSpace(let); let != "" {
			spec.Let = append(spec.Let, let)
		}
	}
	return spec
}

// apply opens the problem as typed, or says in which row the fault is.
func (e *editor) apply(m *model) (row int, err error) {
	x := m.saved()
	x.Problem = e.spec()
	if x.Tol, err = functions.ParseNumber(e.fields[rowTol].text()); err != nil || x.Tol <= 0 {
		return rowTol, errors.New("tol must be a positive number, such as 1e-8")
	}
	limit, err := functions.ParseNumber(e.fields[rowMaxIter].text())
	if x.MaxIter = int(min(limit, 1e9)); err != nil || x.MaxIter < 1 || x.MaxIter > stepper.IterationLimit {
		return rowMaxIter, errors.New("max-iter must be between 1 and 1,000,000")
	}
	if e.fields[rowFormula].text() == "" && m.config.Problem == nil {
		return rowFormula, errors.New("type a formula, such as x^2 - 2")
	}
	if _, err := problemIn(x, m.config); err != nil {
		return rowOf(err)
	}
	old := x.Panes
	x.Panes = nil
	for i, name := range strings.Fields(e.fields[rowMethods].text()) {
		x.Panes = append(x.Panes, Pane{Method: name})
		if family, _, _ := strings.Cut(name, ":"); i < len(old) && m.panes[i].method.Name == family {
			x.Panes[i].Breakpoints, x.Panes[i].Watches = old[i].Breakpoints, old[i].Watches
		}
	}
	d, err := openDesk(x, m.config)
	if err != nil {
		return rowMethods, err
	}
	m.use(m.current, d)
	return 0, nil
}

func rowOf(err error) (int, error) {
	var fault *functions.FieldError
	if !errors.As(err, &fault) {
		return rowX0, err
	}
	return cmp.Or(map[string]int{"x0": rowX0, "interval": rowInterval, "let": rowLet}[fault.Field], rowFormula), fault.Err
}

func (e *editor) draw(_ *model, whole screen.Area) {
	inside := drawWindow(whole, "Edit the problem", rowCount+10, hint{"↑ ↓", "field"}, hint{"enter", "apply and restart"}, hint{"esc", "close"}, hint{"ctrl+u", "clear"})
	_, values := inside.CutRight(inside.W - 11)
	y := 0
	for row, about := range editorRows() {
		inside.Text(2, y, pick(row == e.row, screen.Accent, screen.Dim), about.key)
		if row == e.row {
			inside.Set(0, y, '▶', screen.Accent)
		}
		if row == rowGoal {
			x := 0
			for _, goal := range []functions.Goal{functions.Min, functions.Max, functions.Root} {
				x = 1 + values.Text(x, y, pick(goal == e.goal, screen.Strong, screen.Dim), pick(goal == e.goal, "["+string(goal)+"]", " "+string(goal)+" "))
			}
		} else {
			e.fields[row].draw(values.Sub(0, y, values.W, 1), row == e.row)
		}
		if y++; e.fault != nil && row == e.faultRow {
			y += inside.Sub(2, y, inside.W, inside.H-rowCount).Paragraph(0, screen.Bad, flagPattern.ReplaceAllString(e.fault.Error(), " $1"))
		}
	}
	inside.Paragraph(y+1, screen.Dim, editorRows()[e.row].what)
}
