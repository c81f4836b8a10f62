package formula

import (
	"fmt"
	"slices"
	"unicode/utf8"
)

// Parse reads one expression. A lone = in it is a test for equality.
func Parse(text string, scope Scope) (e *Expr, err error) {
	defer catch(&err)
	p := newParser(text, scope)
	p.equalsCompares = true
	e = p.expression()
	p.expectEnd()
	return e, nil
}

// ParseObjective reads a function to minimise or maximise.
func ParseObjective(text string, scope Scope) (e *Expr, err error) {
	defer catch(&err)
	p := newParser(text, scope)
	if !p.skipHeading() && p.peek().kind == tokenName && p.tokens[1].is("=") && !p.usedLater(0) {
		p.next = 2
	}
	e = p.value()
	if t := p.peek(); t.is("=") || t.is("==") || p.accept(";") && p.peek().kind != tokenEnd {
		p.fail(t.at, "a function to minimise or maximise is one formula, not an equation: use --root to solve equations")
	}
	p.expectEnd()
	return e, nil
}

// ParseEquations reads equations separated by semicolons, each F or
// LHS = RHS, and returns the functions that must vanish.
func ParseEquations(text string, scope Scope) (system []*Expr, err error) {
	defer catch(&err)
	p := newParser(text, scope)
	if p.isGraphOfX() {
		p.next = 2
	}
	for {
		p.skipHeading()
		e := p.value()
		if p.accept("=") || p.accept("==") {
			if right := p.value(); right.op != opNumber || right.value != 0 {
				e = apply(opSub, e, right)
			}
		}
		system = append(system, e)
		if !p.accept(";") || p.peek().kind == tokenEnd {
			p.expectEnd()
			return system, nil
		}
	}
}

func newParser(text string, scope Scope) *parser {
	p := &parser{scope: scope}
	if n := utf8.RuneCountInString(text); n > MaxLength {
		p.source = []rune(text[:80])
		p.fail(0, fmt.Sprintf("the formula has %d characters, and the limit is 20,000: shorten it", n))
	}
	p.source = []rune(text)
	p.lex()
	p.readCommas()
	if p.peek().kind == tokenEnd {
		p.fail(0, "nothing was typed: write a number or a formula")
	}
	return p
}

// value reads a formula whose value is a number, not a test.
func (p *parser) value() *Expr {
	e := p.sum()
	if _, compares := comparisons[p.peek().text]; compares && !p.peek().is("=") && !p.peek().is("==") {
		p.fail(p.peek().at, "a comparison belongs in a condition, as in if(x < 1, a, b)")
	}
	return e
}

// skipHeading passes over a leading f(x, y) =.
func (p *parser) skipHeading() bool {
	rest := p.tokens[p.next:]
	if rest[0].kind != tokenName || !rest[1].is("(") || slices.Contains(p.scope.Names, rest[0].text) || p.usedLater(p.next) {
		return false
	}
	for i := 2; rest[i].kind == tokenName; i += 2 {
		if rest[i+1].is(")") && rest[i+2].is("=") {
			p.next += i + 3
			return true
		}
		if !rest[i+1].is(",") {
			break
		}
	}
	return false
}

func (p *parser) usedLater(i int) bool {
	return slices.ContainsFunc(p.tokens[i+1:], func(t token) bool { return t.kind == tokenName && t.text == p.tokens[i].text })
}

// isGraphOfX recognises y = (a lone formula in x).
func (p *parser) isGraphOfX() bool {
	if p.tokens[0].text != "y" || !p.tokens[1].is("=") || slices.Contains(p.scope.Names, "y") {
		return false
	}
	hasX := false
	for i, t := range p.tokens[2:] {
		unknown := t.kind == tokenName && !slices.Contains(p.scope.Names, t.text)
		if unknown && t.text != "x" || t.is(";") && p.tokens[i+3].kind != tokenEnd {
			return false
		}
		hasX = hasX || unknown
	}
	return hasX
}

func (p *parser) expectEnd() {
	switch t := p.peek(); {
	case t.kind == tokenEnd:
	case t.closes():
		p.fail(t.at, fmt.Sprintf("this %s closes nothing: remove it, or add its opening bracket", t.text))
	case t.is(","):
		p.fail(t.at, "a comma is out of place here: equations are separated by ;")
	default:
		p.fail(t.at, fmt.Sprintf("%q is out of place here: remove it", t.text))
	}
}
