package script

import (
	"fmt"
	"slices"
	"strings"

	"example.org/optstep/internal/lang/syntax"
)

func (p *parser) statement(indent int) *statement {
	p.checkHabits()
	first := p.Peek()
	s := &statement{line: p.line}
	switch {
	case p.Accept("if"):
		p.ifStatement(s, first, indent)
	case p.Accept("while"):
		s.verb = verbWhile
		p.readValues(s, p.Disjunction)
		p.loopBody(s, first, indent)
	case p.Accept("for"):
		p.forHeader(s)
		p.loopBody(s, first, indent)
	case p.Accept("break"):
		if p.loops == 0 {
			p.fail(first, "break leaves a loop, and there is none here: write stop to end the run")
		}
		p.guarded(s, verbBreak)
	case p.Accept("stop"):
		p.guarded(s, verbStop)
	case p.atWord("def"):
		p.def(s, indent)
	case p.atWord("return"):
		p.returning(s)
	case p.Accept("fail"):
		p.speech(s, verbFail)
	case p.Accept("say"):
		p.speech(s, verbSay)
	case p.Accept("draw"):
		p.drawing(s)
	case first.Is("else") || first.Is("elseif"):
		p.fail(first, "this else has no if: line it up with the if that it belongs to")
	case p.Accept("repeat"):
		p.innerRepeat(s, first, indent)
	case p.loops > 0 && p.Accept("until"):
		s = p.until()
	case first.Is("until"):
		p.fail(first, "this until has no repeat: line it up with the repeat that it closes")
	case p.Accept("print"):
		p.printing(s)
	case first.Is("goal") || first.Is("param") || p.atGiven():
		p.fail(first, first.Text+" belongs at the top of the file, before repeat")
	case first.Kind != syntax.TokenName:
		p.fail(first, "a line begins with a name, or a word such as if: write NAME = VALUE")
	case p.Ahead(1).Is("("):
		p.definition(s)
	default:
		p.assignment(s)
	}
	return s
}

func (p *parser) readValues(s *statement, rule func() *syntax.Expr) {
	before := p.Rest()
	s.values = append(s.values, p.read(rule))
	s.tokens = p.takenFrom(before)
}

// takenFrom lists the tokens that have been read since these were left.
func (p *parser) takenFrom(before []syntax.Token) []syntax.Token {
	return before[:len(before)-len(p.Rest())]
}

// readList reads several expressions by a rule of the grammar.
func (p *parser) readList(rule func() []*syntax.Expr) []*expr {
	return p.read(func() *syntax.Expr { return syntax.Apply(syntax.OpRow, rule()...) }).args
}

func (p *parser) ifStatement(s *statement, word syntax.Token, indent int) {
	s.verb = verbIf
	p.readValues(s, p.Disjunction)
	s.body = p.block(word, indent)
	if p.indent() != indent || !p.nextBegins("else", "elseif") {
		return
	}
	p.nextLine()
	word = p.Take()
	if word.Is("elseif") || p.Accept("if") {
		s.otherwise = []*statement{{line: p.line}}
		p.ifStatement(s.otherwise[0], word, indent)
	} else {
		s.otherwise = p.block(word, indent)
	}
}

func (p *parser) loopBody(s *statement, word syntax.Token, indent int) {
	p.loops++
	s.body = p.block(word, indent)
	p.loops--
}

func (p *parser) forHeader(s *statement) {
	const usage = "a loop is written as in: for i = 1..n"
	if p.Peek().Kind != syntax.TokenName {
		p.fail(p.Peek(), usage)
	}
	s.verb, s.targets = verbFor, []*expr{p.target()}
	if !p.Accept("in") && !p.acceptAssignment() {
		p.fail(p.Peek(), usage)
	}
	if p.Peek().Text == "range" && !p.owns("range") && p.Ahead(1).Is("(") {
		p.pythonRange(s)
		return
	}
	s.values = append(s.values, p.read(p.Sum))
	if !p.Accept("..", ":") {
		p.fail(p.Peek(), usage)
	}
	s.values = append(s.values, p.read(p.Sum))
	if p.Peek().Is(":") && p.Ahead(1).Kind != syntax.TokenEnd && !p.Ahead(1).Spaced {
		p.fail(p.Peek(), "a loop counts up by 1: use while for any other step")
	}
}

