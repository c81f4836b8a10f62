package figure

import (
	"strings"

	"example.org/optstep/stepper"
	"example.org/optstep/tui/internal/scene"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// drawFit draws what a report on the data needs: the model, what it leaves unexplained, and the parameters.
func drawFit(page draw.Canvas, fitted scene.Compared, legendHeight vg.Length) {
	plots := draw.Crop(page, 0, 0, legendHeight, 0)
	half := plots.Size().X / 2
	drawScene(draw.Crop(plots, 0, -half-edge, 0, 0), func(size scene.Size) scene.Scene { return scene.Fitted(fitted, size) })
	drawScene(draw.Crop(plots, half+edge, 0, 0, 0), func(size scene.Size) scene.Scene { return scene.FitResiduals(fitted.Run, size) })
	at := vg.Point{X: page.Min.X + 4*edge, Y: page.Min.Y + 1.5*textRow}
	drawKey(page, at, scene.Series, parameters(fitted.Run))
	at.Y -= textRow
	writeFitted(page, at, textStyle(9, draw.XLeft, draw.YCenter), fitted.Label+": "+summary(fitted.Run), page.Max.X-at.X)
}

// parameters gives each with its standard error.
func parameters(run *stepper.Run) string {
	fit, _ := run.Fit()
	var texts []string
	for i, value := range run.Record().X {
		text := run.Problem().Variables[i] + " = " + stepper.FormatNumber(value, 6)
		if e := fit.StandardErrors[i]; e.Known() {
			text += " ± " + e.Text(2)
		}
		texts = append(texts, text)
	}
	return strings.Join(texts, ",  ")
}
