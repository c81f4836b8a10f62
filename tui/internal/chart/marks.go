package chart

import (
	"math"
	"slices"

	"example.org/optstep/internal/screen"
	"example.org/optstep/tui/internal/scene"
)

type cellPos struct{ x, y int }

func (c Chart) drawMarks(sc scene.Scene) {
	cells := make([]cellPos, len(sc.Marks))
	for i, m := range sc.Marks {
		at, p := sc.Place(m.XY), markPen(sc, m)
		x, y := c.dot(at)
		cells[i] = cellPos{x / 2, y / 4}
		// A mark outside the axes becomes an arrow at the edge.
		switch {
		case m.Kind == scene.Tag:
			continue
		case m.Kind == scene.Arrowhead:
			if m.Ink == scene.Flow { // its lines are faint
				p.style = screen.Curve
			}
			c.inside.Set(cells[i].x, cells[i].y, arrowhead(m.Heading), p.style)
			continue
		case at.X < 0:
			p.glyph = '◀'
		case at.X > 1:
			p.glyph = '▶'
		case at.Y > 1:
			p.glyph = '↑'
		case at.Y < 0:
			p.glyph = '↓'
		}
		if outside := p.glyph != penOf(m.Ink).glyph; !outside || m.Ink != scene.Past && m.Ink != scene.Datum && m.Ink != scene.Solution {
			c.inside.Set(cells[i].x, cells[i].y, p.glyph, p.style)
		}
	}
	taken := slices.Clone(cells)
	for i, m := range slices.Backward(sc.Marks) {
		if covered := slices.Contains(cells[i+1:], cells[i]); m.Label != "" && (!covered || len(m.Label) == 1 || m.Kind != scene.Symbol) {
			taken = c.label(&sc, m, cells[i], taken)
		}
	}
}

// label writes beside a mark, where it hides no other mark and the least of the curves.
func (c Chart) label(sc *scene.Scene, m scene.Mark, at cellPos, taken []cellPos) []cellPos {
	width, style := c.inside.Width(m.Label), markPen(*sc, m).style
	namesBoundary := (m.Ink == scene.Boundary || m.Ink == scene.ActiveBoundary) && sc.Raster.Tones != nil
	best, least := cellPos{}, -1
	for _, from := range []cellPos{
		{at.x + 2, at.y}, {at.x - width - 1, at.y}, {at.x - width/2, at.y - 1}, {at.x - width/2, at.y + 1},
		{at.x + 1, at.y - 1}, {at.x - width, at.y - 1}, {at.x + 1, at.y + 1}, {at.x - width, at.y + 1},
	} {
		if from.x < 0 || from.x+width > c.inside.W || from.y < 0 || from.y >= c.inside.H ||
			slices.ContainsFunc(taken, func(s cellPos) bool { return s.y == from.y && from.x-1 <= s.x && s.x <= from.x+width }) {
			continue
		}
		hidden := 0
		for x := range width {
			if r := c.inside.Get(from.x+x, from.y); r != 0 && r != hatch {
				hidden += 2
			}
			if namesBoundary && sc.Raster.At(from.x+x, from.y, c.inside.W, c.inside.H).Kind != scene.Infeasible { // it hides least on the infeasible side
				hidden++
			}
		}
		if least < 0 || hidden < least {
			best, least = from, hidden
		}
	}
	if least < 0 {
		return taken
	}
	if c.inside.ASCII() { // lines are made of characters there, which would run into the label
		c.inside.Set(best.x-1, best.y, ' ', style)
		c.inside.Set(best.x+width, best.y, ' ', style)
	}
	c.inside.Text(best.x, best.y, style, m.Label)
	for x := range width {
		taken = append(taken, cellPos{best.x + x, best.y})
	}
	return taken
}

func arrowhead(heading float64) rune {
	arrows := [...]rune{'▶', '↗', '↑', '↖', '◀', '↙', '↓', '↘'}
	return arrows[(int(math.Round(heading/(math.Pi/4)))+len(arrows))%len(arrows)]
}

// markPen draws marks without colour over basins, since the basins use every colour.
func markPen(sc scene.Scene, m scene.Mark) pen {
	p := penOf(m.Ink)
	if key := sc.Raster.Key; sc.Raster.Rows > 1 && len(key) > 0 && key[0].Kind != scene.Height {
		p.style = screen.Strong
	}
	return p
}