func (p *parser) guarded(s *statement, v verb) {
	s.verb = v
	if p.Accept("if") {
		p.readValues(s, p.Disjunction)
	} else if t := p.Peek(); t.Kind != syntax.TokenEnd && !t.Is(";") && !t.Is("end") {
		p.fail(t, "a test goes after the word if, as in: stop if |f(x)| < tol")
	}
}

// speech reads "text with {EXPR}".
func (p *parser) speech(s *statement, v verb) {
	bracketed := p.Accept("(")
	text := p.Take()
	if text.Kind != syntax.TokenString || bracketed && !p.Accept(")") {
		p.fail(text, `this needs text in quotes, as in: say "the step is {d}"`)
	}
	s.verb, s.texts = v, []string{""}
	p.template(s, text)
}

// template adds a text with its {EXPR}. There is always one more text than there are values.
func (p *parser) template(s *statement, text syntax.Token) {
	for rest := text.Text; ; {
		before, after, found := strings.Cut(rest, "{")
		inside, after, closed := strings.Cut(after, "}")
		s.texts[len(s.texts)-1] += before
		if !found {
			return
		}
		column := text.At + 1 + len([]rune(text.Text)) - len([]rune(rest)) + len([]rune(before))
		if !closed {
			p.failAt(position{p.line, column}, "this { is never closed: add }")
		}
		inside = pythonFormatPattern().ReplaceAllString(inside, "")
		s.values, s.texts, rest = append(s.values, p.embedded(column+1, len([]rune(inside)))), append(s.texts, ""), after
	}
}

// embedded reads an expression that stands inside a text.
func (p *parser) embedded(column, length int) *expr {
	outer := p.Parser
	p.Parser = outer.Inside(column, column+length)
	e := p.read(p.Expression)
	p.ExpectEnd()
	p.Parser = outer
	return e
}

func (p *parser) drawing(s *statement) {
	const usage = "write draw point(u), draw line(x, value, slope) or draw curve(q)"
	what := p.Take()
	if !p.Peek().Is("(") {
		p.fail(what, usage)
	}
	s.verb, s.texts = verbDraw, []string{what.Text}
	if name := p.Ahead(1); what.Text == "curve" && name.Kind == syntax.TokenName && p.Ahead(2).Is(")") {
		p.Skip(3)
		argument, slot := &expr{op: syntax.OpName, binding: toLocal}, p.slot(p.here(name), name.Text+"(")
		s.values = []*expr{{op: syntax.OpScopeCall, binding: toFunction, slot: slot, args: []*expr{argument}, name: name.Text, where: p.here(name)}}
		return
	}
	s.values = p.readList(p.Arguments)
	if len(s.values) != map[string]int{"point": 1, "line": 3}[what.Text] {
		p.fail(what, usage)
	}
}

func (p *parser) acceptAssignment() bool {
	if isArrow(p.Rest()) {
		p.Skip(2)
		return true
	}
	return p.Accept("=", ":=")
}

// definition reads phi(t) = EXPR.
func (p *parser) definition(s *statement) {
	name := p.Take()
	p.Take()
	var arguments []string
	for more := true; more; more = p.Accept(",") {
		argument := p.Take()
		if argument.Kind != syntax.TokenName {
			p.fail(argument, fmt.Sprintf("an entry is set with square brackets, as in %s[1] = 0", name.Text))
		}
		arguments = append(arguments, argument.Text)
	}
	if !p.Accept(")") || !p.acceptAssignment() {
		p.fail(name, "the result of this is not kept: write NAME = "+name.Text+"(…)")
	}
	p.define(s, name, arguments)
}

// checkDefinable refuses a name that a function cannot have.
func (p *parser) checkDefinable(name syntax.Token, arguments []string) {
	switch {
	case strings.HasPrefix(string(calls[name.Text]), "f"):
		p.fail(name, name.Text+" is given by the problem: type its formula after --min or --root, and remove this line")
	case slices.Contains(p.Calls, calls[name.Text]):
		p.fail(name, name.Text+" is used above as a part of the problem: choose another name")
	case name.Text == "x" || p.isAssigned(name.Text) && (arguments[0] == "i" || arguments[0] == "k"):
		p.fail(name, fmt.Sprintf("an entry is set with square brackets, as in %s[%s] = 0", name.Text, arguments[0]))
	}
}

