package check

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/functions"
	"example.org/optstep/internal/numeric/kind"
	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/stepper"
)

// Rounding is told from a mistake by running the reference again from starts a
// few floats apart. A difference within the spread of those perturbed runs may be only rounding.
const (
	perturbedRuns      = 8
	perturbationFloats = 16
	driftFactor        = 1e3 // times the spread of the perturbed runs, by which a right method may differ
	forkFactor         = 1e4 // a perturbed run whose distance grows by this factor has taken the other side of a tie

	usualFloor  = 1e-7 // of the problem's length: less than this is never a difference
	looseFloor  = 1e-4 // the same, if the reference's step is itself found by iteration
	noiseFactor = 1e4  // times the noise of f: so near the least value, rounding decides comparisons of f
)

// reference is the reference method on one problem.
type reference struct {
	*branch    // the run from the problem's own start
	start      starter
	problem    *functions.Problem
	stepLength func(x, d []float64) float64
	length     float64 // of the problem: how far the solution is, or how wide the interval
	branches   []*branch
}

// branch is one run of the reference. Perturbed runs may take either side of a tie.
type branch struct {
	*tape
	companions []*branch // the other runs that have taken the same path so far
	spreads    []float64 // how far those are from this one, by iteration
}

func newReference(start starter, on *trial, stepLength func(x, d []float64) float64) (*reference, error) {
	t, err := newTape(start, on.problem, on.meter, stepLength)
	if err != nil {
		return nil, err
	}
	return &reference{branch: &branch{tape: t}, start: start, problem: on.problem, stepLength: stepLength, length: on.length}, nil
}

// lengthOf measures a problem by a run of the reference.
func lengthOf(t *tape) float64 {
	p := t.run.Problem()
	length := floats.Distance(p.Start(), t.last().X, 2)
	if last := t.last(); !last.stops() && last.Claim != stepper.Running || length == 0 {
		length = floats.Distance(p.Start(), t.at(1).X, 2)
	}
	if !num.Finite(length) {
		length = 0
	}
	if p.Interval != nil {
		length = max(length, math.Abs(p.Interval[1]-p.Interval[0]))
	}
	return length
}

// allBranches starts the perturbed runs, which most comparisons never need.
func (r *reference) allBranches() []*branch {
	if r.branches != nil {
		return r.branches
	}
	branches, random := []*branch{r.branch}, rand.New(rand.NewPCG(1, 1))
	for range perturbedRuns {
		nudged := *r.problem
		nudged.X0, nudged.Interval = nudge(nudged.X0, r.length, random), nudge(nudged.Interval, r.length, random)
		if t, err := newTape(r.start, &nudged, r.meter, r.stepLength); err == nil {
			branches = append(branches, &branch{tape: t})
		}
	}
	for _, b := range branches {
		b.companions = slices.Clone(branches)
	}
	r.branches = branches
	return branches
}

func nudge(x []float64, length float64, random *rand.Rand) []float64 {
	x = slices.Clone(x)
	for i := range x {
		x[i] += perturbationFloats * num.Epsilon * max(math.Abs(x[i]), length) * random.NormFloat64()
	}
	return x
}

func (r *reference) size(b *branch, k int) float64 {
	return max(r.length, floats.Norm(b.at(k).X, math.Inf(1)))
}

// drift is how far rounding alone may have taken a right method from a branch, by iteration k.
func (r *reference) drift(b *branch, k int) float64 {
	r.allBranches()
	for i := len(b.spreads); i <= k; i++ {
		limit := perturbationFloats * num.Epsilon * r.size(b, i)
		if i > 0 {
			limit = max(limit, b.spreads[i-1])
		}
		if traitsOf(b.run.Method().Name).magnifiesRounding { // which is no tie
			limit = max(limit, usualFloor*r.length)
		}
		apart := func(other *branch) float64 { return distance(other.at(i).X, b.at(i).X) }
		b.companions = slices.DeleteFunc(b.companions, func(other *branch) bool { return !(apart(other) <= forkFactor*limit) })
		spread := 0.0
		for _, other := range b.companions {
			spread = max(spread, apart(other))
		}
		b.spreads = append(b.spreads, spread)
	}
	return driftFactor * b.spreads[k]
}

// hasSettled reports that by iteration k a branch is so near its solution that rounding decides its steps.
func (r *reference) hasSettled(b *branch, k int, floor float64) bool {
	const reduction = 1e-3 // of the residual; a run that is not this far along need not be finished to tell
	p, points := r.problem, [][]float64{b.at(k).X}
	standard := kind.Of(p.Goal).Standard(p)
	if k < 1 || standard.Stationarity(points[0]) > reduction*standard.Stationarity(p.Start()) && k < 10 || !b.last().stops() {
		return false
	}
	if bracket := b.bracket(k); bracket != nil && b.run.Method().ByWidth {
		points = [][]float64{bracket[:1], bracket[1:]}
	}
	solution := b.last().X
	return !slices.ContainsFunc(points, func(x []float64) bool {
		level := math.Abs(kind.Of(p.Goal).Improvement(p.Value(x), p.Value(solution))) <= noiseFactor*p.Noise(nil, x)
		return !level && distance(x, solution) > floor
	})
}
