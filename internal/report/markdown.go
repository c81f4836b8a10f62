package report

import (
	"iter"
	"strings"
)

type markdown struct{ *writer }

func (markdown) begin() {}
func (markdown) end()   {}

func (m markdown) escape(text string) string {
	var b strings.Builder
	for _, r := range m.show(text) {
		if strings.ContainsRune("\\`*_[]<>|#&~$", r) {
			b.WriteByte('\\')
		}
		b.WriteRune(r)
	}
	return b.String()
}

func (m markdown) heading(text string) { m.write("### ", m.escape(text), "\n\n") }

func (m markdown) paragraph(text string) {
	for line := range strings.SplitSeq(text, "\n") {
		m.write(m.escape(line), "\n\n")
	}
}

func (m markdown) table(columns []column, rows iter.Seq[[]string]) {
	row := func(cells []string) {
		for _, cell := range cells {
			m.write("| ", m.escape(cell), " ")
		}
		m.write("|\n")
	}
	row(names(columns))
	for _, c := range columns {
		if c.digits == 0 {
			m.write("| --- ")
		} else {
			m.write("| ---: ")
		}
	}
	m.write("|\n")
	for cells := range rows {
		row(cells)
	}
	m.write("\n")
}
