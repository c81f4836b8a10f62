package scene

import (
	"math"
	"slices"
)

// tag writes the names of lines beside them, so that they can be told apart without colour. The first inks choose first.
// It comes last, since it needs the axes and keeps clear of the marks.
func (sc *Scene) tag(inks ...Ink) {
	const mostTags = 8
	taken := make([]XY, len(sc.Marks))
	for i, m := range sc.Marks {
		taken[i] = sc.Place(m.XY)
	}
	var tags []Mark
	for _, ink := range inks {
		for _, line := range sc.Lines {
			if line.Label == "" || line.Ink != ink || len(tags) == mostTags {
				continue
			}
			if at := sc.bestTagPlace(line, taken); at.finite() {
				tags, taken = append(tags, Mark{Ink: ink, Label: line.Label, XY: XY{sc.X.At(at.X), sc.Y.At(at.Y)}, Kind: Tag}), append(taken, at)
			}
		}
	}
	slices.Reverse(tags) // the last marks are labelled first
	sc.Marks = append(tags, sc.Marks...)
}

// bestTagPlace is the place on a line that is furthest from the edges and from those taken, all in fractions of the axes.
func (sc *Scene) bestTagPlace(line Line, taken []XY) XY {
	best, widest := gap(), 0.0
	sc.Segments(line, func(from, to XY) {
		for _, t := range [...]float64{0.25, 0.5, 0.75} {
			p := XY{from.X + t*(to.X-from.X), from.Y + t*(to.Y-from.Y)}
			room := 3 * min(p.X, 1-p.X, p.Y, 1-p.Y)
			for i := 0; i < len(taken) && room > widest; i++ {
				room = min(room, math.Abs(taken[i].X-p.X)+math.Abs(taken[i].Y-p.Y)/2)
			}
			if room > widest {
				best, widest = p, room
			}
		}
	})
	return best
}

func (sc *Scene) dotsBetween(p, q XY, size Size) float64 {
	p, q = sc.Place(p), sc.Place(q)
	return math.Hypot((p.X-q.X)*float64(size.W), (p.Y-q.Y)*float64(size.H))
}

// NamedOnPlot lists the labels that stand beside their lines, which a legend need not repeat.
func (sc *Scene) NamedOnPlot() (labels []string) {
	for _, m := range sc.Marks {
		if m.Kind != Symbol {
			labels = append(labels, m.Label)
		}
	}
	return labels
}
