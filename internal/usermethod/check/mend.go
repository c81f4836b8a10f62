package check

import (
	"cmp"
	"slices"
	"strings"

	"example.org/optstep/internal/lang/script"
	"example.org/optstep/internal/numeric/eval"
	"example.org/optstep/stepper"
)

const mostEdits = 30_000

// mend is an edit after which a file agrees with a target on every problem.
type mend struct {
	script.Edit
	target      int // its place in the list of targets
	evaluations int
	length      int // of the line
	order       int // in which it was tried
}

// compareMends prefers the plainest target, then the method that evaluates least, then the smallest edit,
// then the longest line, which has the most room for a slip.
// An insertion goes as late as it can, which is where the statement was most likely forgotten.
func compareMends(a, b mend) int {
	late := 0
	if a.Hint == b.Hint {
		late = b.Line - a.Line
	}
	return cmp.Or(a.target-b.target, a.evaluations-b.evaluations, a.Size-b.Size, late, b.length-a.length, a.order-b.order)
}

// targetsForMend lists what an edited file may turn into: the reference, the variants that the file is near,
// and those that its mistake may hide, which have another word for a parameter or one of its numbers for the first.
func (j *judge) targetsForMend(m *candidate, near []*target) []*target {
	const mostNumbers = 4
	targets := append([]*target{j.named}, near...)
	add := func(g *target, s setting) bool {
		other := j.with(g, s)
		if other == nil || other.changes == nil || slices.ContainsFunc(targets, func(old *target) bool {
			return old.steered == g.steered && old.method.String() == other.method.String()
		}) {
			return false
		}
		targets = append(targets, other)
		return true
	}
	base := cmp.Or(j.named.steer(), j.named)
	for i, p := range j.freeParams() {
		for _, word := range p.Words {
			add(base, setting{p.Name, word})
		}
		added := 0
		for _, v := range m.Constants {
			if isSmall := v > 1e-4 && v < 1; i == 0 && added < mostNumbers && isSmall && takesNumbers(p) && add(j.named, setting{p.Name, numberText(v)}) {
				added++
			}
		}
	}
	return targets
}

// findMends tries the edits of a method file, those of the suspect lines first, and lists those that mend it, the best first.
func (j *judge) findMends(m *candidate, mine stepper.Method, targets []*target, suspects []int, progress func(done, all int)) (found []mend) {
	editor := script.NewEditor(m.Program, j.named.likelyConstants())
	common, rare := editor.Edits(suspects, mostEdits)
	b := j.meter.allow(max(leastEditBudget, checkBudget-j.meter.spent))
	for i, edit := range slices.Concat(common, rare) {
		if b.isSpentOrLate() {
			break
		}
		// Once the reference itself is reached, a rare edit is tried only if it may be the cause that a rare mend makes up for.
		if i >= len(common) && found != nil && found[0].target == 0 && (found[0].order < len(common) || !m.feeds(edit.Line, found[0].Line)) {
			continue
		}
		if progress != nil {
			progress(i, len(common)+len(rare))
		}
		edited := j.edited(m, mine, editor, edit)
		if edited == nil {
			continue
		}
		edited.cutOff = b.isSpentOrLate
		at := slices.IndexFunc(targets, func(g *target) bool { return j.mends(edited, m, g) })
		if at < 0 || b.isSpentOrLate() {
			continue
		}
		found, targets = append(found, mend{edit, at, j.evaluations(edited), len(m.code(edit.Line)), i}), targets[:at+1]
		slices.SortStableFunc(found, compareMends)
	}
	return found
}

// likelyConstants lists the numbers of the target's rule.
func (g *target) likelyConstants() (constants []string) {
	for _, p := range g.method.Params {
		if takesNumbers(p) && !slices.Contains(p.Words, p.Default) {
			constants = append(constants, p.Default)
		}
	}
	return append(constants, g.constants...)
}

// feeds reports that a line is the other one, or sets a variable that the other reads.
func (s subject) feeds(line, other int) bool {
	return line == other || slices.ContainsFunc(s.Lines[line-1].Writes, func(name string) bool { return slices.Contains(s.Lines[other-1].Reads, name) })
}

// edited gives nil if the edited file cannot be read.
func (j *judge) edited(m *candidate, mine stepper.Method, editor *script.Editor, edit script.Edit) *candidate {
	const operations = 50_000 // so that the search is paced, and can be stopped
	eval.Of(j.trials[0].problem).Spend(operations)
	for _, line := range m.Lines {
		j.meter.spend(work(len(strings.TrimSpace(line.Text))) * characterCost)
	}
	program := editor.Apply(edit)
	if program == nil {
		return nil
	}
	method, err := j.methodOf(program, mine)
	if err != nil {
		return nil
	}
	return j.newCandidate(m.subject, method)
}

// mends reports that an edited file agrees with a target, and has not escaped any problem that the original could start.
// The problem that tells against it moves to the front, since it is likely to tell against the next edit too.
func (j *judge) mends(edited, original *candidate, g *target) bool {
	const horizon = 5 // the first iterations of every problem come before the whole of any
	var result judgement
	at := slices.IndexFunc(j.trials, func(t *trial) bool {
		return g.counts(t) && j.compare(edited, g, t, true, horizon).counts()
	})
	if at < 0 {
		result = j.quick(edited, g)
		if lead, differs := result.first(); differs {
			at = slices.Index(j.trials, lead.trial)
		}
	}
	if at >= 0 {
		lead := j.trials[at]
		j.trials = slices.Insert(slices.Delete(j.trials, at, at+1), 0, lead)
		return false
	}
	return result.agrees() && !slices.ContainsFunc(result.findings, func(f finding) bool {
		_, refusal := original.tape(f.trial)
		return refusal == nil && edited.errors[f.trial] != nil
	})
}

// evaluations counts those of the first iterations, before the stopping rule matters.
func (j *judge) evaluations(m *candidate) (total int) {
	const iterations = 2
	for _, t := range j.trials {
		if mine := m.tapes[t]; mine != nil && j.named.counts(t) {
			total += mine.run.EvalsAt(iterations).Total()
		}
	}
	return total
}
