package formula

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

type tokenKind uint8

const (
	tokenEnd tokenKind = iota
	tokenNumber
	tokenName
	tokenConstant
	tokenFunction
	tokenSymbol
)

type token struct {
	kind    tokenKind
	text    string
	at, end int // in the source
}

func (t token) is(symbol string) bool { return t.kind == tokenSymbol && t.text == symbol }

func (t token) opens() bool  { return t.is("(") || t.is("[") || t.is("{") }
func (t token) closes() bool { return t.is(")") || t.is("]") || t.is("}") }

// lookalikes are the characters of word processors and PDFs that stand for ours.
var lookalikes = map[rune]string{
	'−': "-", '–': "-", '—': "-", '‐': "-", '‑': "-", '‒': "-",
	'×': "*", '·': "*", '⋅': "*", '∙': "*", '∗': "*", '•': "*",
	'÷': "/", '⁄': "/", '∕': "/", 'ˆ': "^", '∣': "|",
	'≤': "<=", '⩽': "<=", '≥': ">=", '⩾': ">=", '≠': "!=", '\n': " ",
}

const (
	superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿˣʸᵗ"
	fractions    = "½⅓⅔¼¾⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞"
)

// plainText rewrites source with plain characters. origin gives, for each
// byte of the result and for its end, the place in source.
func plainText(source []rune) (text string, origin []int) {
	var b strings.Builder
	raised := func(i int) bool {
		return i >= 0 && i < len(source) && strings.ContainsRune(superscripts, source[i])
	}
	for i, r := range source {
		plain := plainRune(r)
		if raised(i) && !raised(i-1) {
			plain = "^(" + plain
		}
		if raised(i) && !raised(i+1) {
			plain += ")"
		}
		if strings.ContainsRune(fractions, r) {
			plain = "(" + plain + ")"
		}
		b.WriteString(plain)
		for range len(plain) {
			origin = append(origin, i)
		}
	}
	return b.String(), append(origin, len(source))
}

func plainRune(r rune) string {
	switch {
	case lookalikes[r] != "":
		return lookalikes[r]
	case unicode.IsSpace(r):
		return " "
	case unicode.Is(unicode.Cf, r):
		return ""
	case r < unicode.MaxASCII:
		return string(r)
	}
	var b strings.Builder
	for _, part := range norm.NFKC.String(string(r)) {
		if like := lookalikes[part]; like != "" {
			b.WriteString(like)
		} else {
			b.WriteRune(part)
		}
	}
	return b.String()
}

var (
	// A number leaves the dot of MATLAB's 2.*x to the operator.
	numberPattern = regexp.MustCompile(`^(?:\d+\.\d+|\.\d+|\d+\.?)(?:[eE][-+]?\d+)?`)
	wordPattern   = regexp.MustCompile(`^(?:(?:np|numpy|[mM]ath)\.|\\)?(\pL[\pL\d_]*)(?:\[(\d+)\]|\{(\d+)\})?`)
	symbolPattern = regexp.MustCompile(`^(?:\.?\*\*?|\.?[/^]|[<>=!~:]=|<>|&&|[-+()\[\]{}|,;<>=√∛])`)

	scilabPattern = regexp.MustCompile(`^%(?:pi|e)\b`)

	// What stands before a formula in MATLAB, Python and spreadsheets.
	preamblePattern = regexp.MustCompile(`^ *(?:(?:\pL+ *= *)?(?:@\([\pL\d_, ]*\)|lambda [\pL\d_, ]*:)|=)`)
)

var symbolSpellings = map[string]string{
	"**": "^", ".**": "^", ".^": "^", ".*": "*", "./": "/", "~=": "!=", "<>": "!=", "&&": "and", ":=": "=",
}

func (p *parser) lex() {
	text, origin := plainText(p.source)
	for i := len(preamblePattern.FindString(text)); i < len(text); {
		rest := text[i:]
		size := 1
		add := func(kind tokenKind, text string) {
			p.tokens = append(p.tokens, token{kind, text, origin[i], origin[i+size]})
		}
		if rest[0] == ' ' {
			i++
			continue
		}
		if scilabPattern.MatchString(rest) {
			i++
			continue
		}
		if m := numberPattern.FindString(rest); m != "" {
			size = len(m)
			add(tokenNumber, m)
		} else if m := symbolPattern.FindString(rest); m != "" {
			size = len(m)
			if plain := symbolSpellings[m]; plain != "" {
				m = plain
			}
			add(tokenSymbol, m)
		} else if m := wordPattern.FindStringSubmatch(rest); m != nil {
			word, index := m[1], m[2]+m[3]
			size = len(m[0])
			if index != "" && Reserved(word) { // the argument of sqrt{2}, not an index
				size, index = size-len(index)-2, ""
			}
			called := strings.HasPrefix(strings.TrimLeft(rest[size:], " "), "(")
			p.lexWord(word+index, origin[i], origin[i+size], called)
		} else {
			p.fail(origin[i], fmt.Sprintf("%q has no meaning in a formula: remove it", p.source[origin[i]]))
		}
		i += size
	}
	p.tokens = append(p.tokens, token{at: len(p.source), end: len(p.source)})
}
