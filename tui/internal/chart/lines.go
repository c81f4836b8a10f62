package chart

import (
	"github.com/NimbleMarkets/ntcharts/canvas"
	"github.com/NimbleMarkets/ntcharts/canvas/graph"
	"github.com/NimbleMarkets/ntcharts/canvas/runes"

	"example.org/optstep/tui/internal/scene"
)

// drawLine fills one braille grid with the whole line. ntcharts' own line
// drawing would build a grid for every segment.
func (c Chart) drawLine(sc *scene.Scene, line scene.Line) {
	p, size := penOf(line.Ink), c.Size()
	var dots *runes.PatternDotsGrid
	set := func(at canvas.Point, steep bool) {
		along := at.X
		if steep {
			along = at.Y
		}
		if !p.dotted || along%2 == 0 {
			dots.Set(at.X, at.Y)
		}
	}
	sc.Segments(line, func(from, to scene.XY) {
		if dots == nil {
			dots = runes.NewPatternDotsGrid(size.W, size.H)
		}
		var a, b canvas.Point
		a.X, a.Y = c.dot(from)
		b.X, b.Y = c.dot(to)
		across, up := max(a.X-b.X, b.X-a.X), max(a.Y-b.Y, b.Y-a.Y)
		if across <= 1 && up <= 1 {
			set(a, up > across)
			set(b, up > across)
			return
		}
		for _, at := range graph.GetLinePoints(a, b) {
			set(at, up > across)
		}
	})
	if dots == nil {
		return
	}
	for y, row := range dots.BraillePatterns() {
		for x, pattern := range row {
			switch {
			case pattern == runes.BrailleBlockOffset:
			case c.area.ASCII():
				c.inside.Set(x, y, asciiFor(pattern, p), p.style)
			default:
				c.inside.Set(x, y, pattern, p.style)
			}
		}
	}
}

// asciiFor picks the character that sits at about the height of the dots.
func asciiFor(pattern rune, p pen) rune {
	if p.ascii != 0 {
		return p.ascii
	}
	var dots runes.PatternDots
	runes.SetPatternDots(pattern, &dots)
	top, middle, bottom := dots[0] || dots[3], dots[1] || dots[2] || dots[4] || dots[5], dots[6] || dots[7]
	switch {
	case top && bottom:
		return '|'
	case top:
		return '\''
	case middle && !bottom:
		return '-'
	}
	return '_'
}
