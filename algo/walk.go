package algo

import (
	"math"

	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/stepper"
)

// walk is the search for a bracket of a minimum: it steps downhill until it has passed one.
type walk struct {
	x, f, g   float64
	direction float64 // 0 only at a start where f′ = 0
	anchor    float64 // the last point at which f′ pointed strictly downhill
	fAnchor   float64
	from      float64
	trial     float64
	length    float64 // of the last step
}

const downhillSearchCode = `
walk   | until there is a bracket: x₊ ← x {−} δ·sign f′(x)
passed |   if f′ changed sign, it is [x, x₊]
on     |   else x ← x₊, and δ grows
`

func (w *walk) start(t *stepper.Turn, x float64) error {
	*w = walk{from: unset(), trial: unset(), length: 0.25}
	w.moveTo(x, t.F(x), t.G(x))
	if !num.Finite(w.f) || math.IsNaN(w.g) {
		return undefinedAtStart(t, "f")
	}
	return nil
}

func (w *walk) moveTo(x, f, g float64) {
	w.x, w.f, w.g = x, f, g
	if g != 0 {
		w.anchor, w.fAnchor, w.direction = x, f, -num.Sign(g)
	}
}

// stride is a step of the search that precedes a bracketing method. Its steps
// double, but never by so much as to leap over the origin, where poles tend to be.
func (w *walk) stride(t *stepper.Turn) (bracket, bool) {
	return w.step(t, min(2*w.length, max(0.5, math.Abs(w.x)/2)), true)
}

// step tries the point delta further on. With needSlope, only a change in the
// sign of f′ makes a bracket; otherwise a rise in f does too.
func (w *walk) step(t *stepper.Turn, delta float64, needSlope bool) (found bracket, ok bool) {
	w.from = w.x
	if w.direction == 0 {
		return w.leaveStationaryPoint(t, delta)
	}
	for w.length = delta; ; w.length /= 2 {
		w.trial = w.x + w.direction*w.length
		if w.trial == w.x {
			t.Stop(stepper.Stalled, "no step {downhill} from {x} is possible")
			return found, false
		}
		f, g := t.F(w.trial), t.G(w.trial)
		t.Line("walk", "x₊ = {}, where f = {~} and f′ = {~}", w.trial, f, g)
		level := g == 0 && w.g == 0 && f == w.f
		if level && !isPlateau(t, w.x) {
			t.Stop(stepper.Stalled, "f only flattens out, until f′ is lost in rounding at {x}")
			return found, false
		}
		turned := num.Sign(g) == w.direction || level
		rose := f > w.f+t.Noise(w.x)
		if t.Test("passed", turned || !needSlope && rose && f > w.fAnchor, "f went from {~} to {~}, f′ from {~} to {~}", w.f, f, w.g, g) {
			return w.enclosed(t, turned), true
		}
		if !rose && num.Finite(f) && !math.IsNaN(g) {
			w.moveTo(w.trial, f, g)
			t.Line("on", "x = {}", w.x)
			w.sayOnward(t, delta)
			return found, false
		}
	}
}

// isPlateau tells a true plateau from a tail on which f′ underflows.
func isPlateau(t *stepper.Turn, x float64) bool {
	noise := []float64{0}
	t.Problem().Noise(noise, []float64{x})
	return noise[0] == 0
}

func (w *walk) enclosed(t *stepper.Turn, turned bool) bracket {
	found := newBracket(w.anchor, w.trial)
	if turned {
		t.Say("f′ has changed sign at {}, so [{}, {}] holds a {minimum}.", w.trial, found.a, found.b)
	} else {
		t.Say("f {rose} at {}, so [{}, {}] holds a {minimum}.", w.trial, found.a, found.b)
	}
	return found
}

func (w *walk) sayOnward(t *stepper.Turn, delta float64) {
	if w.g == 0 {
		t.Say("f′ is exactly 0 at {}, which may be an inflection, so the walk keeps its direction.", w.x)
	} else {
		t.Say("At {}, f′ = {~} still points {downhill}: walk on.", w.x, w.g)
	}
	if w.length < delta {
		t.Say("The step was cut to {}, as f was undefined or {higher} further on.", w.length)
	}
}

// leaveStationaryPoint looks both ways from a start at which f′ gives no direction.
func (w *walk) leaveStationaryPoint(t *stepper.Turn, delta float64) (found bracket, ok bool) {
	left, right := t.G(w.x-delta), t.G(w.x+delta)
	t.Line("walk", "f′(x) = 0, so look both ways: f′ = {~} on the left and {~} on the right", left, right)
	g := right
	switch {
	case t.Test("passed", left <= 0 && right >= 0, "f′ goes from {~} to {~}", left, right):
		found = newBracket(w.x-delta, w.x+delta)
		t.Say("f′ is 0 at the start and changes sign around it, so [{}, {}] holds a {minimum}.", found.a, found.b)
		return found, true
	case right < 0:
		w.trial = w.x + delta
	case left > 0:
		w.trial, g = w.x-delta, left
	default:
		t.Stop(stepper.Stalled, "f′ is 0 at {x}, and neither side leads {downhill}")
		return found, false
	}
	w.moveTo(w.trial, t.F(w.trial), g)
	t.Line("on", "x = {}", w.x)
	t.Say("f′ is 0 at the start, so both sides were tried: {} is {downhill}.", w.x)
	return found, false
}

func (w *walk) draw(v *stepper.View) {
	v.Draw(stepper.Arrow{From: []float64{w.from}, To: []float64{w.trial}}, at(stepper.Trial, "x₊", w.trial))
}
