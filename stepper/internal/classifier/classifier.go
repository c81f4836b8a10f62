// Package classifier finds out what a point really is, without trusting the
// method that reached it. It speaks of minimising: for a maximum, f is negated.
//
// It has three tools. Newton's method finds a zero of the residual, and tests that the linear model holds around it.
// A search follows paths from the point, and looks for a lower one. Where the function is level to within rounding,
// the shape of the edge tells a flat stretch from a blurred point and from a tail.
//
// No length here is absolute. Each is a number of floats, or a share of the
// sizes that the run itself has met.
package classifier

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/functions"
	"example.org/optstep/internal/numeric/kind"
	"example.org/optstep/internal/numeric/num"
)

// Kind is the nature of a point.
type Kind string

// The kinds of point.
const (
	Minimum         Kind = "minimum"
	Maximum         Kind = "maximum"
	BoundaryMinimum Kind = "boundary-minimum"
	BoundaryMaximum Kind = "boundary-maximum"
	Inflection      Kind = "inflection"
	Saddle          Kind = "saddle"
	Root            Kind = "root"
	Pole            Kind = "pole"
	Jump            Kind = "jump"
	Infeasible      Kind = "infeasible"
	None            Kind = "none"
	Undetermined    Kind = "undetermined"
	Coarse          Kind = "coarse" // the floats are too far apart to follow the function
)

// Evidence is what a claim rests on.
type Evidence string

// The kinds of evidence. The zero value is none.
const (
	Bracketed   Evidence = "bracketed"
	SecondOrder Evidence = "second-order"
	Searched    Evidence = "searched"
	LowerPoint  Evidence = "lower-point"
)

// Point is a notable point, located as exactly as floats allow.
type Point struct {
	Kind Kind
	X    []float64 // nil for None, Undetermined and Coarse
	Blur float64   // how far rounding leaves X uncertain

	Evidence Evidence
	Lower    []float64 // a point at which f is lower by more than rounding, if this is no minimum

	Multipliers []float64 // of each constraint, at a stationary point

	Noisy    bool // the blur is far more than the last digits of X
	Flat     bool // the points around X are just as good
	Singular bool // the Jacobian is, or nearly, at a root

	// Stretch has the two ends of a flat stretch in one variable. They may be infinite.
	Stretch []float64
}

// Solves reports whether the point is what a problem asks for.
func (p Point) Solves() bool { return p.Kind == Minimum || p.Kind == BoundaryMinimum || p.Kind == Root }

// Distance is how far x is from the point, or from the nearest that is just as good.
func (p Point) Distance(x []float64) float64 {
	if p.Stretch != nil {
		return max(0, p.Stretch[0]-x[0], x[0]-p.Stretch[1])
	}
	return floats.Distance(x, p.X, 2)
}

// Query says where to look.
type Query struct {
	Problem *functions.Problem
	X       []float64
	Start   []float64 // of the run
	Spread  []float64 // how far each coordinate has been from the start, or nil
	Width   float64   // X is only claimed to be right within this distance
	Bounds  []float64 // the interval that the method was confined to, or nil
}

func (q Query) interval() []float64 {
	if q.Problem == nil {
		return nil
	}
	return q.Problem.Interval
}

// Nearest finds the point that a method which stopped at X was closing in on.
func Nearest(q Query) Point {
	if len(q.Problem.Constraints) > 0 && num.AllFinite(q.X) {
		return newRegion(q).nearest(q.X)
	}
	return nearest(standardise(q.Problem), q)
}

func nearest(f function, q Query) Point {
	switch {
	case !num.AllFinite(q.X):
		return Point{Kind: None}
	case len(q.X) == 1:
		l := newLine(f, q)
		return l.withEvidence(l.nearest(q.X[0], q.Width), q.X[0])
	}
	return newSpace(f, q).nearest(q.X)
}

// aheadWork bounds each stage of [Ahead], which the first frame waits for.
const aheadWork = 1e7

// Ahead finds the point that lies downhill of X, for a method still on its way.
func Ahead(q Query) Point {
	f := standardise(q.Problem)
	switch {
	case f.Seeks() == kind.Root || len(q.Problem.Constraints) > 0:
		return Nearest(q)
	case len(q.X) == 1:
		return newLine(f, q).downhill(q.X[0])
	}
	s := newSpace(f, q)
	work := int(aheadWork)
	if s.n > fewVariables || q.Problem.Rows() > 0 { // one Hessian may take all of that, and Newton's method needs several
		const hessians = 10
		work = max(work, min(hessians*6*s.n*f.Cost(), searchWork/2))
	}
	s.work = searchWork - work
	y := s.descend(q.X, noAxis, closeBy, math.Inf(1))
	s.work = searchWork - work
	return s.nearest(y)
}

const (
	// tiny keeps lengths clear of the subnormal floats.
	tiny = 1e-300

	// clearOfUnderflow is above what is left of an underflow, even after it is multiplied by a large factor.
	clearOfUnderflow = 1e-200

	// noiseMargin is how many times its estimated rounding error a value must be to count.
	noiseMargin = 4

	// wideFloats is the width from which a stretch has an inside worth looking at.
	wideFloats = 1024

	// noisyShare, of the size of x, is a blur that takes away digits which a reader would expect.
	noisyShare = 1e-12
)

// spacing is the distance between floats near x.
func spacing(x float64) float64 { return max(num.Epsilon*math.Abs(x), tiny) }

// underflows reports a rounding error that is only that of the smallest floats.
func underflows(noise float64) bool { return 0 < noise && noise <= clearOfUnderflow }

// sides are the two directions on a line.
func sides() [2]float64 { return [2]float64{-1, 1} }
