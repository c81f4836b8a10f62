package figure

import (
	"example.org/optstep/internal/screen"
	"example.org/optstep/tui"
	"example.org/optstep/tui/internal/chart"
	"example.org/optstep/tui/internal/scene"
)

// text draws a scene for a terminal, in a frame.
func text(take func(scene.Size) scene.Scene, size tui.Size, look tui.Look, strip bool) string {
	whole := screen.New(size.W, size.H, screen.NewTheme(look.Colors, look.Light, look.ASCII))
	plot := chart.New(whole.Frame(screen.Dim), false)
	if strip {
		plot = plot.WithStrip()
	}
	sc := take(plot.Size())
	plot.Draw(sc)
	whole.Caption(0, false, screen.Plain.In(sc.Title))
	whole.Caption(whole.H-1, true, screen.Dim.In(sc.Remark))
	if sc.Raster.Key != nil {
		const edges = 6
		whole.Caption(whole.H-1, false, chart.Legend(whole, sc, whole.W-edges)...)
	}
	return whole.String()
}
