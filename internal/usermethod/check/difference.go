package check

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.org/optstep/internal/numeric/role"
	"example.org/optstep/stepper"
)

// Difference is the first place where two runs differ.
type Difference struct {
	K               int
	Variable        string // or one of [Stop] and [Evaluation]
	Mine, Reference stepper.Value
	Summary         string
	Why             string // what the reference did there

	faultLine int
}

// What differs, if it is not a variable.
const (
	Stop       = "stop"       // how the runs end
	Evaluation = "evaluation" // where they evaluate the problem
)

func pointValue(x []float64) stepper.Value {
	var v stepper.View
	v.Vector("x", x)
	return v.Vars[0].Value
}

// apart writes two values with enough digits to tell them apart.
func apart(a, b stepper.Value) (string, string) {
	digits := 6
	for digits < 17 && a.Text(digits) == b.Text(digits) {
		digits++
	}
	return a.Text(digits), b.Text(digits)
}

// describe puts a finding's mismatch into words.
func (f finding) describe(g *target) *Difference {
	m, c, name := f.mismatch, f.comparison, g.method.String()
	if m.cause == cannotStart {
		return &Difference{Variable: "x", Summary: "It cannot start on this problem: " + m.reason + "."}
	}
	mine, theirs := c.mine.at(m.k), m.branch.at(m.k)
	d := &Difference{K: m.k, Variable: "x", Mine: pointValue(mine.X), Reference: pointValue(theirs.X), faultLine: mine.Line}
	if m.cause >= stopsEarly || !m.branch.reaches(m.k) && c.Record == nil {
		describeEnding(d, m, c, name)
		return d
	}
	switch m.cause {
	case fault:
		d.Summary = fmt.Sprintf("At iteration %d it breaks down. %s", m.k, mine.Reason)
	case missingPoint:
		d.Variable, d.Mine, d.Reference = Evaluation, stepper.Value{}, pointValue(m.point)
		d.Summary = fmt.Sprintf("At iteration %d, %s evaluates the problem at %s, and yours does not.", m.k, name, d.Reference.Text(6))
	case missingOrder:
		d.Variable = Evaluation
		d.Summary = fmt.Sprintf("%s evaluates the %s derivative, and yours does not.", name, []string{1: "first", 2: "second"}[m.branch.at(1).order])
	case wrongStep:
		d.Summary = fmt.Sprintf("At iteration %d it has the direction of %s, but %s.", m.k, name, m.reason)
	default:
		if c.Record != nil {
			d.Reference = pointValue(m.point)
		}
		a, b := apart(d.Mine, d.Reference)
		d.Summary = fmt.Sprintf("At iteration %d, x is %s, and %s has %s.", m.k, a, name, b)
		if c.isSteered() {
			d.Summary = fmt.Sprintf("At iteration %d the direction is not that of %s: x is %s, and the nearest point along that is %s.", m.k, name, a, b)
		}
	}
	if c.Record == nil || slices.Contains(c.Record.Names, role.Lower.Name()) && m.k > 0 && f.shift() == 0 {
		c.findEarlierVariable(d, m, name)
	}
	return d
}

func (f finding) shift() int {
	if f.comparison == nil || f.comparison.Record == nil {
		return 0
	}
	a, _ := f.comparison.align()
	return a.shift
}

// explain adds what the reference did, which is costly to find.
func (f finding) explain(d *Difference) {
	switch b := f.mismatch.branch; {
	case b == nil:
	case d.Variable == Stop:
		d.Why = b.run.Verdict().Reason
	default:
		d.Why = b.run.RecordAt(d.K + f.shift()).Note
	}
}

func describeEnding(d *Difference, m *mismatch, c *comparison, name string) {
	end := m.branch.iterations()
	d.Variable, d.Reference = Stop, pointValue(m.branch.last().X)
	switch m.cause {
	case stopsEarly:
		d.Summary = fmt.Sprintf("It stops at iteration %d, at x = %s. %s goes on to %s, at iteration %d.", m.k, d.Mine.Text(6), name, d.Reference.Text(6), end)
	case fault:
		d.Summary = fmt.Sprintf("%s stops at iteration %d, and yours breaks down at iteration %d. %s", name, end, m.k, c.mine.at(m.k).Reason)
	default:
		d.Summary = fmt.Sprintf("%s stops at iteration %d, and yours never meets a stopping rule.", name, end)
	}
}

