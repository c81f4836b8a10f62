package script

import (
	"slices"

	"example.org/optstep/internal/lang/syntax"
)

// atWord reports a line that begins with a word of another language, which the file does not use as a name.
func (p *parser) atWord(word string) bool {
	return p.Peek().Kind == syntax.TokenName && p.Peek().Text == word && !p.owns(word)
}

// defHeading recognises def phi(s, t), and gives its names.
func defHeading(tokens []syntax.Token) (name string, arguments []string, found bool) {
	if len(tokens) < 3 || tokens[0].Text != "def" || tokens[1].Kind != syntax.TokenName || !tokens[2].Is("(") {
		return "", nil, false
	}
	for i := 3; i+1 < len(tokens) && tokens[i].Kind == syntax.TokenName; i += 2 {
		if arguments = append(arguments, tokens[i].Text); !tokens[i+1].Is(",") {
			return tokens[1].Text, arguments, tokens[i+1].Is(")")
		}
	}
	return "", nil, false
}

// def reads a Python function whose only statement is return EXPR, as a formula.
func (p *parser) def(s *statement, indent int) {
	const usage = "a def may only return one formula: to run Python as it is, give the file a name that ends in .py; or else write the steps at the left margin"
	_, arguments, found := defHeading(p.Rest())
	word, name := p.Take(), p.Take()
	if !found {
		p.fail(word, usage)
	}
	p.Skip(2*len(arguments) + 1) // with their commas and brackets
	if p.Accept(":"); p.Peek().Kind == syntax.TokenEnd && p.indent() > indent && p.lines[0].Parser != nil && p.lines[0].Peek().Text == "return" {
		p.checkDefinable(name, arguments) // while the name is on the present line
		p.nextLine()
		s.line, name.At = p.line, p.margin
	}
	if !p.atWord("return") {
		p.fail(word, usage)
	}
	p.Take()
	p.define(s, name, arguments)
}

// returning reads return EXPR, which leaves that value in x and stops. Any further values are dropped.
func (p *parser) returning(s *statement) {
	p.Take()
	if s.verb = verbStop; p.Peek().Kind == syntax.TokenEnd || p.Peek().Is(";") {
		return
	}
	right := p.Rest()
	if value := p.readList(p.List)[0]; !value.isX() {
		s.verb, s.targets, s.values, s.tokens = verbReturn, []*expr{variableX()}, []*expr{value}, p.takenFrom(right)
	}
}

func variableX() *expr { return &expr{op: syntax.OpName, binding: toVariable, slot: slotX, name: "x"} }

func (e *expr) isX() bool { return e.binding == toVariable && e.slot == slotX }

// adoptResult serves a loop that never sets x: each iteration then sets it to the file's result. That is the
// value that is returned or given to x after the loop, or else the variable that the loop returns.
// It gives the statement after the loop that it took, or nil.
func (p *parser) adoptResult(after []*statement) (taken *statement) {
	var result *statement
	setsX := false
	walk(p.body, func(s *statement) {
		setsX = setsX || s.verb != verbReturn && slices.ContainsFunc(s.targets, func(target *expr) bool { return target.variable().isX() })
		if s.verb == verbReturn && s.values[0].binding == toVariable {
			result = s
		}
	})
	if i := slices.IndexFunc(after, (*statement).givesResult); i >= 0 {
		result, taken = after[i], after[i]
	}
	if setsX || result == nil {
		return nil
	}
	update := *result
	update.verb = verbAssign
	p.body, p.setBy[slotX] = append(p.body, &update), append(p.setBy[slotX], update.line)
	if taken == nil { // the loop may also end by a break or by its count
		p.ending = append(p.ending, &update)
	}
	return taken
}

// givesResult reports x = EXPR or return EXPR. If EXPR reads x, it is rather an update that has lost its indentation.
func (s *statement) givesResult() bool {
	readsX := false
	s.reads(func(e *expr) { readsX = readsX || e.isX() })
	return s.verb != verbFor && len(s.targets) == 1 && s.targets[0].isX() && !readsX
}
