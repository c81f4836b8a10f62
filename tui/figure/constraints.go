package figure

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"example.org/optstep/tui/internal/scene"
)

// drawInfeasible greys the infeasible side. It fills one path, so that no seams show between the rows.
func drawInfeasible(c draw.Canvas, sc scene.Scene) {
	var path vg.Path
	add := func(left, bottom, right, top float64) {
		path = append(path, vg.Rectangle{Min: vg.Point{X: c.X(left), Y: c.Y(bottom)}, Max: vg.Point{X: c.X(right), Y: c.Y(top)}}.Path()...)
	}
	for _, span := range sc.Spans {
		if span.Ink == scene.InfeasibleSpan {
			add(sc.X.Fraction(span.A), 0, sc.X.Fraction(span.B), 1)
		}
	}
	r := sc.Raster
	width, height := 1/float64(r.Columns), 1/float64(r.Rows)
	for row := range r.Rows {
		from := 0
		for column := 0; column <= r.Columns; column++ {
			if column < r.Columns && r.Tones[row*r.Columns+column].Kind == scene.Infeasible {
				continue
			}
			if from < column {
				add(float64(from)*width, 1-float64(row+1)*height, float64(column)*width, 1-float64(row)*height)
			}
			from = column + 1
		}
	}
	if path != nil {
		c.SetColor(color.Gray{Y: 228})
		c.Fill(path)
	}
}

func drawArrowhead(c draw.Canvas, tip vg.Point, mark scene.Mark) {
	const length, spread = 6, 0.38
	barb := func(angle float64) vg.Point {
		sin, cos := math.Sincos(mark.Heading + angle)
		return tip.Sub(vg.Point{X: vg.Length(length * cos), Y: vg.Length(length * sin)})
	}
	c.FillPolygon(strokeOf(mark.Ink).Color, []vg.Point{tip, barb(spread), barb(-spread)})
}
