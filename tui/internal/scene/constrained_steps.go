package scene

import (
	"math"
	"slices"

	"example.org/optstep/internal/numeric/eval"
	"example.org/optstep/stepper"
)

// leavesSet reports a step that ended outside the feasible set, or has not been projected yet.
func leavesSet(p stepper.Projection) bool { return p.Outside != nil && !slices.Equal(p.Outside, p.To) }

// drawProjection draws the step that leaves the set, and its way back.
func (s builder) drawProjection(sc *Scene, p stepper.Projection) {
	if leavesSet(p) {
		sc.line(Model, "step", s.project(p.From), s.project(p.Outside))
		sc.line(Projection, "projection", s.project(p.Outside), s.project(p.To))
		sc.mark(Trial, "", s.project(p.Outside))
	}
}

// drawLinearised draws the line on which each constraint's model is 0. A linear constraint is its own model.
func (s builder) drawLinearised(sc *Scene, model stepper.Linearised) {
	n, m := s.problem.Dim(), len(s.problem.Constraints)
	if len(model.At) != n || len(model.Values) != m || len(model.Jacobian) != m*n {
		return
	}
	i, j := s.plane()
	for k, c := range s.problem.Constraints {
		if c.Linear {
			continue
		}
		normal, value := model.Jacobian[k*n:][:n], model.Values[k]
		for v, slope := range normal {
			if v != i && v != j { // the plane goes through the iterate
				value += slope * (s.record.X[v] - model.At[v])
			}
		}
		ink := ModelLevel
		if c.Equality || slices.Contains(model.Active, k) {
			ink = Model
		}
		line := conic{at: s.project(model.At), gx: normal[i], gy: normal[j], level: -value}
		sc.line(ink, "linearised", line.trace(sc.X, sc.Y, s.size)...)
	}
}

// drawMethodPath draws a method's own path. Points that were only tried on the way are joined by dots.
func (s builder) drawMethodPath(sc *Scene, path stepper.Path) {
	points := make([]XY, len(path.Points))
	for k, x := range path.Points {
		points[k] = s.project(x)
	}
	ink := inkOf(path.Role)
	if path.Role == stepper.Trial {
		ink = Connector
	}
	if len(points) > 1 {
		sc.line(ink, path.Label, points...)
	}
}

// heightOf evaluates a subproblem, with NaN for a panic.
func (s builder) heightOf(sub stepper.Subproblem, x []float64) float64 {
	height := math.NaN()
	_ = eval.Catch(func() { height = sub.F(s.problem, x) }) // it stays NaN
	return height
}
