package syntax

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.org/optstep/internal/text/pattern"
	"example.org/optstep/internal/text/spell"
)

var (
	wordPattern     = pattern.Lazy(`^(` + modulePrefix + `|\\)?(_*\pL[\pL\d_]*)(?:\[(\d+)\]|\{(\d+)\})?`)
	variablePattern = pattern.Lazy(`^(\pL)(?:_?(\d+))?`)
	digitsPattern   = pattern.Lazy(`^\d+`)
)

// letters adds the tokens of a word of a formula, which may be a product of names. It reports whether there is one.
func (l *lexer) letters() bool {
	m := wordPattern().FindStringSubmatch(l.rest())
	if m == nil {
		return false
	}
	word, index, size := m[2], m[3]+m[4], len(m[0])
	isArgument := Reserved(word) || word == "e" && !l.declared(word) // as in sqrt{2}
	if index != "" && (isArgument || l.mayBeArray(word) && !l.declared(word+index)) {
		size, index = size-len(index)-len("{}"), ""
	}
	l.word(word, index, size, m[1] != "")
	return true
}

func (l *lexer) emitFunction(f Func, spelling string, size int) {
	l.emit(tokenFunction, spelling, size)
	l.tokens[len(l.tokens)-1].function = f
	l.hasArrays = l.hasArrays || f.readsArrays() && !seriesStartPattern().MatchString(l.rest())
}

// word adds the tokens of a run of letters and digits, which takes size bytes.
// A prefixed one, as np.e or \theta, says that it is not a product.
func (l *lexer) word(word, index string, size int, prefixed bool) {
	lower, whole := strings.ToLower(word), word+index
	stem, subscript, hasSubscript := strings.Cut(word, "_")
	_, isNamedNumber := Constant(word)
	switch {
	case word == "e" && index == "" && prefixed:
		l.emit(tokenConstant, "e", size)
	case otherSpellings[word].readsArrays() && index == "" && !l.Scope.Variables && strings.HasPrefix(l.rest()[size:], "("):
		l.emitFunction(otherSpellings[word], word, size) // a watch may take the norm of a method that has a variable norm
	case l.declared(whole), index != "" && l.declared(word) && NeedsDeclaring(word):
		l.emit(TokenName, whole, size)
	case index == "" && slices.Contains([]string{"and", "or", "not", "else"}, lower):
		l.emit(TokenSymbol, lower, size)
	case index == "" && (word == "return" || word == "array") && l.opensAfter(size):
		l.at += size
	case index == "" && otherSpellings[lower] != 0 && l.opensAfter(size) && !l.Scope.Format1:
		if word == "ATAN2" { // spreadsheets take x first
			l.failAmbiguous(l.origin[l.at], "atan2(y, x) with y first", "atan(y/x)")
		}
		l.emitFunction(otherSpellings[lower], lower, size)
	case l.Scope.isSlope && FuncNamed(word) != 0:
		l.emitFunction(FuncNamed(word), word, size)
	case isNamedNumber && len(word) > 2 && index == "":
		l.emit(tokenConstant, strings.ToLower(word), size)
	case whole == "T" && l.last().Is("^"):
		l.emit(TokenName, whole, size)
	case l.isGreek(whole, prefixed):
		l.greek(whole, size, prefixed)
	case hasSubscript && index == "" && len(l.indices) > 0 && (subscript == "" || slices.Contains(l.indices, subscript)):
		l.word(stem, "", size-len(subscript)-1, prefixed)
		l.emit(TokenSymbol, "_", 1)
	default:
		l.product(whole, size)
	}
}

// greek refuses gamma x and zeta(x), which may be meant as functions.
func (l *lexer) greek(word string, size int, inLaTeX bool) {
	after := l.rest()[size:]
	mayBeFunction := strings.HasPrefix(after, "(") || word == "gamma" && wordPattern().MatchString(strings.TrimLeft(after, " "))
	if mayBeFunction && !inLaTeX && len(word) > 2 {
		l.failHere(fmt.Sprintf("%s is read as a variable here: write %[1]s*… for a product, and brackets right after a function", word))
	}
	l.emit(TokenName, plainName(word), size)
}

