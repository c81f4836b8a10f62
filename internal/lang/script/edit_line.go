package script

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.org/optstep/internal/lang/syntax"
)

// The kinds of mistake within a line. Each is followed by "on line N".
const (
	wrongSign       = "a sign is wrong"
	wrongOperator   = "an operator is wrong"
	wrongTest       = "a test is wrong"
	wrongName       = "a name is wrong"
	wrongNumber     = "a constant is wrong"
	wrongOrder      = "two things are in the wrong order"
	wrongBrackets   = "the brackets are wrong"
	wrongTranspose  = "a transpose is missing or misplaced"
	wrongControl    = "the kind of statement is wrong"
	missingSize     = "a value is used where its size is needed"
	missingPart     = "a part of the formula is missing"
	superfluousPart = "the formula has a part too many"
)

type replacement struct {
	mistake string
	texts   []string
}

var replacements = map[string][]replacement{
	"+": {{wrongSign, []string{"-"}}, {wrongOperator, []string{"*"}}}, "-": {{wrongSign, []string{"+"}}, {wrongOperator, []string{"*", "/"}}},
	"*": {{wrongOperator, []string{"/", "+", "-", "^", `\`, ".*"}}}, "/": {{wrongOperator, []string{"*", "-", `\`, "./"}}},
	`\`: {{wrongOperator, []string{"*"}}}, "^": {{wrongOperator, []string{"*", ".^"}}},
	"+=": {{wrongSign, []string{"-="}}, {wrongOperator, []string{"=", "*="}}}, "-=": {{wrongSign, []string{"+="}}, {wrongOperator, []string{"="}}},
	"*=": {{wrongOperator, []string{"/=", "=", "+="}}}, "/=": {{wrongOperator, []string{"*="}}}, "=": {{wrongOperator, []string{"+=", "-=", "*="}}},
	"<": {{wrongTest, []string{">", "<="}}}, ">": {{wrongTest, []string{"<", ">="}}}, "<=": {{wrongTest, []string{">", "<"}}}, ">=": {{wrongTest, []string{"<", ">"}}},
	"==": {{wrongTest, []string{"!=", "<", ">"}}}, "!=": {{wrongTest, []string{"=="}}}, "and": {{wrongTest, []string{"or"}}}, "or": {{wrongTest, []string{"and"}}},
	"if": {{wrongControl, []string{"while"}}}, "while": {{wrongControl, []string{"if"}}}, "stop": {{wrongControl, []string{"break"}}},
}

// alike groups the functions that are taken for one another.
var alike = [][]string{
	{"f", "f'", "f''", "df", "d2f"}, {"f", "grad", "hess", "∇f"}, {"F", "J"}, {"f", "G"}, {"min", "max"}, {"dot", "outer"}, {"abs", "norm", "sign", "sqrt"}, {"zeros", "ones", "eye"},
}

// lineEditor makes the edits within one line.
type lineEditor struct {
	*Editor
	row
	seen  map[string]bool
	edits []Edit
}

// span is the tokens from first to last.
type span struct{ first, last int }

// change replaces a span by a text.
type change struct {
	span
	text string
}

// add makes an edit of changes, which are given from left to right.
func (l *lineEditor) add(mistake string, size int, changes ...change) {
	text := l.text[:l.tokens[len(l.tokens)-1].End]
	for _, c := range slices.Backward(changes) {
		text = slices.Concat(text[:l.tokens[c.first].At], []rune(c.text), text[l.tokens[c.last].End:])
	}
	if edited, number := string(text), l.number; !l.seen[edited] {
		l.seen[edited] = true
		l.edits = append(l.edits, Edit{number, fmt.Sprintf("%s on line %d", mistake, number), "write " + strings.TrimSpace(edited), size,
			func() []string { return l.replaced(number, edited) }})
	}
}

func (l *lineEditor) replace(mistake string, size int, s span, text string) {
	l.add(mistake, size, change{s, text})
}

func (l *lineEditor) typed(s span) string { return l.between(s.first, s.last) }

// at is the token of that index, or the end.
func (l *lineEditor) at(i int) syntax.Token {
	if i < 0 || i >= len(l.tokens) {
		return syntax.Token{}
	}
	return l.tokens[i]
}

func (l *lineEditor) isCode() bool {
	return !slices.ContainsFunc([]string{"goal", "say", "print", "draw", "fail"}, l.tokens[0].Is)
}

func (l *lineEditor) commonEdits() []Edit {
	if l.edits = nil; !l.isCode() {
		return nil
	}
	operands := l.operands()
	for i := range l.tokens {
		l.editToken(i)
	}
	for i, s := range operands {
		l.editOperand(s)
		for _, other := range operands[i+1:] {
			if other.first > s.last {
				l.add(wrongOrder, 2, change{s, l.typed(other)}, change{other, l.typed(s)})
			}
		}
	}
	l.editBrackets(operands)
	l.swapLists()
	l.swapSides()
	return l.edits
}

func (l *lineEditor) editToken(i int) {
	t, here := l.tokens[i], span{i, i}
	switch {
	case t.Is("-") && !l.at(i-1).EndsOperand():
		l.replace(wrongSign, 1, here, "")
	case t.Kind == syntax.TokenSymbol:
		for _, r := range replacements[t.Text] {
			for _, text := range r.texts {
				l.replace(r.mistake, 1, here, text)
			}
		}
		switch {
		case t.Is("'"):
			l.replace(wrongTranspose, 1, here, "")
			if l.at(i + 1).Is("*") {
				l.replace(wrongOperator, 2, span{i, i + 1}, `\`)
			}
		case t.Is("not"):
			l.replace(wrongTest, 1, here, "")
		}
	case t.Kind == syntax.TokenNumber:
		v, _ := strconv.ParseFloat(t.Text, 64)
		for _, text := range l.constants {
			l.replace(wrongNumber, 1, here, text)
		}
		for _, near := range []float64{v + 1, v * 10, v / 10, 1 - v} {
			l.replace(wrongNumber, 2, here, strconv.FormatFloat(near, 'g', 12, 64))
		}
		l.replace(wrongNumber, 2, here, "tol")
	case t.Kind == syntax.TokenName && l.at(i+1).Is("(") && !l.at(i+1).Spaced:
		for _, group := range alike {
			for _, name := range group {
				if slices.Contains(group, t.Text) {
					l.replace(wrongName, 1, here, name)
				}
			}
		}
	case t.Kind == syntax.TokenName:
		for _, name := range l.variables {
			l.replace(wrongName, 1, here, name)
		}
	}
}

func (l *lineEditor) editOperand(s span) {
	typed, before := l.typed(s), l.at(s.first-1)
	if !before.EndsOperand() && !before.Is("-") && !before.Is("+") && !before.Is("*") {
		l.replace(wrongSign, 2, s, "-"+typed)
	}
	if l.tokens[s.first].Kind == syntax.TokenNumber {
		return
	}
	l.replace(missingSize, 2, s, "abs("+typed+")")
	if l.program.ForSeveralVariables() {
		l.replace(wrongTranspose, 1, s, typed+"'")
		l.replace(missingSize, 2, s, "norm("+typed+")")
	}
	if l.at(s.last + 1).Is("'") { // u'*v for u*v'
		for _, next := range l.operands() {
			if next.first == s.last+3 {
				l.add(wrongTranspose, 2, change{span{s.first, s.last + 1}, typed}, change{next, l.typed(next) + "'"})
			}
		}
	} else if l.at(s.first-2).EndsOperand() && l.at(s.first-1).Is("*") && l.program.ForSeveralVariables() {
		l.replace(wrongTranspose, 1, span{s.first - 1, s.first - 1}, "'*")
	}
}

// operands lists the numbers, names, calls and brackets of the line's expressions, by their first token.
func (l *lineEditor) operands() (all []span) {
	for i, t := range l.tokens {
		s := span{i, i}
		switch next := l.at(i + 1); {
		case t.Kind == syntax.TokenName && next.Nesting() > 0 && !next.Spaced:
			s.last = l.closer(i + 1)
		case t.Is("(") && (l.at(i-1).Kind != syntax.TokenName || t.Spaced):
			s.last = l.closer(i)
		case t.Kind != syntax.TokenName && t.Kind != syntax.TokenNumber:
			continue
		}
		if isTarget := s.last+1 < len(l.tokens) && isAssignment(l.tokens[s.last+1:]) && l.facts.Writes != nil; !isTarget {
			all = append(all, s)
		}
	}
	return all
}

func (l *lineEditor) closer(open int) int {
	depth := 0
	for i := open; i < len(l.tokens); i++ {
		if depth += l.tokens[i].Nesting(); depth == 0 {
			return i
		}
	}
	return open
}

// runs lists the spans of two operands or more that only arithmetic joins.
func (l *lineEditor) runs(operands []span) (all []span) {
	for _, first := range operands {
		for end := first.last; ; {
			if l.at(end + 1).Is("'") {
				end++
			}
			joined := slices.ContainsFunc([]string{"+", "-", "*", "/", "^", `\`}, l.at(end+1).Is)
			next := slices.IndexFunc(operands, func(s span) bool { return joined && s.first == end+2 || s.first == end+1 })
			if next < 0 {
				break
			}
			end = operands[next].last
			all = append(all, span{first.first, end})
		}
	}
	return all
}

// editBrackets adds a pair, removes one, or puts one around something else.
func (l *lineEditor) editBrackets(operands []span) {
	for _, s := range l.runs(operands) {
		l.replace(wrongBrackets, 2, s, "("+l.typed(s)+")")
		if l.facts.Writes == nil || s.last == len(l.tokens)-1 || l.at(s.last+1).Is(";") {
			l.replace(missingSize, 2, s, "abs("+l.typed(s)+")")
		}
	}
	for open, t := range l.tokens {
		if !t.Is("(") {
			continue
		}
		end := l.closer(open)
		opening, closing := change{span{open, open}, ""}, change{span{end, end}, ""}
		isCall := l.at(open-1).Kind == syntax.TokenName && !t.Spaced
		if !isCall {
			l.add(wrongBrackets, 2, opening, closing)
		}
		for _, s := range operands {
			closeHere, openHere := change{span{s.last, s.last}, l.between(s.last, s.last) + ")"}, change{span{s.first, s.first}, "(" + l.between(s.first, s.first)}
			switch {
			case s.last > end && s.first > end:
				l.add(wrongBrackets, 2, closing, closeHere)
			case s.first > open && s.last < end:
				l.add(wrongBrackets, 2, closeHere, closing)
			}
			switch {
			case isCall:
			case s.first < open:
				l.add(wrongBrackets, 2, openHere, opening)
			case s.first > open && s.last < end:
				l.add(wrongBrackets, 2, opening, openHere)
			}
		}
	}
}

// swapLists exchanges two neighbours in a list: the arguments of a call, the values of an assignment, or statements.
func (l *lineEditor) swapLists() {
	reach := func(from, step int) int {
		depth := 0
		for i := from + step; ; i += step {
			t := l.at(i)
			if depth += step * t.Nesting(); t.Kind == syntax.TokenEnd || depth < 0 || depth == 0 && (t.Is(l.tokens[from].Text) || t.Is(";") || t.Is(":") || l.tokens[from].Is(",") && isAssignment(l.tokens[i:])) {
				return i - step
			}
		}
	}
	for i, t := range l.tokens {
		if left, right := (span{reach(i, -1), i - 1}), (span{i + 1, reach(i, 1)}); (t.Is(",") || t.Is(";")) && left.first < i && right.last > i {
			l.add(wrongOrder, 2, change{left, l.typed(right)}, change{right, l.typed(left)})
		}
	}
}

// swapSides turns u = v into v = u.
func (l *lineEditor) swapSides() {
	if last := len(l.tokens) - 1; l.facts.Copies && len(l.facts.Writes) == 1 && l.at(1).Is("=") && (last == 2 || l.at(3).Is(";")) {
		l.add(wrongOrder, 1, change{span{0, 0}, l.at(2).Text}, change{span{2, 2}, l.at(0).Text})
	}
}

// rareEdits add or remove a factor, a term or a call, or change a name throughout the line or a term.
func (l *lineEditor) rareEdits() []Edit {
	if l.edits = nil; !l.isCode() {
		return nil
	}
	factors, called := append([]string{"2"}, l.variables...), l.problemNames()
	for _, s := range l.operands() {
		typed := l.typed(s)
		if before := l.at(s.first - 1); before.Kind == syntax.TokenSymbol && replacements[before.Text] != nil && l.at(s.first-2).EndsOperand() {
			l.replace(superfluousPart, 3, span{s.first - 1, s.last}, "")
		}
		if l.at(s.last + 1).Is("*") {
			l.replace(superfluousPart, 3, span{s.first, s.last + 1}, "")
		}
		isCall := s.last > s.first+2 && l.tokens[s.first].Kind == syntax.TokenName
		if isCall {
			l.replace(superfluousPart, 3, s, l.between(s.first+1, s.last))
		}
		for _, text := range []string{typed + "^2", "sqrt(" + typed + ")", "inv(" + typed + ")", "(1 - " + typed + ")"} {
			l.replace(missingPart, 3, s, text)
		}
		for _, factor := range factors {
			for _, text := range []string{factor + "*" + typed, typed + "/" + factor, typed + " + " + factor, typed + " - " + factor} {
				l.replace(missingPart, 3, s, text)
			}
			if s.first != s.last || l.tokens[s.first].Kind == syntax.TokenNumber {
				l.replace(wrongName, 3, s, factor)
			}
			for _, name := range called {
				if l.facts.Writes == nil && (isCall || s.first == s.last) { // as in the test f(a)*f(m) < 0
					l.replace(missingPart, 4, s, fmt.Sprintf("%s(%s)*%s", name, factor, typed))
				}
			}
		}
		for _, name := range called {
			l.replace(missingPart, 3, s, name+"("+typed+")")
		}
	}
	l.shiftDerivatives()
	l.rename(span{0, len(l.tokens) - 1})
	for _, s := range l.runs(l.operands()) {
		if l.isTerm(s) {
			l.rename(s)
			l.replace(missingPart, 3, s, "("+l.typed(s)+")^2")
		}
	}
	return l.edits
}

// problemNames lists the calls of the problem, as the file spells them.
func (l *lineEditor) problemNames() (names []string) {
	l.program.eachExpr(func(e *expr) {
		if e.binding == toProblem && !slices.Contains(names, e.name) {
			names = append(names, e.name)
		}
	})
	return names
}

// shiftDerivatives takes every call of the problem on the line one derivative up or down, as between a root and a minimum.
func (l *lineEditor) shiftDerivatives() {
	for _, orders := range [][]string{{"f", "f'", "f''"}, {"f", "grad", "hess"}} {
		for _, shift := range []int{1, -1} {
			var changes []change
			for i, t := range l.tokens {
				if order := slices.Index(orders, t.Text); order >= 0 && order+shift >= 0 && order+shift < len(orders) {
					changes = append(changes, change{span{i, i}, orders[order+shift]})
				}
			}
			l.add(wrongName, 2, changes...)
		}
	}
}

// isTerm reports a run that is a whole term of a sum, or several.
func (l *lineEditor) isTerm(s span) bool {
	bounds := func(t syntax.Token) bool {
		return t.Kind == syntax.TokenEnd || slices.ContainsFunc([]string{"+", "-", "=", "(", ")", ",", ";"}, t.Is)
	}
	return bounds(l.at(s.first-1)) && (bounds(l.at(s.last+1)) || l.at(s.last+1).Is("'") && bounds(l.at(s.last+2)))
}

// rename puts one name for another, or exchanges the two, throughout a span.
func (l *lineEditor) rename(within span) {
	for _, from := range l.facts.Reads {
		for _, to := range l.variables {
			var renamed, exchanged []change
			for i := within.first; i <= within.last; i++ {
				if t := l.tokens[i]; t.Kind == syntax.TokenName && t.Text == from {
					renamed, exchanged = append(renamed, change{span{i, i}, to}), append(exchanged, change{span{i, i}, to})
				} else if t.Kind == syntax.TokenName && t.Text == to {
					exchanged = append(exchanged, change{span{i, i}, from})
				}
			}
			l.add(wrongName, 3, renamed...)
			l.add(wrongOrder, 3, exchanged...)
		}
	}
}
