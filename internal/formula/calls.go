package formula

import (
	"fmt"
	"strings"
)

func call(name string, arg *Expr) *Expr { return &Expr{op: opCall, name: name, args: []*Expr{arg}} }

func isFraction(r rune) bool { return strings.ContainsRune(fractions, r) }

// call reads what follows a function's name: sin(x), sin x or sin²x.
func (p *parser) call(name token) *Expr {
	if v, ok := variadics[name.text]; ok {
		return p.variadicCall(name, v)
	}
	if caret := p.peek(); p.accept("^") {
		if p.peek().is("-") || p.peek().is("(") && p.tokens[p.next+1].is("-") {
			p.failAmbiguous(caret.at, "the inverse function by its name, as asin(x),", "1/"+name.text+"(x)")
		}
		exponent := p.operand()
		return apply(opPow, p.nested(func() *Expr { return p.call(name) }), exponent)
	}
	if !p.peek().opens() {
		return p.bareCall(name)
	}
	args := p.arguments(name, 1)
	if len(args) == 2 {
		return apply(opDiv, call("ln", args[0]), call("ln", args[1]))
	}
	return call(name.text, args[0])
}

// bareCall reads an argument without brackets: the 2x of sin 2x cos x.
func (p *parser) bareCall(name token) *Expr {
	if t := p.peek(); !p.startsFactor() && !t.is("-") && !t.is("|") {
		p.fail(t.at, fmt.Sprintf("%[1]s needs an argument, as in %[1]s(x)", name.text))
	}
	arg := p.signed()
	for p.peek().kind == tokenName || p.peek().kind == tokenConstant && p.peek().text == "pi" {
		arg = apply(opMul, arg, p.power())
	}
	if slash := p.peek(); slash.is("/") && p.tokens[p.next+1].kind == tokenNumber {
		p.next++
		divisor := p.operand()
		p.failAmbiguous(slash.at, call(name.text, apply(opDiv, arg, divisor)).String(), apply(opDiv, call(name.text, arg), divisor).String())
	}
	return call(name.text, arg)
}

func (p *parser) radical(name string) *Expr {
	if p.peek().opens() {
		return call(name, p.operand())
	}
	arg := p.nested(p.power)
	if last, t := p.tokens[p.next-1], p.peek(); t.kind == tokenName && last.end == t.at {
		factor := p.power()
		p.failAmbiguous(t.at, call(name, apply(opMul, arg, factor)).String(), apply(opMul, call(name, arg), factor).String())
	}
	return call(name, arg)
}

func (p *parser) variadicCall(name token, v variadic) *Expr {
	if !p.peek().opens() {
		p.fail(p.peek().at, name.text+" needs its arguments in brackets")
	}
	return apply(v.op, p.arguments(name, v.arity)...)
}

// arguments reads a bracketed list of arity arguments; 0 stands for two or more.
func (p *parser) arguments(name token, arity int) []*Expr {
	opening, outer := p.peek(), p.inBars
	p.next++
	p.inBars = false
	args := []*Expr{p.expression()}
	for p.accept(",") || p.accept(";") {
		args = append(args, p.expression())
	}
	p.inBars = outer
	p.close(opening)
	switch {
	case name.text == "ln" && len(args) == 2: // log(x, base)
	case arity == 0 && len(args) < 2:
		p.fail(name.at, fmt.Sprintf("%[1]s needs two arguments or more, as in %[1]s(x, 1)", name.text))
	case arity > 0 && len(args) != arity:
		usage := []string{"(x)", "(x, 2)", "(x < 1, a, b)"}[arity-1]
		p.fail(name.at, fmt.Sprintf("%[1]s is written as in %[1]s%[2]s, but has %[3]d arguments here (with decimal commas, separate them by ;)", name.text, usage, len(args)))
	}
	return args
}
