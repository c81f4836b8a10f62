package figure

import (
	"image/color"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"example.org/optstep/internal/printable"
	"example.org/optstep/tui/internal/scene"
)

func paper() color.Color { return color.White }

func face(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

func textStyle(size vg.Length, x draw.XAlignment, y draw.YAlignment) draw.TextStyle {
	return draw.TextStyle{Color: color.Black, Font: face(size), XAlign: x, YAlign: y, Handler: plot.DefaultTextHandler}
}

// forFont spells out the symbols that the fonts lack.
func forFont(text string) string {
	return strings.NewReplacer("‖", "||", "∇", "grad ", "′", "'", "−", "-").Replace(printable.Cells(text, false))
}

func writeFitted(c draw.Canvas, at vg.Point, style draw.TextStyle, text string, width vg.Length) {
	const longest = 200
	whole := []rune(forFont(text))
	shown := string(whole)
	for n := min(len(whole), longest); n > 0 && (len(whole) > longest && n == longest || style.Width(shown) > width); n-- {
		shown = string(whole[:n-1]) + "..."
	}
	c.FillText(style, at, shown)
}

// seriesColor is from the palette of Okabe and Ito, which colour-blind readers can tell apart.
func seriesColor(ink scene.Ink) color.Color {
	palette := []color.RGBA{{0, 114, 178, 255}, {213, 94, 0, 255}, {0, 158, 115, 255}, {204, 121, 167, 255}, {230, 159, 0, 255}, {86, 180, 233, 255}}
	return palette[int(ink-scene.Series)%len(palette)]
}

func strokeOf(ink scene.Ink) draw.LineStyle {
	switch {
	case ink >= scene.Series:
		return draw.LineStyle{Color: seriesColor(ink), Width: 1}
	case ink == scene.Level, ink == scene.Guide:
		return draw.LineStyle{Color: color.Gray{Y: 175}, Width: 0.5}
	case ink == scene.OtherZero:
		return draw.LineStyle{Color: color.RGBA{120, 60, 150, 255}, Width: 0.9}
	}
	return draw.LineStyle{Color: color.Black, Width: 0.9}
}

// glyphOf gives each series a shape of its own, for printing in grey.
func glyphOf(ink scene.Ink) draw.GlyphStyle {
	shapes := []draw.GlyphDrawer{draw.CircleGlyph{}, draw.SquareGlyph{}, draw.PyramidGlyph{}, draw.RingGlyph{}, draw.BoxGlyph{}, draw.TriangleGlyph{}}
	switch {
	case ink >= scene.Series:
		return draw.GlyphStyle{Color: seriesColor(ink), Radius: 2, Shape: shapes[int(ink-scene.Series)%len(shapes)]}
	case ink == scene.Refused:
		return draw.GlyphStyle{Color: seriesColor(scene.Series + 1), Radius: 2.5, Shape: draw.CrossGlyph{}}
	}
	return draw.GlyphStyle{Color: color.Black, Radius: 5, Shape: draw.PlusGlyph{}}
}
