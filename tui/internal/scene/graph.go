package scene

import (
	"math"
	"slices"

	"example.org/optstep/internal/eval"
	"example.org/optstep/internal/num"
	"example.org/optstep/stepper"
)

// The most iterates that are marked in the picture of a step, and of a whole run.
const recentMarks, mostMarks = 12, 100

// graph pictures f, or f′, in one variable.
func (s shot) graph(slope bool) Scene {
	w, magnified := s.window()
	name, order := "f", 0
	if slope {
		name, order = "f′", 1
	}
	sc := Scene{Title: name, Remark: zoomRemark(magnified), X: newAxis(s.problem.Variables[0], w.centre.X-w.half, w.centre.X+w.half)}
	height := s.kind.Derivative(s.problem, order)
	curve := s.sampleCurve(height, sc.X)

	y := extentOf(curve)
	crossesZero := order == s.kind.ResidualOrder()
	if crossesZero {
		y.take(0)
		sc.line(Guide, "", XY{sc.X.Min, 0}, XY{sc.X.Max, 0})
	}
	x := s.record.X[0]
	stretch := 50.0   // how far y may grow to keep x in view
	if s.run.Done() { // it may have ended on a pole
		stretch = 3
	}
	if sc.X.contains(x) {
		y.takeNear(height(x), stretch)
	}
	if solution := s.run.Outlook().Solution; solution != nil && sc.X.contains(solution[0]) {
		y.takeNear(height(solution[0]), 20)
		s.magnifyFloor(&y, solution[0], height, sc.X)
		sc.mark(Solution, "", XY{solution[0], height(solution[0])})
	}
	trail, marked := s.run.Trail(), recentMarks
	if s.whole {
		marked = mostMarks
	}
	for _, past := range trail[max(0, len(trail)-marked):] {
		if sc.X.contains(past.X[0]) {
			sc.mark(Past, "", XY{past.X[0], height(past.X[0])})
		}
	}
	if !s.whole {
		s.drawOnGraph(&sc, &y, height, slope)
	}
	sc.line(Function, name, curve...)
	sc.mark(Current, "", XY{x, height(x)})

	if noise := s.problem.Noise(nil, s.record.X); !slope && !crossesZero && y.high-y.low < 40*noise && num.Finite(noise) && !s.behind() {
		y.take(y.low-20*noise, y.high+20*noise)
		sc.Remark = "f is flat to rounding here"
	}
	sc.Y = y.axis(name)
	return sc
}

// magnifyFloor narrows y, by fours, when steep walls would leave the action on a flat line.
func (s shot) magnifyFloor(y *extent, solution float64, height func(float64) float64, x Axis) {
	floor, relief := height(solution), 0.0
	for _, p := range s.action(s.settled()) {
		if x.contains(p.X) {
			relief = max(relief, math.Abs(height(p.X)-floor))
		}
	}
	for i := 0; i < 4 && !s.whole && s.camera.manual == nil && relief > 0 && relief < (y.high-y.low)/20; i++ {
		y.low, y.high = floor+(y.low-floor)/4, floor+(y.high-floor)/4
	}
}

func (s shot) drawOnGraph(sc *Scene, y *extent, height func(float64) float64, slope bool) {
	var models []func(float64) float64
	var tried []float64
	for _, shape := range s.record.Shapes {
		switch shape := shape.(type) {
		case stepper.Interval:
			sc.span(inkOf(shape.Role), map[stepper.Role]string{stepper.Kept: "bracket", stepper.Discarded: "cut", stepper.Allowed: "allowed"}[shape.Role], shape.A, shape.B)
		case stepper.Region:
			c := s.project(shape.Centre).X
			sc.span(inkOf(shape.Role), regionLabel(shape), c-shape.Radius, c+shape.Radius)
		case stepper.Point:
			x := s.project(shape.X).X
			if !num.Finite(x) {
				continue
			}
			skipped := eval.Of(s.problem).Skipped()
			at := height(x)
			if sc.X.contains(x) {
				y.takeNear(at, 1)
				tried = append(tried, x)
			}
			if math.IsNaN(at) && eval.Of(s.problem).Skipped() == skipped { // outside the domain: marked at the top
				at = math.Inf(1)
			}
			sc.mark(inkOf(shape.Role), shape.Label, XY{x, at})
		case stepper.Search:
			for _, alpha := range shape.Tried {
				x := s.project(shape.From).X + alpha*s.project(shape.Direction).X
				sc.mark(Trial, "", XY{x, height(x)})
			}
		default:
			if label, model := s.model(shape, slope); model != nil {
				models = append(models, model)
				sc.line(Model, label, sampleEvenly(model, sc.X, s.size.W/2)...)
			}
		}
	}
	// What a model promises at the trial point is the reason for trying it, so that is kept in view.
	for _, model := range models {
		if x := s.record.X[0]; sc.X.contains(x) {
			y.takeNear(model(x), 1)
		}
		for _, x := range tried {
			y.takeNear(model(x), 1)
			if y.low <= model(x) && model(x) <= y.high {
				sc.Marks = slices.Insert(sc.Marks, 0, Mark{Model, "", XY{x, model(x)}})
			}
		}
	}
}

// model turns a shape into a function on this graph: the right way up for a maximum, and differentiated for f′.
func (s shot) model(shape stepper.Shape, slope bool) (label string, f func(float64) float64) {
	sign := s.kind.Sign
	var p stepper.Polynomial
	switch shape := shape.(type) {
	case stepper.Curve:
		if slope || shape.F == nil {
			return "", nil
		}
		return shape.Label, contained(func(x float64) float64 { return sign * shape.F(x) })
	case stepper.Polynomial:
		p = shape
	case stepper.Tangent:
		p = stepper.Polynomial{Label: shape.Label, At: shape.At, Coefficients: []float64{shape.Value, shape.Slope}}
		if !s.kind.Equations && num.Finite(shape.At) {
			p.Coefficients = []float64{sign * s.problem.Value([]float64{shape.At}), shape.Value, shape.Slope / 2}
		}
	default:
		return "", nil
	}
	if !num.Finite(p.At) {
		return "", nil
	}
	return p.Label, func(x float64) (sum float64) {
		for power, c := range slices.Backward(p.Coefficients) {
			if !slope {
				sum = sum*(x-p.At) + c
			} else if power > 0 {
				sum = sum*(x-p.At) + float64(power)*c
			}
		}
		return sign * sum
	}
}

func regionLabel(r stepper.Region) string {
	if r.Role == stepper.Discarded {
		return "before"
	}
	return r.Label
}
