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
const zoomStep = 6

// margin is how much wider a window is than what it must show.
const margin = 1.15

// aspect is the plot's width over its height.
func (s shot) aspect() float64 { return float64(s.size.W) / float64(s.size.H) }

// reach is the half-width that a window about centre needs to show the points.
func (s shot) reach(centre XY, points []XY) float64 {
	most := 0.0
	for _, p := range points {
		if p.finite() {
			most = max(most, math.Abs(p.X-centre.X), math.Abs(p.Y-centre.Y)*s.aspect())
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
	w := window{centre: XY{x.low/2 + x.high/2, y.low/2 + y.high/2}}
	w.half = margin * s.reach(w.centre, points)
	if !(w.half > 0) {
		w.half = max(1, math.Abs(w.centre.X)/2)
	}
	return w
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
	return s.around(points)
}

// window depends on the position alone, so going back shows the same picture as before.
func (s shot) window() (w window, magnified float64) {
	home := s.home()
	w = home
	if s.camera.manual != nil {
		w = *s.camera.manual
	} else if !s.whole && (s.problem.Dim() == 1 || s.run.Verdict().Status != stepper.Converged) { // a path that has arrived is seen whole
		w = s.follow(home)
	}
	s.camera.shown, s.camera.focus = w, s.project(s.record.X)
	return w, home.half / w.half
}

// settled is the record to frame: inside an iteration, the view is already the one for its end.
func (s shot) settled() stepper.Record {
	if s.run.Line() > 0 {
		return s.run.RecordAt(s.record.K + 1)
	}
	return s.record
}

func (s shot) follow(home window) window {
	record := s.settled()
	action := s.action(record)
	if s.problem.Dim() > 1 { // a zigzag takes a few steps to see
		action = append(action, s.project(s.run.RecordAt(record.K-3).X))
	}
	if record.K > 0 && s.reach(action[0], action) == 0 {
		action = append(action, s.project(s.run.RecordAt(record.K-1).X))
	}
	zoomsFor := func(centre XY) float64 {
		needed := max(1.05*s.reach(centre, action), narrowest*math.Abs(centre.X), 1e-300)
		return math.Ceil((math.Log(needed) - math.Log(home.half)) / math.Log(zoomStep))
	}
	at := func(centre XY) window {
		return window{centre, min(math.Exp(math.Log(home.half)+zoomsFor(centre)*math.Log(zoomStep)), largest)}
	}
	solution := s.project(s.run.Outlook().Solution)
	switch {
	case solution.finite() && record.K > 0 && zoomsFor(solution) < 0 && s.reach(solution, action) > 0:
		return at(solution)
	case zoomsFor(home.centre) <= 0:
		return home
	}
	// It zooms out by 2 at a time, or one long step would shrink everything to a dot.
	return window{home.centre, min(math.Exp2(math.Ceil(math.Log2(1.05*s.reach(home.centre, action)))), largest)}
}

// action lists the places that the record is about, the iterate first.
func (s shot) action(record stepper.Record) []XY {
	points := []XY{s.project(record.X)}
	var optional, ends []XY
	hasModel := false
	var regions []stepper.Region
	for _, shape := range record.Shapes {
		switch shape := shape.(type) {
		case stepper.Interval:
			ends = append(ends, XY{shape.A, 0}, XY{shape.B, 0})
		case stepper.Arrow:
			points, optional = append(points, s.project(shape.From)), append(optional, s.project(shape.To))
		case stepper.Tangent:
			points, hasModel = append(points, XY{shape.At, 0}), true
		case stepper.Polynomial:
			points, hasModel = append(points, XY{shape.At, 0}), true
		case stepper.Simplex:
			for _, vertex := range shape.Vertices {
				points = append(points, s.project(vertex))
			}
		case stepper.Region:
			regions = append(regions, shape)
		case stepper.Point:
			if shape.Role == stepper.Refused || s.problem.Dim() > 1 {
				optional = append(optional, s.project(shape.X))
			} else if shape.Role != stepper.Landmark {
				points = append(points, s.project(shape.X))
			}
		}
	}
	if s.problem.Dim() > 1 {
		return points
	}
	// Anything else joins only while it does not dwarf the step. One end of a
	// bracket often stays put while a model closes in from the other.
	if step := s.reach(points[0], points); !hasModel || step == 0 || s.reach(points[0], ends) < 30*step {
		points = append(points, ends...)
	}
	size := s.reach(points[0], points)
	if size == 0 { // the step was refused, so it is all that there is to see
		points = append(points, optional...)
		size = s.reach(points[0], points)
	}
	for _, r := range regions {
		if c := s.project(r.Centre); r.Radius < 4*size || record.K == 0 {
			points = append(points, XY{c.X - r.Radius, 0}, XY{c.X + r.Radius, 0})
		}
	}
	return append(points, slices.DeleteFunc(optional, func(p XY) bool { return !(math.Abs(p.X-points[0].X) < 3*size) })...)
}

func zoomRemark(magnified float64) string {
	switch {
	case magnified > 1.5:
		return "zoom ×" + shortest(magnified, 2)
	case magnified < 1/1.5:
		return "zoom ÷" + shortest(1/magnified, 2)
	}
	return ""
}
