package check

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/internal/numeric/kind"
)

// steering makes a reference go along each of its own directions as far as my run goes.
type steering struct {
	mine       *tape
	directions map[int][]float64 // of the reference, by iteration
	next       int               // the iterate that the reference is expected to go from
}

// nearestIterate finds my iterate that x stands for. The reference mostly asks in order, but may go over an iteration again.
func (s *steering) nearestIterate(x []float64) (k int) {
	steps := s.mine.steps
	if s.next < len(steps) && distance(steps[s.next].X, x) <= usualFloor*floats.Norm(x, math.Inf(1)) {
		return s.next
	}
	least := math.Inf(1)
	for i, step := range steps {
		if d := distance(step.X, x); d <= least {
			k, least = i, d
		}
	}
	return k
}

func (s *steering) stepLength(x, d []float64) float64 {
	mine, k := s.mine, s.nearestIterate(x)
	s.next = k + 1
	if s.directions[k+1] == nil {
		s.directions[k+1] = slices.Clone(d)
	}
	if !mine.reaches(k + 1) {
		return 0
	}
	return floats.Dot(difference(mine.at(k+1).X, x), d) / floats.Dot(d, d)
}

// comparesStepsInOneVariable reports that a steered run shows something in one variable, where all steps have one
// direction: that the search is exact, or that it starts from the full step. A method for several variables need not start there.
func (g *target) comparesStepsInOneVariable(m *candidate) bool {
	return g.needsExactSearch || g.search == damping || g.search == backtracking && !m.ForSeveral
}

func (c *comparison) isSteered() bool { return c.steering != nil }

// untriedFullStep gives the end of the reference's full step in iteration k, if my search should have tried it and has not.
func (c *comparison) untriedFullStep(k int, tolerance float64) []float64 {
	from, d := c.mine.at(k-1).X, c.steering.directions[k]
	if d == nil || c.search != damping && (c.search != backtracking || len(d) > 1) {
		return nil
	}
	full := floats.AddTo(make([]float64, len(d)), from, d)
	if distance(c.mine.at(k).X, full) <= tolerance || c.mine.hasEvaluated(full, tolerance, k) {
		return nil
	}
	return full
}

func difference(a, b []float64) []float64 { return floats.SubTo(make([]float64, len(a)), a, b) }

func (c *comparison) residualAt(k int) []float64 {
	p, x := c.theirs.problem, c.mine.at(k).X
	return kind.Of(p.Goal).Standard(p).Residual(make([]float64, len(x)), x)
}

// slopes gives the slope of f along step k, at its start and at its end.
func (c *comparison) slopes(k int) (before, after float64) {
	s := difference(c.mine.at(k).X, c.mine.at(k-1).X)
	return floats.Dot(c.residualAt(k-1), s), floats.Dot(c.residualAt(k), s)
}

// faultOfStep says why my step k is not that of a sound line search, or is empty.
func (c *comparison) faultOfStep(k int) string {
	if !c.isSteered() {
		return ""
	}
	p, from := c.theirs.problem, c.mine.at(k-1).X
	of := kind.Of(p.Goal)
	before, after := of.Orient(of.Merit(p, from)), of.Orient(of.Merit(p, c.mine.at(k).X))
	switch {
	case !(after < before) && !(after <= before+noiseFactor*p.Noise(nil, from)*max(1, math.Sqrt(math.Abs(before)))):
		return "its step does not go downhill"
	case c.needsExactSearch && !c.isExact(k):
		return "its step does not end where f is least along the line"
	}
	return ""
}

// isExact reports that step k ends within the loose floor of a point where the slope along it vanishes.
func (c *comparison) isExact(k int) bool {
	before, after := c.slopes(k)
	length, floor := distance(c.mine.at(k).X, c.mine.at(k-1).X), looseFloor*c.theirs.length
	return length <= floor || math.Abs(after/(after-before))*length <= floor
}

// searchIsTheirs reports that my steps are ones that the reference's own search might take. The steps after a mismatch are not looked at.
func (c *comparison) searchIsTheirs(m *mismatch) bool {
	if c.search != exactSearch {
		return c.search == wolfeSearch && c.UsesWolfe
	}
	for k := 1; (m == nil || k <= m.k) && c.mine.reaches(k); k++ {
		if !c.isExact(k) {
			return false
		}
	}
	return true
}
