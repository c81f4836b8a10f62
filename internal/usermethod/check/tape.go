package check

import (
	"math"
	"slices"

	"example.org/optstep/functions"
	"example.org/optstep/internal/numeric/eval"
	"example.org/optstep/internal/numeric/role"
	"example.org/optstep/stepper"
)

// starter starts one method, with its options, on a problem.
type starter func(*functions.Problem) (*stepper.Run, error)

// tape is what a run does: its iterates, and the points at which it evaluates the problem. It is recorded as far as it is read.
type tape struct {
	run   *stepper.Run
	steps []step // by iteration
	next  *step  // the one being recorded, or nil
	meter *meter
	// cutOff, if not nil, reports that no more may be recorded. What has been is then of no use.
	cutOff func() bool
}

// step is one iteration on a tape.
type step struct {
	stepper.Glance
	points [][]float64
	order  int // of the highest derivative that has been evaluated so far
}

// mostPoints bounds what is kept of one iteration.
const mostPoints = 2000

// newTape starts a run. stepLength, if not nil, settles its line searches.
func newTape(start starter, p *functions.Problem, m *meter, stepLength func(x, d []float64) float64) (t *tape, err error) {
	t = &tape{next: &step{}, meter: m}
	m.spend(startCost)
	if t.run, err = start(eval.Observe(p, &eval.Observer{Evaluated: t.evaluated, StepLength: stepLength})); err != nil {
		return nil, err
	}
	t.keep()
	return t, nil
}

func (t *tape) evaluated(order int, x []float64) {
	t.meter.spend(evaluationCost)
	s := t.next
	if s == nil { // the run is going over an iteration again, or looking ahead
		return
	}
	s.order = max(s.order, order)
	if n := len(s.points); n < mostPoints && (n == 0 || !slices.Equal(s.points[n-1], x)) {
		s.points = append(s.points, slices.Clone(x))
	}
}

func (t *tape) keep() {
	t.next.Glance = t.run.Glance()
	t.steps, t.next = append(t.steps, *t.next), nil
}

// reaches reports that the run makes iteration k. That is then on the tape.
func (t *tape) reaches(k int) bool {
	for len(t.steps) <= k && !t.run.Done() && (t.cutOff == nil || !t.cutOff()) {
		t.meter.spend(iterationCost)
		t.next = &step{order: t.steps[len(t.steps)-1].order}
		t.run.Step()
		t.keep()
	}
	return k < len(t.steps)
}

// upTo is k, or the last iteration if that comes first.
func (t *tape) upTo(k int) int {
	t.reaches(k)
	return min(k, len(t.steps)-1)
}

// at is iteration k, or the nearest that there is.
func (t *tape) at(k int) step { return t.steps[t.upTo(max(0, k))] }

// recorded counts the iterations that have been read so far.
func (t *tape) recorded() int { return len(t.steps) - 1 }

// iterations counts those of the whole run.
func (t *tape) iterations() int { return t.upTo(stepper.IterationLimit) }

func (t *tape) last() step { return t.at(stepper.IterationLimit) }

// status is the verdict on the run, where it stands.
func (t *tape) status() stepper.Status {
	t.meter.spend(verdictCost)
	return t.run.Verdict().Status
}

// stops reports that the run ends here by its own rule.
func (s step) stops() bool { return s.Claim == stepper.Converged || s.Claim == stepper.Finished }

func (t *tape) variables(k int) stepper.Record {
	return stepper.Record{Vars: t.run.VarsAt(t.upTo(max(0, k)))}
}

func (t *tape) variable(k int, name string) stepper.Value { return t.variables(k).Var(name) }

// bracket gives the ends after iteration k in order, or nil if there are none.
func (t *tape) bracket(k int) []float64 {
	vars := t.variables(k)
	a, b := role.Bracket(func(name string) float64 { return vars.Var(name).Float() })
	if math.IsNaN(a + b) {
		return nil
	}
	return []float64{min(a, b), max(a, b)}
}

// hasEvaluated reports a point within that distance of x, up to iteration k.
func (t *tape) hasEvaluated(x []float64, within float64, k int) bool {
	for _, s := range slices.Backward(t.steps[:t.upTo(k)+1]) {
		if slices.ContainsFunc(s.points, func(point []float64) bool { return distance(point, x) <= within }) {
			return true
		}
	}
	return false
}

// distance is the largest difference in one entry, and infinite for NaN.
func distance(a, b []float64) (most float64) {
	if len(a) != len(b) {
		return math.Inf(1)
	}
	for i := range a {
		if a[i] != b[i] {
			most = max(most, math.Abs(a[i]-b[i]))
		}
	}
	if math.IsNaN(most) {
		return math.Inf(1)
	}
	return most
}
