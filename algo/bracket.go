package algo

import (
	"math"

	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/stepper"
)

// bracket is an interval known to hold a solution.
type bracket struct {
	a, b       float64 // a ≤ b
	cutA, cutB float64 // the part discarded last
}

func newBracket(from, to float64) bracket {
	return bracket{min(from, to), max(from, to), unset(), unset()}
}

func (k *bracket) width() float64 { return k.b - k.a }

func (k *bracket) middle() float64 { return midpoint(k.a, k.b) }

// forgetCut stops drawing the part that the last iteration discarded.
func (k *bracket) forgetCut() { k.cutA, k.cutB = unset(), unset() }

// keep shrinks the bracket to the part between two points, one of which is usually an end.
func (k *bracket) keep(from, to float64) {
	a, b := min(from, to), max(from, to)
	k.forgetCut()
	if a > k.a {
		k.cutA, k.cutB = k.a, a
	} else if b < k.b {
		k.cutA, k.cutB = b, k.b
	}
	k.a, k.b = a, b
}

func (k *bracket) hasNoFloatInside() bool { return !strictlyBetween(k.middle(), k.a, k.b) }

// stopIfNarrow is the stopping rule that all bracketing methods share.
func (k *bracket) stopIfNarrow(t *stepper.Turn) {
	if t.Test("stop", k.width() < t.Tol(), "the width is {}, tol is {}", k.width(), t.Tol()) {
		t.Stop(stepper.Converged, "the width {} is below tol", k.width())
	} else if k.hasNoFloatInside() {
		t.Stop(stepper.Converged, "no float lies between a and b")
	}
}

// stopIfNarrowOrSmall also stops on a small g, for the methods in which one end may stick.
func (k *bracket) stopIfNarrowOrSmall(t *stepper.Turn, g float64) {
	if t.Test("small", math.Abs(g) < t.Tol(), "{|g|} = {}, tol is {}", math.Abs(g), t.Tol()) {
		t.Stop(stepper.Converged, "{|g|} = {} is below tol", math.Abs(g))
		return
	}
	k.stopIfNarrow(t)
}

// resolutionAt is the shortest step worth taking from x.
func resolutionAt(t *stepper.Turn, x float64) float64 { return 2*num.Epsilon*math.Abs(x) + t.Tol()/2 }

// stopIfResolved is the rule of the methods that close in on a root from both sides.
func (k *bracket) stopIfResolved(t *stepper.Turn, best valueSample) {
	switch {
	case !t.Test("stop", best.f == 0 || k.width() <= 2*resolutionAt(t, best.x), "f(x) = {}, and the width is {}", best.f, k.width()):
	case best.f == 0:
		t.Stop(stepper.Converged, "f is exactly 0")
	default:
		t.Stop(stepper.Converged, "the width is down to {}", k.width())
	}
}

func (k *bracket) showBracket(v *stepper.View) {
	v.Number("a", k.a)
	v.Number("b", k.b)
	v.Number("width", k.width())
	v.Draw(stepper.Interval{Role: stepper.Discarded, A: k.cutA, B: k.cutB}, stepper.Interval{Role: stepper.Kept, A: k.a, B: k.b})
}

func (k *bracket) editable() []string { return []string{"a", "b"} }

// editedEnds returns the bracket after the user has set a or b.
func (k *bracket) editedEnds(t *stepper.Turn, name string, value float64) (from, to float64, err error) {
	from, to = k.a, value
	if name == "a" {
		from, to = value, k.b
	}
	if from >= to {
		err = t.Refuse("a must stay less than b, and this gives a = {} and b = {}", from, to)
	}
	return from, to, err
}

// enclose evaluates g at two ends, and checks that it crosses zero between
// them: upwards for a minimum, either way for a root.
func enclose(t *stepper.Turn, from, to float64) (gFrom, gTo float64, err error) {
	gFrom, gTo = t.G(from), t.G(to)
	a, ga, b, gb := from, gFrom, to, gTo
	if b < a {
		a, ga, b, gb = b, gb, a, ga
	}
	switch {
	case math.IsNaN(ga):
		err = undefinedAtEnd(t, a)
	case math.IsNaN(gb):
		err = undefinedAtEnd(t, b)
	case solving(t) && num.Sign(ga)*num.Sign(gb) > 0:
		err = t.Refuse("f must change sign across the interval, but f({}) = {} and f({}) = {}: "+
			"move an end, or give --x0 alone to search for a bracket", a, ga, b, gb)
	case !solving(t) && (ga > 0 || gb < 0):
		err = t.Refuse("f′ must change sign from {negative} to {positive} across the interval, but f′({}) = {~} and f′({}) = {~}: "+
			"move an end, try golden, or give --x0 alone to search for a bracket", a, ga, b, gb)
	}
	return gFrom, gTo, err
}

func undefinedAtEnd(t *stepper.Turn, end float64) error {
	return t.Refuse("f is not defined at {}: choose an interval inside its domain", end)
}

func undefinedInside(t *stepper.Turn, x float64) {
	t.Stop(stepper.Breakdown, "{g} is not defined at {}, inside the bracket, so neither side can be chosen", x)
}
