package stepper

import (
	"math"
	"math/bits"
	"slices"

	"example.org/optstep/internal/numeric/eval"
	"example.org/optstep/stepper/internal/classifier"
)

// Outlook is where a run is heading. It is worked out apart from the run, on a
// copy that goes ahead with a bounded amount of work, and is then refined to
// full precision. None of that is counted or shown as the method's.
type Outlook struct {
	// Solution is x*, or nil if there is none. For a method drawn to the wrong
	// kind of point, it is that point.
	Solution []float64
	// Nearby is a solution downhill of the start. Only [Method.Predict] is given it, when Solution is nil.
	Nearby []float64
	// Path has the first iterates, and a few of the later ones.
	Path [][]float64
}

// Theory is what a method's analysis expects of one run.
type Theory struct {
	Vars []Var  // shown with the method's own
	Text string // replaces Method.Order

	// OrderValue is the order that Text states, as in [Method].
	OrderValue float64

	// Bound, if not nil, limits |f − f*| after k iterations.
	Bound      func(k int) float64
	BoundLabel string
}

// runCache caches what is costly to find out and changes only with an edit.
type runCache struct {
	outlook *outlook
	partial outlook // how far an interrupted look-ahead has got; zero if there is none

	theory   Theory
	theoryOf *setup

	verdict   Verdict
	verdictOf *state
}

type outlook struct {
	solution classifier.Point
	path     [][]float64
	reached  *state
	limit    float64 // the work at which it stops
}

// addToPath keeps the first iterates, and ever fewer of the later ones.
func (o *outlook) addToPath(s *state) {
	if s.k <= recentStates || bits.OnesCount(uint(s.k)) <= 2 {
		o.path = append(o.path, s.x)
	}
}

const (
	// lookAheadOps is in arithmetic operations, and takes a few milliseconds.
	lookAheadOps = 4e6

	// lookAheadEvals ends the look-ahead inside an iteration that goes on and on.
	lookAheadEvals = 100_000
)

// analyse does costly work that the method does not need. It reports false if
// the debugger's budget for this frame ran out first; it will then ask again.
func (r *Run) analyse(work func()) bool { return eval.Of(r.problem).Try(work) }

func (r *Run) outlook() *outlook {
	// If the look-ahead ran out of budget and the run has since ended further on, use that end.
	last := r.history.furthest
	isPast := func(o *outlook) bool { return o.reached != nil && r.ends(last) && last.k > o.reached.k }
	if isPast(&r.cache.partial) {
		r.cache.partial = outlook{}
	}
	if o := r.cache.outlook; o == nil || isPast(o) {
		if !r.analyse(func() { r.cache = runCache{outlook: r.lookAhead()} }) {
			return &outlook{}
		}
	}
	return r.cache.outlook
}

// lookAhead resumes if it was interrupted. A frame's budget is in wall-clock time, so on a busy server starting
// again would repeat the work at every key, and make the server busier still.
func (r *Run) lookAhead() *outlook {
	partial := &r.cache.partial
	if partial.reached == nil {
		*partial = outlook{reached: r.history.furthest, limit: r.work(r.history.furthest) + r.lookAheadWork()}
		for _, s := range r.history.checkpoints {
			partial.addToPath(s)
		}
	}
	partial.path = slices.Clip(partial.path) // a fork may share it
	s := partial.reached
	for s.end == nil && r.work(s) < partial.limit {
		maxEvals := s.evals.Total() + lookAheadEvals
		next := s.next(tracing{maxEvals: maxEvals})
		if next.evals.Total() > maxEvals {
			break
		}
		s = r.edited(r.applyRule(next))
		partial.reached = s
		partial.addToPath(s)
	}
	o := new(*partial)
	if s.end == nil || s.end.status == Finished {
		if ahead := classifier.Ahead(r.query(s, math.Inf(1))); ahead.Solves() && !s.guard.isDiverging(escapeOnStop) {
			o.solution = ahead
		}
	} else if s.end.status != Diverged {
		o.solution = r.destination(s)
	}
	return o
}

// lookAheadWork lets a good method finish on a loss over many rows, which is much quicker than finding x* without it.
func (r *Run) lookAheadWork() float64 {
	const evaluations, most = 200, 6e7
	if r.problem.Rows() == 0 || r.Method().Random {
		return lookAheadOps
	}
	return max(lookAheadOps, min(evaluations*3*float64(r.problem.Cost()), most))
}

// destination is the point at which a stopped method has arrived, or nearly.
func (r *Run) destination(s *state) classifier.Point {
	found := r.examine(s)
	if s.end.status == Converged || found.nearness >= near || found.nearness == rough && s.end.status != Cycle {
		return found.Point
	}
	return classifier.Point{}
}

// work estimates the operations spent in reaching s.
func (r *Run) work(s *state) float64 {
	n, cost := float64(r.problem.Dim()), float64(r.problem.Cost())
	matrices := float64(*s.evals.of(r.kind.HighestOrder()))
	return s.operations + float64(s.k)*(iterationOps+n*n) + float64(s.evals.Total())*3*cost + matrices*n*(8*cost+n*n)
}

// Outlook says where the run is heading.
func (r *Run) Outlook() Outlook {
	o := r.outlook()
	if r.Hides(HideSolution) {
		return Outlook{Path: o.path}
	}
	return Outlook{Solution: o.solution.X, Path: o.path}
}

// Theory says what the method's analysis expects at this position.
func (r *Run) Theory() Theory { return r.theory(r.state.setup) }

func (r *Run) theory(s *setup) Theory {
	if r.Hides(HideTheory) {
		return Theory{}
	}
	stated := Theory{Text: s.method.Order, OrderValue: s.method.OrderValue}
	if s.method.Predict == nil {
		return stated
	}
	r.outlook() // a new one empties the cache
	if r.cache.theoryOf != s && !r.analyse(func() { r.cache.theory, r.cache.theoryOf = r.predict(s), s }) {
		return stated
	}
	return r.cache.theory
}

func (r *Run) predict(s *setup) (theory Theory) {
	outlook := Outlook{Solution: r.outlook().solution.X, Path: r.outlook().path}
	if outlook.Solution == nil {
		outlook.Nearby = classifier.Ahead(classifier.Query{Problem: r.seen, X: r.problem.Start(), Start: r.problem.Start()}).X
	}
	if err := eval.Catch(func() { theory = s.method.Predict(r.seen, s.params, outlook) }); err != nil {
		theory.Text = "the method's Predict panicked: " + err.Error()
	}
	theory.Vars = slices.DeleteFunc(theory.Vars, func(v Var) bool { return r.Hides(v.Name) })
	if theory.Text == "" {
		theory.Text, theory.OrderValue = s.method.Order, s.method.OrderValue
	}
	return theory
}
