package formula

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"example.org/optstep/internal/lang/syntax"
	"example.org/optstep/internal/numeric/linalg"
)

// array is a number, a vector or a matrix, with a node for each entry.
type array struct {
	syntax.Shape
	entries []Node // row by row
}

func single(n Node) array { return column([]Node{n}) }

func column(entries []Node) array { return array{syntax.Shape{Rows: len(entries), Cols: 1}, entries} }

// at lets a number stand for every entry.
func (a array) at(i int) Node { return a.entries[i%len(a.entries)] }

func (a array) grid() syntax.Grid[Node] { return syntax.Grid[Node]{Shape: a.Shape, Entries: a.entries} }

func (a array) row(i int) []Node { return a.entries[i*a.Cols:][:a.Cols] }

// fill makes an array from a rule for its entries.
func (b *builder) fill(rows, cols int, entry func(i, j int) Node) array {
	b.spendCells(rows * cols)
	a := array{syntax.Shape{Rows: rows, Cols: cols}, make([]Node, rows*cols)}
	for k := range a.entries {
		a.entries[k] = entry(k/cols, k%cols)
		b.spendCells(0)
	}
	return a
}

// checkSize refuses an array before it is made.
func (b *builder) checkSize(e *syntax.Expr, rows, cols int) {
	if rows*cols > syntax.MaxEntries {
		b.fail(e.At, fmt.Sprintf("this makes %d×%d numbers, and the limit for an array is 1,000,000", rows, cols))
	}
}

// numbersOf enters a constant array. Equal numbers share a node only until many distinct ones have been seen:
// a dense matrix has few repeats, and looking them up would take most of the time to read it.
func (b *builder) numbersOf(a syntax.Array) array {
	const mostShared = 10_000
	zero := b.number(0)
	return b.fill(a.Rows, a.Cols, func(i, j int) Node {
		k := i*a.Cols + j
		switch v := a.Entries[k]; {
		case v == 0:
			return zero
		case len(b.numbers) < mostShared || v == math.Trunc(v):
			return b.number(v)
		case len(b.nodes) == cap(b.nodes):
			b.nodes = slices.Grow(b.nodes, max(len(b.nodes)/2, len(a.Entries)-k+mostShared))
		}
		return b.newNumber(a.Entries[k])
	})
}

// dense gives a matrix whose entries are all numbers, or nil.
func (b *builder) dense(a array) *mat.Dense {
	if slices.ContainsFunc(a.entries, func(n Node) bool { return !b.isNumber(n) }) {
		return nil
	}
	values := make([]float64, len(a.entries))
	for i, entry := range a.entries {
		values[i] = b.valueOf(entry)
	}
	return mat.NewDense(a.Rows, a.Cols, values)
}

func (b *builder) fromDense(m *mat.Dense) array {
	return b.fill(m.RawMatrix().Rows, m.RawMatrix().Cols, func(i, j int) Node { return b.number(m.At(i, j)) })
}

// numericProducts is how many products of plain numbers take the time of one cell.
const numericProducts = 50

func (b *builder) byEntry(e *syntax.Expr, u, v array, combine func(u, v Node) Node) array {
	shape, err := syntax.Broadcast(u.Shape, v.Shape)
	b.check(err, e)
	return b.fill(shape.Rows, shape.Cols, func(i, j int) Node { return combine(u.at(i*shape.Cols+j), v.at(i*shape.Cols+j)) })
}

func (b *builder) matrix(e *syntax.Expr) array {
	if e.Shape().IsNumber() { // the brackets only group
		return b.value(e.Args[0].Args[0])
	}
	blocks := make([][]syntax.Grid[Node], len(e.Args))
	for i, row := range e.Args {
		for _, item := range row.Args {
			blocks[i] = append(blocks[i], b.value(item).grid())
		}
	}
	whole, err := syntax.Blocks(blocks, func(rows, cols int) []Node {
		b.checkSize(e, rows, cols)
		b.spendCells(rows * cols)
		return make([]Node, rows*cols)
	})
	b.check(err, e)
	return array{whole.Shape, whole.Entries}
}

// operator applies an arithmetic operator or a comparison. Errors point at e.
func (b *builder) operator(e *syntax.Expr, o syntax.Op, u, v array) array {
	if o.IsComparison() {
		b.check(o.CheckComparison(u.Shape, v.Shape), e)
		join := syntax.OpAnd
		if o == syntax.OpUnequal {
			join = syntax.OpOr
		}
		return single(b.reduce(join, b.byEntry(e, u, v, func(u, v Node) Node { return b.apply(o, u, v) }).entries))
	}
	algebra, shape, err := o.OnShapes(u.Shape, v.Shape, b.valueOf(v.entries[0]))
	b.check(err, e)
	b.checkSize(e, shape.Rows, shape.Cols)
	switch algebra {
	case syntax.MatrixProduct:
		return b.multiply(u, v)
	case syntax.VectorProduct:
		return b.multiply(b.transpose(v), u)
	case syntax.LinearSolve:
		return b.solve(u, v)
	case syntax.Inverse:
		return b.solve(u, b.identity(u.Rows))
	default:
		if o == syntax.OpSolve {
			o, u, v = syntax.OpDiv, v, u
		}
		o = o.OnNumbers()
		return b.byEntry(e, u, v, func(u, v Node) Node {
			switch { // a matrix keeps its zeros
			case shape.IsVector():
			case (o == syntax.OpMul || o == syntax.OpDiv && !b.isNumber(v)) && b.is(u, 0):
				return u
			case o == syntax.OpMul && b.is(v, 0):
				return v
			}
			return b.apply(o, u, v)
		})
	}
}

