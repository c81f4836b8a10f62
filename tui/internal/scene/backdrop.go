package scene

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/functions"
	"example.org/optstep/stepper"
)

// backdrop caches the level curves, shades or flow lines, which cost more than the rest of a frame.
type backdrop struct {
	key     backdropKey
	through []float64 // the coordinates that are not in the plane

	scene      Scene
	boundaries []boundary // their ink changes with the iterate

	// A subproblem changes at every step, while the set and f stay as they are.
	subproblem stepper.Subproblem
	set        feasibleSet
	feasibleF  []float64
}

type backdropKey struct {
	problem *functions.Problem
	mode    Mode
	x, y    Axis
	size    Size
}

func (b *backdrop) draw(s builder, sc *Scene) {
	i, j := s.plane()
	through := slices.Clone(s.record.X)
	through[i], through[j] = 0, 0
	drawn, key := *b, backdropKey{s.run.Problem(), s.mode, sc.X, sc.Y, s.size}
	stale := key != b.key || !slices.Equal(through, b.through)
	if stale {
		drawn = s.backdropFor(sc.X, sc.Y)
		drawn.key, drawn.through = key, through
	}
	if s.mode == Minimised {
		sub, _ := subproblemOf(s.record)
		if stale || sub.Label != b.subproblem.Label || !slices.Equal(sub.Parameters, b.subproblem.Parameters) {
			drawn.scene, drawn.subproblem, stale = s.subproblemLevels(drawn), sub, true
		}
	}
	if stale && !s.outOfTime() {
		*b = drawn
	}
	sc.Lines, sc.Marks, sc.Raster = append(sc.Lines, drawn.scene.Lines...), append(sc.Marks, drawn.scene.Marks...), drawn.scene.Raster
	s.drawBoundaries(sc, drawn.boundaries)
}

func (s builder) backdropFor(x, y Axis) backdrop {
	sc, isFlow := Scene{X: x, Y: y}, s.mode == NewtonFlow || s.mode == GradientFlow
	if isFlow {
		s.drawFlow(&sc)
		if s.constraints == nil {
			return backdrop{scene: sc}
		}
	}
	grids := s.sampleProblem(x, y)
	set := newFeasibleSet(s.problem.Constraints, grids[1:])
	var zeros []Line
	if s.constraints == nil && (s.mode == Zeros || s.problem.Dim() > 2 || s.size.Shaded) {
		zeros = traceZeros(grids[1:])
	}
	switch {
	case s.mode == Minimised:
		return backdrop{boundaries: set.boundaries, set: set, feasibleF: set.feasibleValues(grids[0])}
	case s.mode == Zeros && zeros != nil: // level curves would hide the zero curves
	case isFlow:
		sc.Raster = set.infeasibleMask(s.size)
	default:
		s.drawHeights(&sc, grids[0], set)
	}
	sc.Lines = append(sc.Lines, zeros...)
	return backdrop{scene: sc, boundaries: set.boundaries}
}

func (s builder) drawHeights(sc *Scene, heights grid, set feasibleSet) {
	if s.size.Shaded {
		sc.Raster = s.shade(heights, set)
	} else {
		sc.Lines, sc.Raster = []Line{s.traceLevels(heights, set)}, set.infeasibleMask(s.size)
	}
}

func (s builder) subproblemLevels(b backdrop) (sc Scene) {
	heights, set := withSpacingOf(s.sampleSubproblem(b.key.x, b.key.y), b.feasibleF), b.set
	// Only a barrier has its infeasible side marked, since the other methods may go there. A mesh that is not yet complete does not match the set's.
	if !slices.Contains(heights.values, math.Inf(1)) || set.violated != nil && len(set.violated[0].values) != len(heights.values) {
		set.violated = nil
	}
	s.drawHeights(&sc, heights, set)
	return sc
}

// withSpacingOf spaces a subproblem's levels above its minimum as those of f are spaced.
// Levels chosen from its own values would adapt to each weight, and hide that the valley narrows.
func withSpacingOf(subproblem grid, f []float64) grid {
	own, other := emptyExtent(), emptyExtent()
	own.include(subproblem.values...)
	other.include(f...)
	if own.width() > 0 && other.width() > 0 {
		subproblem.scale = slices.Clone(f)
		floats.AddConst(own.low-other.low, subproblem.scale)
	}
	return subproblem
}
