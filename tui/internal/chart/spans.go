package chart

import (
	"example.org/optstep/internal/screen"
	"example.org/optstep/tui/internal/scene"
)

func (c Chart) drawSpan(row screen.Area, axis scene.Axis, span scene.Span) {
	if max(span.A, span.B) < axis.Min || min(span.A, span.B) > axis.Max {
		return
	}
	p, from, to := penOf(span.Ink), c.column(axis, span.A), c.column(axis, span.B)
	if span.Ink == scene.Step {
		drawArrow(row, from, to, p)
		return
	}
	if span.Ink == scene.Allowed {
		row = c.inside.Sub(0, c.inside.H-1, c.inside.W, 1)
	}
	if span.Ink == scene.Kept {
		p.glyph = '━'
	}
	for x := from; x <= to; x++ {
		if span.Ink != scene.Allowed || row.Get(x, 0) == 0 || row.Get(x, 0) == guide {
			row.Set(x, 0, p.glyph, p.style)
		}
	}
	switch label := " " + span.Label + " "; {
	case span.Ink == scene.Allowed && to-from > len(label)+1 && isClear(row, (from+to-len(label)+1)/2, len(label), p.glyph):
		row.Text((from+to-len(label)+1)/2, 0, p.style, label)
	case span.Ink == scene.Kept && from == to:
		row.Set(from, 0, '┿', screen.Good)
	case span.Ink == scene.Kept:
		left, right := '[', ']'
		if span.A < axis.Min {
			left = '◀'
		}
		if span.B > axis.Max {
			right = '▶'
		}
		row.Set(from, 0, left, screen.Good)
		row.Set(to, 0, right, screen.Good)
	}
}

func drawArrow(row screen.Area, from, to int, p pen) {
	for x := min(from, to); x <= max(from, to); x++ {
		row.Set(x, 0, p.glyph, p.style)
	}
	if to > from {
		row.Set(to, 0, '▶', p.style)
	} else if to < from {
		row.Set(to, 0, '◀', p.style)
	}
}

// drawInfeasible hatches the columns in which an inequality fails.
func (c Chart) drawInfeasible(sc scene.Scene) {
	for _, span := range sc.Spans {
		for x := c.column(sc.X, span.A); span.Ink == scene.InfeasibleSpan && x <= c.column(sc.X, span.B); x++ {
			for y := range c.inside.H {
				c.inside.Shade(x, y, screen.Cut, screen.Cut)
				c.drawHatch(x, y)
			}
		}
	}
}

const guide = '┊'

// drawGuides shades the discarded interval, and draws vertical lines at the ends of the bracket.
// In a narrow pane they would crowd the curve.
func (c Chart) drawGuides(sc scene.Scene) {
	const minWidth = 36
	if c.inside.W < minWidth {
		return
	}
	shaded := make([]bool, c.inside.W)
	for _, span := range sc.Spans {
		if span.Ink == scene.Discarded && c.area.Shaded() && span.B >= sc.X.Min && span.A <= sc.X.Max {
			for x := c.column(sc.X, span.A); x <= c.column(sc.X, span.B); x++ {
				shaded[x] = true
				for y := range c.inside.H {
					c.inside.Shade(x, y, screen.Cut, screen.Cut)
				}
			}
		}
	}
	for _, span := range sc.Spans {
		for _, end := range [...]float64{span.A, span.B} {
			if x := c.column(sc.X, end); span.Ink == scene.Kept && sc.X.Min <= end && end <= sc.X.Max && !shaded[x] {
				for y := range c.inside.H {
					c.inside.Set(x, y, guide, screen.Region)
				}
			}
		}
	}
}

func isClear(row screen.Area, from, width int, background rune) bool {
	for x := range width {
		if row.Get(from+x, 0) != background {
			return false
		}
	}
	return true
}
