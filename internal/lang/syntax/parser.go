package syntax

import (
	"fmt"
	"slices"
	"unicode/utf8"
)

// Parser reads one expression, or one line of a method file. A mistake
// makes it panic with an [*Error], which [Catch] turns into an error.
type Parser struct {
	Scope Scope

	source []rune
	tokens []Token
	next   int
	depth  int
	draws  int // the calls of random functions so far

	// hasArrays reports that the text has something that only a vector or a matrix explains.
	// Without that, [ ] only groups, |x| is abs(x), and .* is *.
	hasArrays      bool
	inBars         bool // the next | after an operand closes an absolute value
	inList         bool // between the [ ] of a vector
	equalsCompares bool

	heading []string // the variables that it lists
	indices []string // of all the sums
	bound   []string // of the sums around this place
}

func newParser(text string, scope Scope) *Parser {
	scope.Names = slices.Clone(scope.Names) // a heading adds to them
	p := &Parser{Scope: scope, hasArrays: scope.WholeWords || scope.ExpectsArray}
	if n := utf8.RuneCountInString(text); n > MaxLength {
		p.source = []rune(text[:80])
		p.Fail(0, fmt.Sprintf("the formula has %d characters, and the limit is 20,000: shorten it", n))
	}
	p.source = []rune(text)
	p.lex(0, len(p.source))
	if p.Peek().Kind == TokenEnd {
		p.Fail(0, "nothing was typed: write a number or a formula")
	}
	if !scope.WholeWords {
		p.unifyNames()
		p.markConditionals()
	}
	return p
}

// ForLine returns a parser for a line of a method file, whose statements the caller reads.
func ForLine(line string) *Parser {
	source := []rune(line)
	return forPart(source, 0, len(source), Scope{WholeWords: true})
}

// Inside returns a parser for a part of the same line, such as an expression within a text.
func (p *Parser) Inside(from, to int) *Parser { return forPart(p.source, from, to, p.Scope) }

func forPart(source []rune, from, to int, scope Scope) *Parser {
	p := &Parser{Scope: scope, source: source, hasArrays: true, equalsCompares: true}
	p.lex(from, to)
	p.readCommas()
	return p
}

// Peek is the next token.
func (p *Parser) Peek() Token { return p.tokens[p.next] }

// Ahead is the token that comes so many after the next, or the end.
func (p *Parser) Ahead(by int) Token { return p.tokens[min(p.next+by, len(p.tokens)-1)] }

// Rest lists the tokens that have not been taken, without the end.
func (p *Parser) Rest() []Token { return p.tokens[p.next : len(p.tokens)-1] }

// Take returns the next token, and moves past it unless it is the end.
func (p *Parser) Take() Token {
	t := p.Peek()
	p.Skip(1)
	return t
}

// Skip takes so many tokens.
func (p *Parser) Skip(count int) { p.next = min(p.next+count, len(p.tokens)-1) }

// Accept takes the next token if it is one of these symbols.
func (p *Parser) Accept(symbols ...string) bool {
	if !slices.ContainsFunc(symbols, p.Peek().Is) {
		return false
	}
	p.next++
	return true
}

// ExpectEnd fails unless every token has been taken.
func (p *Parser) ExpectEnd() {
	switch t := p.Peek(); {
	case t.Kind == TokenEnd:
	case t.closes():
		p.Fail(t.At, fmt.Sprintf("this %s closes nothing: remove it, or add its opening bracket", t.Text))
	case p.Scope.WholeWords:
		p.Fail(t.At, fmt.Sprintf("%q is out of place here: begin a new line, or add an operator", p.typed(t)))
	case t.Is(","):
		p.Fail(t.At, "a comma is out of place here: remove it")
	default:
		p.Fail(t.At, fmt.Sprintf("%q is out of place here: remove it", p.typed(t)))
	}
}

func (p *Parser) typed(t Token) string { return abridge(printable(p.source[t.At:max(t.At, t.End)])) }

func (p *Parser) previous() Token { return p.tokens[p.next-1] }

func (p *Parser) tokenBefore(t Token) Token {
	if i := slices.Index(p.tokens[:p.next], t); i > 0 {
		return p.tokens[i-1]
	}
	return Token{}
}

func (p *Parser) nested(read func() *Expr) *Expr {
	p.depth++
	if p.depth > MaxNesting {
		p.Fail(p.Peek().At, fmt.Sprintf("the formula is nested more than %d deep, which is the limit: flatten it", MaxNesting))
	}
	e := read()
	p.depth--
	return e
}

var closers = map[string]string{"(": ")", "[": "]", "{": "}", "|": "|", "⟨": "⟩"}

// enclosed reads what follows the opening bracket, and the closing one.
func (p *Parser) enclosed(opening Token, read func() *Expr) *Expr {
	inBars, inList := p.inBars, p.inList
	p.inBars, p.inList = opening.Is("|"), false
	e := p.nested(read)
	p.inBars, p.inList = inBars, inList
	switch closer, t := closers[opening.Text], p.Peek(); {
	case p.Accept(closer):
	case t.Kind == TokenEnd:
		p.Fail(opening.At, fmt.Sprintf("this %s is never closed: add %s", opening.Text, closer))
	case t.Is(",") && opening.Is("(") && p.hasArrays:
		p.Fail(t.At, "a vector is written in square brackets, as in [1, 2], and a decimal with a point")
	default:
		p.Fail(t.At, fmt.Sprintf("expected %s here, not %q", closer, p.typed(t)))
	}
	return e
}

// matching finds the bracket that closes the one at open, or returns -1.
func (p *Parser) matching(open int) int {
	depth := 0
	for i := open; i < len(p.tokens); i++ {
		depth += p.tokens[i].Nesting()
		if depth == 0 && p.tokens[i].Is(closers[p.tokens[open].Text]) {
			return i
		} else if depth == 0 {
			break
		}
	}
	return -1
}
