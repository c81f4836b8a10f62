package scene

import (
	"math"
	"slices"

	"example.org/optstep/stepper"
)

// window is the part of the variables' space in view. Its height follows from the plot's shape.
type window struct {
	centre XY
	half   float64 // of the width
}

// The plot zooms in on x* by zoomStep at a time, so that the view does not change at every step.
const zoomStep = 4

// margin is how much wider a window is than what it must show.
const margin = 1.15

// halfWidthFor is the half-width that a window about centre needs to show the points.
func (s builder) halfWidthFor(centre XY, points []XY) float64 {
	most := 0.0
	for _, p := range points {
		if p.finite() {
			most = max(most, math.Abs(p.X-centre.X), math.Abs(p.Y-centre.Y)*s.size.aspect())
		}
	}
	return min(most, maxCoordinate)
}

func (s builder) windowAround(points []XY) window {
	x, y := emptyExtent(), emptyExtent()
	for _, p := range points {
		if p.finite() {
			x.include(p.X)
			y.include(p.Y)
		}
	}
	w := window{centre: XY{x.middle(), y.middle()}}
	w.half = margin * s.halfWidthFor(w.centre, points)
	if !(w.half > 0) {
		w.half = max(1, math.Abs(w.centre.X)/2)
	}
	return w
}

// square is the builder for a square plot, which treats both variables alike.
func (s builder) square() builder {
	s.size.H = s.size.W
	return s
}

// corners are two opposite corners of the window, without its margin.
func (s builder) corners(w window) []XY {
	half := XY{X: w.half / margin}
	if s.problem.Dim() > 1 {
		half.Y = half.X / s.size.aspect()
	}
	return []XY{{w.centre.X - half.X, w.centre.Y - half.Y}, {w.centre.X + half.X, w.centre.Y + half.Y}}
}

// home is the initial window. It holds the start, the solution, and the part of the path that stays near them.
func (s builder) home() window {
	outlook := s.run.Outlook()
	points := append(s.stepPoints(s.run.RecordAt(0)), s.project(outlook.Solution))
	for _, end := range s.problem.Interval {
		points = append(points, s.project([]float64{end}))
	}
	square := s.square()
	first := square.windowAround(points)
	for _, x := range outlook.Path {
		if p := s.project(x); square.halfWidthFor(first.centre, []XY{p}) < 2*first.half {
			points = append(points, p)
		}
	}
	if len(s.problem.Constraints) > 0 && s.problem.Dim() > 1 {
		points = s.widenForConstraints(points, first)
	}
	w := s.windowAround(points)
	// Widen the window, since the shape of a curve shows only beyond the iterates.
	const graphMargin, curvesMargin = 1.4, 2.2
	switch {
	case s.problem.Dim() == 1 && s.problem.Interval == nil:
		w.half = min(graphMargin*w.half, maxCoordinate)
	case s.mode == Zeros || s.mode == NewtonFlow || s.mode == GradientFlow:
		w.half = min(curvesMargin*w.half, maxCoordinate)
	}
	return w
}

// window depends on the position alone, so going back shows the same picture as before.
func (s builder) window() (w, home window) {
	if shared := s.camera.shared; shared != nil {
		w, home = shared.window, shared.home
	} else {
		home = s.home()
		w = s.follow(home)
	}
	if s.camera.manual != nil {
		w = *s.camera.manual
	}
	s.camera.shown, s.camera.focus = w, s.project(s.record.X)
	return w, home
}

func (s builder) follow(home window) window {
	switch {
	case s.mode == Cobweb && s.run.Outlook().Solution == nil:
		return s.cobwebWindow()
	case s.whole:
		return home
	case s.mode == Cobweb:
		return s.zoomOnSolution(home, s.recentPoints(1))
	case s.problem.Dim() == 1:
		return s.frameStep(home)
	case s.mode == Minimised: // a valley is seen to narrow only at a fixed scale
		return s.zoomOnSolution(home, append(s.corners(home), s.project(s.record.X)))
	case s.mode == NewtonFlow || s.mode == GradientFlow, s.run.Verdict().Status == stepper.Converged: // a converged path is shown whole
		return home
	}
	if record := s.framedRecord(); hasSimplex(record) && record.K > 0 { // it explains its step without the earlier ones
		points := s.stepPoints(record)
		return s.enlarge(s.zoomOnSolution(home, points), points, enlargement{minShare: 0.7, factor: 1.25, spacing: 0.2})
	}
	const zigzag = 3 // the steps needed to show a zigzag
	points := s.recentPoints(zigzag)
	if s.mode == Zeros {
		points = s.recentPoints(1)
	}
	// In a long run, show the last tenth of the steps.
	if trail, k := s.run.Trail(), s.framedRecord().K; k > 10*zigzag {
		i, _ := slices.BinarySearchFunc(trail, k-k/10, func(past stepper.Sample, k int) int { return past.K - k })
		points = append(points, s.project(trail[min(i, len(trail)-1)].X))
	}
	return s.enlarge(s.zoomOnSolution(home, points), points, enlargement{minShare: 0.09, factor: 3, spacing: 1})
}