// findEarlierVariable restates a difference by a variable that both methods have, if one differs as soon as x does or sooner.
// A shared name is trusted if it has a role, names a matrix, or had the same value before. Names never decide whether two methods agree.
func (c *comparison) findEarlierVariable(d *Difference, m *mismatch, reference string) {
	agreed := map[string]bool{}
	for k := max(1, m.k-tracedIterations); k <= m.k && (k < m.k || m.cause != fault); k++ {
		var differing []stepper.Var
		mine, theirs := c.mine.run.VarsAt(k), stepper.Record{Vars: m.branch.run.VarsAt(k)}
		for _, v := range mine {
			other := theirs.Var(v.Name)
			switch rows := other.Rows(); {
			case !c.updates(v.Name) || !areComparable(v.Value, other), role.IsEnd(v.Name) && distance(c.mine.bracket(k), m.branch.bracket(k)) <= c.floor():
			case !Differ(v.Value, other):
				agreed[v.Name] = true
			case agreed[v.Name] && k == m.k && !c.isSteered() || role.IsEnd(v.Name) || role.LimitsStep(v.Name) || len(rows) > 1 && len(rows[0]) > 1:
				differing = append(differing, v)
			}
		}
		if differing == nil {
			continue
		}
		// Of two that are wrong, the one that moved tells more.
		v := differing[max(0, slices.IndexFunc(differing, func(v stepper.Var) bool { return !v.Value.Equal(c.mine.variable(k-1, v.Name)) }))]
		later := d.Summary
		d.K, d.Variable, d.Mine, d.Reference = k, v.Name, v.Value, theirs.Var(v.Name)
		a, b := apart(d.Mine, d.Reference)
		if d.Summary = fmt.Sprintf("At iteration %d, %s is %s, and %s has %s.", k, v.Name, a, reference, b); m.cause == fault {
			d.Summary += " " + later
		} else if k < m.k && m.cause == wrongIterate {
			d.Summary += fmt.Sprintf(" x differs from iteration %d on.", m.k)
		} else if k < m.k {
			d.Summary += " " + later
		}
		return
	}
}

func entries(v stepper.Value) []float64 {
	if v.IsArray() {
		return slices.Concat(v.Rows()...)
	}
	return []float64{v.Float()}
}

func areComparable(a, b stepper.Value) bool {
	return a.Known() && b.Known() && a.Word()+b.Word() == "" && len(entries(a)) == len(entries(b))
}

// Differ reports that two numbers, vectors or matrices of one size are visibly different.
func Differ(a, b stepper.Value) bool {
	const visibly, negligible = 1e-5, 1e-12
	if !areComparable(a, b) {
		return false
	}
	theirs := entries(b)
	size := max(math.Abs(slices.Max(theirs)), math.Abs(slices.Min(theirs)))
	return distance(entries(a), theirs) > visibly*size+negligible
}

// Place is the line to change.
type Place struct {
	Line    int    // 0 if none is known
	Lines   []int  // that one, and the others that the difference goes back to, the nearest cause first
	Code    string // of the line
	Detail  string // the line with its numbers
	Mistake string // its kind, with the line, if an edit was found that mends it
	Hint    string // that edit

	IsPython bool   // so no edits were tried
	Cell     string // where the line is in a notebook, as " (cell 3, line 2)"
}

// Finding names the line in a sentence, with the kind of mistake if that is known.
func (p Place) Finding() string {
	if p.Mistake == "" {
		return fmt.Sprintf("The nearest cause is line %d.", p.Line)
	}
	return strings.ToUpper(p.Mistake[:1]) + p.Mistake[1:] + "."
}

func (s subject) code(line int) string {
	if line < 1 || line > len(s.Lines) {
		return ""
	}
	return strings.TrimSpace(s.Lines[line-1].Text)
}
