package algo

import (
	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/stepper"
)

// mixedBracket is a bracket that uses both f and f′. From its end low, f falls
// into the bracket; at the other end, f is higher or rising.
type mixedBracket struct {
	bracket
	low, other sample
}

// mixedCode is written for low = a; with low = b it is the mirror image.
const mixedCode = `
higher | if f(m) {>} f(a): b ← m
falls  | else if f′(m) {<} 0: a ← m
rises  | else b ← m
`

func (k *mixedBracket) enclose(t *stepper.Turn, from, to float64) error {
	k.bracket = newBracket(from, to)
	a, b := sampleAt(t, k.a), sampleAt(t, k.b)
	switch {
	case !a.defined():
		return undefinedAtEnd(t, a.x)
	case !b.defined():
		return undefinedAtEnd(t, b.x)
	case a.g < 0 && (b.f > a.f || b.g >= 0), a.g == 0 && b.g == 0:
		k.low, k.other = a, b
	case b.g > 0 && (a.f > b.f || a.g <= 0):
		k.low, k.other = b, a
	default:
		return t.Refuse("f must {fall} into the interval from one end, and be {higher} or {rising} at the other, but at {} f = {~} and f′ = {~}, "+
			"and at {} f = {~} and f′ = {~}: move an end, or give --x0 alone to search for a bracket", a.x, a.f, a.g, b.x, b.f, b.g)
	}
	t.Say("f {falls} into the bracket from {}, and is {higher} or {rising} at {}.", k.low.x, k.other.x)
	k.stopIfNarrow(t)
	return nil
}

// reduce keeps the side of m that is still such a bracket, and reports whether m was higher than the low end.
func (k *mixedBracket) reduce(t *stepper.Turn, m sample) (higher bool) {
	if !m.defined() {
		undefinedInside(t, m.x)
		return false
	}
	inwards := num.Sign(k.other.x - k.low.x)
	// A rise within rounding would cut off the minimum at random, so there f′ decides.
	higher, falls := m.f > k.low.f+t.Noise(m.x), num.Sign(m.g) == -inwards
	was := k.low
	if falls && !higher {
		k.low = m
	} else {
		k.other = m
	}
	k.keep(k.low.x, k.other.x)
	switch {
	case t.Test("higher", higher, "f(m) = {~}, against {~} at {}", m.f, was.f, was.x):
		t.Say("f({}) = {~} is {higher} than at {}, so a {minimum} lies between them.", m.x, m.f, was.x)
	case t.Test("falls", falls, "f′(m) = {~}", m.g):
		t.Say("f is still {falling} at {} (f′ = {~}), so the end at {} moves up to it.", m.x, m.g, was.x)
	default:
		t.Line("rises", "the bracket is [{}, {}]", k.a, k.b)
		t.Say("f′({}) = {~} no longer points {downhill}, so the part between there and {} is kept.", m.x, m.g, was.x)
	}
	return higher
}
