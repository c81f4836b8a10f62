package check

import (
	"slices"

	"example.org/optstep/internal/lang/script"
)

// The trace goes back at most so far.
const (
	tracedIterations = 8
	tracedLines      = 400 // the last of each iteration
)

// event is a line that has run.
type event struct {
	k, line int
	isTest  bool
	detail  string // the line with its numbers
}

// trace is the lines that my run passed, up to the end of one iteration.
type trace struct {
	lines  []script.LineFacts
	events []event
}

func newTrace(lines []script.LineFacts, mine *tape, last int) trace {
	t := trace{lines: lines}
	for i, line := range lines {
		if line.InSetup && line.Writes != nil {
			t.events = append(t.events, event{line: i + 1})
		}
	}
	run := mine.run.Fork()
	for k := max(1, last-tracedIterations+1); k <= last; k++ {
		run.Seek(k)
		var events []event
		for run.K() >= k-1 && len(events) < tracedLines && run.BackLine() && run.Line() > 0 {
			if r := run.Record(); r.Line > 0 && r.Line <= len(lines) {
				events = append(events, event{k, r.Line, r.Outcome.Known(), r.Note})
			}
		}
		slices.Reverse(events)
		t.events = append(t.events, events...)
	}
	return t
}

func (t trace) facts(i int) script.LineFacts { return t.lines[t.events[i].line-1] }

// lastWhere finds the latest event before end that passes a test, or -1.
func (t trace) lastWhere(end int, holds func(i int) bool) int {
	i := end - 1
	for i >= 0 && !holds(i) {
		i--
	}
	return i
}

// endOf is the index after the last event of iteration k.
func (t trace) endOf(k int) int {
	return t.lastWhere(len(t.events), func(i int) bool { return t.events[i].k <= k }) + 1
}

// sources lists what gave a variable the value that it has before end: the last
// assignment, and then the tests since that could have led to another one.
func (t trace) sources(name string, end int) (found []int) {
	set := t.lastWhere(end, func(i int) bool { return !t.events[i].isTest && slices.Contains(t.facts(i).Writes, name) })
	if set >= 0 {
		found = append(found, set)
	}
	for i := end - 1; i > set; i-- {
		if t.events[i].isTest && t.guards(t.events[i].line, name) {
			found = append(found, i)
		}
	}
	return found
}

// guards reports that a variable is set under the test on that line.
func (t trace) guards(test int, name string) bool {
	for i, facts := range t.lines {
		for line := i + 1; line > 0 && slices.Contains(facts.Writes, name); line = t.lines[line-1].Parent {
			if line == test {
				return true
			}
		}
	}
	return false
}

// causes lists some events and all that they depend on, the nearest first: a dynamic slice (Korel and Laski, 1988).
func (t trace) causes(from []int) (all []int) {
	seen := make([]bool, len(t.events))
	add := func(events ...int) {
		for _, i := range events {
			if i >= 0 && !seen[i] {
				seen[i], all = true, append(all, i)
			}
		}
	}
	add(from...)
	for next := 0; next < len(all); next++ {
		i := all[next]
		add(t.lastWhere(i, func(j int) bool { return t.events[j].isTest && t.events[j].line == t.facts(i).Parent }))
		add(t.readBy(t.events[i].line, i)...)
	}
	return all
}

// readBy lists the sources of what a line reads, if it runs at that place.
func (t trace) readBy(line, at int) (found []int) {
	for _, name := range t.lines[line-1].Reads {
		found = append(found, t.sources(name, at)...)
	}
	return found
}

// inIteration lists the events of iteration k whose lines pass a test, the last first.
func (t trace) inIteration(k int, holds func(script.LineFacts) bool) (found []int) {
	for i := t.endOf(k) - 1; i >= 0 && t.events[i].k == k; i-- {
		if holds(t.facts(i)) {
			found = append(found, i)
		}
	}
	return found
}

// suspects lists the lines behind a difference, the nearest cause first. If the iterate before was right, the lines that it
// depended on are probably right too, so they come last, as do mere copies. If the same formulas are right elsewhere, tests come before them.
func (t trace) suspects(d *Difference, m *mismatch, rightElsewhere bool) (lines []int) {
	end := t.endOf(d.K)
	from := t.sources(d.Variable, end)
	if d.Variable == Stop {
		from = t.sources("x", end)
	}
	switch {
	case m.cause == fault && d.K == m.k:
		lines, from = []int{d.faultLine}, t.readBy(d.faultLine, end)
	case m.cause == stopsEarly || m.cause == neverStops:
		if stops := t.stopping(d.K); stops != nil { // without one, x is all there is to go by
			from = stops
		} else if d.K == 0 { // a loop's test has failed at once
			lines = t.linesWhere(func(l script.LineFacts) bool { return l.Stops })
		}
	case d.Variable == Evaluation:
		from = t.inIteration(d.K, func(l script.LineFacts) bool { return l.Evaluates })
	}
	gaveRightIterate := map[int]bool{}
	for _, i := range t.causes(t.sources("x", t.endOf(m.k-1))) {
		gaveRightIterate[t.events[i].line] = m.k > 1
	}
	for _, i := range t.causes(from) {
		if line := t.events[i].line; !slices.Contains(lines, line) {
			lines = append(lines, line)
		}
	}
	if lines == nil {
		return t.untracedSuspects()
	}
	unlikelihood := func(line int) (rank int) {
		if gaveRightIterate[line] {
			rank += 4
		}
		if !t.isTest(line) && (gaveRightIterate[line] || m.k == 1 && rightElsewhere && m.cause != fault) {
			rank += 2
		}
		if t.lines[line-1].Copies {
			rank++
		}
		return rank
	}
	slices.SortStableFunc(lines, func(a, b int) int { return unlikelihood(a) - unlikelihood(b) })
	return lines
}

// untracedSuspects is for an iteration that was too long to follow. It lists the lines that open a block, as an inner loop does, and then those that set x.
func (t trace) untracedSuspects() (lines []int) {
	for _, l := range t.lines {
		if l.Parent > 0 && !l.InSetup && !slices.Contains(lines, l.Parent) {
			lines = append(lines, l.Parent)
		}
	}
	setX := t.linesWhere(func(l script.LineFacts) bool { return !l.InSetup && slices.Contains(l.Writes, "x") })
	return append(lines, slices.DeleteFunc(setX, func(line int) bool { return slices.Contains(lines, line) })...)
}

func (t trace) linesWhere(holds func(script.LineFacts) bool) (lines []int) {
	for i, facts := range t.lines {
		if holds(facts) {
			lines = append(lines, i+1)
		}
	}
	return lines
}

func (t trace) isTest(line int) bool {
	return slices.ContainsFunc(t.events, func(e event) bool { return e.line == line && e.isTest })
}

// stopping lists the tests of iteration k that could end the run, or that stand over a line that does.
func (t trace) stopping(k int) (found []int) {
	for i := t.endOf(k) - 1; i >= 0 && t.events[i].k == k; i-- {
		line := t.events[i].line
		over := slices.ContainsFunc(t.lines, func(l script.LineFacts) bool { return l.Stops && l.Parent == line })
		if t.events[i].isTest && (t.facts(i).Stops || over) {
			found = append(found, i)
		}
	}
	return found
}

// detail is a line with its numbers, as it last ran.
func (t trace) detail(line int) string {
	if i := t.lastWhere(len(t.events), func(i int) bool { return t.events[i].line == line }); i >= 0 {
		return t.events[i].detail
	}
	return ""
}