// product adds one name, or several written together, as in xy, x1x2 and xsinx.
func (l *lexer) product(word string, size int) {
	at, end := l.origin[l.at], l.origin[l.at+size]
	l.at += size
	called := strings.HasPrefix(strings.TrimLeft(l.rest(), " "), "(")
	parts, ok := l.split(word, called)
	if !ok {
		l.failUnknown(word, at, called)
	}
	for i := range parts {
		parts[i].At, parts[i].End = min(end, at+parts[i].At), min(end, at+parts[i].End)
	}
	parts[len(parts)-1].End = end
	for _, part := range parts {
		l.add(part)
	}
}

// split cuts a word into names. Their places are counted from its start.
func (p *Parser) split(word string, called bool) (parts []Token, ok bool) {
	for rest := word; rest != ""; {
		part, size := p.firstPart(rest, rest == word)
		if size == 0 || len(parts) >= MaxNesting {
			return nil, false
		}
		part.At = utf8.RuneCountInString(word[:len(word)-len(rest)])
		part.End = part.At + utf8.RuneCountInString(rest[:size])
		parts, rest = append(parts, part), rest[size:]
	}
	return parts, p.isLikelyProduct(parts, called)
}

// firstPart takes the longest known name off the front of word, or else one variable.
func (p *Parser) firstPart(word string, whole bool) (part Token, size int) {
	for _, name := range p.Scope.Names {
		if len(name) > size && strings.HasPrefix(word, name) && digitsPattern().FindString(word[len(name):]) == "" {
			part, size = Token{Kind: TokenName, Text: name}, len(name)
		}
	}
	for n := min(len(word), len("absolute")); n > size; n-- {
		lower := strings.ToLower(word[:n])
		// Short spellings such as th count only alone, or theta would be tanh(e t a).
		if f := reservedSpellings[lower]; f != 0 && (n > 2 || lower == "ln" || lower == "tg" || whole && n == len(word)) {
			return Token{Kind: tokenFunction, Text: lower, function: f}, n
		}
		if lower == "pi" || word[:n] == "π" {
			return Token{Kind: tokenConstant, Text: "pi"}, n
		}
	}
	if size > 0 {
		return part, size
	}
	if digits := digitsPattern().FindString(word); digits != "" {
		return Token{Kind: TokenNumber, Text: digits}, len(digits)
	}
	m := variablePattern().FindStringSubmatch(word)
	switch {
	case m == nil:
		return Token{}, 0
	case m[0] == "e":
		return Token{Kind: tokenConstant, Text: "e"}, 1
	case !p.Scope.Variables && !slices.Contains(p.Scope.Names, m[1]+m[2]):
		return Token{}, 0
	}
	return Token{Kind: TokenName, Text: m[1] + m[2]}, len(m[0])
}

// isLikelyProduct tells a product written without signs from a misspelt word: any
// two letters may be a product, but beyond that only letters that people use
// for unknowns.
func (p *Parser) isLikelyProduct(parts []Token, called bool) bool {
	if len(parts) == 1 {
		return true
	}
	last := parts[len(parts)-1]
	hasFunction := slices.ContainsFunc(parts, func(t Token) bool { return t.Kind == tokenFunction })
	if hasFunction && called && last.Kind != tokenFunction {
		return false
	}
	if len(parts) == 2 && !hasFunction && !called && p.Scope.Variables {
		return true
	}
	return !slices.ContainsFunc(parts, func(t Token) bool {
		_, index := stemAndIndex(t.Text)
		letter, _ := utf8.DecodeRuneInString(t.Text)
		usual := index >= 0 || strings.ContainsRune("xyzuvwt", letter) || unicode.Is(unicode.Greek, letter)
		return t.Kind == TokenName && !usual && !slices.Contains(p.Scope.Names, t.Text)
	})
}

func (p *Parser) failUnknown(word string, at int, called bool) {
	remedy := "use numbers, pi, e and functions such as sqrt"
	if otherSpellings[strings.ToLower(word)] != 0 {
		remedy = "a function's arguments go in brackets"
	} else if name, ok := spell.Nearest(word, slices.Concat(p.Scope.Names, FunctionNames(), []string{"pi"})); ok {
		remedy = fmt.Sprintf("did you mean %s?", name)
		if p.Scope.Variables && !called {
			remedy += " If it is a product, write * between the letters"
		}
	} else if p.Scope.Variables {
		remedy = "write * in a product; give a longer name a value with --let NAME=2 or --x0 NAME=2"
	} else if len(p.Scope.Names) > 0 {
		remedy = "the names here are " + strings.Join(p.Scope.Names, ", ")
	}
	p.Fail(at, fmt.Sprintf("unknown name %q: %s", abridge(word), remedy))
}
