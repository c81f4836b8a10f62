package scene

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/stepper"
)

// drawNormals draws −∇f and the normals of the active constraints at the iterate. At a solution the first
// is a positive combination of the others. Only directions are shown: the normals are shorter, so that both can be seen.
func (s builder) drawNormals(sc *Scene) {
	const mostNormals, normalLength = 4, 0.6
	x, n := s.record.X, s.problem.Dim()
	if s.constraints == nil || !sc.contains(s.project(x)) {
		return
	}
	isActive := func(c stepper.ConstraintState) bool { return c.Active }
	if s.run.Verdict().Status == stepper.Converged && !slices.ContainsFunc(s.constraints, isActive) { // ∇f is only rounding
		return
	}
	downhill, name := s.standard().Downhill(x), "−∇f"
	if s.kind.Mirrored() {
		name = "∇f"
	}
	s.drawArrow(sc, Descent, name, downhill, 1)
	jacobian, drawn := make([]float64, len(s.constraints)*n), 0
	s.problem.ConstraintJacobian(jacobian, x)
	for i, c := range s.constraints {
		const minShare = 0.1 // under a barrier no constraint is active, so one is drawn if λ·‖∇g‖ exceeds this share of ‖∇f‖
		normal, name := jacobian[i*n:][:n], "∇"+ConstraintName(s.problem, i)
		if !c.Active && !(c.Multiplier*floats.Norm(normal, 2) > minShare*floats.Norm(downhill, 2)) {
			continue
		}
		if c.Multiplier < 0 && s.problem.Constraints[i].Equality { // it can push either way
			floats.Scale(-1, normal)
			name = "−" + name
		}
		if drawn < mostNormals && s.drawArrow(sc, Normal, name, normal, normalLength) {
			drawn++
		}
	}
}

// drawArrow draws a direction from the iterate, and reports whether it has a part in the plane.
// A length of 1 is a fixed share of the plot, or what room there is.
func (s builder) drawArrow(sc *Scene, ink Ink, label string, direction []float64, length float64) bool {
	const share, mostCells, inside = 0.42, 14, 0.97
	from, d := s.project(s.record.X), s.project(direction)
	norm := math.Hypot(d.X, d.Y)
	if !(norm > 0) || math.IsInf(norm, 0) {
		return false
	}
	d = XY{d.X / norm, d.Y / norm}
	reach := share * min(sc.X.Max-sc.X.Min, sc.Y.Max-sc.Y.Min)
	if s.size.Cells {
		reach = min(reach, (sc.X.Max-sc.X.Min)*mostCells*cellWidth/float64(s.size.W))
	} else {
		reach /= 2
	}
	reach = length * min(reach, inside*sc.X.roomFrom(from.X, d.X), inside*sc.Y.roomFrom(from.Y, d.Y))
	tip := XY{from.X + reach*d.X, from.Y + reach*d.Y}
	sc.line(ink, label, from, tip)
	sc.Marks = append(sc.Marks, Mark{Ink: ink, Label: label, XY: tip, Kind: Arrowhead, Heading: math.Atan2(d.Y, d.X)})
	return true
}

// roomFrom is how many steps of that size fit between v and the end of the axis.
func (a Axis) roomFrom(v, step float64) float64 {
	switch {
	case step > 0:
		return (a.Max - v) / step
	case step < 0:
		return (a.Min - v) / step
	}
	return math.Inf(1)
}

// widenForConstraints makes room for the whole feasible set, if it is small enough, and for the arrows at the solution.
func (s builder) widenForConstraints(points []XY, first window) []XY {
	const arrowShare = 0.8
	points = append(points, s.feasibleCorners(first)...)
	solution := s.run.Outlook().Solution
	if solution == nil {
		return points
	}
	square := s.square()
	at, d := s.project(solution), s.project(s.standard().Downhill(solution))
	length := arrowShare * square.windowAround(points).half / math.Hypot(d.X, d.Y)
	return append(points, XY{at.X + length*d.X, at.Y + length*d.Y})
}
