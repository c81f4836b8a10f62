package formula

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.org/optstep/internal/lang/syntax"
)

// Parse reads one expression. A lone = in it is a test for equality.
func Parse(text string, scope syntax.Scope) (e *Expr, err error) {
	tree, err := syntax.Parse(text, scope)
	if err != nil {
		return nil, err
	}
	defer syntax.Catch(&err)
	return newReading(text, scope).formula(tree), nil
}

// Function is the formula of a problem, or its equations.
type Function struct {
	Formulas  []*Expr
	Variables []string // those that are used, in order
	Heading   []string // all the variables of a heading that also lists unused ones; else nil
	Counts    []string // the constants that the bounds of a sum, an index, a size or an order depend on
	Sides     []*Expr  // for a model and a map
	Targets   []*Expr  // for a map: the variables that each of its sides is equal to

	equations [][2]*Expr // as typed; the right side may be nil
}

// Text writes the function as it was understood, with a heading if it would not read back without one.
func (f Function) Text() string {
	texts := make([]string, len(f.Formulas))
	for i, e := range f.Formulas {
		texts[i] = e.Number()
		if f.Sides != nil {
			texts[i] = f.Targets[i].Number() + " = " + f.Sides[i].Number()
		}
	}
	text, used := strings.Join(texts, "; "), Names(f.Formulas...)
	unused := func(name string) bool { return !slices.Contains(used, name) }
	if len(f.Formulas[0].scope.Vectors) > 0 || slices.IsSortedFunc(f.Variables, syntax.CompareNames) && !slices.ContainsFunc(f.Variables, syntax.NeedsDeclaring) &&
		(!slices.ContainsFunc(f.Variables, unused) || slices.Equal(f.Variables, []string{"x"})) {
		return text
	}
	return "(" + strings.Join(f.Variables, ", ") + ") -> " + text
}

func (r *reading) function(heading syntax.Heading, formulas ...*Expr) Function {
	used := slices.DeleteFunc(Names(formulas...), func(name string) bool {
		_, isConstant := r.scope.Values[name]
		return isConstant
	})
	f := Function{Formulas: formulas, Variables: used, Counts: r.counts}
	listed := slices.DeleteFunc(slices.Clone(heading), func(name string) bool { return !slices.Contains(used, name) })
	switch missing := slices.IndexFunc(used, func(name string) bool { return !slices.Contains(listed, name) }); {
	case missing < 0:
		f.Variables = listed
		if len(heading) > len(used) {
			f.Heading = heading
		}
	case !slices.IsSortedFunc(listed, syntax.CompareNames):
		// The x of f(x) may stand for x1 and x2. The alphabet orders those, if it does not contradict the heading.
		r.fail(0, fmt.Sprintf("%s is not in the heading: add it there, or give it a value with --let %[1]s=VALUE", used[missing]))
	}
	return f
}

// ParseFunction reads equations, or else a function to minimise or maximise.
func ParseFunction(text string, equations bool, scope syntax.Scope) (f Function, err error) {
	if equations {
		return parseSystem(text, scope)
	}
	tree, heading, err := syntax.ParseObjective(text, scope)
	if err != nil {
		return f, err
	}
	defer syntax.Catch(&err)
	r := newReading(text, scope)
	return r.function(heading, r.formula(tree)), nil
}

// parseSystem reads a list of equations, and returns the functions that must vanish. Where it is
// in doubt whether one ends, it does so only if that gives as many equations as variables.
func parseSystem(text string, scope syntax.Scope) (Function, error) {
	f, err := parseEquations(text, scope, false)
	if err == nil && Count(f.Formulas) >= len(f.Variables) {
		return f, nil
	}
	if split, failed := parseEquations(text, scope, true); failed == nil && Count(split.Formulas) == len(split.Variables) {
		return split, nil
	}
	return f, err
}

