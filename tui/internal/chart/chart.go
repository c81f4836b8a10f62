// Package chart draws scenes on the screen, in braille dots or in ASCII.
package chart

import (
	"math"

	"example.org/optstep/internal/screen"
	"example.org/optstep/tui/internal/scene"
)

// Chart is the screen area of one plot, with its axes.
type Chart struct {
	area, inside screen.Area
	margin       int         // the columns left of the inside
	key, strip   screen.Area // the colour key on the right, and a one-row raster below; either may be empty
	compact      bool        // the x labels share a row with their axis
}

// New lays a chart out. A compact one saves a row, but has no axis to draw a bracket on.
func New(area screen.Area, compact bool) Chart {
	c := Chart{area: area, margin: 8, compact: compact}
	switch {
	case area.W < 16:
		c.margin = 1
	case area.W < 30:
		c.margin = 5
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

// WithKey leaves room for a key to the shades, if the terminal has shades and the chart has room.
func (c Chart) WithKey() Chart {
	const width, minPlotWidth = 7, 26
	if c.area.Shaded() && c.inside.W >= minPlotWidth+width {
		c.key = c.area.Sub(c.area.W-width, 0, width, c.area.H)
		c.inside = c.inside.Sub(0, 0, c.inside.W-width, c.inside.H)
	}
	return c
}

// WithStrip leaves a row for a raster along the x axis.
func (c Chart) WithStrip() Chart {
	c.inside, c.strip = c.inside.CutBottom(1)
	return c
}

// Locate converts a screen cell to fractions of the axes, and reports whether it is inside them.
func (c Chart) Locate(column, row int) (p scene.XY, inside bool) {
	x, y, inside := c.inside.Local(column, row)
	size := c.Size()
	return scene.XY{X: (2*float64(x) + 0.5) / float64(size.W-1), Y: 1 - (4*float64(y)+1.5)/float64(size.H-1)}, inside
}

// Cell is the inverse of Locate.
func (c Chart) Cell(p scene.XY) (column, row int) {
	if math.IsNaN(p.X + p.Y) {
		p = scene.XY{X: 0.5, Y: 0.5}
	}
	x, y := c.dot(p)
	left, top, _ := c.inside.Local(0, 0)
	return x/2 - left, y/4 - top
}

// Size is the resolution that a scene for this chart should have.
func (c Chart) Size() scene.Size {
	return scene.Size{W: 2 * c.inside.W, H: 4 * c.inside.H, Cells: true, Shaded: c.area.Shaded()}
}

// Draw draws the scene.
func (c Chart) Draw(sc scene.Scene) {
	if c.inside.W < 2 || c.inside.H < 1 {
		return
	}
	c.drawRaster(sc.Raster)
	c.drawInfeasible(sc)
	c.drawGuides(sc)
	c.drawLines(&sc)
	base := c.drawYAxis(sc.Y)
	c.drawXAxis(sc)
	c.drawMarks(sc)
	if base != "" {
		c.drawBase(base)
	}
}

// dot is the braille dot at a place given in fractions of the axes.
func (c Chart) dot(p scene.XY) (x, y int) {
	const half = 0.5 + 1e-4 // ticks midway between two dots must all round the same way
	return int(min(max(p.X, 0), 1)*float64(2*c.inside.W-1) + half), int((1-min(max(p.Y, 0), 1))*float64(4*c.inside.H-1) + half)
}

func (c Chart) column(axis scene.Axis, v float64) int {
	x, _ := c.dot(scene.XY{X: axis.Fraction(v)})
	return x / 2
}

func (c Chart) row(axis scene.Axis, v float64) int {
	_, y := c.dot(scene.XY{Y: axis.Fraction(v)})
	return y / 4
}
