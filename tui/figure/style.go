package figure

import (
	"image/color"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"example.org/optstep/internal/text/printable"
	"example.org/optstep/tui/internal/scene"
)

func paper() color.Color { return color.White }

func face(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

func textStyle(size vg.Length, x draw.XAlignment, y draw.YAlignment) draw.TextStyle {
	return draw.TextStyle{Color: color.Black, Font: face(size), XAlign: x, YAlign: y, Handler: plot.DefaultTextHandler}
}

// forFont spells out the characters that the font lacks.
func forFont(text string) string {
	glyphs := font.DefaultCache.Lookup(face(1), 1).Face
	var b strings.Builder
	for _, r := range printable.Cells(text, false) {
		if index, err := glyphs.GlyphIndex(nil, r); err == nil && index != 0 {
			b.WriteRune(r)
		} else {
			b.WriteString(printable.Line(string(r), true))
		}
	}
	return b.String()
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

const seriesCount = 6

// seriesColor is from the palette of Okabe and Ito, which colour-blind readers can tell apart.
func seriesColor(ink scene.Ink) color.RGBA {
	palette := [seriesCount]color.RGBA{{0, 114, 178, 255}, {213, 94, 0, 255}, {0, 158, 115, 255}, {204, 121, 167, 255}, {230, 159, 0, 255}, {86, 180, 233, 255}}
	return palette[int(ink-scene.Series)%len(palette)]
}

func strokeOf(ink scene.Ink) draw.LineStyle {
	switch {
	case ink >= scene.Series:
		return draw.LineStyle{Color: seriesColor(ink), Width: 1}
	case ink == scene.Model, ink == scene.Step:
		return draw.LineStyle{Color: seriesColor(scene.Series + 1), Width: 0.7}
	case ink == scene.Connector:
		return draw.LineStyle{Color: seriesColor(scene.Series + 1), Width: 0.5, Dashes: []vg.Length{2, 2}}
	case ink == scene.ErrorBar:
		return draw.LineStyle{Color: color.Black, Width: 0.6}
	case ink == scene.Kept:
		return draw.LineStyle{Color: seriesColor(scene.Series + 2), Width: 0.6}
	case ink == scene.Path:
		return draw.LineStyle{Color: seriesColor(scene.Series), Width: 0.7}
	case ink == scene.Level, ink == scene.Guide, ink == scene.Baseline, ink == scene.Faded:
		return draw.LineStyle{Color: color.Gray{Y: 175}, Width: 0.5}
	case ink == scene.Boundary:
		return draw.LineStyle{Color: color.Gray{Y: 70}, Width: 0.6}
	case ink == scene.ActiveBoundary:
		return draw.LineStyle{Color: color.Black, Width: 1.5}
	case ink == scene.ActiveBound:
		return draw.LineStyle{Color: seriesColor(scene.Series + 1), Width: 2}
	case ink == scene.Descent:
		return draw.LineStyle{Color: color.RGBA{200, 30, 45, 255}, Width: 1}
	case ink == scene.Normal:
		return draw.LineStyle{Color: seriesColor(scene.Series + 2), Width: 1.4}
	case ink == scene.ModelLevel:
		return draw.LineStyle{Color: seriesColor(scene.Series + 1), Width: 0.5, Dashes: []vg.Length{1, 2}}
	case ink == scene.OtherZero, ink == scene.Projection, ink == scene.Allowed:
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
	case ink == scene.Past, ink == scene.Current:
		return draw.GlyphStyle{Color: color.Black, Radius: 1.5, Shape: draw.CircleGlyph{}}
	case ink == scene.Trial:
		return draw.GlyphStyle{Color: seriesColor(scene.Series + 1), Radius: 1.5, Shape: draw.RingGlyph{}}
	case ink == scene.Datum:
		return draw.GlyphStyle{Color: color.Black, Radius: 2, Shape: draw.CircleGlyph{}}
	case ink == scene.Refused:
		return draw.GlyphStyle{Color: seriesColor(scene.Series + 1), Radius: 2.5, Shape: draw.CrossGlyph{}}
	}
	return draw.GlyphStyle{Color: color.Black, Radius: 5, Shape: draw.PlusGlyph{}}
}
