package dialog

import (
	"errors"
	"slices"
	"strings"

	"example.org/optstep/functions"
	"example.org/optstep/internal/numeric/kind"
	"example.org/optstep/internal/screen"
	"example.org/optstep/internal/text/printable"
)

// goal is the one that was chosen, except that an equation, which cannot be minimised, is to be solved.
func (e *Editor) goal() functions.Goal {
	chosen, text := functions.Goal(e.rows[rowGoal].input.text()), e.rows[rowFormula].input.text()
	if chosen != functions.Min && chosen != functions.Max || !strings.Contains(text, "=") {
		return chosen
	}
	if _, err := e.read(chosen); err == nil { // as in f(x) = x^2
		return chosen
	}
	if _, err := e.read(functions.Root); err == nil {
		return functions.Root
	}
	return chosen
}

// read reads the formula with the constants, but with no start, which may not have been typed yet.
func (e *Editor) read(goal functions.Goal) (string, error) {
	spec := functions.Spec{Let: e.rows[e.find("let")].values()}.WithFormula(goal, e.rows[rowFormula].input.text())
	text, err := spec.Understood()
	if err != nil { // only the start may say that x is a vector
		spec.X0 = e.rows[e.find("x0")].input.text()
		if withStart, failed := spec.Understood(); failed == nil {
			return withStart, nil
		}
	}
	return text, err
}

// updatePreview reads the formula as it stands. An error is shown dimly, since the formula may be half typed.
func (e *Editor) updatePreview() {
	goal := e.goal()
	e.shownGoal, e.preview = goal, screen.Span{}
	namesFile := slices.ContainsFunc(e.rows[e.find("let")].values(), func(let string) bool { return functions.ConstantFile(let) != "" })
	if goal == functions.Fit || goal == functions.Loss || namesFile || e.rows[rowFormula].input.text() == "" { // a model is read with its data
		return
	}
	text, err := e.read(goal)
	if named, ok := errors.AsType[*functions.FieldError](err); ok {
		err = named.Err
	}
	if err != nil {
		line, _, _ := strings.Cut(err.Error(), "\n")
		e.preview = screen.Dim.In(withoutDashes(line))
		return
	}
	formulas := splitOutsideBrackets(text)
	for i, formula := range formulas {
		formulas[i] = kind.Of(goal).Statement(formula)
	}
	text = strings.Join(formulas, ";")
	e.preview = screen.Region.In("read as " + printable.RaisePowers(text))
}
