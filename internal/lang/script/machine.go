package script

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.org/optstep/internal/lang/syntax"
)

// Host is all that a running file can reach.
type Host interface {
	// Evaluate calls the problem at a point with the right number of entries.
	Evaluate(call Call, x []float64) Value
	// Noise bounds the rounding error of f at x.
	Noise(x ...float64) float64
	// Spend accounts for arithmetic, and may abandon the run by a panic.
	Spend(operations int)
	// Following reports that Line and Test are wanted.
	Following() bool
	Line(line int, detail string)
	Test(line int, holds bool, detail string)
	Say(text string)
}

// RowsHost is a Host that can evaluate a loss over some of its rows, which are counted from 0.
type RowsHost interface {
	Rows() int
	RowsGradient(x []float64, rows []int) []float64
}

// Fault is a mistake that shows while a file runs.
type Fault struct {
	Line int
	Text string
}

func (f *Fault) Error() string { return fmt.Sprintf("line %d: %s", f.Line, f.Text) }

// machine runs one iteration.
type machine struct {
	*Program
	state *State
	host  Host
	watch *watch // in place of the state, for an [Expression]

	line       int
	locals     []Value
	calling    int   // how many of the file's functions are under way
	nanLine    int32 // of a NaN that this statement has read
	compared   [2]Value
	statements int
	arithmetic int
	unreported int // of the arithmetic
	made       int // entries of new values
	limit      int // on arithmetic; 0 for the usual one
}

func (m *machine) fail(format string, args ...any) {
	panic(&Fault{Line: m.line, Text: fmt.Sprintf(format, args...)})
}

func (m *machine) check(err error) {
	if err != nil {
		m.fail("%v", err)
	}
}

// catchFault, when deferred, turns the panic of [machine.fail] into an error.
func catchFault(err *error) {
	switch fault := recover().(type) {
	case nil:
	case *Fault:
		*err = fault
	default:
		panic(fault)
	}
}

func (m *machine) spend(operations int) {
	const batch = 10_000
	m.unreported += operations
	if m.unreported >= batch {
		m.report()
		m.checkArithmetic()
	}
}

// report passes on the arithmetic that has been done since the last report.
func (m *machine) report() {
	if m.meter != nil {
		m.meter(m.unreported)
	}
	m.host.Spend(m.unreported)
	m.arithmetic, m.unreported = m.arithmetic+m.unreported, 0
}

func (m *machine) checkArithmetic() {
	switch most := m.mostArithmetic(); {
	case m.arithmetic <= most && (m.limit == 0 || m.arithmetic <= m.limit):
	case m.watch != nil:
		m.fail("this takes more than the limit of %d million operations", most/1_000_000)
	default:
		m.fail("one iteration may do %d million operations at most", most/1_000_000)
	}
}

// mostArithmetic leaves room for a few factorisations of the largest matrix that the problem has, or may have.
func (m *machine) mostArithmetic() int {
	const factorisations, largestSide = 4, 500
	side := largestSide
	if m.state != nil {
		side = m.state.values[slotX].size()
	} else if m.watch == nil || !m.watch.metLarge() {
		side = 0
	}
	return max(maxArithmetic, factorisations*side*side*side)
}

// flow is where a statement sends control.
type flow uint8

const (
	onward flow = iota
	outOfLoop
	stopped
)

func (m *machine) run(list []*statement) flow {
	for _, s := range list {
		if f := m.execute(s); f != onward {
			return f
		}
	}
	return onward
}

func (m *machine) begin(s *statement) {
	m.line, m.nanLine, m.compared[0].rows = s.line, 0, 0
	m.statements++
}

// following stops telling of lines before their records could fill the memory.
func (m *machine) following() bool {
	const mostLines, mostEntries = 5000, 1_000_000
	return m.statements <= mostLines && m.made <= mostEntries && m.host.Following()
}

func (m *machine) execute(s *statement) flow {
	m.begin(s)
	switch s.verb {
	case verbAssign:
		m.assign(s)
	case verbDefine:
		m.state.values[s.targets[0].slot] = Number(float64(s.index))
		m.tell(s.targets[0].name + " is defined")
	case verbIf:
		if m.test(s) {
			return m.run(s.body)
		}
		return m.run(s.otherwise)
	case verbWhile, verbFor:
		return m.loop(s)
	case verbBreak:
		if m.test(s) {
			return outOfLoop
		}
	case verbStop:
		if m.test(s) != s.negated {
			return stopped
		}
	case verbReturn:
		m.assign(s)
		return stopped
	case verbFail:
		m.fail("%s", m.speak(s))
	case verbSay:
		text := m.speak(s)
		m.host.Say(text)
		m.tell(text)
	case verbDraw:
		m.draw(s)
		m.tell("the " + s.texts[0] + " is drawn")
	}
	return onward
}

func (m *machine) tell(detail string) {
	if m.following() {
		m.host.Line(m.line, detail)
	}
}

func (m *machine) test(s *statement) bool {
	if len(s.values) == 0 {
		m.tell("this line is reached")
		return true
	}
	holds := m.truthOf(s.values[0]) != 0
	if m.following() {
		detail := m.filledIn(s.tokens)
		if e := s.values[0]; e.op.IsComparison() {
			if plain := fmt.Sprint(m.compared[0], e.op.Infix(), m.compared[1]); detail == "" {
				detail = plain
			} else if plain != detail {
				detail += ", which is " + plain
			}
		}
		m.host.Test(s.line, holds, detail)
	}
	return holds
}

