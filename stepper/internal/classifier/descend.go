package classifier

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.org/optstep/internal/numeric/linalg"
	"example.org/optstep/internal/numeric/num"
)

// A descent goes downhill from a point, with one coordinate held fixed or none.
type descent struct {
	*space
	fixed  int
	origin []float64
	reach  float64 // of the scale: it stops once it is so far from the origin

	x     []float64
	value float64
}

// descend minimises f near x. It takes Newton's steps while f is smooth, then those of BFGS, which
// cope with kinks (Lewis and Overton, 2013), and last goes along each axis, which copes with cusps and edges.
// firstStep is a share of the scale.
func (s *space) descend(x []float64, fixed int, firstStep, reach float64) []float64 {
	d := descent{space: s, fixed: fixed, origin: x, reach: reach, x: x, value: s.f(x)}
	if !num.Finite(d.value) || d.byNewton() {
		return d.x
	}
	d.byBFGS(firstStep)
	for _, axis := range s.freeAxes(fixed) {
		if d.goesOn() {
			d.moveTo(s.bestAlong(d.x, axis), -math.SmallestNonzeroFloat64)
		}
	}
	d.byNewton()
	return d.x
}

func (d *descent) goesOn() bool { return !d.exhausted() && d.distance(d.x, d.origin) <= d.reach }

// moveTo goes to y, and reports that, if f changes by at most this much.
func (d *descent) moveTo(y []float64, most float64) bool {
	value := d.f(y)
	if !(value-d.value <= most) {
		return false
	}
	d.x, d.value = y, value
	return true
}

// byNewton steps downhill along every axis, whatever its curvature. The soft ones come last, as in [space.newtonStep].
func (d *descent) byNewton() (stationary bool) {
	const mostSteps = 50
	for range mostSteps {
		g, f := d.residual(d.x), d.frameAt(d.x, d.fixed)
		if f == nil || !num.AllFinite(g) || !d.goesOn() {
			return false
		}
		stiff, all := f.coordinates(g), f.coordinates(g)
		for i, stiffness := range f.stiffness {
			all[i] *= num.Sign(stiffness)
			if stiff[i] = all[i]; isSoft(stiffness) {
				stiff[i] = 0
			}
		}
		if noise := noiseMargin * d.function.Noise(nil, d.x); !d.backtrack(f, stiff, noise) && !d.backtrack(f, all, noise) {
			if step := f.step(stiff); d.length(step) < closeBy { // f is too coarse to show it, but the gradient is not
				d.moveTo(moved(d.x, -1, step), noise)
			}
			return withinBound(d.residual(d.x), d.residualError(d.x, f.jacobian), d.fixed)
		}
	}
	return false
}

// backtrack halves a step until f falls by about what the slope predicts, so that it cannot leap into another basin.
func (d *descent) backtrack(f *frame, coordinates []float64, noise float64) bool {
	const shortest = 1.0 / 64
	step, slope := f.step(coordinates), floats.Dot(coordinates, coordinates)
	for by := 1.0; by >= shortest && by*slope > noise; by /= 2 {
		if y := moved(d.x, -by, step); d.value-d.f(y) < 2*by*slope && d.moveTo(y, -max(by*slope/4, noise)) {
			return true
		}
	}
	return false
}

// byBFGS works in units of the scale. Its line search doubles and bisects until f has fallen and its slope has halved.
func (d *descent) byBFGS(firstStep float64) {
	const sufficient, mostTrials = 1e-4, 60
	axes := d.coordinateAxes(d.scale, d.fixed)
	g := byRow(axes, floats.Dot, d.residual(d.x))
	w := mat.NewDense(len(g), len(g), nil)
	for i := range g {
		w.Set(i, i, firstStep/linalg.Norm(g))
	}
	for range 100 + 40*d.n {
		s, from, value, next := combine(w, g), d.x, d.value, g
		step, slope, low, high, t := combine(axes, s), floats.Dot(s, g), 0.0, math.Inf(1), 0.5
		for trial := 0; trial == 0 || !(floats.Dot(next, s) <= slope/2); trial++ {
			if t = min(2*t, (low+high)/2); trial == mostTrials || !(slope > 0) || !d.goesOn() {
				return
			}
			y := moved(from, -t, step)
			if f := d.f(y); f < value-sufficient*t*slope && num.Finite(f) {
				d.x, d.value, low, next = y, f, t, byRow(axes, floats.Dot, d.residual(y))
			} else {
				high = t
			}
		}
		floats.Scale(-t, s)
		y := moved(next, -1, g)
		wy, sy := combine(w, y), floats.Dot(s, y)
		gain := 1 + floats.Dot(y, wy)/sy
		w.Apply(func(i, j int, wij float64) float64 { return wij + (gain*s[i]*s[j]-s[i]*wy[j]-wy[i]*s[j])/sy }, w)
		g, d.work = next, d.work+8*d.n*d.n
	}
}
