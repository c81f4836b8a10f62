package syntax

import (
	"fmt"
	"math"
	"strconv"
)

// The grammar, by recursive descent: one method for each level of precedence, the loosest first.

var (
	comparisons = map[string]Op{"<": OpLess, "<=": OpAtMost, ">": OpGreater, ">=": OpAtLeast, "==": OpEqual, "=": OpEqual, "!=": OpUnequal}
	products    = map[string]Op{"*": OpMul, "/": OpDiv, ".*": OpEntryMul, "./": OpEntryDiv, `\`: OpSolve}
	powers      = map[string]Op{"^": OpPow, ".^": OpEntryPow}
)

// peekOp looks the next token up in a table of operators.
func (p *Parser) peekOp(table map[string]Op) (Op, bool) {
	t := p.Peek()
	o, found := table[t.Text]
	return p.scalarForm(o), found && t.Kind == TokenSymbol
}

// scalarForm gives * for .* where there are only numbers.
func (p *Parser) scalarForm(o Op) Op {
	if p.hasArrays {
		return o
	}
	return o.OnNumbers()
}

// Expression reads a whole expression.
func (p *Parser) Expression() *Expr {
	if lambda := p.lambda(); lambda != nil {
		return lambda
	}
	e := p.Disjunction()
	if p.Peek().Is("?") {
		return p.ternary(e)
	}
	return p.conditional(e, p.Expression)
}

// Disjunction reads an expression that stops before an if, as the test of a statement does.
func (p *Parser) Disjunction() *Expr {
	e := p.conjunction()
	for t := p.Peek(); t.Is("or") || p.atDoubleBar(); t = p.Peek() {
		if p.Take().Is("|") {
			p.Take()
		}
		e = operator(OpOr, t, e, p.conjunction())
	}
	return e
}

func (p *Parser) conjunction() *Expr {
	e := p.negation()
	for t := p.Peek(); p.Accept("and"); t = p.Peek() {
		e = operator(OpAnd, t, e, p.negation())
	}
	return e
}

func (p *Parser) negation() *Expr {
	if t := p.Peek(); p.Accept("not") {
		return operator(OpNot, t, p.nested(p.negation))
	}
	return p.comparison()
}

// comparison reads a < b < c as a < b and b < c.
func (p *Parser) comparison() *Expr {
	e := p.Sum()
	for left, links := e, 0; ; links++ {
		t := p.Peek()
		o, compares := p.peekOp(comparisons)
		if !compares || t.Is("=") && !p.equalsCompares && p.depth == 0 {
			return e
		}
		// The middle term is used twice, so nesting tests in it would double the formula at every level.
		if links > 0 && left.hasTest() {
			p.Fail(t.At, "join these comparisons with and")
		}
		p.next++
		if t.Is("=") && (p.Peek().Is("<") || p.Peek().Is(">")) {
			p.Fail(t.At, fmt.Sprintf("write %s= for this comparison", p.Peek().Text))
		}
		right := p.Sum()
		if test := operator(o, t, left, right); links == 0 {
			e = test
		} else {
			e = &Expr{Op: OpAnd, Args: []*Expr{e, test}, At: t.At, Chained: true}
		}
		left = right
	}
}

// Sum reads an expression that stops before a comparison, as the bound of a loop does.
func (p *Parser) Sum() *Expr {
	e := p.product()
	for t := p.Peek(); p.Accept("+", "-"); t = p.Peek() {
		if p.inList && t.Spaced && !p.Peek().Spaced {
			p.Fail(t.At, "in brackets this can be read in two ways: put a comma before the sign, or a space after it")
		}
		o := OpAdd
		if t.Is("-") {
			o = OpSub
		}
		e = operator(o, t, e, p.product())
	}
	return e
}

func (p *Parser) product() *Expr {
	e := p.signed()
	for divided := false; ; {
		t := p.Peek()
		switch o, explicit := p.peekOp(products); {
		case explicit:
			p.next++
			e, divided = operator(o, t, e, p.signed()), o == OpDiv
			if o == OpMul && p.isMatMul(t, e) {
				e.Op = OpMatMul
			}
		case p.startsFactor():
			factor := p.impliedFactor(e)
			if divided && !p.isCoefficient(e, factor) {
				p.failAmbiguous(t.At, fmt.Sprintf("(%s)*%s", e, factor.operand()),
					Apply(OpDiv, e.Args[0], Apply(OpMul, e.Args[1], factor)).String())
			}
			e, divided = operator(OpMul, t, e, factor), false
		default:
			return e
		}
	}
}

func (p *Parser) startsFactor() bool {
	t := p.Peek()
	return t.startsOperand() && !p.beginsStatement() || t.Is("|") && !p.inBars && !p.atDoubleBar()
}

// impliedFactor reads a factor that follows left with no sign between them.
func (p *Parser) impliedFactor(left *Expr) *Expr {
	before, t := p.previous(), p.Peek()
	switch {
	case p.inList && t.Spaced:
		p.Fail(t.At, "separate the entries with commas, as in [1, 2; 3, 4]")
	case t.Kind == TokenNumber:
		p.Fail(t.At, "an operator is missing before this number: write * for a product or ^ for a power")
	case p.Scope.WholeWords:
	case before.Kind == TokenName && before.End == t.At && t.Is("(") && p.Ahead(1).Kind == TokenNumber && p.Ahead(2).Is(")"):
		entry := before.Text + p.Ahead(1).Text
		if p.mayBeArray(before.Text) {
			entry = before.Text + "[" + p.Ahead(1).Text + "]"
		}
		p.failAmbiguous(t.At, entry, before.Text+"*"+p.Ahead(1).Text)
	case before.Kind == TokenNumber && t.At < len(p.source) && isFraction(p.source[t.At]):
		fraction := p.power()
		p.failAmbiguous(t.At, Apply(OpAdd, left, fraction).String(), Apply(OpMul, left, fraction).String())
	}
	return p.power()
}

func (p *Parser) signed() *Expr {
	switch t := p.Peek(); {
	case p.Accept("-"):
		return operator(OpNeg, t, p.nested(p.signed))
	case p.Accept("+"):
		return p.nested(p.signed)
	}
	return p.power()
}

func (p *Parser) power() *Expr {
	base, sign := p.postfix(), p.Peek()
	o, raised := p.peekOp(powers)
	if !raised {
		return base
	}
	p.next++
	if p.acceptTransposeT(base) {
		return call("transpose", sign.At, base)
	}
	exponent := p.nested(p.signed)
	// x^2y is a monomial to everyone, but e^2x is not. A method file may have 2^3x, as its names cannot run together.
	doubtful := base.Op == OpNumber
	if p.Scope.WholeWords {
		doubtful = base.Name == "e" && exponent.Op == OpNumber
	}
	if last, t := p.previous(), p.Peek(); doubtful && t.Kind == TokenName && !last.closes() && last.End == t.At {
		factor := p.power()
		p.failAmbiguous(t.At, Apply(OpPow, base, Apply(OpMul, exponent, factor)).String(),
			Apply(OpMul, Apply(OpPow, base, exponent), factor).String())
	}
	return operator(o, sign, base, exponent)
}

func (p *Parser) operand() *Expr {
	t := p.classify()
	p.Take()
	switch {
	case t.Kind == TokenNumber:
		return p.number(t)
	case t.Kind == TokenName && p.callsScope(t):
		return &Expr{Op: OpScopeCall, Name: t.Text, Args: p.Arguments(), At: t.At}
	case t.Kind == TokenName:
		return p.variable(t)
	case t.Kind == tokenConstant:
		return p.constant(t)
	case t.Is("if") && p.Peek().opens():
		t.function = FuncNamed("if")
		fallthrough
	case t.Kind == tokenFunction:
		return p.nested(func() *Expr { return p.call(t) })
	case t.Is("frac"):
		return p.fraction(t)
	case t.Is("√"):
		return p.radical("sqrt", t)
	case t.Is("∛"):
		return p.radical("cbrt", t)
	case t.Is("|"):
		return p.bars(t)
	case t.Is("⟨"):
		return p.innerProduct(t)
	case t.Is("[") && p.hasArrays:
		return p.matrix(t)
	case t.opens():
		return p.enclosed(t, p.Expression)
	}
	p.failWithoutOperand(t)
	return nil
}

func (p *Parser) failWithoutOperand(t Token) {
	whole, name := "formula", "variable"
	if p.Scope.WholeWords {
		whole, name = "line", "name"
	}
	switch t.Kind {
	case TokenEnd:
		p.Fail(t.At, fmt.Sprintf("the %s ends too early: a number, a %s or ( must follow", whole, name))
	case TokenString:
		p.Fail(t.At, `text belongs only after say or fail, as in: say "x is {x}"`)
	default:
		p.Fail(t.At, fmt.Sprintf("a number, a %s or ( is missing before %q", name, t.Text))
	}
}

func (p *Parser) number(t Token) *Expr {
	v, err := strconv.ParseFloat(t.Text, 64)
	if math.IsInf(v, 0) {
		p.Fail(t.At, "this number is too large: the largest is 1.8e308")
	} else if err != nil {
		p.Fail(t.At, "this is not a number: it may have one decimal point or comma")
	}
	return &Expr{Op: OpNumber, Value: v, At: t.At}
}

func (p *Parser) constant(t Token) *Expr {
	if t.Text == "pi" && p.Peek().Is("(") && p.Ahead(1).Is(")") { // a spreadsheet's PI()
		p.next += 2
	}
	e := &Expr{Op: OpNumber, Name: t.Text, At: t.At}
	e.Value, _ = Constant(t.Text)
	if t.Text != "pi" && p.declared(t.Text) { // np.e beside a variable e must not be printed as e
		e.Name = ""
	}
	return e
}
