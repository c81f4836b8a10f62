// Package classifier finds out what a point really is, without trusting the method
// that reached it. It speaks of minimising: for a maximum, f is negated.
package classifier

import (
	"example.org/optstep/functions"
	"example.org/optstep/internal/kind"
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
	None            Kind = "none"
	Undetermined    Kind = "undetermined"
)

// Point is a notable point, located as exactly as floats allow.
type Point struct {
	Kind Kind
	X    []float64 // nil for None and Undetermined
	Blur float64   // how far rounding leaves X uncertain
	Flat bool      // the points around X are just as good
}

// Solves reports whether the point is what a problem asks for.
func (s Point) Solves() bool { return s.Kind == Minimum || s.Kind == BoundaryMinimum || s.Kind == Root }

// Query says where to look.
type Query struct {
	Problem *functions.Problem
	X       []float64
	Reach   float64   // X is only claimed to be right within this distance
	Bounds  []float64 // the interval that the method was confined to, or nil
}

// Nearest finds the point that a method which stopped at X was closing in on.
func Nearest(q Query) Point {
	if len(q.X) == 1 {
		return newLine(q).nearest(q.X[0], q.Reach)
	}
	return newSpace(q.Problem).nearest(q.X)
}

// Ahead finds the point that lies downhill of X, for a method still on its way.
func Ahead(q Query) Point {
	switch {
	case kind.Of(q.Problem.Goal).Judge == kind.ByZero:
		return Nearest(q)
	case len(q.X) == 1:
		return newLine(q).downhill(q.X[0])
	}
	s := newSpace(q.Problem)
	return s.nearest(s.descend(q.X))
}
