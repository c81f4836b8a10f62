package chart

import (
	"slices"

	"example.org/optstep/tui/internal/scene"
)

type spot struct{ x, y int }

func (c Chart) drawMarks(sc scene.Scene) {
	spots := make([]spot, len(sc.Marks))
	for i, m := range sc.Marks {
		at, p := sc.Place(m.XY), penOf(m.Ink)
		x, y := c.dot(at)
		spots[i] = spot{x / 2, y / 4}
		// A mark outside the axes is pointed at from the edge.
		switch {
		case at.X < 0:
			p.glyph = '◀'
		case at.X > 1:
			p.glyph = '▶'
		case at.Y > 1:
			p.glyph = '↑'
		case at.Y < 0:
			p.glyph = '↓'
		}
		if outside := p.glyph != penOf(m.Ink).glyph; !outside || m.Ink != scene.Past && m.Ink != scene.Solution {
			c.inside.Set(spots[i].x, spots[i].y, p.glyph, p.style)
		}
	}
	taken := slices.Clone(spots)
	for i, m := range slices.Backward(sc.Marks) {
		if covered := slices.Contains(spots[i+1:], spots[i]); m.Label != "" && (!covered || len(m.Label) == 1) {
			taken = c.label(m, spots[i], taken)
		}
	}
}

// label writes beside a mark, where it hides no other mark and the least of the curves.
func (c Chart) label(m scene.Mark, at spot, taken []spot) []spot {
	width := c.inside.Width(m.Label)
	best, least := spot{}, -1
	for _, from := range []spot{
		{at.x + 2, at.y}, {at.x - width - 1, at.y}, {at.x - width/2, at.y - 1}, {at.x - width/2, at.y + 1},
		{at.x + 1, at.y - 1}, {at.x - width, at.y - 1}, {at.x + 1, at.y + 1}, {at.x - width, at.y + 1},
	} {
		if from.x < 0 || from.x+width > c.inside.W || from.y < 0 || from.y >= c.inside.H ||
			slices.ContainsFunc(taken, func(s spot) bool { return s.y == from.y && from.x-1 <= s.x && s.x <= from.x+width }) {
			continue
		}
		hidden := 0
		for x := range width {
			if c.inside.Get(from.x+x, from.y) != 0 {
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
	c.inside.Text(best.x, best.y, penOf(m.Ink).style, m.Label)
	for x := range width {
		taken = append(taken, spot{best.x + x, best.y})
	}
	return taken
}
