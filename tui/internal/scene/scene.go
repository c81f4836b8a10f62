// Package scene turns runs into device-independent plots. The
// terminal's charts and the printed figures both draw these.
package scene

import (
	"math"
	"slices"

	"example.org/optstep/internal/numeric/num"
)

// XY is a point of a plot.
type XY struct{ X, Y float64 }

func (p XY) finite() bool { return num.Finite(p.X) && num.Finite(p.Y) }

func gap() XY { return XY{math.NaN(), math.NaN()} }

// Line is a polyline, which breaks at each point that is not finite.
type Line struct {
	Ink    Ink
	Label  string
	Points []XY
	Marked bool // each of its points has a mark
}

// Mark is a point, which may lie outside the axes.
type Mark struct {
	Ink   Ink
	Label string
	XY

	// Kind says what stands at the point.
	Kind MarkKind
	// Heading is the direction of an arrowhead, in radians.
	Heading float64
}

// MarkKind is what a mark looks like.
type MarkKind uint8

// The kinds of mark.
const (
	Symbol MarkKind = iota // its ink's
	Tag                    // only the label, which names a line
	Arrowhead
)

// Span is a stretch of the x axis. A ≤ B, except that a [Step] goes from A to B.
type Span struct {
	Ink   Ink
	Label string
	A, B  float64
}

// Scene is one plot. Later lines and marks are drawn over earlier ones.
type Scene struct {
	Title  string
	Remark string // anything that the reader would otherwise misread
	X, Y   Axis
	Lines  []Line
	Marks  []Mark
	Spans  []Span
	Raster Raster

	// FullX is the x range before zooming in. It is zero if the view is not zoomed in.
	FullX Axis
}

// Size is the resolution of the plot's inside, in square dots.
type Size struct {
	W, H   int
	Cells  bool // the dots are grouped in a terminal's cells
	Shaded bool // areas can be filled
}

// The dots of one cell.
const cellWidth, cellHeight = 2, 4

func (s *Scene) line(ink Ink, label string, points ...XY) {
	if slices.ContainsFunc(points, XY.finite) {
		s.Lines = append(s.Lines, Line{Ink: ink, Label: label, Points: points})
	}
}

func (s *Scene) mark(ink Ink, label string, p XY) {
	if num.Finite(p.X) && !math.IsNaN(p.Y) {
		s.Marks = append(s.Marks, Mark{Ink: ink, Label: label, XY: p})
	}
}

func (s *Scene) span(ink Ink, label string, a, b float64) {
	if !math.IsNaN(a) && !math.IsNaN(b) {
		s.Spans = append(s.Spans, Span{ink, label, min(a, b), max(a, b)})
	}
}

// Place gives p as fractions of the axes, from the lower left corner.
func (s *Scene) Place(p XY) XY { return XY{s.X.Fraction(p.X), s.Y.Fraction(p.Y)} }

// Segments calls draw with each part of the line that is inside the axes, in fractions of them.
func (s *Scene) Segments(line Line, draw func(from, to XY)) {
	previous := gap()
	for _, p := range line.Points {
		next := gap()
		if p.finite() {
			next = s.Place(p)
		}
		if from, to, ok := clip(previous, next); ok {
			draw(from, to)
		}
		previous = next
	}
}

// clip cuts a segment to the unit square, by the rule of Liang and Barsky.
func clip(a, b XY) (from, to XY, ok bool) {
	if !a.finite() || !b.finite() {
		return a, b, false
	}
	enter, leave := 0.0, 1.0
	for _, axis := range [...][2]float64{{a.X, b.X - a.X}, {a.Y, b.Y - a.Y}} {
		start, change := axis[0], axis[1]
		if change == 0 {
			if start < 0 || start > 1 {
				return a, b, false
			}
			continue
		}
		low, high := -start/change, (1-start)/change
		enter, leave = max(enter, min(low, high)), min(leave, max(low, high))
	}
	at := func(t float64) XY { return XY{min(max(a.X+t*(b.X-a.X), 0), 1), min(max(a.Y+t*(b.Y-a.Y), 0), 1)} }
	return at(enter), at(leave), enter <= leave
}

// WithOnTop returns the scene with everything in one ink drawn last.
func (s *Scene) WithOnTop(top Ink) Scene {
	rank := func(ink Ink) int {
		if ink == top {
			return 1
		}
		return 0
	}
	raised := *s
	raised.Lines = slices.SortedStableFunc(slices.Values(s.Lines), func(a, b Line) int { return rank(a.Ink) - rank(b.Ink) })
	raised.Marks = slices.SortedStableFunc(slices.Values(s.Marks), func(a, b Mark) int { return rank(a.Ink) - rank(b.Ink) })
	return raised
}

// Shows reports whether any of the line is inside the axes.
func (s *Scene) Shows(line Line) (shown bool) {
	s.Segments(line, func(_, _ XY) { shown = true })
	return shown
}

func (s *Scene) contains(p XY) bool { return s.X.contains(p.X) && s.Y.contains(p.Y) }
