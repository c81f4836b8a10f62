package figure

import (
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"example.org/optstep/tui/internal/scene"
)

// dotsPerPoint sets how finely a scene is sampled.
const dotsPerPoint = 2

// drawScene draws the scene that take builds for the size inside the axes. That
// size depends on the labels, so the scene is built twice, to keep circles round.
func drawScene(c draw.Canvas, take func(scene.Size) scene.Scene) (sc scene.Scene) {
	var p *plot.Plot
	for room, pass := c.Size(), 0; pass < 2; pass++ {
		sc = take(scene.Size{W: int(dotsPerPoint * room.X), H: int(dotsPerPoint * room.Y)})
		p = newPlot(sc)
		inside := p.DataCanvas(c)
		room = inside.Size()
	}
	p.Draw(c)
	return sc
}

// newPlot gives gonum the unit square to plot, with the scene's own ticks on
// it, so that no range is too wide or too narrow for it.
func newPlot(sc scene.Scene) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.Title.TextStyle = forFont(sc.Title), textStyle(10, draw.XCenter, draw.YTop)
	p.Title.Padding = 4
	if sc.Remark != "" {
		p.Title.Text += " (" + forFont(sc.Remark) + ")"
	}
	for axis, from := range map[*plot.Axis]scene.Axis{&p.X: sc.X, &p.Y: sc.Y} {
		ticks, base := from.Ticks(7, 8)
		var marks plot.ConstantTicks
		for _, t := range ticks {
			marks = append(marks, plot.Tick{Value: from.Fraction(t.Value), Label: t.Label})
		}
		axis.Label.Text = forFont(from.Label)
		if base != "" {
			axis.Label.Text += " from " + base
		}
		axis.Min, axis.Max, axis.Padding, axis.Tick.Marker = 0, 1, 0, marks
		axis.Label.TextStyle.Font, axis.Tick.Label.Font = face(10), face(8)
		axis.Tick.Length = 3
	}
	p.Add(scenePlotter{sc})
	return p
}

type scenePlotter struct{ scene.Scene }

func (s scenePlotter) Plot(c draw.Canvas, _ *plot.Plot) {
	place := func(p scene.XY) vg.Point { return vg.Point{X: c.X(p.X), Y: c.Y(p.Y)} }
	drawInfeasible(c, s.Scene)
	if s.Raster.Key != nil {
		drawRaster(c, s.Raster)
	}
	var obstacles []vg.Rectangle // to the labels
	for _, line := range s.Lines {
		var strokes [][]vg.Point
		var pen vg.Point
		s.Segments(line, func(from, to scene.XY) {
			if jump := place(from).Sub(pen); len(strokes) == 0 || jump.Dot(jump) > 1e-6 {
				strokes = append(strokes, []vg.Point{place(from)})
			}
			pen = place(to)
			if line.Ink != scene.Level {
				obstacles = append(obstacles, dotsAlong(place(from), pen)...)
			}
			strokes[len(strokes)-1] = append(strokes[len(strokes)-1], pen)
		})
		c.StrokeLines(strokeOf(line.Ink), strokes...)
	}
	var labels []label
	for _, mark := range s.Marks {
		at := s.Place(mark.XY)
		if mark.Ink == scene.Refused { // a failure is never left out
			at.Y = min(max(at.Y, 0), 1)
		}
		if at.X >= 0 && at.X <= 1 && at.Y >= 0 && at.Y <= 1 {
			if mark.Kind == scene.Symbol {
				c.DrawGlyphNoClip(glyphOf(mark.Ink), place(at))
				obstacles = append(obstacles, squareAround(place(at), min(glyphOf(mark.Ink).Radius, labelGap)))
			}
			if mark.Kind == scene.Arrowhead {
				drawArrowhead(c, place(at), mark)
			}
			if mark.Label != "" {
				labels = append(labels, label{text: forFont(mark.Label), ink: mark.Ink, at: place(at)})
			}
		}
	}
	for _, l := range placeLabels(labels, obstacles, c.Rectangle) {
		c.FillText(l.style(), l.box.Min, l.text)
	}
}

// drawLegend names the lines of the construction, in a row.
func drawLegend(c draw.Canvas, at vg.Point, sc scene.Scene) {
	named := sc.NamedOnPlot()
	for _, line := range sc.Lines {
		if line.Ink < scene.Series && line.Label != "" && !slices.Contains(named, line.Label) && sc.Shows(line) {
			drawKey(c, at, line.Ink, line.Label)
			named = append(named, line.Label)
			at.X += sampleLength + 2*edge + textStyle(9, draw.XLeft, draw.YCenter).Width(forFont(line.Label))
		}
	}
}

const sampleLength = 8 * vg.Millimeter

// drawKey draws one entry of a legend: a sample of the ink, and its text.
func drawKey(c draw.Canvas, at vg.Point, ink scene.Ink, text string) {
	c.StrokeLine2(strokeOf(ink), at.X, at.Y, at.X+sampleLength, at.Y)
	if ink >= scene.Series {
		c.DrawGlyphNoClip(glyphOf(ink), vg.Point{X: at.X + sampleLength/2, Y: at.Y})
	}
	at.X += sampleLength + 4
	writeFitted(c, at, textStyle(9, draw.XLeft, draw.YCenter), text, c.Max.X-at.X)
}
