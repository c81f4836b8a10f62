package functions

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"example.org/optstep/internal/lang/formula"
	"example.org/optstep/internal/lang/syntax"
	"example.org/optstep/internal/numeric/kind"
	"example.org/optstep/internal/text/pattern"
)

// A text can have several readings: x may be a number or a vector, and [1,5] may be 1.5. The likeliest
// that suits the start is taken. One with no arrays in it comes first, unless a constraint has x beside x1.

// typing is how a problem was typed and read. It is empty for a Go function.
type typing struct {
	spec         Spec
	bracketsList bool           // [1,5] in a constant is a vector
	vectors      map[string]int // the length of each unknown vector
	columns      map[string]int // likewise, of each vector of columns
	usesArrays   bool
	forClassroom bool     // see [Spec.ClassroomProblem]
	feeding      []string // the constants that other constants use
	counts       []string // the constants that shape the formula
}

var decimalInBracketsPattern = pattern.Lazy(`\[[^\]]*\d,\d`)

// read returns the problem with the constants and the formulas of s.
func (p *Problem) read(s Spec) (read *Problem, err error) {
	if p.Seed, err = parseSeed(s.Seed); err != nil {
		return nil, &FieldError{"seed", err}
	}
	p.typed.spec = s
	with := func(bracketsList bool) (*Problem, error) {
		q := *p
		q.typed.bracketsList = bracketsList
		if err := q.readConstants(s); err != nil {
			return nil, &FieldError{"let", err}
		}
		return q.readFormula(s)
	}
	if slices.ContainsFunc(s.Let, func(let string) bool {
		return strings.Contains(let, "[") && decimalInBracketsPattern().MatchString(let)
	}) {
		if q, err := with(false); err == nil && q.Arrays == nil && !q.typed.usesArrays && q.suits(s.X0) {
			return q, nil
		}
		return with(true)
	}
	return with(false)
}

func (p *Problem) suits(start string) bool {
	_, err := p.ParsePoint(start)
	return start == "" || err == nil
}

// scope is that of the problem's formulas. The start may name their variables.
func (p *Problem) scope() syntax.Scope {
	scope := p.constantScope().WithVectors(p.typed.vectors).WithVectors(p.typed.columns)
	scope.Variables = true
	names, _ := namedValues(p.typed.spec.X0)
	scope.Declare(names...)
	scope.Declare(scope.Arrays...)
	return scope
}

// reading is one choice of the names that are vectors.
type reading struct{ vectors, columns map[string]int }

// readLikeliest calls read on a copy of the problem for each reading, until one suits the start.
// Failing that it returns the first that could be read, whose start the caller will refuse.
func (p *Problem) readLikeliest(readings []reading, read func(*Problem) error) (first *Problem, firstErr error) {
	for _, r := range readings {
		q := *p
		q.typed.vectors, q.typed.columns = r.vectors, r.columns
		err := q.checkVectors(len(readings) == 1)
		if err == nil {
			err = read(&q)
		}
		switch {
		case err == nil && (len(readings) == 1 || q.suits(p.typed.spec.X0)):
			return &q, nil
		case first != nil || firstErr != nil && (err != nil || p.Arrays != nil):
		case err == nil:
			first, firstErr = &q, nil
		default:
			firstErr = err
		}
	}
	return first, firstErr
}

// checkVectors applies a classroom's limit only if there is no other reading, since that would then be taken in its place.
func (p *Problem) checkVectors(isOnlyReading bool) error {
	goal, _ := p.typed.spec.Formula()
	for _, name := range slices.Sorted(maps.Keys(p.typed.vectors)) {
		switch length := p.typed.vectors[name]; {
		case length > MaxDim:
			return &FieldError{string(goal), fmt.Errorf("%s has %d entries, and the limit is %d variables", name, length, MaxDim)}
		case length > MaxVariables && p.typed.forClassroom && isOnlyReading:
			return &FieldError{string(goal), tooManyForClassroom(length)}
		}
	}
	return nil
}

