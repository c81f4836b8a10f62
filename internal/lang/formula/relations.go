package formula

import (
	"fmt"
	"maps"
	"slices"

	"example.org/optstep/internal/lang/syntax"
)

// Relation is a constraint as it was typed: LEFT <= RIGHT, LEFT >= RIGHT or LEFT = RIGHT.
// Between arrays it holds entry by entry, and a number stands for every entry.
type Relation struct {
	Names  []string // those that it uses
	Counts []string // see [Function]

	tree   *syntax.Expr
	scope  syntax.Scope
	shapes [2]syntax.Shape
	shape  syntax.Shape
}

// ParseRelations reads a list of constraints.
func ParseRelations(text string, scope syntax.Scope) (relations []Relation, err error) {
	trees, err := syntax.ParseRelations(text, scope)
	if err != nil {
		return nil, err
	}
	defer syntax.Catch(&err)
	r := newReading(text, scope)
	for _, tree := range trees {
		relations = append(relations, r.relation(tree))
	}
	return relations, nil
}

// relation checks a tree by building it once, which also finds its names and its shape.
func (r *reading) relation(tree *syntax.Expr) Relation {
	b, inputs := r.trialBuilder()
	left, right := b.value(tree.Args[0]), b.value(tree.Args[1])
	shape, err := syntax.Broadcast(left.Shape, right.Shape)
	r.check(err, tree)
	return Relation{
		Names: slices.SortedFunc(maps.Keys(inputs), syntax.CompareNames), Counts: r.counts,
		tree: tree, scope: r.scope, shapes: [2]syntax.Shape{left.Shape, right.Shape}, shape: shape,
	}
}

// AddRelation enters a function for each entry of r, which is ≤ 0 or = 0 where the relation holds.
func (g *Graph) AddRelation(r Relation, names []string) []Node {
	b := builder{Graph: g, reading: &reading{scope: r.scope}, input: inputsNamed(names)}
	low, high := b.value(r.tree.Args[0]), b.value(r.tree.Args[1])
	if r.tree.Op == syntax.OpAtLeast {
		low, high = high, low
	}
	return b.byEntry(r.tree, low, high, func(u, v Node) Node { return g.apply(syntax.OpSub, u, v) }).entries
}

// IsEquality reports a relation with =.
func (r Relation) IsEquality() bool { return r.tree.Op == syntax.OpEqual }

// Size is the number of entries.
func (r Relation) Size() int { return r.shape.Rows * r.shape.Cols }

func (r Relation) sign(atMost, atLeast string) string {
	return map[syntax.Op]string{syntax.OpAtMost: atMost, syntax.OpAtLeast: atLeast, syntax.OpEqual: "="}[r.tree.Op]
}

// String writes the relation as it was understood, in a form that reads back the same.
func (r Relation) String() string {
	return fmt.Sprintf("%s %s %s", r.tree.Args[0].NumberString(), r.sign("<=", ">="), r.tree.Args[1].NumberString())
}

// LaTeX is like [Expr.LaTeX].
func (r Relation) LaTeX(text func(string) string) string {
	return fmt.Sprintf("%s %s %s", r.tree.Args[0].LaTeX(text), r.sign(`\le`, `\ge`), r.tree.Args[1].LaTeX(text))
}

// Entry writes the relation for one entry, counted from 0 and row by row.
func (r Relation) Entry(i int) string {
	sides := make([]*syntax.Expr, 2)
	row, col := i/r.shape.Cols, i%r.shape.Cols
	for j, side := range r.tree.Args {
		switch {
		case r.shapes[j].IsNumber():
			sides[j] = side
		case side.Op == syntax.OpMatrix && side.Shape() == r.shape:
			width := len(side.Args[0].Args) // a vector may be typed as a row
			sides[j] = side.Args[i/width].Args[i%width]
		case side.Op == syntax.OpList && r.shape.Cols == 1 && side.Args[0].Op == syntax.OpNumber:
			sides[j] = side.Args[2].With(side.Name, side.Args[0].Value+float64(i))
		case r.shape.Rows == 1 || r.shape.Cols == 1:
			sides[j] = syntax.Apply(syntax.OpIndex, side, syntax.Number(float64(i+1)))
		default:
			sides[j] = syntax.Apply(syntax.OpIndex, side, syntax.Number(float64(row+1)), syntax.Number(float64(col+1)))
		}
	}
	return Relation{tree: syntax.Apply(r.tree.Op, sides...)}.String()
}
