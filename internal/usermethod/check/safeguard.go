package check

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/internal/numeric/kind"
)

// isSafeguarded reports that the reference's iteration k comes from a safeguard that a textbook may lack. The two need not agree from there on.
func (c *comparison) isSafeguarded(b *branch, k int) bool {
	switch {
	case b.run.Method().Clock != "": // a step along a path has failed, and will be tried again at half the length
		return k > 1 && slices.Equal(b.at(k).X, b.at(k-1).X)
	case !c.isSteered() || c.search == backtracking:
		return false
	case c.search == damping:
		return c.followsUphillDirection(k)
	case k == 1:
		return false
	}
	before, after := c.slopes(k - 1)
	lacksCurvature := after <= before && c.search == wolfeSearch
	restarts := b.variable(k, "beta").Float() == 0 && len(b.at(k).X) > 1
	return lacksCurvature || restarts
}

// followsUphillDirection reports that Newton's direction goes uphill in iteration k, where no search can help, and that mine has not replaced it.
func (c *comparison) followsUphillDirection(k int) bool {
	d := c.steering.directions[k]
	if d == nil || kind.Of(c.theirs.problem.Goal).Seeks() != kind.Optimum || floats.Dot(c.residualAt(k-1), d) <= 0 {
		return false
	}
	slope, _ := c.slopes(k)
	return slope >= 0 || distance(c.mine.at(k).X, c.mine.at(k-1).X) <= c.floor()
}
