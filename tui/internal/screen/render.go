package screen

import (
	"strings"
	"unicode/utf8"

	"example.org/optstep/internal/printable"
)

// String renders the area, with one escape sequence to each run of a style.
func (a Area) String() string {
	p := pen{theme: a.theme}
	var row []cell
	for y := range a.H {
		if y > 0 {
			p.out = append(p.out, '\n')
		}
		row = a.tidyRow(row[:0], y)
		for _, c := range trimBlanks(row) {
			if c.r != covered {
				p.put(c)
			}
		}
		p.change(cell{})
	}
	return string(p.out)
}

// tidyRow appends a row in which cells that look the same are equal.
func (a Area) tidyRow(tidy []cell, y int) []cell {
	const firstWide = 0x1100
	row := a.cells[a.origin+y*a.stride:][:a.W]
	for x := 0; x < len(row); x++ {
		c := row[x]
		wide := c.r >= firstWide && !isDrawing(c.r) && printable.RuneWidth(c.r) == 2
		switch {
		case wide && x+1 < len(row) && row[x+1].r == covered:
			tidy = append(tidy, c, cell{r: covered})
			x++
		case wide, c.r == covered: // a wide character, half drawn over
			tidy = append(tidy, cell{})
		case c.r == ' ' && a.theme.colorOnly[c.style]:
			tidy = append(tidy, cell{})
		default:
			tidy = append(tidy, c)
		}
	}
	return tidy
}

// isDrawing recognises the lines, blocks and braille that most of a frame is made of.
func isDrawing(r rune) bool { return r >= '─' && r <= '▟' || r >= '⠀' && r <= '⣿' }

func trimBlanks(row []cell) []cell {
	for len(row) > 0 && row[len(row)-1] == (cell{}) {
		row = row[:len(row)-1]
	}
	return row
}

// pen writes cells, and changes the terminal's style only when it must.
type pen struct {
	theme *Theme
	style Style
	out   []byte
}

// suits reports that c can be written as the pen is. A blank looks the same in any colour.
func (p *pen) suits(c cell) bool {
	return p.theme.start[p.style] == p.theme.start[c.style] || c.r == 0 && p.theme.colorOnly[p.style]
}

func (p *pen) take(c cell) {
	if !p.suits(c) {
		p.change(c)
	}
}

func (p *pen) put(c cell) {
	p.take(c)
	p.out = utf8.AppendRune(p.out, max(c.r, ' '))
}

func (p *pen) change(to cell) {
	t, from := p.theme, p.style
	p.style = to.style
	next := t.start[to.style]
	switch {
	case t.start[from] == next:
	case t.start[from] == "" || t.colorOnly[from] && t.colored[to.style]:
		p.out = append(p.out, next...)
	case next == "":
		p.out = append(p.out, "\x1b[m"...)
	default: // the reset and the next style share one sequence
		p.out = append(append(p.out, "\x1b[0;"...), strings.TrimPrefix(next, "\x1b[")...)
	}
}
