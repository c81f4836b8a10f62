package screen

import (
	"strings"

	"example.org/optstep/internal/printable"
)

// String renders the area, with one escape sequence to each run of a style.
func (a Area) String() string {
	var b strings.Builder
	b.Grow(a.W * a.H * 3)
	for y := range a.H {
		if y > 0 {
			b.WriteByte('\n')
		}
		a.theme.render(&b, a.cells[a.origin+y*a.stride:][:a.W])
	}
	return b.String()
}

func (t *Theme) render(b *strings.Builder, row []cell) {
	for len(row) > 0 && row[len(row)-1].r == 0 {
		row = row[:len(row)-1]
	}
	current := Plain
	for x := 0; x < len(row); x++ {
		c := row[x]
		if wide := printable.RuneWidth(c.r) == 2; wide && x+1 < len(row) && row[x+1].r == covered {
			x++
		} else if wide || c.r == covered || c.r == 0 { // a blank, or a wide character half drawn over
			c = cell{' ', Plain}
		}
		// A space looks the same in any colour.
		if c.r != ' ' || !t.colorOnly[current] || !t.colorOnly[c.style] {
			t.change(b, current, c.style)
			current = c.style
		}
		b.WriteRune(c.r)
	}
	t.change(b, current, Plain)
}

func (t *Theme) change(b *strings.Builder, from, to Style) {
	if t.start[from] == t.start[to] {
		return
	}
	if t.start[from] != "" && (!t.colorOnly[from] || !t.colored[to]) {
		// The reset and the next style share one sequence.
		b.WriteString("\x1b[")
		if next, found := strings.CutPrefix(t.start[to], "\x1b["); found {
			b.WriteString("0;")
			b.WriteString(next)
		} else {
			b.WriteByte('m')
		}
		return
	}
	b.WriteString(t.start[to])
}
