package script

import (
	"slices"

	"example.org/optstep/internal/lang/syntax"
)

// atMainLoop recognises repeat, and a do that stands alone, as in Octave.
func (p *parser) atMainLoop() bool {
	return p.nextBegins("repeat") || p.nextBegins("do") && len(p.lines[0].Rest()) == 1
}

// mainLoop reads repeat, its block, and any until that closes it.
func (p *parser) mainLoop(margin int) []*statement {
	repeat := p.Take()
	p.repeatLine = p.line
	var last []*statement
	if p.Accept("until") {
		last = []*statement{p.until()}
		p.setup = append(p.setup, last...)
	} else if next := p.Peek(); next.Kind != syntax.TokenEnd && !next.Is(":") && !next.Is("do") && !next.Is(";") {
		p.fail(next, "repeat stands alone on its line: end the run inside it, with stop if TEST")
	}
	return slices.Concat(p.block(repeat, margin), last, p.closingUntil(margin))
}

// until reads the test after that word.
func (p *parser) until() *statement {
	s := &statement{verb: verbBreak, line: p.line}
	p.readValues(s, p.Disjunction)
	return s
}

// closingUntil reads the line until TEST, if one stands under a repeat.
func (p *parser) closingUntil(indent int) []*statement {
	if p.indent() != indent || !p.nextBegins("until") {
		return nil
	}
	return p.readLine(indent, func() []*statement {
		p.Take()
		s := p.until()
		p.Accept(";")
		p.ExpectEnd()
		return []*statement{s}
	})
}

// innerRepeat reads an inner loop that is written with repeat and until.
func (p *parser) innerRepeat(s *statement, word syntax.Token, indent int) {
	where := p.here(word)
	s.verb = verbWhile
	if p.Accept("until") {
		s.negated = true
		p.readValues(s, p.Disjunction)
		p.loopBody(s, word, indent)
		return
	}
	p.loopBody(s, word, indent)
	last := p.closingUntil(indent)
	if last == nil {
		p.failAt(where, "a file has one repeat, at the left margin: use while or for for an inner loop, or close this one with until TEST")
	}
	s.body = append(s.body, last...)
}

// adoptMainLoop takes the last outer loop that sets x as the main loop of a file that has no repeat.
func (p *parser) adoptMainLoop() {
	at := -1
	for i, s := range p.setup {
		if (s.verb == verbWhile || s.verb == verbFor) && (at < 0 || s.setsX() || !p.setup[at].setsX()) {
			at = i
		}
	}
	if at < 0 {
		if len(p.mistakes) == 0 { // otherwise the loop may be on a line that could not be read
			p.failAt(position{line: len(p.Lines)}, "the file has no repeat: write the line repeat, and indent one iteration under it")
		}
		return
	}
	loop, after := p.setup[at], p.setup[at+1:]
	p.setup, p.repeatLine = slices.Clip(p.setup[:at]), loop.line
	if loop.verb == verbWhile {
		test := &statement{verb: verbStop, line: loop.line, values: loop.values, tokens: loop.tokens, negated: true}
		p.setup, p.body = append(p.setup, test), slices.Concat(loop.body, []*statement{test})
	} else {
		p.countIterations(loop)
	}
	p.setEnding(after)
}

// countIterations turns for i = first..last into a counter, and a stop at the last value.
func (p *parser) countIterations(loop *statement) {
	counter, one := loop.targets[0], &expr{op: syntax.OpNumber, value: Number(1)}
	next := &expr{op: syntax.OpAdd, args: []*expr{counter, one}}
	set := func(value *expr) *statement {
		return &statement{verb: verbAssign, line: loop.line, targets: loop.targets, values: []*expr{value}}
	}
	stop := &statement{verb: verbStop, line: loop.line, values: []*expr{{op: syntax.OpGreater, args: []*expr{next, loop.values[1]}}}}
	p.setup = append(p.setup, set(&expr{op: syntax.OpSub, args: []*expr{loop.values[0], one}}), stop)
	p.body = slices.Concat([]*statement{set(next)}, loop.body, []*statement{stop})
}

// setEnding keeps the lines that give or print a result after the main loop. No others may stand there.
func (p *parser) setEnding(after []*statement) {
	result := p.adoptResult(after)
	for _, s := range after {
		isPlainStop := s.verb == verbStop && s.values == nil
		if s.verb != verbSay && s.verb != verbReturn && !isPlainStop && s != result {
			text := p.Lines[s.line-1]
			where := position{s.line, slices.IndexFunc([]rune(text), func(r rune) bool { return r != ' ' })}
			p.failAt(where, "nothing runs after the repeat block: indent this line like the others in it, or move it above repeat")
		}
	}
	p.ending = append(p.ending, after...)
}

func (s *statement) setsX() (sets bool) {
	walk([]*statement{s}, func(inner *statement) {
		sets = sets || slices.ContainsFunc(inner.targets, func(target *expr) bool { return target.variable().isX() })
	})
	return sets
}

// variable is the v of a target v or v[i].
func (e *expr) variable() *expr {
	if e.op == syntax.OpIndex {
		return e.args[0]
	}
	return e
}
