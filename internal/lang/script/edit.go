package script

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.org/optstep/internal/lang/syntax"
)

// Edit is a small change to a file, of the kind that mends a slip.
type Edit struct {
	Line    int    // that is changed, moved or removed, or after which one is inserted
	Mistake string // what is wrong if the edit is right, in words that do not give the edit away
	Hint    string // the edit itself
	Size    int    // 1 for one sign or word

	lines func() []string
}

// Editor makes the edits of one file, and reads the edited files.
type Editor struct {
	program   *Program
	constants []string // that may replace a number
	variables []string
	rows      []row // the lines that have a statement
	lexed     map[string]syntax.Parser
}

// row is a line of the file, cut into tokens.
type row struct {
	number int
	text   []rune
	tokens []syntax.Token
	facts  LineFacts
	opens  bool // the next row is indented under it
}

func (r row) margin() int { return r.tokens[0].At }

// code is the line without its indentation and its comment.
func (r row) code() string { return r.between(0, len(r.tokens)-1) }

func (r row) between(first, last int) string {
	return string(r.text[r.tokens[first].At:max(r.tokens[first].At, r.tokens[last].End)])
}

// NewEditor prepares the edits of a program. constants are likely values of a wrong number, beside the usual ones.
func NewEditor(p *Program, constants []string) *Editor {
	e := &Editor{program: p, lexed: map[string]syntax.Parser{}}
	e.constants = slices.Concat([]string{"0", "1", "2", "0.5", "3", "4", "5"}, constants)
	e.variables = append([]string{"x"}, p.Variables()...)
	for _, param := range p.Params {
		e.variables = append(e.variables, param.Name)
	}
	reader := &parser{Program: &Program{Lines: p.Lines}}
	reader.lexLines(e.lex)
	facts := p.Facts()
	for i, line := range reader.lines {
		opens := i+1 < len(reader.lines) && reader.lines[i+1].margin > line.margin
		e.rows = append(e.rows, row{line.line, []rune(p.Lines[line.line-1]), line.Rest(), facts[line.line-1], opens})
	}
	return e
}

// lex remembers the file's own lines, since an edit leaves nearly all of them alone.
func (e *Editor) lex(line string) *syntax.Parser {
	if lexed, known := e.lexed[line]; known {
		return &lexed
	}
	lexed := syntax.ForLine(line)
	if e.rows == nil {
		e.lexed[line] = *lexed
	}
	return lexed
}

// Apply reads the edited file, or returns nil if it has a mistake. An iteration of it has low limits, since an edit may well never end.
func (e *Editor) Apply(edit Edit) *Program {
	p, err := parse(strings.Join(edit.lines(), "\n"), e.lex)
	if err != nil {
		return nil
	}
	p.isTrial = true
	return p
}

// Edits lists the edits in two groups: the common slips, and the more numerous rare ones. Lines rank in the order given, and
// then in the file's. A small common edit comes before a large one on a line that ranks a little higher. It stops listing at about most.
func (e *Editor) Edits(firstLines []int, most int) (common, rare []Edit) {
	rank := func(r row) int {
		return (slices.Index(firstLines, r.number) + len(firstLines) + 1) % (len(firstLines) + 1)
	}
	rows := slices.SortedStableFunc(slices.Values(e.rows), func(a, b row) int { return cmp.Compare(rank(a), rank(b)) })
	const longest = 120    // tokens; the edits of a line grow with the square of its length
	place := map[int]int{} // of each line in that order, from 1
	for i, r := range rows {
		if place[r.number] = i + 1; len(common)+len(rare) > most || len(r.tokens) > longest {
			continue
		}
		line := lineEditor{Editor: e, row: r, seen: map[string]bool{string(r.text): true}}
		common = slices.Concat(common, line.commonEdits(), e.moves(r), e.insertions(r))
		rare = append(rare, line.rareEdits()...)
	}
	delay := func(edit Edit) int { return cmp.Or(place[edit.Line], len(rows)) * edit.Size * edit.Size }
	slices.SortStableFunc(common, func(a, b Edit) int { return delay(a) - delay(b) })
	return common, rare
}

// marginsAfter lists the indentations that a statement may have after a row: from the row's own block out to that of the next row.
func (e *Editor) marginsAfter(at int) (margins []int) {
	next := e.rows[0].margin()
	if at+1 < len(e.rows) {
		next = e.rows[at+1].margin()
	}
	if e.rows[at].opens {
		return []int{next}
	}
	for _, r := range slices.Backward(e.rows[:at+1]) {
		if r.margin() >= next && (margins == nil || r.margin() < margins[len(margins)-1]) {
			margins = append(margins, r.margin())
		}
	}
	return margins
}

func (e *Editor) indexOf(r row) int {
	return slices.IndexFunc(e.rows, func(other row) bool { return other.number == r.number })
}

// inserted gives the lines with one more after that line.
func inserted(lines []string, after, margin int, code string) []string {
	return slices.Insert(slices.Clone(lines), after, strings.Repeat(" ", margin)+code)
}