// framedRecord is the record that sets the window. Inside an iteration, it is the record at the iteration's end.
func (s builder) framedRecord() stepper.Record {
	if s.run.Line() > 0 {
		return s.run.RecordAt(s.record.K + 1)
	}
	return s.record
}

// recentPoints is stepPoints, plus the iterates of that many earlier steps.
func (s builder) recentPoints(steps int) []XY {
	record := s.framedRecord()
	points := s.stepPoints(record)
	for k := max(0, record.K-steps); k < record.K; k++ {
		points = append(points, s.project(s.run.RecordAt(k).X))
	}
	return points
}

// zoomOnSolution zooms in on x* once the points are near it, and out from home if they leave that window.
func (s builder) zoomOnSolution(home window, points []XY) window {
	zoomsFor := func(centre XY) float64 {
		needed := max(1.05*s.halfWidthFor(centre, points), minRelativeWidth*math.Abs(centre.X), 1e-300)
		return math.Ceil((math.Log(needed) - math.Log(home.half)) / math.Log(zoomStep))
	}
	solution := s.project(s.run.Outlook().Solution)
	switch {
	case solution.finite() && s.framedRecord().K > 0 && zoomsFor(solution) < 0 && s.halfWidthFor(solution, points) > 0:
		return window{solution, math.Exp(math.Log(home.half) + zoomsFor(solution)*math.Log(zoomStep))}
	case zoomsFor(home.centre) <= 0:
		return home
	}
	// It zooms out by 2 at a time, or one long step would shrink everything to a dot.
	return window{home.centre, min(math.Exp2(math.Ceil(math.Log2(1.05*s.halfWidthFor(home.centre, points)))), maxCoordinate)}
}

// enlargement says how to enlarge a step. The step stays in view if minShare·factor + spacing/2 ≤ 1.
type enlargement struct {
	minShare float64 // of the window, that the step must fill
	factor   float64 // of one zoom
	spacing  float64 // of the windows' centres, in half-widths
}

// enlarge zooms in on steps that would be too short to see, wherever they are.
// Its windows lie on a grid, so the view stays put while the iterate crosses one.
func (s builder) enlarge(w window, points []XY, c enlargement) window {
	centre := s.windowAround(points).centre
	size := max(s.halfWidthFor(centre, points), 8*minRelativeWidth*math.Hypot(centre.X, centre.Y))
	if s.halfWidthFor(centre, points) == 0 || size >= c.minShare*w.half {
		return w
	}
	half := w.half / math.Pow(c.factor, math.Ceil(math.Log(c.minShare*w.half/size)/math.Log(c.factor)))
	onGrid := func(v, spacing float64) float64 { return spacing * math.Round(v/spacing) }
	if enlarged := (window{XY{onGrid(centre.X, c.spacing*half), onGrid(centre.Y, c.spacing*half/s.size.aspect())}, half}); enlarged.centre.finite() {
		return enlarged
	}
	return w
}

// describeZoom records the zoom relative to the home window.
func (sc *Scene) describeZoom(w, home window, variables int) {
	switch magnified := home.half / w.half; {
	case magnified > 1.5:
		sc.Remark = "zoom ×" + shortest(magnified, 2)
		if variables == 1 {
			sc.FullX = newAxis("", min(home.centre.X-home.half, sc.X.Min), max(home.centre.X+home.half, sc.X.Max))
		}
	case magnified < 1/1.5:
		sc.Remark = "zoom ÷" + shortest(1/magnified, 2)
	}
}
