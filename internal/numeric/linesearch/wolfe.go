package linesearch

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/internal/numeric/num"
)

// Wolfe is a search for the strong Wolfe conditions:
//
//	f(x + αd) ≤ f(x) + c1·α·∇f(x)·d   and   |∇f(x + αd)·d| ≤ c2·|∇f(x)·d|
//
// It brackets such an α and then narrows the bracket (Nocedal and Wright, 2006, chapter 3).
type Wolfe struct {
	C1, C2 float64

	// Each of these that is not nil is told of every trial, as far as it gets.
	OnTrial     func(alpha float64)
	OnDecrease  func(holds bool, f float64)
	OnCurvature func(holds bool, slope float64)
}

// Result is the best point that a search found.
type Result struct {
	Point
	Alpha     float64 // 0 if no point is lower
	Unbounded bool    // f was still falling at the last trial, and no trial went too far
}

// trial is α, f and the slope along the direction, with the point itself.
type trial struct {
	Sample
	at Point
}

const (
	mostTrials    = 100
	narrowest     = 1e-12 // relative to α
	unmovedGrowth = 1e3   // for an α that is too small to move x
	bracketGrowth = 4
	safeShare     = 0.1 // of the bracket; interpolation may not go nearer to its end
)

// Search goes from a point along d, and tries the given α first.
func (w Wolfe) Search(o Objective, from Point, d []float64, alpha float64) Result {
	slope := floats.Dot(from.G, d)
	armijo := Armijo{From: from, C1: w.C1, Slope: slope, FirstAlpha: alpha}
	// f is still falling at near; a minimum lies between it and far.
	near, far := trial{Sample{0, from.F, slope}, from}, trial{Sample: Sample{X: math.Inf(1)}}
	best, widths := near, [2]float64{math.Inf(1), math.Inf(1)}

	trials := 0
	for trials < mostTrials {
		if trials++; w.OnTrial != nil {
			w.OnTrial(alpha)
		}
		p := trial{Sample{X: alpha, G: math.NaN()}, Point{X: floats.AddScaledTo(make([]float64, len(d)), from.X, alpha, d)}}
		if slices.Equal(p.at.X, near.at.X) && far.at.X == nil {
			alpha *= unmovedGrowth
			continue
		}
		if slices.Equal(p.at.X, near.at.X) || slices.Equal(p.at.X, far.at.X) {
			break
		}
		p.F = o.Value(p.at.X)
		decreases := armijo.Passes(o, alpha, p.F) && (p.F <= near.F || p.F <= near.F+o.Noise(p.at.X...))
		if tell(w.OnDecrease, decreases, p.F) {
			p.at.F, p.at.G = p.F, o.Residual(p.at.X)
			p.G = floats.Dot(p.at.G, d)
			if tell(w.OnCurvature, math.Abs(p.G) <= w.C2*-slope, p.G) {
				best = p
				break
			}
			if num.Finite(p.G) && (best.X == 0 || p.F < best.F || math.Abs(p.G) < math.Abs(best.G)) {
				best = p
			}
		}
		if p.G < 0 {
			near = p
		} else {
			far = p
		}
		width := far.X - near.X
		if width <= narrowest*near.X {
			break
		}
		nearlyFlat := math.Abs(p.G) < -slope/100
		alpha = nextAlpha(o, near, far, width > widths[0]/2 && !nearlyFlat)
		widths = [2]float64{widths[1], width}
	}
	return Result{best.at, best.X, best.X != 0 && far.at.X == nil && trials == mostTrials}
}

// tell passes the result of a test to a listener, which may be nil, and returns it.
func tell(listener func(bool, float64), holds bool, value float64) bool {
	if listener != nil {
		listener(holds, value)
	}
	return holds
}

// nextAlpha goes further out until there is a bracket, and then interpolates, or bisects if that is slow.
func nextAlpha(o Objective, near, far trial, slow bool) float64 {
	width := far.X - near.X
	switch {
	case math.IsInf(width, 0):
		return bracketGrowth * near.X
	case !num.Finite(far.F):
		return near.X + width/10
	case slow:
		return near.X + width/2
	case math.IsNaN(far.G):
		share := -near.G * width / (2 * (far.F - near.F - near.G*width)) // the parabola on f at both ends and the slope at one
		if !(share > safeShare) {
			share = safeShare
		}
		return near.X + width*min(share, 0.5)
	}
	if alpha := NewHermite(near.Sample, far.Sample, o.Noise(near.at.X...)).Minimum(); near.X < alpha && alpha < far.X {
		return alpha
	}
	return near.X + width/2
}