func (e *Editor) replaced(line int, text string) []string {
	lines := slices.Clone(e.program.Lines)
	lines[line-1] = text
	return lines
}

// moves removes a statement, puts it elsewhere, repeats it elsewhere, or swaps it with another.
func (e *Editor) moves(r row) (edits []Edit) {
	if r.opens || r.facts.Writes == nil && !r.facts.Stops {
		return nil
	}
	from, code := e.indexOf(r), r.code()
	edits = append(edits, Edit{r.number, fmt.Sprintf("line %d does something that should not be done", r.number), "remove it", 2,
		func() []string { return e.replaced(r.number, "") }})
	if from > 0 {
		edits = append(edits, Edit{r.number, fmt.Sprintf("line %d is in the wrong place", r.number), "move it to the top", 3,
			func() []string { return inserted(e.replaced(r.number, ""), 0, e.rows[0].margin(), code) }})
	}
	for at, after := range e.rows {
		for _, margin := range e.marginsAfter(at) {
			move := Edit{r.number, fmt.Sprintf("line %d is in the wrong place", r.number), fmt.Sprintf("move it to after line %d, indented by %d", after.number, margin), 2,
				func() []string { return inserted(e.replaced(r.number, ""), after.number, margin, code) }}
			if r.facts.InSetup && !after.facts.InSetup && r.facts.Reads != nil { // more likely an update is missing, and the start is right
				move.Size = 4
			}
			switch {
			case at == from-1, at == from && margin == r.margin():
				continue
			case at == from:
				move.Mistake, move.Hint = fmt.Sprintf("line %d is in the wrong block", r.number), fmt.Sprintf("indent it by %d", margin)
			case r.facts.InSetup || r.facts.Parent != 0 || r.facts.Evaluates: // it may be needed in both places
				edits = append(edits, e.insertion(after, margin, code))
			}
			edits = append(edits, move)
		}
		if at > from+1 && !after.opens && after.facts.Writes != nil {
			edits = append(edits, Edit{r.number, fmt.Sprintf("line %d is in the wrong place", r.number), fmt.Sprintf("swap it with line %d", after.number), 3,
				func() []string {
					lines := e.replaced(r.number, strings.Repeat(" ", r.margin())+after.code())
					lines[after.number-1] = strings.Repeat(" ", after.margin()) + code
					return lines
				}})
		}
	}
	if before := from - 1; before >= 0 && e.rows[before].margin() > r.margin() {
		margin := e.rows[before].margin()
		edits = append(edits, Edit{r.number, fmt.Sprintf("line %d is in the wrong block", r.number), fmt.Sprintf("indent it by %d", margin), 2,
			func() []string { return e.replaced(r.number, strings.Repeat(" ", margin)+code) }})
	}
	return edits
}

func (e *Editor) insertion(after row, margin int, code string) Edit {
	return Edit{after.number, fmt.Sprintf("something is missing after line %d", after.number), fmt.Sprintf("add the line %s, indented by %d", code, margin), 3,
		func() []string { return inserted(e.program.Lines, after.number, margin, code) }}
}

// insertions adds u = v, u = f(v) or a missing stop, after a row of the iteration.
func (e *Editor) insertions(r row) (edits []Edit) {
	if r.facts.InSetup {
		return nil
	}
	var codes []string
	for _, u := range e.carried() {
		calls := e.callsThatSet(u)
		for _, v := range e.variables {
			if v != u {
				codes = append(codes, u+" = "+v)
			}
			for _, call := range calls {
				codes = append(codes, fmt.Sprintf("%s = %s(%s)", u, call, v))
			}
		}
	}
	at := e.indexOf(r)
	if at == len(e.rows)-1 && !slices.ContainsFunc(e.rows, func(r row) bool { return r.facts.Stops }) {
		codes = append(codes, "stop if norm(residual(x)) < tol")
	}
	for _, margin := range e.marginsAfter(at) {
		for _, code := range codes {
			edits = append(edits, e.insertion(r, margin, code))
		}
	}
	return edits
}

// carried lists the variables that have a value when the first iteration begins, and that the iterations read. Only such a one can go stale.
func (e *Editor) carried() []string {
	return slices.DeleteFunc(slices.Clone(e.variables), func(name string) bool {
		isSet := slices.Contains(givenNames(), name) || slices.ContainsFunc(e.rows, func(r row) bool { return r.facts.InSetup && slices.Contains(r.facts.Writes, name) })
		return !isSet || !slices.ContainsFunc(e.rows, func(r row) bool { return !r.facts.InSetup && slices.Contains(r.facts.Reads, name) })
	})
}

// callsThatSet lists the f of each statement name = f(…).
func (e *Editor) callsThatSet(name string) (found []string) {
	walk(slices.Concat(e.program.setup, e.program.body), func(s *statement) {
		for i, target := range s.targets {
			if s.verb == verbAssign && target.name == name && s.values[i].binding == toProblem && !slices.Contains(found, s.values[i].name) {
				found = append(found, s.values[i].name)
			}
		}
	})
	return found
}
