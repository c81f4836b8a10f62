package dialog

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"example.org/optstep/functions"
	"example.org/optstep/internal/exercise/session"
	"example.org/optstep/internal/numeric/kind"
	"example.org/optstep/internal/screen"
	"example.org/optstep/stepper"
)

// Editor is the form for the problem, its start and the methods' parameters.
// It keeps what was typed when it is closed with esc.
type Editor struct {
	apply func(session.Exercise) error

	preview   screen.Span // the formula as it reads now
	shownGoal functions.Goal
	rows      []editorRow
	selected  int
	fault     error
	faultRow  int
}

type editorRow struct {
	session.Field
	input  field
	opened string // what the open exercise has
}

// The rows that every editor begins with, and the name of the one for the methods.
const (
	rowGoal = iota
	rowFormula

	methodsRow = "methods"
)

// NewEditor returns a form filled in from the exercise. Its apply is given the
// problem and the methods as typed, and its error is shown beside the field that it names.
func NewEditor(x session.Exercise, apply func(session.Exercise) error) *Editor {
	x.Problem, _ = x.Problem.Expand() // it is open, so it expands
	goal, formula := x.Problem.Formula()
	goals := kind.Goals()
	last := len(goals) - 1
	e := &Editor{apply: apply, selected: rowFormula}
	e.addRow(session.Field{Name: "goal", Hint: "← and → choose between " + strings.Join(goals[:last], ", ") + " and " + goals[last]}, string(goal))
	e.addRow(session.Field{Name: "formula", Hint: "as on paper: 1 - 1/(5x^2 - 6x + 5), x^3 = 2x + 5, or xy = 1; x = y^2"}, formula)
	for _, f := range session.Fields() {
		if f.Default != "" && e.find(methodsRow) < 0 { // the methods go before their settings
			e.addRow(session.Field{Name: methodsRow, Hint: "one for each pane, with any parameters: trust-region:radius=0.5 newton"}, "")
		}
		if f.Hint != "" {
			e.addRow(f, cmp.Or(strings.Join(f.Get(x), "; "), f.Default))
		}
	}
	return e
}

func (e *Editor) addRow(f session.Field, text string) {
	input := newField(text)
	e.rows = append(e.rows, editorRow{f, input, input.text()})
}

func (e *Editor) find(name string) int {
	return slices.IndexFunc(e.rows, func(row editorRow) bool { return row.Name == name })
}

// Open shows the panes' present methods, unless others have been typed.
func (e *Editor) Open(methods []stepper.Method) Dialog {
	var names []string
	for _, m := range methods {
		names = append(names, strings.ReplaceAll(m.String(), " ", ""))
	}
	row, present := &e.rows[e.find(methodsRow)], strings.Join(names, " ")
	if !row.changed() {
		row.input.set(present)
	}
	row.opened = present
	e.updatePreview()
	return e
}

func (row editorRow) changed() bool { return row.input.text() != row.opened }

// Key edits the form, or applies it.
func (e *Editor) Key(key tea.KeyMsg) (open bool) {
	switch n := len(e.rows); {
	case key.Type == tea.KeyEsc:
		return false
	case key.Type == tea.KeyEnter:
		return e.submit()
	case key.Type == tea.KeyDown, key.Type == tea.KeyTab:
		e.selected = (e.selected + 1) % n
	case key.Type == tea.KeyUp, key.Type == tea.KeyShiftTab:
		e.selected = (e.selected + n - 1) % n
	case e.selected != rowGoal:
		e.rows[e.selected].input.key(key)
	case key.Type == tea.KeyLeft:
		e.cycleGoal(-1)
	case key.Type == tea.KeyRight, key.Type == tea.KeySpace:
		e.cycleGoal(1)
	}
	e.updatePreview()
	return true
}

func (e *Editor) cycleGoal(by int) {
	goals, input := kind.Goals(), &e.rows[rowGoal].input
	input.set(goals[(slices.Index(goals, input.text())+by+len(goals))%len(goals)])
}

func (e *Editor) submit() (open bool) {
	if !slices.ContainsFunc(e.rows, editorRow.changed) {
		return false // applying it would only throw the runs away
	}
	x, err := e.typed()
	if err == nil {
		err = e.apply(x)
	}
	if err == nil {
		return false
	}
	e.fault, e.faultRow = err, rowFormula
	if named, ok := errors.AsType[*functions.FieldError](err); ok {
		e.fault, e.faultRow = named.Err, max(e.find(named.Field), rowFormula)
	}
	e.selected = e.faultRow
	return true
}

func (e *Editor) typed() (x session.Exercise, err error) {
	x.Problem = x.Problem.WithFormula(e.goal(), e.rows[rowFormula].input.text())
	x.Methods = strings.Fields(e.rows[e.find(methodsRow)].input.text())
	for _, row := range e.rows {
		if row.Set == nil {
			continue
		}
		if err := row.Set(&x, row.values()); err != nil {
			return x, &functions.FieldError{Field: row.Name, Err: err}
		}
	}
	return x, nil
}

func (row editorRow) values() (values []string) {
	if row.Shape != session.Repeated {
		return []string{row.input.text()}
	}
	for _, value := range splitOutsideBrackets(row.input.text()) {
		if value := strings.TrimSpace(value); value != "" {
			values = append(values, value)
		}
	}
	return values
}

// splitOutsideBrackets cuts a list at its semicolons, but not at those of A=[1, 2; 3, 4].
func splitOutsideBrackets(text string) (items []string) {
	depth, start := 0, 0
	for i, r := range text {
		switch {
		case r == '(' || r == '[':
			depth++
		case r == ')' || r == ']':
			depth--
		case r == ';' && depth <= 0:
			items, start = append(items, text[start:i]), i+1
		}
	}
	return append(items, text[start:])
}

// withoutDashes turns the flags in a message into the fields of the same names.
func withoutDashes(message string) string {
	for _, f := range session.Fields() {
		message = strings.ReplaceAll(message, " --"+f.Name, " "+f.Name)
	}
	return message
}

// Draw draws the form.
func (e *Editor) Draw(whole screen.Area) {
	const labelWidth = 11
	inside := drawWindow(whole, "Edit the problem", len(e.rows)+11, hints("↑ ↓", "field", "enter", "apply and restart", "esc", "close", "ctrl+u", "clear"))
	y := 0
	for i, row := range e.rows {
		style := screen.Dim
		if i == e.selected {
			style = screen.Accent
			inside.Set(0, y, '▶', style)
		}
		inside.Text(2, y, style, row.Name)
		if value := inside.Sub(labelWidth, y, inside.W, 1); i == rowGoal {
			drawGoals(value, string(e.shownGoal))
		} else {
			row.input.draw(value, i == e.selected)
		}
		y++
		if i == rowFormula {
			inside.Spans(labelWidth, y, e.preview)
			y++
		}
		if e.fault != nil && i == e.faultRow {
			y += inside.Sub(2, y, inside.W, inside.H-len(e.rows)-1).Paragraph(0, screen.Bad, withoutDashes(e.fault.Error()))
		}
	}
	inside.Paragraph(y+1, screen.Dim, e.rows[e.selected].Hint)
}

func drawGoals(row screen.Area, chosen string) {
	x := 0
	for _, goal := range kind.Goals() {
		span := screen.Dim.In(" " + goal + " ")
		if goal == chosen {
			span = screen.Strong.In("[" + goal + "]")
		}
		x = 1 + row.Spans(x, 0, span)
	}
}
