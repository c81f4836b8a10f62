package algo

import (
	"math"
	"slices"

	"example.org/optstep/internal/num"
	"example.org/optstep/stepper"
)

// A probe is one trial of a search: α, f and the slope along the direction, with the point and its gradient.
type probe struct {
	sample
	point, gradient []float64
}

// wolfe searches along d, from the given α, for a point at which f has fallen
// by the part omega of what the slope promised and the slope has shrunk by the
// factor flatter. It moves there, and reports whether it could.
func (m *descent) wolfe(t *stepper.Turn, d []float64, alpha, omega, flatter float64) bool {
	const mostTrials = 100
	slope := dot(m.g, d)
	m.aim(d, omega*slope)
	m.search.Tried = make([]float64, 0, 2)
	// f is still falling at near; a minimum lies between it and far.
	near, far := probe{sample{0, m.f, slope}, m.x, m.g}, probe{sample: sample{x: math.Inf(1)}}
	best, earlier := near, [2]float64{math.Inf(1), math.Inf(1)}

	for len(m.search.Tried) < mostTrials {
		p := probe{sample: sample{x: alpha, g: unset()}, point: m.try(alpha)}
		if slices.Equal(p.point, near.point) && far.point == nil {
			alpha *= 1e3
			continue
		}
		if slices.Equal(p.point, near.point) || slices.Equal(p.point, far.point) {
			break
		}
		p.f = t.Value(p.point)
		t.Line("try", "α = {} gives f = {~}", alpha, p.f)
		if t.Test("good", m.fallsEnough(t, p.f, slope) && (p.f <= near.f || p.f <= near.f+t.Noise(p.point...)), "f = {~}, from {~}", p.f, m.f) {
			p.gradient = t.Residual(p.point)
			p.g = dot(p.gradient, d)
			if num.Finite(p.g) && (best.x == 0 || p.f < best.f || math.Abs(p.g) < math.Abs(best.g)) {
				best = p
			}
			if t.Test("flat", math.Abs(p.g) <= flatter*-slope, "the slope is {~}, from {~}", p.g, slope) {
				best = p
				break
			}
		}
		if p.g < 0 {
			near = p
		} else {
			far = p
		}
		width := far.x - near.x
		if width <= 1e-12*near.x {
			break
		}
		alpha = nextTrial(t, near, far, width > earlier[0]/2 && !(math.Abs(p.g) < -slope/100))
		earlier = [2]float64{earlier[1], width}
	}
	if best.x == 0 {
		noDescent(t)
		return false
	}
	m.alpha, m.f = best.x, best.f
	m.from, m.x, m.g = m.x, best.point, best.gradient
	t.Line("move", "x = {x}")
	if far.point == nil && len(m.search.Tried) == mostTrials {
		t.Stop(stepper.Diverged, "f {falls} without bound along the search direction")
	}
	return true
}

// nextTrial goes further out until there is a bracket, and then interpolates, or bisects if that is slow.
func nextTrial(t *stepper.Turn, near, far probe, slow bool) float64 {
	width := far.x - near.x
	switch {
	case math.IsInf(width, 0):
		return 4 * near.x
	case !num.Finite(far.f):
		return near.x + width/10
	case slow:
		return near.x + width/2
	case math.IsNaN(far.g):
		share := -near.g * width / (2 * (far.f - near.f - near.g*width)) // the parabola on f at both ends and the slope at one
		if !(share > 0.1) {
			share = 0.1
		}
		return near.x + width*min(share, 0.5)
	}
	if alpha := newHermite(near.sample, far.sample, t.Noise(near.point...)).minimum(); strictlyBetween(alpha, near.x, far.x) {
		return alpha
	}
	return near.x + width/2
}
