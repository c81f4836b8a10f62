package figure

import (
	"io"

	"gonum.org/v1/plot/vg/draw"

	"example.org/optstep/tui"
	"example.org/optstep/tui/internal/scene"
)

// Curve is one quantity against another, such as the result of a sweep.
type Curve struct {
	Title          string
	XLabel, YLabel string
	LogX, LogY     bool
	Points         []Point
}

// Point is one point of a [Curve]. One that failed is crossed, and not joined to the others.
type Point struct {
	X, Y   float64
	Failed bool
}

func (c Curve) scene(size scene.Size) scene.Scene {
	points, failed := make([]scene.XY, len(c.Points)), make([]bool, len(c.Points))
	for i, p := range c.Points {
		points[i], failed[i] = scene.XY{X: p.X, Y: p.Y}, p.Failed
	}
	return scene.Plot(scene.Axis{Label: c.XLabel, Log: c.LogX}, scene.Axis{Label: c.YLabel, Log: c.LogY}, points, failed, size)
}

// Write draws the curve as a picture file.
func (c Curve) Write(w io.Writer, format Format) error {
	return format.page(w, c.Title, 0, func(page draw.Canvas) { drawScene(page, c.scene) })
}

// Text draws the curve for a terminal.
func (c Curve) Text(size tui.Size, look tui.Look) string { return text(c.scene, size, look, false) }
