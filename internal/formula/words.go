package formula

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.org/optstep/internal/spell"
)

// Scope says which names a formula may use.
type Scope struct {
	Names     []string // accepted whole, whatever their length
	Variables bool     // any other letter, with or without an index, is a variable
}

var (
	variablePattern = regexp.MustCompile(`^(\pL)(?:_?(\d+))?`)
	digitsPattern   = regexp.MustCompile(`^\d+`)
)

// lexWord adds the tokens of a run of letters and digits: one name, or
// several written together, as in xy, x1x2 and xsinx.
func (p *parser) lexWord(word string, at, end int, called bool) {
	if lower := strings.ToLower(word); lower == "and" || lower == "or" || lower == "not" {
		p.tokens = append(p.tokens, token{tokenSymbol, lower, at, end})
		return
	}
	var parts []token
	for rest := word; rest != ""; {
		part, size := p.firstPart(rest, rest == word)
		if size == 0 {
			p.failUnknown(word, at)
		}
		part.at = min(end, at+utf8.RuneCountInString(word[:len(word)-len(rest)]))
		part.end = min(end, part.at+utf8.RuneCountInString(rest[:size]))
		parts, rest = append(parts, part), rest[size:]
		if len(parts) > MaxNesting {
			p.failUnknown(word, at)
		}
	}
	parts[len(parts)-1].end = end
	if !p.plausible(parts, called) {
		p.failUnknown(word, at)
	}
	p.tokens = append(p.tokens, parts...)
}

// firstPart takes the longest known name off the front of word, or else one variable.
func (p *parser) firstPart(word string, whole bool) (part token, size int) {
	for _, name := range p.scope.Names {
		if len(name) > size && strings.HasPrefix(word, name) && digitsPattern.FindString(word[len(name):]) == "" {
			part, size = token{kind: tokenName, text: name}, len(name)
		}
	}
	for n := min(len(word), len("absolute")); n > size; n-- {
		lower := strings.ToLower(word[:n])
		// Short spellings such as th count only alone, or theta would be tanh(e t a).
		if name := spellings[lower]; name != "" && (n > 2 || lower == "ln" || lower == "tg" || whole && n == len(word)) {
			return token{kind: tokenFunction, text: name}, n
		}
		if lower == "pi" || word[:n] == "π" {
			return token{kind: tokenConstant, text: "pi"}, n
		}
	}
	if size > 0 {
		return part, size
	}
	if digits := digitsPattern.FindString(word); digits != "" {
		return token{kind: tokenNumber, text: digits}, len(digits)
	}
	m := variablePattern.FindStringSubmatch(word)
	switch {
	case m == nil:
		return token{}, 0
	case m[0] == "e":
		return token{kind: tokenConstant, text: "e"}, 1
	case !p.scope.Variables && !slices.Contains(p.scope.Names, m[1]+m[2]):
		return token{}, 0
	}
	return token{kind: tokenName, text: m[1] + m[2]}, len(m[0])
}

// plausible tells a product written without signs from a misspelt word: any
// two letters may be a product, but beyond that only letters that people use
// for unknowns.
func (p *parser) plausible(parts []token, called bool) bool {
	if len(parts) == 1 {
		return true
	}
	last := parts[len(parts)-1]
	hasFunction := slices.ContainsFunc(parts, func(t token) bool { return t.kind == tokenFunction })
	if hasFunction && called && last.kind != tokenFunction {
		return false
	}
	if len(parts) == 2 && !hasFunction && !called && p.scope.Variables {
		return true
	}
	return !slices.ContainsFunc(parts, func(t token) bool {
		letter, index := letterAndIndex(t.text)
		usual := index >= 0 || strings.ContainsRune("xyzuvwt", letter) || unicode.Is(unicode.Greek, letter)
		return t.kind == tokenName && !usual && !slices.Contains(p.scope.Names, t.text)
	})
}

func (p *parser) failUnknown(word string, at int) {
	remedy := "use numbers, pi, e and functions such as sqrt"
	if name, ok := spell.Nearest(word, slices.Concat(p.scope.Names, knownWords())); ok {
		remedy = fmt.Sprintf("did you mean %s?", name)
	} else if p.scope.Variables {
		remedy = "a variable is one letter, as x or x1; write * in a product, and name a constant with --let"
	} else if len(p.scope.Names) > 0 {
		remedy = "the names here are " + strings.Join(p.scope.Names, ", ")
	}
	p.fail(at, fmt.Sprintf("unknown name %q: %s", abridge(word), remedy))
}
