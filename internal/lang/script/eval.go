package script

import (
	"math"
	"slices"

	"example.org/optstep/internal/lang/syntax"
)

// nodeCost is the work of one node of an expression, in arithmetic operations.
const nodeCost = 5

func (m *machine) eval(e *expr) Value {
	m.spend(nodeCost)
	switch e.op {
	case syntax.OpNumber:
		return e.value
	case syntax.OpName:
		return m.load(e)
	case syntax.OpCall:
		return m.callBuiltin(e)
	case syntax.OpScopeCall:
		return m.callScope(e)
	case syntax.OpNeg:
		return m.scale(-1, m.eval(e.args[0]))
	case syntax.OpIf:
		return m.choose(e)
	case syntax.OpSum, syntax.OpProduct:
		return m.series(e)
	case syntax.OpMatrix:
		return m.literal(e)
	case syntax.OpList:
		return m.list(e)
	case syntax.OpIndex:
		return m.entry(e)
	}
	if !e.op.IsTest() {
		a, b := m.eval(e.args[0]), m.eval(e.args[1])
		switch isVector := e.isPython && a.cols == 1 && a.rows > 1; {
		case e.op == syntax.OpDiv && m.watch == nil && b.cols == 1 && b.rows > 1 && (a.IsNumber() || a.shape() == b.shape()):
			return m.entrywise(a, b, e.op.Arithmetic) // unlike u*v, this can mean nothing else
		case isVector && e.op == syntax.OpPow:
			return m.entrywise(a, b, e.op.Arithmetic)
		case isVector && a.rows == b.rows:
			a = m.transpose(a)
		}
		return m.operate(e.op, a, b)
	}
	holds := m.truthOf(e)
	if math.IsNaN(holds) {
		return Number(holds)
	}
	return truth(holds != 0)
}

func (m *machine) evalAll(list []*expr) []Value {
	values := make([]Value, len(list))
	for i, e := range list {
		values[i] = m.eval(e)
	}
	return values
}

func (m *machine) load(e *expr) Value {
	switch {
	case e.binding == toLocal:
		return m.locals[e.slot]
	case m.watch != nil:
		return m.watch.load(e.name)
	}
	v := m.state.values[e.slot]
	if !v.IsSet() {
		m.fail("%s has no value yet: set it before this line, or above repeat", e.name)
	}
	if e.isFactor && !v.IsNumber() {
		m.fail("%s is %s, so %[1]s(…) is not clear: write %[1]s*(…) for a product, or %[1]s[i] for an entry", e.name, v.shape())
	}
	if m.nanLine == 0 {
		m.nanLine = v.nanLine
	}
	return v
}

func (m *machine) number(e *expr, what string) float64 {
	v := m.eval(e)
	if !v.IsNumber() {
		m.fail("%s must be a number, and this is %s", what, v.shape())
	}
	return v.number
}

// truthOf is 1 or 0. In a watch it is NaN if that is not known; in a method file a test on NaN does not hold, as in other languages.
func (m *machine) truthOf(e *expr) float64 {
	switch {
	case e.op.IsComparison() || e.chained:
		holds, _ := m.compare(e)
		return holds
	case e.op == syntax.OpNot:
		return e.op.Test(m.truthOf(e.args[0]), 0)
	case e.op == syntax.OpAnd || e.op == syntax.OpOr:
		left := m.truthOf(e.args[0])
		if settled := e.op.Test(left, math.NaN()); !math.IsNaN(settled) {
			return settled
		}
		return e.op.Test(left, m.truthOf(e.args[1]))
	}
	v := m.number(e, "a test")
	if math.IsNaN(v) && m.watch != nil {
		return v
	}
	return truth(v != 0 && !math.IsNaN(v)).number
}

// compare also returns the right side, so that the b of a < b < c is computed once.
func (m *machine) compare(e *expr) (holds float64, right Value) {
	var left Value
	if holds = 1; e.chained {
		holds, left = m.compare(e.args[0])
		e = e.args[1]
	} else {
		left = m.eval(e.args[0])
	}
	right = m.eval(e.args[1])
	m.compared = [2]Value{left, right}
	link := math.NaN()
	switch {
	case !left.IsNumber() || !right.IsNumber():
		m.check(e.op.CheckComparison(left.shape(), right.shape()))
		m.spend(left.size())
		link = truth(slices.Equal(left.data, right.data) == (e.op == syntax.OpEqual)).number
	case m.watch == nil || !left.hasNaN() && !right.hasNaN():
		link = truth(e.op.Compare(left.number, right.number)).number
	}
	return syntax.OpAnd.Test(holds, link), right
}

