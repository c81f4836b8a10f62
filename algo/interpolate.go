package algo

import (
	"math"

	"example.org/optstep/internal/numeric/linesearch"
	"example.org/optstep/stepper"
)

// parabola passes through three points.
type parabola struct{ at, value, slope, halfCurvature float64 }

func noParabola() parabola { return parabola{at: unset()} }

// newParabola is written about its last point.
func newParabola(x, f [3]float64) parabola {
	early, late := (f[1]-f[0])/(x[1]-x[0]), (f[2]-f[1])/(x[2]-x[1])
	halfCurvature := (late - early) / (x[2] - x[0])
	return parabola{x[2], f[2], late + halfCurvature*(x[2]-x[1]), halfCurvature}
}

func (p parabola) vertex() float64 { return p.at - p.slope/(2*p.halfCurvature) }

func (p parabola) shape() stepper.Shape {
	return stepper.Polynomial{Label: "parabola", At: p.at, Coefficients: []float64{p.value, p.slope, p.halfCurvature}}
}

// hermite is the cubic that matches f and f′ at two points.
type hermite struct{ linesearch.Hermite }

func noHermite() hermite {
	return hermite{linesearch.Hermite{A: linesearch.Sample{X: unset()}, B: linesearch.Sample{X: unset()}}}
}

func newHermite(a, b sample, noise float64) hermite {
	return hermite{linesearch.NewHermite(linesearch.Sample{X: a.x, F: a.f, G: a.g}, linesearch.Sample{X: b.x, F: b.f, G: b.g}, noise)}
}

// halfCurvature is half the second derivative at the first point.
func (c hermite) halfCurvature() float64 { return -(c.Z + c.A.G) / (c.B.X - c.A.X) }

func (c hermite) shape() stepper.Shape {
	s := c.B.X - c.A.X
	return stepper.Polynomial{Label: "cubic", At: c.A.X, Coefficients: []float64{
		c.A.F, c.A.G, c.halfCurvature(), (2*c.Z + c.A.G + c.B.G) / (3 * s * s),
	}}
}

func (c hermite) sayIfSlopesOnly(t *stepper.Turn) {
	if c.LostInRounding {
		t.Say("The two values of f differ only by rounding, so the slopes alone were used.")
	}
}

// inverseParabola draws x as a parabola in f, by the branch that passes through the last point.
func inverseParabola(a, b, last valueSample) stepper.Curve {
	inverse := newParabola([3]float64{a.f, b.f, last.f}, [3]float64{a.x, b.x, last.x})
	return stepper.Curve{Label: "inverse parabola", F: func(x float64) float64 {
		root := math.Sqrt(inverse.slope*inverse.slope + 4*inverse.halfCurvature*(x-last.x))
		return last.f + 2*(x-last.x)/(inverse.slope+math.Copysign(root, inverse.slope))
	}}
}

// valueSample is a point with f there.
type valueSample struct{ x, f float64 }

// sample is a point with f and f′ there.
type sample struct{ x, f, g float64 }

func sampleAt(t *stepper.Turn, x float64) sample { return sample{x, t.F(x), t.G(x)} }

func (s sample) defined() bool { return !math.IsNaN(s.f) && !math.IsNaN(s.g) }
