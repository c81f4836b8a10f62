package script

import (
	"errors"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.org/optstep/internal/lang/syntax"
	"example.org/optstep/internal/numeric/linalg"
	"example.org/optstep/internal/numeric/num"
)

// allocate makes room for a new value, within the limits.
func (m *machine) allocate(rows, cols int) []float64 {
	largest := maxEntries
	if m.state != nil {
		largest = max(largest, m.state.largest)
	}
	if m.watch != nil {
		largest = syntax.MaxEntries
	}
	switch {
	case rows*cols <= largest:
	case largest == maxEntries:
		m.fail("this makes %d×%d numbers, and a value may have 100×100 at most", rows, cols)
	default:
		m.fail("this makes %d×%d numbers, and a value may have %d at most", rows, cols, largest)
	}
	const allocationCost = 10
	m.made += rows * cols
	m.spend(allocationCost + rows*cols)
	return make([]float64, rows*cols)
}

// operate applies an arithmetic operator.
func (m *machine) operate(o syntax.Op, a, b Value) Value {
	if a.data == nil && b.data == nil {
		return Number(o.Arithmetic(a.number, b.number))
	}
	algebra, _, err := o.OnShapes(a.shape(), b.shape(), b.Float())
	m.check(err)
	switch {
	case algebra == syntax.MatrixProduct:
		return m.multiply(a, b)
	case algebra == syntax.VectorProduct:
		return m.multiply(m.transpose(b), a)
	case algebra == syntax.LinearSolve:
		return m.solve(a, b)
	case algebra == syntax.Inverse:
		return m.solve(a, m.identity(int(a.rows)))
	case o == syntax.OpMul && a.data == nil: // this and the next are the commonest, and faster so
		return m.scale(a.number, b)
	case o == syntax.OpSub && a.data != nil && b.data != nil:
		return Value{data: floats.SubTo(m.allocate(a.Dims()), a.data, b.data), rows: a.rows, cols: a.cols}
	}
	return m.entrywise(a, b, o.Arithmetic)
}

func (m *machine) scale(factor float64, v Value) Value {
	if v.data == nil {
		return Number(factor * v.number)
	}
	return Value{data: floats.ScaleTo(m.allocate(v.Dims()), factor, v.data), rows: v.rows, cols: v.cols}
}

func (v Value) dense() *mat.Dense { return mat.NewDense(int(v.rows), int(v.cols), v.Entries()) }

func (m *machine) multiply(a, b Value) Value {
	rows, cols := int(a.rows), int(b.cols)
	data := m.allocate(rows, cols)
	m.spend(len(data) * int(a.cols))
	mat.NewDense(rows, cols, data).Mul(a.dense(), b.dense())
	return Matrix(rows, cols, data)
}

// solve gives the least-squares solution if A has more rows than columns.
func (m *machine) solve(a, b Value) Value {
	rows, cols := int(a.cols), int(b.cols)
	data := m.allocate(rows, cols)
	const factorisationCost = 300 // of even the smallest
	m.spend(factorisationCost + a.size()*(rows+cols))
	switch x, err := linalg.Solve(a.dense(), b.dense()); {
	case errors.Is(err, linalg.ErrNotFinite):
		num.FillNaN(data)
	case err != nil:
		m.fail("the matrix is singular, so the system has no single solution")
	default:
		mat.NewDense(rows, cols, data).Copy(x)
	}
	return Matrix(rows, cols, data)
}

func (m *machine) identity(n int) Value {
	data := m.allocate(n, n)
	for i := range n {
		data[i*n+i] = 1
	}
	return Matrix(n, n, data)
}

func (m *machine) transpose(v Value) Value {
	rows, cols := v.Dims()
	data := m.allocate(cols, rows)
	mat.NewDense(cols, rows, data).Copy(v.dense().T())
	return Matrix(cols, rows, data)
}

// indices computes those of an OpIndex.
func (m *machine) indices(e *expr, room *[2]float64) []float64 {
	for i, index := range e.args[1:] {
		room[i] = m.number(index, "an index")
	}
	return room[:len(e.args)-1]
}

func (m *machine) entry(e *expr) Value {
	if e.isSlice() {
		part := slice(m, m.eval(e.args[0]).grid(), e)
		return Matrix(part.Rows, part.Cols, part.Entries)
	}
	var room [2]float64
	indices := m.indices(e, &room)
	if name, found := m.watch.indexedName(e.args[0], indices); found {
		return m.watch.load(name)
	}
	v := m.eval(e.args[0])
	from, count, err := v.shape().Locate(indices...)
	m.check(err)
	if count == 1 {
		return Number(v.at(from))
	}
	return Vector(append(m.allocate(count, 1)[:0], v.data[from:from+count]...))
}

// withEntry is a copy of the target's variable, with one entry or row replaced.
func (m *machine) withEntry(target *expr, entry Value) Value {
	var room [2]float64
	v := m.load(target.args[0])
	if target.isSlice() {
		return m.withSlice(v, target, entry)
	}
	from, count, err := v.shape().Locate(m.indices(target, &room)...)
	m.check(err)
	if entry.size() != count || !entry.isVector() {
		m.fail("this place holds %s, and is given %s", syntax.Shape{Rows: count, Cols: 1}, entry.shape())
	}
	data := m.allocate(v.Dims())
	copy(data, v.Entries())
	copy(data[from:], entry.Entries())
	return Matrix(int(v.rows), int(v.cols), data)
}
