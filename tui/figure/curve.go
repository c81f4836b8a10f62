package figure

import (
	"io"

	"gonum.org/v1/plot/vg/draw"

	"example.org/optstep/tui"
	"example.org/optstep/tui/internal/chart"
	"example.org/optstep/tui/internal/scene"
	"example.org/optstep/tui/internal/screen"
)

// Curve is one quantity against another, such as the result of a sweep.
type Curve struct {
	Title          string
	XLabel, YLabel string
	LogX, LogY     bool
	Points         []Point
}

// Point is one point of a [Curve]. One that failed is marked at the top instead of being joined to the others.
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
func (c Curve) Text(size tui.Size, look tui.Look) string {
	whole := screen.New(size.W, size.H, screen.NewTheme(look.Colors, look.Light, look.ASCII))
	plot := chart.New(whole.Frame(screen.Dim), false)
	sc := c.scene(plot.Size())
	plot.Draw(sc)
	whole.Caption(0, false, screen.Span{Text: sc.Title})
	whole.Caption(whole.H-1, true, screen.Span{Style: screen.Dim, Text: sc.Remark})
	return whole.String()
}