func (m *machine) choose(e *expr) Value {
	switch holds := m.truthOf(e.args[0]); holds {
	case 1:
		return m.eval(e.args[1])
	case 0:
		return m.eval(e.args[2])
	default:
		return Number(holds)
	}
}

func (m *machine) series(e *expr) Value {
	first, last := m.number(e.args[0], "a bound"), m.number(e.args[1], "a bound")
	if first != math.Trunc(first) || last != math.Trunc(last) || !(last-first < maxStatements) {
		m.fail("a sum or a product has whole bounds and 100,000 terms at most, and this goes from %s to %s", Number(first), Number(last))
	}
	join, total := syntax.OpAdd, Number(0)
	if e.op == syntax.OpProduct {
		join, total = syntax.OpMul, Number(1)
	}
	outer := m.locals
	m.locals = append(slices.Clip(outer), Value{})
	for i := 0.0; i <= last-first; i++ {
		m.locals[len(outer)] = Number(first + i)
		total = m.operate(join, total, m.eval(e.args[2]))
	}
	m.locals = outer
	return total
}

func (m *machine) callScope(e *expr) Value {
	switch e.binding {
	case toProblem:
		return m.callProblem(e)
	case toArgmin:
		return m.argmin(e)
	case toWolfe:
		return m.wolfe(e)
	default:
		return m.callFunction(e)
	}
}

func (m *machine) callProblem(e *expr) Value {
	if e.call == CallHessian && e.hasList {
		return m.hessianOfList(e)
	}
	want := m.state.values[slotX]
	var at Value
	if !e.hasList || len(e.args[0].args[0].args) != 2 || e.call != CallGradient && e.call != CallSlope {
		at = m.eval(e.args[0])
	} else if two := m.evalAll(e.args[0].args[0].args); two[0].size() == want.size() {
		return m.rowsGradient(two[0], two[1])
	} else { // grad(x[1], x[2])
		at = Vector(slices.Concat(two[0].Entries(), two[1].Entries()))
	}
	if at.size() != want.size() || !at.isVector() {
		m.fail("%s takes %s, and is given %s", e.name, want.shape(), at.shape())
	}
	m.state.noteProbe(e.args[0], at)
	return m.evaluateAt(e.call, at)
}

// rowsGradient computes grad(x, i), for one row of a loss or a vector of rows.
func (m *machine) rowsGradient(at, rows Value) Value {
	host, ok := m.host.(RowsHost)
	if !ok || host.Rows() == 0 {
		m.fail("grad(x, i) is the gradient for row i of the data: give a problem with --loss")
	}
	indices := make([]int, rows.size())
	for k, i := range rows.Entries() {
		if i != math.Trunc(i) || i < 1 || i > float64(host.Rows()) {
			m.fail("there is no row %s: rows are counted from 1 to %d", Number(i), host.Rows())
		}
		indices[k] = int(i) - 1
	}
	m.made += at.size()
	m.spend(at.size() + len(indices))
	return Vector(host.RowsGradient(at.Entries(), indices))
}

func (m *machine) evaluateAt(call Call, at Value) Value {
	const callCost = 50
	v := m.host.Evaluate(call, at.Entries())
	m.made += len(v.data)
	m.spend(callCost + v.size())
	return v
}

func (m *machine) callFunction(e *expr) Value {
	definition := m.state.values[e.slot]
	if !definition.IsSet() {
		m.fail("%s is not defined yet: define it before this line", e.name)
	}
	if m.calling > min(len(m.functions), maxNesting) {
		m.fail("%s calls itself by way of another function: use a loop", e.name)
	}
	outer := m.locals
	m.locals = m.evalAll(e.args)
	m.calling++
	v := m.eval(m.functions[int(definition.number)].values[0])
	m.calling--
	m.locals = outer
	return v
}
