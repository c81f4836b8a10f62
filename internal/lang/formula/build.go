package formula

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"unicode"

	"example.org/optstep/internal/lang/syntax"
)

// reading is what the formulas of one text share while they are checked.
type reading struct {
	source string
	scope  syntax.Scope

	checking bool // the first pass, which alone can fail
	terms    int
	cells    int      // entries of arrays, and terms of their products
	counts   []string // see [Function]
	scratch  *Graph   // for counts
}

func newReading(source string, scope syntax.Scope) *reading {
	return &reading{source: source, scope: scope, checking: true}
}

func (r *reading) fail(at int, message string) { panic(syntax.NewError(r.source, at, message)) }

func (r *reading) check(err error, e *syntax.Expr) {
	if err != nil {
		r.fail(e.At, err.Error())
	}
}

// spend counts terms against the limit, before they are made.
func (r *reading) spend(terms int) {
	r.terms += terms
	if r.checking && r.terms > MaxTerms {
		r.fail(0, tooManyTerms)
	}
}

const tooManyTerms = "with its sums written out, the formula has more than 100,000 terms and operations, which is the limit"

// spendCells is like spend, for entries of arrays. Those that are numbers take little room, so the limit is higher.
func (b *builder) spendCells(cells int) {
	const mostCells, mostNodes = 20 * syntax.MaxEntries, 3 * syntax.MaxEntries
	b.cells += cells
	switch {
	case !b.checking:
	case len(b.Graph.index) > MaxTerms:
		b.fail(0, tooManyTerms)
	case b.cells > mostCells || len(b.nodes) > mostNodes:
		b.fail(0, "the arrays in the formula take more than the limit of 20 million entries and products: multiply a matrix by a vector first, or work out a constant with --let")
	}
}

// formula is like array, for a tree whose value must be a number.
func (r *reading) formula(tree *syntax.Expr) *Expr {
	e := r.array(tree)
	if !e.shape.IsNumber() {
		r.fail(tree.At, fmt.Sprintf("a formula must be a number, and this is %s", e.shape))
	}
	return e
}

// trialBuilder builds on a new graph, and collects the names that it meets.
func (r *reading) trialBuilder() (b *builder, inputs map[string]Node) {
	g, inputs := NewGraph(0), map[string]Node{}
	return &builder{Graph: g, reading: r, input: func(name string, _ int) Node {
		if _, met := inputs[name]; !met {
			inputs[name] = g.newInput()
		}
		return inputs[name]
	}}, inputs
}

// array checks a tree by building it once, which also finds its names.
func (r *reading) array(tree *syntax.Expr) *Expr {
	b, inputs := r.trialBuilder()
	shape := b.value(tree).Shape
	return &Expr{tree, r.scope, slices.Collect(maps.Keys(inputs)), shape}
}

// builder enters a syntax tree in a graph.
type builder struct {
	*Graph
	*reading
	input   func(name string, at int) Node
	indices map[string]float64 // of the sums around this place
	inSlope bool
}

func (b *builder) scalar(e *syntax.Expr, what string) Node {
	v := b.value(e)
	if !v.IsNumber() {
		b.fail(e.At, fmt.Sprintf("%s must be a number, and this is %s", what, v.Shape))
	}
	return v.entries[0]
}

