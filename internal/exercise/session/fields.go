package session

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.org/optstep/functions"
	"example.org/optstep/internal/numeric/kind"
	"example.org/optstep/stepper"
)

// Field is one setting of an exercise. [Fields] is the only list of them. From it come the flags, the keys of a lab
// file, the rows of the editor, [Override], [ApplyEdit], [Definition] and [RunFlags].
type Field struct {
	Name  string
	Usage string // of the flag
	Hint  string // in the editor; a field without one has no row of its own
	Shape Shape
	Scope Scope

	// Default, if there is one, is what an empty field means.
	Default string

	// Get gives the value as text. Only a [Repeated] field has several, and an empty one has none.
	Get func(Exercise) []string
	// Set reads text. Its error begins with the field's name.
	Set func(*Exercise, []string) error

	// assign copies the value. It is nil for a part of the Problem, which is copied and overridden as a whole.
	assign func(to *Exercise, from Exercise)
	// override, if not nil, replaces assign when a flag meets a value from a file.
	override func(base *Exercise, over Exercise)
}

// Scope says what a field changes.
type Scope int

// The scopes.
const (
	EachRun     Scope = iota // the iterates of every run, or where they end
	SetOfRuns                // which runs there are
	DisplayOnly              // only what is shown
)

// Shape says how a field's value can be written.
type Shape int

// The shapes.
const (
	Text      Shape = iota
	Count           // a whole number
	Numbers         // one text, or a list of numbers
	Equations       // one text, or a list of equations
	Repeated        // any number of values
)

// Fields lists the settings of an exercise, beginning with the formula of each goal.
func Fields() []Field {
	var fields []Field
	for _, goal := range kind.Goals() {
		fields = append(fields, formulaField(functions.Goal(goal)))
	}
	return append(fields,
		textField(Field{Name: "example", Usage: "the `NAME` of a built-in problem (see optstep list); other flags override its settings"},
			func(s *functions.Spec) *string { return &s.Example }),
		textField(Field{Name: "x0", Usage: "the starting `POINT`, such as 1.5 or 1,2 or a=1,b=2", Hint: "the start: 2, or -1.2, 1 in two variables", Shape: Numbers},
			func(s *functions.Spec) *string { return &s.X0 }),
		textField(Field{Name: "interval", Usage: "the starting interval `A,B`; a method that needs one point starts from B", Hint: "the two ends, for one variable: -2, 2", Shape: Numbers},
			func(s *functions.Spec) *string { return &s.Interval }),
		Field{
			Name: "let", Usage: "a constant for the formula, as `NAME=VALUE`: a number, an array or a data file; repeatable", Hint: "named constants: a=2; A=[4, 1; 1, 3]; b=b.csv", Shape: Repeated,
			Get: func(e Exercise) []string { return e.Problem.Let },
			Set: func(e *Exercise, lets []string) error { e.Problem.Let = lets; return nil },
		},
		Field{
			Name: "subject-to", Usage: "the constraints, as `RELATIONS` such as 'x + y = 1; 0 <= x <= 2'; repeatable", Hint: "constraints: x + y = 1; 0 <= x <= 2", Shape: Repeated,
			Get: func(e Exercise) []string { return e.Problem.SubjectTo },
			Set: func(e *Exercise, relations []string) error { e.Problem.SubjectTo = relations; return nil },
		},
		Field{
			Name: "tol", Usage: "the tolerance `T` of the stopping rule", Hint: "the tolerance of the stopping rule",
			Default: stepper.FormatNumber(stepper.DefaultTol, -1),
			Get:     func(e Exercise) []string { return number(e.Tol) }, Set: setTol,
			assign: func(to *Exercise, from Exercise) { to.Tol = from.Tol },
		},
		Field{
			Name: "max-iter", Usage: "stop after `N` iterations", Hint: "the most iterations to make", Shape: Count,
			Default: strconv.Itoa(stepper.DefaultMaxIter),
			Get:     func(e Exercise) []string { return count(e.MaxIter) }, Set: setMaxIter,
			assign: func(to *Exercise, from Exercise) { to.MaxIter = from.MaxIter },
		},
		Field{
			Name: "steps", Usage: "make exactly `N` iterations, whatever the stopping rule", Shape: Count,
			Get: func(e Exercise) []string { return count(e.Steps) },
			Set: func(e *Exercise, texts []string) (err error) {
				e.Steps, err = iterations("steps", texts)
				return err
			},
			assign: func(to *Exercise, from Exercise) { to.Steps = from.Steps }, override: overrideStoppingRule,
		},
		Field{
			Name: "stop", Usage: "your own stopping rule, a `CONDITION` such as 'dx < 1e-4'",
			Get:    func(e Exercise) []string { return optional(e.Stop) },
			Set:    func(e *Exercise, texts []string) error { e.Stop = strings.Join(texts, ""); return nil },
			assign: func(to *Exercise, from Exercise) { to.Stop = from.Stop }, override: overrideStoppingRule,
		},
		listField(Field{Name: "watch", Usage: "show `EXPR` at every iteration; repeatable", Scope: DisplayOnly}, func(e *Exercise) *[]string { return &e.Watches }),
		listField(Field{Name: "also-from", Usage: "run the same methods from another starting `POINT` too; repeatable", Scope: SetOfRuns}, func(e *Exercise) *[]string { return &e.AlsoFrom }),
		Field{
			Name: "data", Usage: "the `FILE` of data for --fit or --loss: a table as text, or an .xlsx workbook", Hint: "for a fit or a loss: a file with a table, as text or .xlsx",
			Get: func(e Exercise) []string { return optional(e.Problem.Data) },
			Set: func(e *Exercise, texts []string) error {
				e.Problem.Data, e.Problem.DataText = strings.Join(texts, ""), ""
				return nil
			},
		},
		textField(Field{
			Name: "sigma", Usage: "the uncertainty of each row of --data, as `EXPR`: a column, a number or a formula such as sqrt(N)",
			Hint: "for a fit: each row's uncertainty, such as dy, 0.1 or sqrt(N)",
		}, func(s *functions.Spec) *string { return &s.Sigma }),
		textField(Field{Name: "seed", Usage: "the seed `N` of the random numbers", Hint: "for random numbers: a whole number", Default: "0", Shape: Count},
			func(s *functions.Spec) *string { return &s.Seed }),
	)
}

