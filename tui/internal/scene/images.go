package scene

import (
	"math"
)

// images plots F(x) for the iterates of a 2×2 system. There, Newton's direction points straight at 0.
func (s builder) images() Scene {
	image := func(x []float64) XY {
		var r [2]float64
		s.problem.Residual(r[:], x)
		return XY{r[0], r[1]}
	}
	now := image(s.record.X)
	w := s.windowAround([]XY{{}, image(s.run.RecordAt(0).X), now})
	recent := s.halfWidthFor(XY{}, []XY{now, image(s.run.RecordAt(s.record.K - 1).X)})
	if recent > 0 && recent < w.half/zoomStep {
		w = window{half: w.half * math.Pow(zoomStep, math.Ceil(math.Log(1.05*recent/w.half)/math.Log(zoomStep)))}
	}
	sc := Scene{Title: "images F(x)"}
	sc.X, sc.Y = s.size.axes(w, "F1", "F2")
	sc.line(Guide, "", XY{sc.X.Min, 0}, XY{sc.X.Max, 0}, gap(), XY{0, sc.Y.Min}, XY{0, sc.Y.Max})
	s.drawPath(&sc, Path, "path", image)
	sc.mark(Solution, "", XY{})
	sc.mark(Current, "", now)
	return sc
}