// define reads the formula of a function, after its heading.
func (p *parser) define(s *statement, name syntax.Token, arguments []string) {
	p.checkDefinable(name, arguments)
	slot := p.slot(p.here(name), name.Text+"(")
	p.setBy[slot], p.locals, p.defining = append(p.setBy[slot], s.line), arguments, true
	s.verb, s.targets, s.values = verbDefine, []*expr{{op: syntax.OpName, binding: toVariable, slot: slot, name: name.Text}}, []*expr{p.read(p.Expression)}
	s.arity, s.index = len(arguments), len(p.functions)
	p.functions, p.locals, p.defining = append(p.functions, s), nil, false
}

func (p *parser) target() *expr {
	name := p.Take()
	if name.Kind != syntax.TokenName || strings.ContainsAny(name.Text, "'∇") {
		p.fail(name, "a name is missing here")
	}
	slot := p.slot(p.here(name), name.Text)
	p.setBy[slot] = append(p.setBy[slot], p.line)
	return p.read(func() *syntax.Expr {
		variable := &syntax.Expr{Op: syntax.OpName, Name: name.Text, At: name.At}
		if p.Peek().Is("[") {
			return p.Index(variable)
		}
		return variable
	})
}

var updates = map[string]syntax.Op{"+=": syntax.OpAdd, "-=": syntax.OpSub, "*=": syntax.OpMul, "/=": syntax.OpDiv, "^=": syntax.OpPow}

func (p *parser) assignment(s *statement) {
	whole := p.Rest()
	if argument, count := p.lambdaDefinition(); count > 0 {
		p.Skip(count)
		p.define(s, whole[0], []string{argument.Text})
		return
	}
	for more := true; more; more = p.Accept(",") {
		s.targets = append(s.targets, p.target())
	}
	sign := p.Peek()
	if o, isUpdate := updates[sign.Text]; isUpdate && len(s.targets) == 1 {
		p.Take()
		s.values = []*expr{{op: o, where: p.here(sign), args: []*expr{s.targets[0], p.read(p.Expression)}}}
		if s.targets[0].binding == toVariable {
			s.tokens = p.takenFrom(whole)
		}
		return
	}
	if !p.acceptAssignment() {
		p.failWithoutEquals(whole[0], sign)
	}
	right := p.Rest()
	s.values = p.readList(p.List)
	s.tokens = p.takenFrom(right)
	switch v := s.values[0]; {
	case len(s.values) == 2 && len(s.targets) == 1:
		p.fail(sign, "there are two values for one name: write a decimal with a point, and a vector as [1, 2]")
	case len(s.values) != len(s.targets):
		p.fail(sign, fmt.Sprintf("there are %d names on the left and %d values on the right", len(s.targets), len(s.values)))
	case v.op == syntax.OpEqual && slices.ContainsFunc(s.tokens, func(t syntax.Token) bool { return t.At == v.where.at && t.Is("=") }):
		p.failAt(v.where, "set one name at a time, or write a, b = 1, 1")
	}
}

// lambdaDefinition recognises phi = t -> EXPR. It gives the t, and the number of tokens before EXPR, or 0.
func (p *parser) lambdaDefinition() (argument syntax.Token, count int) {
	ahead := *p.Parser
	ahead.Scope.Names = p.setAnywhere
	ahead.Skip(2)
	if argument, count = ahead.LambdaAhead(); count == 0 || !p.Ahead(1).Is("=") {
		return argument, 0
	}
	return argument, count + 2
}

func (p *parser) failWithoutEquals(name, sign syntax.Token) {
	if word, ok := nearestKeyword(name.Text); ok {
		p.fail(name, fmt.Sprintf("unknown word %q: did you mean %s?", name.Text, word))
	}
	if sign.Is("==") {
		p.fail(sign, "== compares: write = to set a variable")
	}
	p.fail(sign, "the result of this line is not kept: write NAME = VALUE")
}
