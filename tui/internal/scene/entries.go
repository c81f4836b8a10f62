package scene

import (
	"slices"

	"example.org/optstep/stepper"
)

// ManyVariables is the least number of variables that are shown as a vector, on the plot and in the state.
const ManyVariables = 5

func profile(x []float64) []XY {
	points := make([]XY, len(x))
	for i, v := range x {
		points[i] = XY{float64(i + 1), v}
	}
	return points
}

// entriesScene has axes that hold the vectors, any of which may be nil, and it has the bounds.
func (s builder) entriesScene(b bounds, vectors ...[]float64) Scene {
	y, name := emptyExtent(), "x"
	for _, v := range slices.Concat(vectors...) {
		y.include(v)
	}
	b.includeIn(&y)
	for vector, length := range s.problem.Vectors() {
		if length == s.problem.Dim() {
			name = vector
		}
	}
	n := float64(s.problem.Dim())
	x := Axis{Label: "i", Min: 1 - n/50, Max: n + n/50, Integer: true}
	sc := Scene{Title: "the entries of " + name, X: s.size.fitX(x, atMiddle), Y: s.size.fitY(y.axis(name+"ᵢ"), atMiddle)}
	s.drawBounds(&sc, b)
	return sc
}

// drawProfile also marks each entry, if the marks would not touch.
func (s builder) drawProfile(sc *Scene, line, mark Ink, label string, x []float64) {
	const apart = 8
	points := profile(x)
	sc.line(line, label, points...)
	for i := 0; i < len(points) && apart*len(points) <= s.size.W; i++ {
		sc.mark(mark, "", points[i])
	}
}

// entries plots xᵢ against i, in front of x* and the iterate before.
func (s builder) entries() Scene {
	var before []float64
	if s.record.K > 0 || s.run.Line() > 0 {
		before = s.run.RecordAt(s.run.K() - 1 + min(s.run.Line(), 1)).X
	}
	solution, b := s.run.Outlook().Solution, s.bounds()
	sc := s.entriesScene(b, s.record.X, before, solution)
	sc.line(Solution, "x*", profile(solution)...)
	sc.line(Faded, "before", profile(before)...)
	s.drawProfile(&sc, Function, Current, "now", s.record.X)
	s.drawActiveBounds(&sc, b)
	return sc
}

// entriesOverview plots where each run has got to. A run alone also has some earlier iterates.
func (s builder) entriesOverview(runs []Compared) Scene {
	var solution []float64
	var vectors, earlier [][]float64
	for _, c := range runs {
		vectors = append(vectors, c.Run.Record().X)
		if found := c.Run.Outlook().Solution; found != nil && c.Run.Verdict().Status != stepper.WrongPoint {
			solution = found
		}
	}
	for k := 0; k < s.record.K && len(runs) == 1; k = max(1, 2*k) {
		earlier = append(earlier, s.run.RecordAt(k).X)
	}
	b := s.bounds()
	sc := s.entriesScene(b, slices.Concat(vectors, earlier, [][]float64{solution})...)
	for _, x := range earlier {
		sc.line(Faded, "k = 0, 1, 2, 4, 8, …", profile(x)...)
	}
	sc.line(Solution, "x*", profile(solution)...)
	for i, c := range runs {
		s.drawProfile(&sc, Series+Ink(c.Index), Series+Ink(c.Index), c.Label, vectors[i])
	}
	if len(runs) == 1 {
		s.constraints = Constraints(s.run, s.record)
		s.drawActiveBounds(&sc, b)
	}
	return sc
}
