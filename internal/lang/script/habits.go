package script

import (
	"slices"
	"strings"

	"example.org/optstep/internal/lang/syntax"
	"example.org/optstep/internal/text/pattern"
)

// This file reads the words and forms of other languages. Each gives way to a name that the file sets or defines.

// synonyms gives the keyword for a word, or for two or three tokens joined by spaces.
var synonyms = map[string]string{
	"until": "until", "print": "print", "disp": "print", "println": "print", "printf": "print", "fprintf": "print", "mprintf": "print",
	"afficher": "print", "si": "if", "alors": "then", "sinon": "else", "sinonsi": "elseif", "tant que": "while", "tantque": "while",
	"pour": "for", "faire": "do", "répéter": "repeat", "repeter": "repeat", "jusqu ' à": "until", "et": "and", "ou": "or", "non": "not",
	"arrêter": "stop", "arreter": "stop", "fin": "end", "finsi": "end", "finpour": "end", "fintantque": "end",
}

// loopSynonyms count only in the heading of a for.
var loopSynonyms = map[string]string{"allant de": "=", "de": "=", "from": "=", "à": "..", "to": ".."}

// refusals has what to write in place of the words that have no equivalent.
var refusals = map[string]string{
	"function": "a method file has no function: write its steps at the left margin, with one iteration under repeat; a formula of your own is phi(t) = EXPR",
	"raise":    `a method file has no raise: write fail "why"`,
	"import":   "nothing needs importing: remove this line",
	"from":     "nothing needs importing: remove this line",
	"continue": "there is no continue: put the rest of the block under else",
	"let":      "a variable needs no declaring: write NAME = VALUE",
	"var":      "a variable needs no declaring: write NAME = VALUE",
}

var (
	pythonFormatPattern = pattern.Lazy(`:[<>^+ ]?\d*(?:\.\d+)?[defgE]$|:[<>^]\d+$`)
	cFormatPattern      = pattern.Lazy(`%[-+ ]?\d*(?:\.\d+)?[defgisE]`)
	singleQuotedPattern = pattern.Lazy(`(print\(f)'([^'("][^'"]*)'`)
)

func (p *parser) checkHabits() {
	if t := p.Peek(); t.Kind == syntax.TokenName && refusals[t.Text] != "" && !p.Ahead(1).Is("=") {
		p.fail(t, refusals[t.Text])
	}
}

// withDoubleQuotes keeps Python's print(f'…') from being read as the derivative f'.
func withDoubleQuotes(line string) string {
	if !strings.Contains(line, "print(f'") || strings.Contains(line, `"`) {
		return line
	}
	return singleQuotedPattern().ReplaceAllString(line, `$1"$2"`)
}

func (p *parser) respell(line *syntax.Parser) {
	inFor := line.Peek().Is("for")
	line.Respell(func(rest []syntax.Token) (string, int) {
		if rest[0].Kind != syntax.TokenName {
			return "", 0
		}
		words := ""
		for i, t := range rest[:min(3, len(rest))] {
			if words += strings.ToLower(t.Text); t.Kind == syntax.TokenName && p.owns(t.Text) {
				break
			}
			keyword := synonyms[words]
			if keyword == "" && inFor {
				keyword = loopSynonyms[words]
			}
			if keyword != "" {
				inFor = inFor || keyword == "for"
				return keyword, i + 1
			}
			words += " "
		}
		return "", 0
	})
}

// printing reads print(k, x), print(f"x = {x}"), printf("x = %g", x) and disp x, as a say.
func (p *parser) printing(s *statement) {
	s.verb, s.texts = verbSay, []string{""}
	bracketed := p.Accept("(")
	var gaps []string // the texts that follow each %g
	for first := true; p.Peek().Kind != syntax.TokenEnd && !p.Peek().Is(")") && (first || p.Accept(",")); first = false {
		if !first && len(gaps) == 0 {
			s.texts[len(s.texts)-1] += " "
		}
		switch t := p.Peek(); {
		case t.Text == "f" && p.Ahead(1).Kind == syntax.TokenString:
			p.Take()
			p.template(s, p.Take())
		case t.Kind == syntax.TokenString:
			parts := cFormatPattern().Split(strings.ReplaceAll(p.Take().Text, `\n`, ""), -1)
			s.texts[len(s.texts)-1] += strings.Join(parts[:min(1, len(parts))], "")
			gaps = parts[min(1, len(parts)):]
		default:
			s.values, s.texts = append(s.values, p.read(p.Expression)), append(s.texts, "")
			if len(gaps) > 0 {
				s.texts[len(s.texts)-1], gaps = gaps[0], gaps[1:]
			}
		}
	}
	if bracketed && !p.Accept(")") {
		p.fail(p.Peek(), `expected ) here, as in: print("x is", x)`)
	}
}

// pythonRange reads range(n) or range(first, n) as the bounds of a for.
func (p *parser) pythonRange(s *statement) {
	word := p.Take()
	bounds := p.readList(p.Arguments)
	if len(bounds) > 2 {
		p.fail(word, "a loop counts up by 1: use while for any other step")
	}
	if len(bounds) == 1 {
		bounds = slices.Insert(bounds, 0, &expr{op: syntax.OpNumber, value: Number(0)})
	}
	s.values = []*expr{bounds[0], {op: syntax.OpSub, args: []*expr{bounds[1], {op: syntax.OpNumber, value: Number(1)}}}}
}

// bindHabit binds float(u), zeros_like(v), g(x) for G(x), the constraints, and the line searches. It reports whether e is one of them.
func (p *parser) bindHabit(e *expr) bool {
	if slices.Contains(p.definedAnywhere, e.name) {
		return false
	}
	switch {
	case (e.name == "float" || e.name == "double") && len(e.args) == 1:
		*e = *e.args[0]
	case e.name == "zeros_like" && len(e.args) == 1:
		e.op, e.args = syntax.OpMul, []*expr{{op: syntax.OpNumber, value: Number(0)}, e.args[0]}
	case e.name == "g" && !p.owns("g"):
		p.bindProblem(e, CallMap)
	case slices.Contains(constraintFunctions(), Call(e.name)) && !p.owns(e.name):
		p.bindProblem(e, Call(e.name))
	case e.name == "argmin":
		p.bindArgmin(e)
	case e.name == "wolfe":
		p.bindWolfe(e)
	default:
		return false
	}
	return true
}
