package functions

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.org/optstep/internal/datafile"
	"example.org/optstep/internal/lang/script"
	"example.org/optstep/internal/lang/syntax"
	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/internal/numeric/random"
	"example.org/optstep/internal/text/pattern"
)

// Array is a named vector or matrix in a formula. A vector is one column.
type Array struct {
	Name       string
	Rows, Cols int
	Entries    []float64 // row by row; they must not be changed
	Text       string    // its formula as it was understood, or the name of its file
}

// The limits on all the constants of a problem together.
const (
	maxConstants    = 100
	maxArrayEntries = 4 * syntax.MaxEntries
)

var (
	constantPattern = pattern.Lazy(`^\pL[\pL\d_]*$`)
	fileNamePattern = pattern.Lazy(`(?i)\.(?:csv|tsv|txt|dat|data|xlsx)$`)
)

func constantName(let string) string {
	name, _, _ := strings.Cut(let, "=")
	return strings.TrimSpace(name)
}

// ConstantFile gives the file that a constant such as A=A.csv names, or "".
func ConstantFile(let string) string {
	_, text, _ := strings.Cut(let, "=")
	if text = strings.TrimSpace(text); strings.Contains(text, ".") && fileNamePattern().MatchString(text) {
		return text
	}
	return ""
}

func parseSeed(text string) (uint64, error) {
	if text = strings.TrimSpace(text); text == "" {
		return 0, nil
	}
	seed, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return 0, fmt.Errorf("%.40q is not a whole number from 0, such as 7", text)
	}
	return seed, nil
}

// readConstants works out the constants in order, so each may use those before it.
func (p *Problem) readConstants(s Spec) error {
	if len(s.Let) > maxConstants {
		return fmt.Errorf("there are %d constants, and the limit is %d", len(s.Let), maxConstants)
	}
	entries := 0
	for _, let := range s.Let {
		name := constantName(let)
		switch {
		case !strings.Contains(let, "=") || len(name) > 40 || !constantPattern().MatchString(name):
			return fmt.Errorf("%.40q is not NAME=VALUE: write it as in a=2", let)
		case syntax.Reserved(name):
			return fmt.Errorf("%s already has a meaning in formulas: choose another name", name)
		case p.constantScope().IsConstant(name):
			return fmt.Errorf("%s is given twice: keep one", name)
		}
		value, text, err := p.readConstant(name, let, s.Files)
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		if entries += value.Size(); entries > maxArrayEntries {
			return fmt.Errorf("%s: the constants together have more than the limit of 4,000,000 entries", name)
		}
		if value.IsNumber() {
			p.Constants = append(p.Constants, Constant{name, value.Entries[0]})
		} else {
			p.Arrays = append(p.Arrays, Array{name, value.Rows, value.Cols, value.Entries, text})
		}
	}
	return nil
}

func (p *Problem) readConstant(name, let string, files map[string]string) (value syntax.Array, understood string, err error) {
	if file := ConstantFile(let); file != "" {
		value, err = readArrayFile(file, files)
		return value, file, err
	}
	_, text, _ := strings.Cut(let, "=")
	value, tree, err := p.evaluate(text, "let "+name, p.typed.bracketsList)
	if err != nil {
		return value, "", err
	}
	tree.Walk(func(e *syntax.Expr) {
		if e.Op == syntax.OpName {
			p.typed.feeding = append(p.typed.feeding, e.Name)
		}
	})
	return value, tree.String(), nil
}

// readArrayFile takes a single row for a vector, as a formula does.
func readArrayFile(name string, files map[string]string) (syntax.Array, error) {
	text, found := files[name]
	if !found {
		return syntax.Array{}, fmt.Errorf("there is no file %.60q here", name)
	}
	rows, err := datafile.ReadMatrix([]byte(text), syntax.MaxEntries)
	switch {
	case err != nil:
		return syntax.Array{}, fmt.Errorf("%s: %w", name, err)
	case len(rows)*len(rows[0]) > syntax.MaxEntries:
		return syntax.Array{}, fmt.Errorf("%s has %d×%d numbers, and the limit for an array is 1,000,000", name, len(rows), len(rows[0]))
	case len(rows) == 1:
		return syntax.Array{Shape: syntax.Shape{Rows: len(rows[0]), Cols: 1}, Entries: rows[0]}, nil
	}
	return syntax.Array{Shape: syntax.Shape{Rows: len(rows), Cols: len(rows[0])}, Entries: slices.Concat(rows...)}, nil
}

// evaluate computes a finite number or array from the constants. use picks its random numbers.
// With bracketsList, [1,5] is a vector rather than a number with a decimal comma.
func (p *Problem) evaluate(text, use string, bracketsList bool) (value syntax.Array, tree *syntax.Expr, err error) {
	scope := p.constantScope()
	text, scope.ExpectsArray = strings.TrimSpace(text), bracketsList && strings.Contains(text, "[")
	if tree, err = syntax.Parse(text, scope); err != nil {
		return value, nil, err
	}
	if !tree.UsesArrays(scope) {
		number, err := parseNumber(text, p.Constants)
		return syntax.Array{Shape: syntax.Shape{Rows: 1, Cols: 1}, Entries: []float64{number}}, tree, err
	}
	if value, err = script.Constant(tree, scope, random.New(p.Seed, use)); err != nil {
		return value, nil, err
	}
	if !num.AllFinite(value.Entries) || tree.IsTest() {
		return value, nil, fmt.Errorf("%.40q is not made of finite numbers", text)
	}
	return value, tree, nil
}

// constantScope has the constants, and no variables.
func (p *Problem) constantScope() syntax.Scope {
	scope := syntax.Scope{Names: constantNames(p.Constants), Values: map[string]float64{}, Given: map[string]syntax.Array{}, Seed: p.Seed}
	for _, c := range p.Constants {
		scope.Values[c.Name] = c.Value
	}
	for _, a := range p.Arrays {
		scope.Names, scope.Arrays = append(scope.Names, a.Name), append(scope.Arrays, a.Name)
		scope.Given[a.Name] = syntax.Array{Shape: syntax.Shape{Rows: a.Rows, Cols: a.Cols}, Entries: a.Entries}
	}
	return scope
}

func constantNames(constants []Constant) []string {
	names := make([]string, len(constants))
	for i, c := range constants {
		names[i] = c.Name
	}
	return names
}

func constantValues(constants []Constant) []float64 {
	values := make([]float64, len(constants))
	for i, c := range constants {
		values[i] = c.Value
	}
	return values
}

// overrideLets lists the old constants that stay, and then the new ones. A constant may use only
// those before it, so an old one that uses a replaced one moves behind the last replacement.
func overrideLets(old, lets []string) []string {
	var kept, moved, changed []string
	last := -1
	for _, let := range old {
		name := constantName(let)
		replacement := slices.IndexFunc(lets, func(other string) bool { return constantName(other) == name })
		switch {
		case replacement >= 0:
			changed, last = append(changed, name), max(last, replacement)
		case slices.ContainsFunc(changed, func(used string) bool { return slices.Contains(pattern.Words(let), used) }):
			changed, moved = append(changed, name), append(moved, let)
		default:
			kept = append(kept, let)
		}
	}
	return slices.Concat(kept, lets[:last+1], moved, lets[last+1:])
}
