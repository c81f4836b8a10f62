// Package chart draws scenes on the screen, in braille dots or in ASCII.
package chart

import (
	"math"

	"example.org/optstep/tui/internal/scene"
	"example.org/optstep/tui/internal/screen"
)

// Chart is the place for one plot, with its axes.
type Chart struct {
	area, inside screen.Area
	margin       int  // the columns left of the inside
	compact      bool // the x labels share a row with their axis
}

// New lays a chart out. A compact one saves a row, but has no axis to draw a bracket on.
func New(area screen.Area, compact bool) Chart {
	c := Chart{area: area, margin: 8, compact: compact}
	switch {
	case area.W < 26:
		c.margin = 1
	case compact || area.W < 44:
		c.margin = 7
	}
	rows := area.H - 2
	if compact {
		rows++
	}
	c.inside = area.Sub(c.margin, 0, area.W-c.margin-1, rows)
	return c
}

// Size is the resolution that a scene for this chart should have.
func (c Chart) Size() scene.Size { return scene.Size{W: 2 * c.inside.W, H: 4 * c.inside.H} }

// Draw draws the scene.
func (c Chart) Draw(sc scene.Scene) {
	if c.inside.W < 2 || c.inside.H < 1 {
		return
	}
	c.drawGuides(sc)
	for _, line := range sc.Lines {
		c.drawLine(&sc, line)
	}
	base := c.drawYAxis(sc.Y)
	c.drawXAxis(sc)
	c.drawMarks(sc)
	if base != "" {
		c.inside.Text(0, 0, screen.Dim, "0 is "+base+" ")
	}
}

// dot is the braille dot at a place given in fractions of the axes.
func (c Chart) dot(p scene.XY) (x, y int) {
	size := c.Size()
	return int(math.Round(min(max(p.X, 0), 1) * float64(size.W-1))), int(math.Round((1 - min(max(p.Y, 0), 1)) * float64(size.H-1)))
}

func (c Chart) column(axis scene.Axis, v float64) int {
	x, _ := c.dot(scene.XY{X: axis.Fraction(v)})
	return x / 2
}

func (c Chart) row(axis scene.Axis, v float64) int {
	_, y := c.dot(scene.XY{Y: axis.Fraction(v)})
	return y / 4
}