func (b *builder) value(e *syntax.Expr) array {
	b.spend(1)
	switch e.Op {
	case syntax.OpNumber:
		return single(b.number(e.Value))
	case syntax.OpName:
		return b.named(e)
	case syntax.OpCall:
		return b.function(e)
	case syntax.OpNeg:
		v := b.value(e.Args[0])
		return b.byEntry(e, v, v, func(u, _ Node) Node { return b.apply(syntax.OpNeg, u) })
	case syntax.OpAnd, syntax.OpOr:
		return single(b.apply(e.Op, b.scalar(e.Args[0], "a test"), b.scalar(e.Args[1], "a test")))
	case syntax.OpNot:
		return single(b.apply(e.Op, b.scalar(e.Args[0], "a test")))
	case syntax.OpIf:
		test := b.scalar(e.Args[0], "a test")
		return b.byEntry(e, b.value(e.Args[1]), b.value(e.Args[2]), func(u, v Node) Node { return b.apply(syntax.OpIf, test, u, v) })
	case syntax.OpSum, syntax.OpProduct:
		return b.series(e)
	case syntax.OpIndex:
		return b.index(e)
	case syntax.OpList:
		return b.list(e)
	case syntax.OpMatrix:
		return b.matrix(e)
	}
	if inner := e.Args[0]; isSquare(e) && inner.Func.Name() == "norm" && len(inner.Args) == 1 {
		v := b.value(inner.Args[0]) // ‖v‖² is smooth at 0, which the square of a square root would hide
		return single(b.dot(v.entries, v.entries))
	}
	u, v := b.value(e.Args[0]), b.value(e.Args[1])
	switch { // so that A/h^2 is still a matrix of numbers
	case u.IsNumber() && !v.IsVector():
		u = b.folded(e.Args[0])
	case v.IsNumber() && !u.IsVector():
		v = b.folded(e.Args[1])
	}
	return b.operator(e, e.Op, u, v)
}

func (b *builder) named(e *syntax.Expr) array {
	if i, isIndex := b.indices[e.Name]; isIndex {
		return single(b.number(i))
	}
	if given, isGiven := b.scope.Given[e.Name]; isGiven {
		if _, entered := b.arrays[e.Name]; !entered {
			b.arrays[e.Name] = b.numbersOf(given)
		}
		return b.arrays[e.Name]
	}
	if length, isVector := b.scope.Vectors[e.Name]; isVector {
		return b.entriesOf(e, 1, length)
	}
	vector, i := syntax.SplitEntryName(e.Name)
	if given, isGiven := b.scope.Given[vector]; isGiven && given.IsVector() && i >= 1 && !b.scope.IsConstant(e.Name) {
		b.check(syntax.Span{First: float64(i), Last: float64(i)}.Check(given.Shape, given.Size()), e)
		return single(b.number(given.Entries[i-1]))
	}
	if length, isVector := b.scope.Vectors[vector]; isVector && i > length && !b.scope.IsConstant(e.Name) {
		b.fail(e.At, fmt.Sprintf("there is no %s, since %s is a vector of %d", e.Name, vector, length))
	}
	return single(b.input(e.Name, e.At))
}

// entriesOf gives a part of a vector whose entries are names.
func (b *builder) entriesOf(vector *syntax.Expr, first, last int) array {
	return b.fill(last-first+1, 1, func(i, _ int) Node { return b.input(syntax.EntryName(vector.Name, first+i), vector.At) })
}

func isSquare(e *syntax.Expr) bool {
	return (e.Op == syntax.OpPow || e.Op == syntax.OpEntryPow) && e.Args[1].Op == syntax.OpNumber && e.Args[1].Value == 2
}

const largestIndex = 1e9

func (b *builder) series(e *syntax.Expr) array {
	first, last := b.count(e.Args[0], e.At, "a bound", largestIndex), b.count(e.Args[1], e.At, "a bound", largestIndex)
	join, total := syntax.OpAdd, single(b.number(0))
	if e.Op == syntax.OpProduct {
		join, total = syntax.OpMul, single(b.number(1))
	}
	inner := b.withOwnIndices()
	for i := first; i <= last; i++ {
		inner.indices[e.Name] = float64(i)
		total = b.operator(e, join, total, inner.value(e.Args[2]))
		b.spend(1)
	}
	return total
}

func (b *builder) withOwnIndices() *builder {
	inner := *b
	inner.indices = map[string]float64{}
	maps.Copy(inner.indices, b.indices)
	return &inner
}

// list writes out [EXPR for i = 1..n].
func (b *builder) list(e *syntax.Expr) array {
	first, last := b.count(e.Args[0], e.At, "a bound", largestIndex), b.count(e.Args[1], e.At, "a bound", largestIndex)
	if last < first {
		b.check(syntax.ErrNoEntries, e)
	}
	inner, shape := b.withOwnIndices(), syntax.Shape{}
	var entries []Node
	for i := first; i <= last; i++ {
		inner.indices[e.Name] = float64(i)
		item := inner.value(e.Args[2])
		if i == first {
			shape = item.Shape
			b.checkSize(e, last-first+1, shape.Size())
		}
		b.check(syntax.CheckListItem(shape, item.Shape), e)
		entries = append(entries, item.entries...)
	}
	return array{syntax.Shape{Rows: last - first + 1, Cols: shape.Size()}, entries}
}

