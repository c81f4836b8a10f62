package script

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"example.org/optstep/internal/lang/syntax"
)

// expr is a node of a [syntax.Expr] whose name has been resolved.
type expr struct {
	op       syntax.Op
	args     []*expr
	name     string
	where    position
	chained  bool // see [syntax.Expr]
	isFactor bool // it is the q of q(p - r), which must be a number
	hasList  bool // it calls the problem with several arguments, which are held as one vector
	isPython bool // it is written with @ or **, which take vectors as NumPy does

	binding  binding
	value    Value // of an OpNumber
	slot     int   // of a variable, a local or one of the file's functions
	call     Call
	function syntax.Func
}

// binding is what the name of an OpName or an OpScopeCall stands for.
type binding uint8

const (
	unbound binding = iota
	toVariable
	toLocal    // an argument of the function being defined, or the index of a sum
	toProblem  // one of the [calls]
	toFunction // one that the file defines
	toArgmin
	toWolfe
)

func (e *expr) walk(visit func(*expr)) {
	visit(e)
	for _, arg := range e.args {
		arg.walk(visit)
	}
}

// compile leaves an unknown name to be reported once the whole file has been read.
func (p *parser) compile(tree *syntax.Expr) *expr {
	e := &expr{op: tree.Op, name: tree.Name, where: position{p.line, tree.At}, chained: tree.Chained, function: tree.Func}
	for i, arg := range tree.Args {
		if e.op.BindsName() && i == len(tree.Args)-1 {
			p.locals = append(p.locals, tree.Name)
			defer func() { p.locals = p.locals[:len(p.locals)-1] }()
		}
		e.args = append(e.args, p.compile(arg))
	}
	switch e.op {
	case syntax.OpNumber:
		e.value = namedNumber(tree.Name, tree.Value)
	case syntax.OpName:
		p.bindVariable(e)
	case syntax.OpScopeCall:
		p.bindCall(e)
	case syntax.OpMul:
		e.isPython = p.isWrittenAt(e.where, "@")
	case syntax.OpPow:
		e.isPython = p.isWrittenAt(e.where, "**")
	default:
		p.UsesVectors = p.UsesVectors || e.op == syntax.OpIndex || e.op == syntax.OpMatrix || e.op == syntax.OpList || e.function.ForArrays()
	}
	return e
}

func namedNumber(name string, value float64) Value {
	if slices.Contains([]string{"true", "True", "false", "False"}, name) {
		return truth(value != 0)
	}
	return Number(value)
}

// makeConstant turns a variable into the constant of that name, if there is one.
func (e *expr) makeConstant() bool {
	value, found := syntax.Constant(e.name)
	if found {
		e.op, e.binding, e.value = syntax.OpNumber, unbound, namedNumber(e.name, value)
	}
	return found
}

func (p *parser) bindVariable(e *expr) {
	for i, name := range slices.Backward(p.locals) {
		if name == e.name {
			e.binding, e.slot = toLocal, i
			return
		}
	}
	if p.Lines == nil { // a watch
		e.binding, e.slot = toVariable, p.slot(e.where, e.name)
		return
	}
	if strings.EqualFold(e.name, "tol") && !p.owns(e.name) {
		e.name = "tol"
	}
	e.binding, e.slot = toVariable, p.slot(e.where, e.name)
	e.isFactor = p.isWrittenAt(e.where, e.name+"(")
}

func (p *parser) isWrittenAt(where position, text string) bool {
	if p.Lines == nil {
		return false
	}
	rest := p.Lines[where.line-1]
	for range where.at {
		_, size := utf8.DecodeRuneInString(rest)
		rest = rest[size:]
	}
	return strings.HasPrefix(rest, text)
}

func (p *parser) bindCall(e *expr) {
	switch call := calls[e.name]; {
	case call != "" && !slices.Contains(p.names, e.name+"("):
		p.bindProblem(e, call)
	case !p.bindHabit(e):
		e.binding, e.slot = toFunction, p.slot(e.where, e.name+"(")
	}
}

func (p *parser) bindProblem(e *expr, call Call) {
	e.binding, e.call = toProblem, call
	if len(e.args) > 1 { // f(x[1], x[2])
		e.args = []*expr{{op: syntax.OpMatrix, args: []*expr{{op: syntax.OpRow, args: e.args}}}}
		e.hasList = true
	}
	p.noteCall(call)
}

func (p *parser) noteCall(call Call) {
	if !slices.Contains(p.Calls, call) {
		p.Calls = append(p.Calls, call)
	}
}

// slot finds the index of a name, and adds the name if need be.
func (p *parser) slot(where position, name string) int {
	if i := slices.Index(p.names, name); i >= 0 {
		return i
	}
	if len(p.names) == maxNames && p.Lines != nil { // a watch has no lines, and may use every variable of a problem
		p.failAt(where, fmt.Sprintf("a file may have %d names at most", maxNames))
	}
	p.names, p.setBy = append(p.names, name), append(p.setBy, nil)
	return len(p.names) - 1
}

func (p *parser) isAssigned(name string) bool {
	slot := slices.Index(p.names, name)
	return slot >= 0 && len(p.setBy[slot]) > 0 || slices.Contains(p.locals, name) || slices.Contains(p.Taken, name) ||
		slices.ContainsFunc(p.Params, func(param Param) bool { return param.Name == name })
}
