package syntax

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

func isFraction(r rune) bool { return strings.ContainsRune(fractions, r) }

// bareCall reads an argument without brackets: the 2x of sin 2x cos x.
func (p *Parser) bareCall(name Token) *Expr {
	if t := p.Peek(); !p.startsFactor() && !t.Is("-") && !t.Is("|") {
		p.Fail(t.At, fmt.Sprintf("%[1]s needs an argument, as in %[1]s(x)", name.Text))
	}
	arg := p.signed()
	for t := p.classify(); t.Kind == TokenName && !p.beginsStatement() || t.Kind == tokenConstant && t.Text == "pi"; t = p.classify() {
		arg = Apply(OpMul, arg, p.power())
	}
	if t := p.Peek(); t.Is("frac") {
		p.Fail(t.At, fmt.Sprintf("it is not clear where the argument of %s ends: put it in brackets", name.Text))
	}
	if slash := p.Peek(); slash.Is("/") && p.tokens[p.next+1].Kind == TokenNumber {
		p.next++
		divisor := p.operand()
		p.failAmbiguous(slash.At, call(name.function.Name(), name.At, Apply(OpDiv, arg, divisor)).String(), Apply(OpDiv, call(name.function.Name(), name.At, arg), divisor).String())
	}
	return call(name.function.Name(), name.At, arg)
}

// markConditionals tells the if of Python's "a if c else b" from the function, by its else.
func (p *Parser) markConditionals() {
	open := [][]int{nil} // the ifs that may yet meet an else, at each depth of brackets
	for i, t := range p.tokens {
		top := &open[len(open)-1]
		switch {
		case t.opens():
			open = append(open, nil)
		case t.closes() && len(open) > 1:
			open = open[:len(open)-1]
		case t.function.Name() == "if" && i > 0 && p.tokens[i-1].EndsOperand():
			*top = append(*top, i)
		case t.Is("else") && len(*top) > 0:
			word := &p.tokens[(*top)[len(*top)-1]]
			word.Kind, word.Text, word.function = TokenSymbol, "if", 0
			*top = (*top)[:len(*top)-1]
		}
	}
}

// conditional reads the "if c else b" that may follow a.
func (p *Parser) conditional(a *Expr, otherwise func() *Expr) *Expr {
	if !p.Accept("if") {
		return a
	}
	test := p.nested(p.Disjunction)
	if !p.Accept("else") {
		p.Fail(p.Peek().At, "expected else here: a value that depends on a test is written as a if TEST else b")
	}
	return Apply(OpIf, test, a, p.nested(otherwise))
}

// call reads what follows a function's name: sin(x), sin x or sin²x.
func (p *Parser) call(name Token) *Expr {
	f, caret := name.function, p.Peek()
	switch {
	case p.hasRootIndex(name):
		return p.indexedRoot(name)
	case f.Unary() != nil && p.Accept("^", ".^"):
		if p.Peek().Is("-") || p.Peek().opens() && p.Ahead(1).Is("-") && !p.Scope.Format1 {
			p.failAmbiguous(caret.At, "the inverse function by its name, as asin(x),", "1/"+f.Name()+"(x)")
		}
		exponent := p.operand()
		return operator(p.scalarForm(OpEntryPow), caret, p.nested(func() *Expr { return p.call(name) }), exponent)
	case caret.opens():
		return p.bracketedCall(name)
	case f.Name() == "if":
		p.Fail(caret.At, "cases are written as if(x < 1, a, b), or as a if x < 1 else b")
	case f.Unary() == nil:
		p.Fail(caret.At, name.Text+" needs its arguments in brackets")
	}
	return p.bareCall(name)
}

func (p *Parser) bracketedCall(name Token) *Expr {
	f := name.function
	if p.isSeries(p.next) || p.Scope.Variables && p.isSumOfNumber(f) {
		return p.series(name)
	}
	var args []*Expr
	if f.IsRandom() && p.Peek().Is("(") && p.Ahead(1).Is(")") {
		p.Skip(2)
	} else {
		args = p.Arguments()
	}
	p.checkArity(name, len(args))
	switch {
	case f.IsRandom():
		p.draws++
		return &Expr{Op: OpCall, Func: f, Args: args, Value: float64(p.draws - 1), At: name.At}
	case f.Name() == "ln" && len(args) == 2:
		return operator(p.scalarForm(OpEntryDiv), name, call("ln", name.At, args[0]), call("ln", name.At, args[1]))
	case functions[f].op != OpNumber:
		return operator(p.scalarForm(functions[f].op), name, args...)
	}
	return call(f.Name(), name.At, args...)
}

// isSumOfNumber recognises a sum(…) with no vector in it, which is a series written wrongly.
func (p *Parser) isSumOfNumber(f Func) bool {
	inside := p.tokens[p.next:max(p.next, p.matching(p.next))]
	return (f.Name() == "sum" || f.Name() == "prod") &&
		!slices.ContainsFunc(inside, func(t Token) bool {
			return t.Is("[") || t.function.readsArrays() || t.Kind == TokenName && p.mayBeArray(t.Text)
		})
}

// Arguments reads a list in brackets. Beside decimal commas, semicolons may separate it.
func (p *Parser) Arguments() []*Expr {
	opening := p.Take()
	return p.enclosed(opening, func() *Expr {
		list := operator(OpRow, opening, p.List()...)
		for p.Accept(";") {
			list.Args = append(list.Args, p.List()...)
		}
		return list
	}).Args
}

func (p *Parser) checkArity(name Token, count int) {
	least, most := name.function.arity()
	switch example := name.function.example(name.Text); {
	case most == math.MaxInt && count < 2 && !p.hasArrays && p.Scope.Variables:
		p.Fail(name.At, fmt.Sprintf("%s needs two arguments or more, as in %s", name.Text, example))
	case (count < least || count > most) && p.Scope.WholeWords:
		p.Fail(name.At, fmt.Sprintf("%s is written as in %s, and has %d arguments here", name.Text, example, count))
	case count < least || count > most:
		p.Fail(name.At, fmt.Sprintf("%s is written as in %s, but has %d arguments here (with decimal commas, separate them by ;)", name.Text, example, count))
	}
}

// radical reads what follows √ or ∛. In a method file the sign covers one operand, so √2x is not in doubt.
func (p *Parser) radical(name string, sign Token) *Expr {
	if p.Scope.WholeWords {
		return call(name, sign.At, p.nested(p.postfix))
	}
	if p.Peek().opens() {
		return call(name, sign.At, p.operand())
	}
	root := call(name, sign.At, p.nested(p.power))
	if t := p.Peek(); t.Kind == TokenName && p.previous().End == t.At {
		factor := p.power()
		p.failAmbiguous(t.At, call(name, sign.At, Apply(OpMul, root.Args[0], factor)).String(), Apply(OpMul, root, factor).String())
	}
	return root
}