func parseEquations(text string, scope syntax.Scope, splitInDoubt bool) (f Function, err error) {
	typed, heading, err := syntax.ParseEquations(text, scope, splitInDoubt)
	if err != nil {
		return f, err
	}
	defer syntax.Catch(&err)
	r := newReading(text, scope)
	formulas, equations := make([]*Expr, len(typed)), make([][2]*Expr, len(typed))
	for i, equation := range typed {
		formulas[i] = r.array(equation.Left)
		equations[i][0] = formulas[i]
		if right := equation.Right; right != nil {
			equations[i][1] = r.array(right)
			if _, err := syntax.Broadcast(formulas[i].shape, equations[i][1].shape); err != nil {
				r.fail(equation.At, err.Error())
			}
			if right.Op != syntax.OpNumber || right.Value != 0 {
				formulas[i] = difference(formulas[i], equations[i][1])
			}
		}
	}
	f = r.function(heading, formulas...)
	f.equations = equations
	return f, nil
}

// ParseResiduals reads a list of any length.
func ParseResiduals(text string, scope syntax.Scope) (Function, error) {
	f, err := parseEquations(text, scope, false)
	if err != nil {
		return f, err
	}
	// With no count to go by, a list that can be split in two ways is refused.
	if typed, _, _ := syntax.ParseEquations(text, scope, true); len(typed) == len(f.Formulas) {
		return f, nil
	}
	if _, failed := parseEquations(text, scope, true); failed == nil {
		return f, errors.New("it is not clear where each residual ends: separate them with ;")
	}
	return f, nil
}

// ParseModel reads DATA = MODEL. The one formula of the result is MODEL − DATA, and its sides are those two.
func ParseModel(text string, scope syntax.Scope) (f Function, err error) {
	equation, err := syntax.ParseModel(text, scope)
	if err != nil {
		return f, err
	}
	defer syntax.Catch(&err)
	r := newReading(text, scope)
	observed, model := r.formula(equation.Left), r.formula(equation.Right)
	f = r.function(nil, difference(model, observed))
	f.Sides = []*Expr{observed, model}
	return f, nil
}

// ParseMap reads x = G(x), where "x =" may be left out. The formulas of the result
// are G(x) − x, and its sides are G, both in the order of the variables.
func ParseMap(text string, scope syntax.Scope) (Function, error) {
	f, err := parseSystem(text, scope)
	if err != nil {
		return f, err
	}
	if len(f.Variables) == 0 {
		f.Variables = []string{"x"}
	}
	if Count(f.Formulas) != len(f.Variables) {
		return f, nil // the caller says so
	}
	images, covered, next := make([]*Expr, len(f.Variables)), make([]bool, len(f.Variables)), 0
	for _, sides := range f.equations {
		at, image, target := next, sides[0], sides[0]
		if right := sides[1]; right != nil {
			at, image = slices.Index(f.Variables, target.variableName()), right
			if at < 0 {
				at, image, target = slices.Index(f.Variables, right.variableName()), sides[0], right
			}
		}
		size := image.shape.Rows
		if at < 0 || image.shape != target.shape || image.shape.Cols > 1 || at+size > len(covered) || slices.Contains(covered[at:at+size], true) {
			return f, fmt.Errorf("each variable must stand alone on one side of one equation, as in %s = cos(%[1]s): or use --root", f.Variables[0])
		}
		copy(covered[at:], slices.Repeat([]bool{true}, size))
		images[at], next = image, next+size
	}
	f.Formulas = nil
	for at, image := range images {
		if image != nil {
			target := variables(f.Variables[at:at+image.shape.Rows], scope)
			f.Formulas, f.Sides, f.Targets = append(f.Formulas, difference(image, target)), append(f.Sides, image), append(f.Targets, target)
		}
	}
	return f, nil
}

// variables is the vector of these names, by its own name if it has one.
func variables(names []string, scope syntax.Scope) *Expr {
	e := &Expr{syntax.Name(names[0]), scope, names, syntax.Shape{Rows: len(names), Cols: 1}}
	if vector, first := syntax.SplitEntryName(names[0]); first == 1 && scope.Vectors[vector] == len(names) {
		e.tree = syntax.Name(vector)
	} else if len(names) > 1 {
		row := syntax.Apply(syntax.OpRow)
		for _, name := range names {
			row.Args = append(row.Args, syntax.Name(name))
		}
		e.tree = syntax.Apply(syntax.OpMatrix, row)
	}
	return e
}