func (m *machine) loop(s *statement) flow {
	var count, last float64
	if s.verb == verbFor {
		count, last = m.number(s.values[0], "a bound"), m.number(s.values[1], "a bound")
	}
	for ; ; count++ {
		m.begin(s)
		if m.statements > maxStatements || m.isTrial && m.statements > trialStatements {
			m.fail("this loop has not ended after 100,000 statements, which is the limit for one iteration: does anything in it change its test?")
		}
		if s.verb == verbWhile && m.test(s) == s.negated || s.verb == verbFor && !(count <= last) {
			return onward
		}
		if s.verb == verbFor {
			m.store(s.targets[0], Number(count))
			m.tellValues(s, "")
		}
		switch m.run(s.body) {
		case outOfLoop:
			return onward
		case stopped:
			return stopped
		case onward:
		}
	}
}

func (m *machine) assign(s *statement) {
	filled := ""
	if m.following() {
		filled = m.filledIn(s.tokens)
	}
	if len(s.targets) == 1 {
		m.store(s.targets[0], m.eval(s.values[0]))
	} else {
		for i, v := range m.evalAll(s.values) {
			m.store(s.targets[i], v)
		}
	}
	m.tellValues(s, filled)
}

func (m *machine) tellValues(s *statement, filled string) {
	if !m.following() {
		return
	}
	var names, values []string
	for _, target := range s.targets {
		if target.op == syntax.OpIndex {
			target = target.args[0]
			filled = ""
		}
		names, values = append(names, target.name), append(values, m.state.values[target.slot].String())
	}
	parts := slices.Compact(slices.DeleteFunc([]string{filled, strings.Join(values, ", ")}, func(part string) bool { return part == "" }))
	m.host.Line(s.line, strings.Join(names, ", ")+" = "+strings.Join(parts, " = "))
}

func (m *machine) store(target *expr, v Value) {
	if target.op == syntax.OpIndex {
		v, target = m.withEntry(target, v), target.args[0]
	}
	v.nanLine = 0
	if v.hasNaN() {
		v.nanLine = int32(m.line)
		if m.nanLine > 0 {
			v.nanLine = m.nanLine
		}
	}
	if target.slot == slotX {
		v = m.checkIterate(v)
	}
	s := m.state
	stored := s.stored + len(v.data) - len(s.values[target.slot].data)
	if stored > max(maxStored, 10*s.largest) {
		m.fail("the variables together may hold 100,000 numbers at most, or ten matrices of the problem's size")
	}
	s.values[target.slot], s.stored = v, stored
}

func (m *machine) checkIterate(v Value) Value {
	old := m.state.values[slotX]
	switch {
	case v.size() != old.size() || !v.isVector():
		m.fail("x must stay %s, and this makes it %s", old.shape(), v.shape())
	case int(v.nanLine) == m.line:
		m.fail("x becomes NaN, which is not a number: look for 0/0, or the root or logarithm of a negative number")
	case v.nanLine > 0:
		used := m.line
		m.line = int(v.nanLine)
		m.fail("this makes a NaN, which is not a number, and it reaches x on line %d: look for 0/0, or the root or logarithm of a negative number", used)
	}
	return Value{data: v.data, number: v.number, rows: old.rows, cols: 1}
}

func (m *machine) speak(s *statement) string {
	const longest = 300
	var b strings.Builder
	for i, text := range s.texts {
		b.WriteString(text)
		if i < len(s.values) {
			b.WriteString(m.eval(s.values[i]).String())
		}
	}
	m.spend(10 * b.Len())
	return strings.Clone(strings.ToValidUTF8(b.String()[:min(b.Len(), longest)], ""))
}

// filledIn writes an expression with the numbers of its variables.
func (m *machine) filledIn(tokens []syntax.Token) string {
	const longest = 200
	var b strings.Builder
	for i, t := range tokens {
		if b.Len() > longest {
			return b.String() + "…"
		}
		if t.Spaced && i > 0 {
			b.WriteByte(' ')
		}
		slot := slices.Index(m.names, t.Text)
		called := i+1 < len(tokens) && (tokens[i+1].Is("(") || tokens[i+1].Is("[")) && !tokens[i+1].Spaced
		if _, isUpdate := updates[t.Text]; isUpdate {
			return b.String() + t.Text[:1] + " (" + m.filledIn(tokens[i+1:]) + ")"
		}
		if t.Kind != syntax.TokenName || slot < 0 || called || !m.state.values[slot].IsNumber() {
			b.WriteString(t.Text)
			continue
		}
		if i > 0 && tokens[i-1].EndsOperand() && !tokens[i-1].Is("|") {
			b.WriteByte('*')
		}
		v := m.state.values[slot]
		if math.Signbit(v.number) && len(tokens) > 1 && (i > 0 && !tokens[i-1].Is("(") || tokens[min(i+1, len(tokens)-1)].Is("^")) {
			b.WriteString("(" + v.String() + ")")
		} else {
			b.WriteString(v.String())
		}
	}
	return b.String()
}
