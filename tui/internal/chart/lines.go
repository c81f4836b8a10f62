package chart

import (
	"github.com/NimbleMarkets/ntcharts/canvas"
	"github.com/NimbleMarkets/ntcharts/canvas/graph"
	"github.com/NimbleMarkets/ntcharts/canvas/runes"

	"example.org/optstep/internal/screen"
	"example.org/optstep/tui/internal/scene"
)

// braille is the dots of all the lines of a chart. ntcharts' own line drawing would build a grid for every segment.
type braille struct {
	columns, rows int
	cells         []brailleCell
}

// brailleCell has the colour of the last line through it.
type brailleCell struct {
	dots  uint8
	ink   scene.Ink
	faint bool
}

// dotBits gives the bit of each dot of a cell, by row and column.
var dotBits = [4][2]uint8{{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}}

func (b braille) set(x, y int, ink scene.Ink, p pen) {
	if x >= 2*b.columns || y >= 4*b.rows {
		return
	}
	cell := &b.cells[y/4*b.columns+x/2]
	if cell.faint && cell.ink != ink { // its dots would take the new colour, and blur the new line
		cell.dots = 0
	}
	// Where a model overlaps its function, or a run another, the cells alternate in colour.
	switch shares := ink == scene.Model || ink >= scene.Series && cell.ink >= scene.Series; {
	case cell.dots != 0 && shares && cell.ink != ink && (x/2+y/4)%2 == 0:
		cell.dots |= dotBits[y%4][x%2]
	case cell.dots == 0 || !p.faint || cell.faint:
		*cell = brailleCell{cell.dots | dotBits[y%4][x%2], ink, p.faint}
	}
}

func (c Chart) drawLines(sc *scene.Scene) {
	b := braille{c.inside.W, c.inside.H, make([]brailleCell, c.inside.W*c.inside.H)}
	for _, line := range sc.Lines {
		if line.Ink == scene.Baseline {
			c.drawBaseline(sc.Y, line.Points[0].Y)
		} else {
			c.drawLine(b, sc, line)
		}
	}
	for i, cell := range b.cells {
		if cell.dots == 0 {
			continue
		}
		p, pattern := penOf(cell.ink), runes.BrailleBlockOffset+rune(cell.dots)
		if c.area.ASCII() {
			pattern = asciiFor(pattern, p)
		}
		c.inside.Set(i%b.columns, i/b.columns, pattern, p.style)
	}
}

// drawBaseline is unbroken, unlike the dots of the other lines.
func (c Chart) drawBaseline(axis scene.Axis, level float64) {
	for x := 0; x < c.inside.W && axis.Min <= level && level <= axis.Max; x++ {
		c.inside.Set(x, c.row(axis, level), '─', screen.Dim)
	}
}

func (c Chart) drawLine(b braille, sc *scene.Scene, line scene.Line) {
	p := penOf(line.Ink)
	thick := !c.area.ASCII() && (p.bold || p.thick && !c.area.InColor())
	set := func(at canvas.Point, steep bool) {
		along, beside := at.X, canvas.Point{X: at.X, Y: at.Y + 1}
		if steep {
			along, beside = at.Y, canvas.Point{X: at.X + 1, Y: at.Y}
		}
		if p.gaps&(1<<(along%4)) == 0 {
			b.set(at.X, at.Y, line.Ink, p)
		}
		if thick {
			b.set(beside.X, beside.Y, line.Ink, p)
		}
	}
	place := func(fraction scene.XY) (at canvas.Point) {
		at.X, at.Y = c.dot(fraction)
		if line.Marked { // a mark stands in the middle of its cell
			at.Y = at.Y/4*4 + 2
		}
		return at
	}
	sc.Segments(line, func(from, to scene.XY) {
		a, z := place(from), place(to)
		across, up := max(a.X-z.X, z.X-a.X), max(a.Y-z.Y, z.Y-a.Y)
		if across <= 1 && up <= 1 {
			set(a, up > across)
			set(z, up > across)
			return
		}
		for _, at := range graph.GetLinePoints(a, z) {
			set(at, up > across)
		}
	})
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
