// Package formula reads formulas as people type them, and compiles them, with
// their exact derivatives, to flat programs.
package formula

import (
	"cmp"
	"slices"
	"strconv"
	"unicode/utf8"
)

// The limits on a formula.
const (
	MaxLength  = 20_000
	MaxNesting = 200
)

type op uint8

const (
	opNumber op = iota
	opName
	opAdd
	opSub
	opMul
	opDiv
	opPow
	opNeg
	opCall
	opMin
	opMax
	opIf
	opLess
	opAtMost
	opGreater
	opAtLeast
	opEqual
	opUnequal
	opAnd
	opOr
	opNot
	opChain // a product in which 0 wins over ∞ and NaN; only derivatives use it
)

// Expr is a parsed formula.
type Expr struct {
	op    op
	value float64 // of a number
	name  string  // of a variable, a function, or the numbers pi and e
	args  []*Expr
}

func apply(o op, args ...*Expr) *Expr { return &Expr{op: o, args: args} }

func number(v float64) *Expr { return &Expr{op: opNumber, value: v} }

// IsTest reports whether the value of e is true or false.
func (e *Expr) IsTest() bool { return e.op >= opLess && e.op <= opNot }

// Names lists the names that the formulas use, by letter and then by index.
func Names(formulas ...*Expr) []string {
	var names []string
	var visit func(*Expr)
	visit = func(e *Expr) {
		if e.op == opName {
			names = append(names, e.name)
		}
		for _, arg := range e.args {
			visit(arg)
		}
	}
	for _, e := range formulas {
		visit(e)
	}
	slices.SortFunc(names, compareNames)
	return slices.Compact(names)
}

func compareNames(a, b string) int {
	letterA, indexA := letterAndIndex(a)
	letterB, indexB := letterAndIndex(b)
	return cmp.Or(cmp.Compare(letterA, letterB), cmp.Compare(indexA, indexB), cmp.Compare(a, b))
}

func letterAndIndex(name string) (rune, int) {
	letter, size := utf8.DecodeRuneInString(name)
	index, err := strconv.Atoi(name[size:])
	if err != nil {
		return letter, -1
	}
	return letter, index
}