func (b *builder) spans(e *syntax.Expr) (spans []syntax.Span) {
	for _, index := range e.Args[1:] {
		first, last := index, index
		if index.Op == syntax.OpRange {
			first, last = index.Args[0], index.Args[1]
		}
		spans = append(spans, syntax.Span{First: float64(b.count(first, e.At, "an index", largestIndex)), Last: float64(b.count(last, e.At, "an index", largestIndex))})
	}
	return spans
}

func isSlice(e *syntax.Expr) bool {
	return slices.ContainsFunc(e.Args[1:], func(index *syntax.Expr) bool { return index.Op == syntax.OpRange })
}

// index gives a part of an array, or the variable x3 for x[3].
func (b *builder) index(e *syntax.Expr) array {
	if length, isVector := b.scope.Vectors[e.Args[0].Name]; isVector && e.Args[0].Op == syntax.OpName && len(e.Args) == 2 {
		span := b.spans(e)[0] // only these entries are used, which matters for the columns of a table
		b.check(span.Check(syntax.Shape{Rows: length, Cols: 1}, length), e)
		return b.entriesOf(e.Args[0], int(span.First), int(span.Last))
	}
	if isSlice(e) {
		part, err := syntax.Slice(b.value(e.Args[0]).grid(), b.spans(e)...)
		b.check(err, e)
		b.spendCells(part.Size())
		return array{part.Shape, part.Entries}
	}
	var indices []float64
	for _, index := range e.Args[1:] {
		indices = append(indices, float64(b.count(index, e.At, "an index", largestIndex)))
	}
	if stem := e.Args[0].Name; e.Args[0].Op == syntax.OpName && !slices.Contains(b.scope.Arrays, stem) {
		name := stem + strconv.Itoa(int(indices[0]))
		known := b.scope.Variables || slices.Contains(b.scope.Names, name)
		if indices[0] < 0 || len(indices) > 1 || !known || unicode.IsDigit(rune(stem[len(stem)-1])) {
			b.fail(e.At, fmt.Sprintf("there is no %s[%v]", stem, indices[0]))
		}
		return single(b.input(name, e.At))
	}
	v := b.value(e.Args[0])
	from, count, err := v.Locate(indices...)
	b.check(err, e)
	return column(v.entries[from : from+count])
}

// constants returns a builder that takes each constant as a number, and notes that it shapes the formula.
// It calls unknown for any other name.
func (b *builder) constants(g *Graph, unknown func(name string, at int) Node) *builder {
	return &builder{Graph: g, reading: b.reading, indices: b.indices, input: func(name string, at int) Node {
		value, isConstant := b.scope.Values[name]
		if !isConstant {
			return unknown(name, at)
		}
		if !slices.Contains(b.counts, name) {
			b.counts = append(b.counts, name)
		}
		return g.number(value)
	}}
}

// folded is like value, but takes each constant as a number.
func (b *builder) folded(e *syntax.Expr) array { return b.constants(b.Graph, b.input).value(e) }

// count evaluates a formula that must be a whole number before the run begins.
func (b *builder) count(e *syntax.Expr, at int, what string, largest float64) int {
	if b.scratch == nil {
		b.scratch = NewGraph(0)
	}
	constant := b.constants(b.scratch, func(name string, _ int) Node {
		b.fail(at, fmt.Sprintf("%s cannot depend on %s, which has no value: give it one with --let %[2]s=3", what, name))
		return 0
	})
	v := b.scratch.valueOf(constant.scalar(e, what))
	if v != math.Trunc(v) || math.Abs(v) > largest {
		b.fail(at, fmt.Sprintf("%s must be a whole number within the limit of %.0f, not %v", what, largest, v))
	}
	return int(v)
}