// Vectors gives the length of each unknown that is a vector. The entries of x are the variables x1, x2 and so on.
func (p *Problem) Vectors() map[string]int { return maps.Clone(p.typed.vectors) }

func (p *Problem) vectorEntries() (names []string) {
	for name, length := range p.typed.vectors {
		for i := range length {
			names = append(names, syntax.EntryName(name, i+1))
		}
	}
	return names
}

// readings lists the ways to read a formula and its constraints. t is nil unless it has data.
func (p *Problem) readings(goal Goal, text string, t *dataTable) ([]reading, error) {
	scope, clues, columns := p.scope(), p.startClues(), map[string]int(nil)
	if t != nil {
		_ = t.declare(&scope, text) // each reading reports this
		clues.IsData, columns = t.has, t.vectors(text, scope)
	}
	plain, plainErr := p.trees(goal, text, scope)
	isPlain := plainErr == nil && !slices.ContainsFunc(plain, func(e *syntax.Expr) bool { return e.UsesArrays(scope) })
	var readings []reading
	if isPlain {
		readings = append(readings, reading{})
	}
	scope = scope.WithVectors(columns)
	scope.Declare(scope.Arrays...)
	scope.AnyArrays = true
	trees, err := p.trees(goal, text, scope)
	if err != nil && len(p.Arrays)+len(columns) > 0 && !isPlain && errorPosition(err) > errorPosition(plainErr) {
		return nil, err
	}
	if err == nil {
		for _, vectors := range formula.FindVectors(trees, scope, clues) {
			if !isPlain || len(vectors)+len(columns) > 0 {
				readings = append(readings, reading{vectors, columns})
			}
		}
	}
	if readings == nil {
		readings = append(readings, reading{columns: columns})
	}
	return readings, nil
}

// errorPosition is how far a text was read before an error. A constraint counts as further than the formula.
func errorPosition(err error) int {
	fault, ok := errors.AsType[*syntax.Error](err)
	if field, _ := errors.AsType[*FieldError](err); ok && field.Field == subjectToField {
		return syntax.MaxLength + fault.At()
	} else if ok {
		return fault.At()
	}
	return math.MaxInt
}

// trees parses a formula and its constraints without checking their shapes.
func (p *Problem) trees(goal Goal, text string, scope syntax.Scope) (trees []*syntax.Expr, err error) {
	var heading syntax.Heading
	equations := make([]syntax.Equation, 1)
	switch {
	case goal == Fit:
		equations[0], err = syntax.ParseModel(text, scope)
	case kind.Of(goal).Form() == kind.OneFunction:
		equations[0].Left, heading, err = syntax.ParseObjective(text, scope)
	default:
		equations, heading, err = syntax.ParseEquations(text, scope, false)
	}
	if err != nil {
		return nil, &FieldError{string(goal), err}
	}
	for _, e := range equations {
		trees = append(trees, syntax.Apply(syntax.OpSub, e.Left, cmp.Or(e.Right, syntax.Number(0))))
	}
	scope.Names = slices.Clone(scope.Names)
	scope.Declare(heading...)
	for _, constraint := range p.typed.spec.SubjectTo {
		relations, err := syntax.ParseRelations(constraint, scope)
		if err != nil {
			return nil, &FieldError{subjectToField, err}
		}
		trees = append(trees, relations...)
	}
	return trees, nil
}

// startClues counts the values of the start. A mistake in it is reported later.
func (p *Problem) startClues() formula.Clues {
	clues := formula.Clues{Lengths: map[string]int{}, IsData: func(string) bool { return false }}
	start := p.typed.spec.X0
	names, texts := namedValues(start)
	for i, name := range names {
		if value, _, err := p.evaluate(texts[i], "", true); err == nil && !value.IsNumber() && syntax.CanBeVector(name) {
			clues.Lengths[name] = value.Size()
		}
	}
	if names == nil && start != "" {
		items, _ := splitList(start, 0)
		values, _ := p.entries(items, true)
		clues.Values = len(values)
	}
	return clues
}