func (b *builder) reduce(o syntax.Op, entries []Node) Node {
	b.spend(len(entries) - 1)
	total := entries[0]
	for _, entry := range entries[1:] {
		total = b.apply(o, total, entry)
	}
	return total
}

func (b *builder) dot(u, v []Node) Node {
	b.spendCells(len(u))
	var sum linearSum
	for i := range u {
		switch {
		case b.isNumber(u[i]):
			sum.add(b.valueOf(u[i]), v[i])
		case b.isNumber(v[i]):
			sum.add(b.valueOf(v[i]), u[i])
		default:
			sum.add(1, b.apply(syntax.OpMul, u[i], v[i]))
		}
	}
	return b.linear(sum)
}

func (b *builder) transpose(a array) array {
	return b.fill(a.Cols, a.Rows, func(i, j int) Node { return a.row(j)[i] })
}

func (b *builder) multiply(u, v array) array {
	if left := b.dense(u); left != nil {
		if right := b.dense(v); right != nil {
			b.spendCells(u.Size() * v.Cols / numericProducts)
			var product mat.Dense
			product.Mul(left, right)
			return b.fromDense(&product)
		}
	}
	columns := b.transpose(v)
	return b.fill(u.Rows, v.Cols, func(i, j int) Node { return b.dot(u.row(i), columns.row(j)) })
}

func (b *builder) diagonalMatrix(n int, entry func(i int) Node) array {
	return b.fill(n, n, func(i, j int) Node {
		if i == j {
			return entry(i)
		}
		return b.number(0)
	})
}

func (b *builder) identity(n int) array {
	return b.diagonalMatrix(n, func(int) Node { return b.number(1) })
}

// solve is Gauss–Jordan elimination with partial pivoting. The entries may depend on the variables, so each
// exchange of rows is an if. A tall system is solved by its normal equations.
func (b *builder) solve(a, right array) array {
	if numbers := b.dense(a); numbers != nil {
		return b.solveNumbers(numbers, right)
	}
	if a.Rows > a.Cols {
		t := b.transpose(a)
		a, right = b.multiply(t, a), b.multiply(t, right)
	}
	n, rows := a.Rows, make([][]Node, a.Rows)
	for i := range rows {
		rows[i] = slices.Concat(a.row(i), right.row(i))
	}
	for k, pivot := range rows {
		b.spend(n * len(pivot))
		for _, row := range rows[k+1:] {
			b.swapIf(b.apply(syntax.OpGreater, b.callNamed("abs", row[k]), b.callNamed("abs", pivot[k])), pivot[k:], row[k:])
		}
		for j := k + 1; j < len(pivot); j++ {
			pivot[j] = b.apply(syntax.OpDiv, pivot[j], pivot[k])
			for i, row := range rows {
				if i != k {
					row[j] = b.apply(syntax.OpSub, row[j], b.apply(syntax.OpMul, row[k], pivot[j]))
				}
			}
		}
	}
	return b.fill(n, right.Cols, func(i, j int) Node { return rows[i][n+j] })
}

// solveNumbers solves a system whose matrix is constant. The result is undefined if that is singular.
func (b *builder) solveNumbers(a *mat.Dense, right array) array {
	rows, cols := a.Dims()
	numbers := b.dense(right)
	byInverse := numbers == nil
	if byInverse {
		numbers = b.dense(b.identity(rows))
	}
	b.spendCells(rows * cols * (cols + numbers.RawMatrix().Cols) / numericProducts)
	x, err := linalg.Solve(a, numbers)
	switch {
	case err != nil:
		return b.fill(cols, right.Cols, func(int, int) Node { return b.number(math.NaN()) })
	case byInverse:
		return b.multiply(b.fromDense(x), right)
	}
	return b.fromDense(x)
}

func (b *builder) swapIf(test Node, u, v []Node) {
	for j := range u {
		switch {
		case b.is(test, 0):
			return
		case b.is(test, 1):
			u[j], v[j] = v[j], u[j]
		default:
			u[j], v[j] = b.apply(syntax.OpIf, test, v[j], u[j]), b.apply(syntax.OpIf, test, u[j], v[j])
		}
	}
}

// determinant uses Bird's algorithm, X ← μ(X)·A. It never divides, so its derivatives hold where A is singular too.
// μ(X) keeps the upper triangle of X, and has minus the sum of the later diagonal entries on its diagonal.
func (b *builder) determinant(a array) Node {
	x, n := a, a.Rows
	if numbers := b.dense(a); numbers != nil {
		b.spendCells(n * n * n / numericProducts)
		return b.number(linalg.Det(numbers))
	}
	for range n - 1 {
		mu := b.diagonalMatrix(n, func(int) Node { return b.number(0) })
		for i := n - 2; i >= 0; i-- {
			mu.row(i)[i] = b.apply(syntax.OpSub, mu.row(i + 1)[i+1], x.row(i + 1)[i+1])
			copy(mu.row(i)[i+1:], x.row(i)[i+1:])
		}
		x = b.multiply(mu, a)
	}
	if n%2 == 0 {
		return b.apply(syntax.OpNeg, x.entries[0])
	}
	return x.entries[0]
}
