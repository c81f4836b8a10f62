package syntax

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"example.org/optstep/internal/text/pattern"
)

var greekLetters = map[string]string{
	"alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "epsilon": "ε", "varepsilon": "ε", "zeta": "ζ", "eta": "η",
	"theta": "θ", "vartheta": "θ", "iota": "ι", "kappa": "κ", "lambda": "λ", "mu": "μ", "nu": "ν", "xi": "ξ", "rho": "ρ",
	"sigma": "σ", "tau": "τ", "upsilon": "υ", "phi": "φ", "varphi": "φ", "chi": "χ", "psi": "ψ", "omega": "ω",
	"Gamma": "Γ", "Delta": "Δ", "Theta": "Θ", "Lambda": "Λ", "Sigma": "Σ", "Phi": "Φ", "Psi": "Ψ", "Omega": "Ω",
}

var indexedPattern = pattern.Lazy(`^(\pL+)_?(\d*)$`)

// greekLetter turns theta into θ, and theta_1 into θ1.
func greekLetter(word string) (letter string, ok bool) {
	m := indexedPattern().FindStringSubmatch(word)
	if m == nil || greekLetters[m[1]] == "" {
		return word, false
	}
	return greekLetters[m[1]] + m[2], true
}

// isGreek reports that a word is a Greek letter spelt out. mu is m·u if either of those is a name already.
func (l *lexer) isGreek(word string, inLaTeX bool) bool {
	_, ok := greekLetter(word)
	if ok && len(word) == 2 && !inLaTeX {
		return !l.declared(word[:1]) && !l.declared(word[1:]) && !l.Scope.Format1
	}
	return ok && (!l.Scope.Format1 || inLaTeX)
}

// plainName returns the name that a declaration stands for: x1 for x_1.
func plainName(name string) string {
	m := indexedPattern().FindStringSubmatch(name)
	if m != nil && (greekLetters[m[1]] != "" || len([]rune(m[1])) == 1) {
		return m[1] + m[2]
	}
	return name
}

// NeedsDeclaring reports that a name would be read as something else if nothing declared it.
func NeedsDeclaring(name string) bool {
	_, greek := greekLetter(name)
	return name == "e" || !greek && variablePattern().FindString(name) != name
}

// homoglyphs pairs each Cyrillic or Greek letter with the Latin one that it looks like.
var homoglyphs = func() *strings.Replacer {
	const pairs = "аa сc еe һh іi јj кk оo рp ѕs хx уy АA ВB СC ЕE НH ІI КK МM ОO РP ТT ХX УY οo ΑA ΒB ΕE ΗH ΙI ΚK ΜM ΝN ΟO ΡP ΤT ΧX ΥY ΖZ"
	var list []string
	for pair := range strings.FieldsSeq(pairs) {
		list = append(list, pair[:len(pair)-1], pair[len(pair)-1:])
	}
	return strings.NewReplacer(list...)
}()

// unifyNames gives θ and theta one spelling, and refuses two names that only look the same.
func (p *Parser) unifyNames() {
	spelling, byLook := map[string]string{}, map[string]string{}
	meet := func(name string, at int) string {
		letter, _ := greekLetter(name)
		if first := spelling[letter]; first != "" && !p.declared(name) {
			return first
		}
		look := homoglyphs.Replace(name)
		if other := byLook[look]; other != "" && other != name && at >= 0 {
			p.Fail(at, fmt.Sprintf("%s and %s only look alike: one is %s and the other %s; type both the same way", other, name, alphabet(other), alphabet(name)))
		}
		spelling[letter], byLook[look] = name, name
		return name
	}
	if p.Scope.Format1 {
		return
	}
	for _, name := range p.Scope.Names {
		meet(name, -1)
	}
	for i, t := range p.tokens {
		if t.Kind == TokenName || t.Kind == tokenConstant {
			p.tokens[i].Text = meet(t.Text, t.At)
		}
	}
	for i, name := range p.heading {
		p.heading[i] = meet(name, 0)
	}
	for _, t := range p.tokens {
		if name := t.function.Name(); otherSpellings[name] != 0 && !t.function.readsArrays() && spelling[name]+spelling[greekLetters[name]] != "" {
			p.Fail(t.At, t.Text+" is both a function and a name here: rename the variable")
		}
	}
}

func alphabet(name string) string {
	has := func(table *unicode.RangeTable) bool {
		return slices.ContainsFunc([]rune(name), func(r rune) bool { return unicode.Is(table, r) })
	}
	switch {
	case has(unicode.Cyrillic):
		return "Cyrillic"
	case has(unicode.Greek):
		return "Greek"
	}
	return "Latin"
}

// SameName reports that two names are one, as θ and theta are.
func SameName(a, b string) bool {
	a, _ = greekLetter(plainName(a))
	b, _ = greekLetter(plainName(b))
	return a == b
}
