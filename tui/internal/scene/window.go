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

// reach is the half-width that a window about centre needs to show the points.
func (s shot) reach(centre XY, points []XY) float64 {
	most := 0.0
	for _, p := range points {
		if p.finite() {
			most = max(most, math.Abs(p.X-centre.X), math.Abs(p.Y-centre.Y)*s.size.aspect())
		}
	}
	return min(most, largest)
}

func (s shot) around(points []XY) window {
	x, y := emptyExtent(), emptyExtent()
	for _, p := range points {
		if p.finite() {
			x.take(p.X)
			y.take(p.Y)
		}
	}
	w := window{centre: XY{x.middle(), y.middle()}}
	w.half = margin * s.reach(w.centre, points)
	if !(w.half > 0) {
		w.half = max(1, math.Abs(w.centre.X)/2)
	}
	return w
}

// corners are those of what the window was made to show.
func (s shot) corners(w window) []XY {
	reach := XY{X: w.half / margin}
	if s.problem.Dim() > 1 {
		reach.Y = reach.X / s.size.aspect()
	}
	return []XY{{w.centre.X - reach.X, w.centre.Y - reach.Y}, {w.centre.X + reach.X, w.centre.Y + reach.Y}}
}

// home is the window for the start: it has the solution, and as much of the way there as stays near.
func (s shot) home() window {
	outlook := s.run.Outlook()
	points := append(s.action(s.run.RecordAt(0)), s.project(outlook.Solution))
	for _, end := range s.problem.Interval {
		points = append(points, s.project([]float64{end}))
	}
	square := s
	square.size.H = s.size.W
	first := square.around(points)
	for _, x := range outlook.Path {
		if p := s.project(x); square.reach(first.centre, []XY{p}) < 2*first.half {
			points = append(points, p)
		}
	}
	w := s.around(points)
	// Curves are known by their shape, which shows only beyond the iterates.
	const aroundGraph, aroundCurves = 1.4, 2.2
	switch {
	case s.problem.Dim() == 1 && s.problem.Interval == nil:
		w.half = min(aroundGraph*w.half, largest)
	case s.mode == Zeros || s.mode == NewtonFlow || s.mode == GradientFlow:
		w.half = min(aroundCurves*w.half, largest)
	}
	return w
}

// window depends on the position alone, so going back shows the same picture as before.
func (s shot) window() (w, home window) {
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

func (s shot) follow(home window) window {
	switch {
	case s.mode == Cobweb && s.run.Outlook().Solution == nil:
		return s.aroundWeb()
	case s.whole:
		return home
	case s.mode == Cobweb:
		return s.closeIn(home, s.recentAction(1))
	case s.problem.Dim() == 1:
		return s.frameStep(home)
	case s.mode == NewtonFlow || s.mode == GradientFlow, s.run.Verdict().Status == stepper.Converged: // a path that has arrived is seen whole
		return home
	}
	const zigzag = 3 // the steps that it takes to see one
	action := s.recentAction(zigzag)
	if s.mode == Zeros {
		action = s.recentAction(1)
	}
	// A long run is seen by its last tenth, which says more than three of its steps.
	if trail, k := s.run.Trail(), s.settled().K; k > 10*zigzag {
		i, _ := slices.BinarySearchFunc(trail, k-k/10, func(past stepper.Sample, k int) int { return past.K - k })
		action = append(action, s.project(trail[min(i, len(trail)-1)].X))
	}
	return s.enlarge(s.closeIn(home, action), action)
}

// settled is the record to frame: inside an iteration, the view is already the one for its end.
func (s shot) settled() stepper.Record {
	if s.run.Line() > 0 {
		return s.run.RecordAt(s.record.K + 1)
	}
	return s.record
}

// recentAction is the action, with the iterates of that many steps before.
func (s shot) recentAction(steps int) []XY {
	record := s.settled()
	action := s.action(record)
	for k := max(0, record.K-steps); k < record.K; k++ {
		action = append(action, s.project(s.run.RecordAt(k).X))
	}
	return action
}

// closeIn zooms in on x* once the action is near it, and out from home if the action leaves that.
func (s shot) closeIn(home window, action []XY) window {
	zoomsFor := func(centre XY) float64 {
		needed := max(1.05*s.reach(centre, action), narrowest*math.Abs(centre.X), 1e-300)
		return math.Ceil((math.Log(needed) - math.Log(home.half)) / math.Log(zoomStep))
	}
	solution := s.project(s.run.Outlook().Solution)
	switch {
	case solution.finite() && s.settled().K > 0 && zoomsFor(solution) < 0 && s.reach(solution, action) > 0:
		return window{solution, math.Exp(math.Log(home.half) + zoomsFor(solution)*math.Log(zoomStep))}
	case zoomsFor(home.centre) <= 0:
		return home
	}
	// It zooms out by 2 at a time, or one long step would shrink everything to a dot.
	return window{home.centre, min(math.Exp2(math.Ceil(math.Log2(1.05*s.reach(home.centre, action)))), largest)}
}

// enlarge zooms in on steps that would be too short to see, wherever they are.
// Its windows lie on a grid, so the view stays put while the iterate crosses one.
func (s shot) enlarge(w window, action []XY) window {
	const leastShare, factor = 0.09, 3
	centre := s.around(action).centre
	size := max(s.reach(centre, action), 8*narrowest*math.Hypot(centre.X, centre.Y))
	if s.reach(centre, action) == 0 || size >= leastShare*w.half {
		return w
	}
	half := w.half / math.Pow(factor, math.Ceil(math.Log(leastShare*w.half/size)/math.Log(factor)))
	onGrid := func(v, spacing float64) float64 { return spacing * math.Round(v/spacing) }
	if enlarged := (window{XY{onGrid(centre.X, half), onGrid(centre.Y, half/s.size.aspect())}, half}); enlarged.centre.finite() {
		return enlarged
	}
	return w
}

// locate says how the view lies in the home window.
func (sc *Scene) locate(w, home window, variables int) {
	switch magnified := home.half / w.half; {
	case magnified > 1.5:
		sc.Remark = "zoom ×" + shortest(magnified, 2)
		if variables == 1 {
			sc.Whole = newAxis("", min(home.centre.X-home.half, sc.X.Min), max(home.centre.X+home.half, sc.X.Max))
		}
	case magnified < 1/1.5:
		sc.Remark = "zoom ÷" + shortest(1/magnified, 2)
	}
}