func formulaField(goal functions.Goal) Field {
	f := Field{
		Name: string(goal), Usage: kind.Of(goal).Usage,
		Get: func(e Exercise) []string {
			if own, formula := e.Problem.Formula(); own == goal {
				return optional(formula)
			}
			return nil
		},
		Set: func(e *Exercise, texts []string) error {
			e.Problem = e.Problem.WithFormula(goal, strings.Join(texts, ""))
			return nil
		},
	}
	if kind.Of(goal).Form() != kind.OneFunction {
		f.Shape = Equations
	}
	return f
}

func textField(f Field, in func(*functions.Spec) *string) Field {
	f.Get = func(e Exercise) []string { return optional(*in(&e.Problem)) }
	f.Set = func(e *Exercise, texts []string) error {
		*in(&e.Problem) = strings.Join(texts, "")
		return nil
	}
	return f
}

// listField is a repeatable field whose flags add to the values from a file.
func listField(f Field, in func(*Exercise) *[]string) Field {
	f.Shape = Repeated
	f.Get = func(e Exercise) []string { return *in(&e) }
	f.Set = func(e *Exercise, texts []string) error {
		if len(texts) > MaxMarks || slices.Contains(texts, "") {
			return fmt.Errorf("%s takes up to %d values, none of them empty", f.Name, MaxMarks)
		}
		*in(e) = texts
		return nil
	}
	f.assign = func(to *Exercise, from Exercise) { *in(to) = *in(&from) }
	f.override = func(base *Exercise, over Exercise) { *in(base) = slices.Concat(*in(base), *in(&over)) }
	return f
}

// overrideStoppingRule replaces steps and stop together, since either one is a whole stopping rule.
func overrideStoppingRule(base *Exercise, over Exercise) {
	base.Steps, base.Stop = over.Steps, over.Stop
}

func optional(text string) []string {
	if text == "" {
		return nil
	}
	return []string{text}
}

func number(v float64) []string {
	if v == 0 {
		return nil
	}
	return []string{stepper.FormatNumber(v, -1)}
}

func count(n int) []string {
	if n == 0 {
		return nil
	}
	return []string{strconv.Itoa(n)}
}

func setTol(e *Exercise, texts []string) error {
	text := strings.Join(texts, "")
	tol, err := functions.ParseNumber(text)
	if err != nil || tol <= 0 {
		return fmt.Errorf("tol must be a positive number, such as 1e-8, not %.40q", text)
	}
	e.Tol = tol
	return nil
}

func setMaxIter(e *Exercise, texts []string) (err error) {
	e.MaxIter, err = iterations("max-iter", texts)
	return err
}

func iterations(field string, texts []string) (int, error) {
	text := strings.Join(texts, "")
	n, err := functions.ParseNumber(text)
	if err != nil || n != math.Trunc(n) || n < 1 || n > stepper.IterationLimit {
		return 0, fmt.Errorf("%s must be a whole number from 1 to the limit of 1,000,000 iterations, not %.40q", field, text)
	}
	return int(n), nil
}
