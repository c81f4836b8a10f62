package report

import (
	"fmt"
	"iter"
	"regexp"
	"slices"
	"strings"

	"example.org/optstep/functions"
	"example.org/optstep/internal/lang/syntax"
	"example.org/optstep/internal/text/printable"
	"example.org/optstep/stepper"
)

// latex needs no package, and compiles both alone and through \input.
type latex struct{ *writer }

// LaTeX sets \@nodocument to \relax at \begin{document}.
const latexOpening = `% Compile this file alone, or \input it in a document.
\makeatletter
\ifx\@nodocument\relax
  \def\optstepbegin{\begingroup}\def\optstepend{\endgroup}
\else
  \def\optstepbegin{\documentclass[a4paper]{article}\pagestyle{empty}%
    \oddsidemargin=-1.5cm \textwidth=19cm \topmargin=-2cm \textheight=26cm \begin{document}}
  \def\optstepend{\end{document}}
\fi
\makeatother
\optstepbegin
\raggedright

`

func (l latex) begin() { l.write(latexOpening) }
func (l latex) end()   { l.write("\\optstepend\n") }

var latexSymbols = map[rune]string{
	'\\': `\textbackslash{}`, '{': `\{`, '}': `\}`, '$': `\$`, '&': `\&`, '#': `\#`, '%': `\%`, '_': `\_`,
	'^': `\textasciicircum{}`, '~': `\textasciitilde{}`, '<': `$<$`, '>': `$>$`, '|': `$|$`, '[': `{[}`, '*': `{*}`, '"': `''`,
	'′': `$'$`, '″': `$''$`, '‖': `$\|$`, '∇': `$\nabla$`, '≤': `$\le$`, '≥': `$\ge$`, 'φ': `$\varphi$`, 'θ': `$\theta$`,
}

// latexLetters are the accented letters that LaTeX sets with its default fonts.
const latexLetters = "àáâãäåæçèéêëìíîïñòóôõöøùúûüýÿœßÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝŒ"

func (l latex) escape(text string) string {
	var b strings.Builder
	for _, r := range l.show(text) {
		switch {
		case latexSymbols[r] != "":
			b.WriteString(latexSymbols[r])
		case r <= '~' || strings.ContainsRune(latexLetters, r):
			b.WriteRune(r)
		default:
			b.WriteString(l.escape(printable.Line(string(r), true)))
		}
	}
	return b.String()
}

func (l latex) heading(text string) {
	l.write(`\medskip\textbf{`, l.escape(text), "}\\par\\nopagebreak\n\n")
}

func (l latex) paragraph(text string) {
	for line := range strings.SplitSeq(text, "\n") {
		l.write(l.escape(line), "\\par\n")
	}
	l.write("\n")
}

// problem sets the formula as mathematics, and reports false if it is a Go function, or too long for TeX to nest.
func (l latex) problem(p *functions.Problem) bool {
	const longest = 400
	formulas := p.LaTeX(l.escape)
	if formulas == nil || slices.ContainsFunc(append(strings.Split(p.Formula, ";"), p.SubjectTo()...), func(text string) bool { return len(text) > longest }) {
		return false
	}
	if relations := p.SubjectToLaTeX(l.escape); relations != nil {
		formulas[len(formulas)-1] += `$\quad subject to\quad $\displaystyle ` + relations[0]
		formulas = append(formulas, relations[1:]...)
	}
	for _, c := range p.Constants {
		formulas = append(formulas, syntax.Symbol(c.Name, l.escape)+" = "+latexNumber(stepper.FormatNumber(c.Value, -1)))
	}
	for _, a := range p.Arrays {
		formulas = append(formulas, syntax.Symbol(a.Name, l.escape)+" = "+l.array(a))
	}
	l.write(l.escape(string(p.Goal)), `\quad $\displaystyle `, strings.Join(formulas, "$,\\quad\n"+`$\displaystyle `), "$\\par\n\n")
	return true
}

// array sets a small constant by its entries, and a large one by how it was made.
func (l latex) array(a functions.Array) string {
	const mostRows, mostColumns, longest = 6, 6, 60
	if a.Rows > mostRows || a.Cols > mostColumns {
		text := []rune(a.Text)
		if len(text) > longest {
			text = append(text[:longest], '…')
		}
		return fmt.Sprintf(`\mbox{%s}\ (%d \times %d)`, l.escape(string(text)), a.Rows, a.Cols)
	}
	var rows []string
	for row := range slices.Chunk(a.Entries, a.Cols) {
		cells := make([]string, len(row))
		for i, entry := range row {
			cells[i] = latexNumber(stepper.FormatNumber(entry, 6))
		}
		rows = append(rows, strings.Join(cells, " & "))
	}
	return `\left(\begin{array}{` + strings.Repeat("r", a.Cols) + "}" + strings.Join(rows, ` \\ `) + `\end{array}\right)`
}

func latexNumber(text string) string {
	if mantissa, power, scientific := strings.Cut(text, "e"); scientific {
		return mantissa + `{\cdot}10^{` + power + "}"
	}
	return text
}

var numberPattern = regexp.MustCompile(`^-?[\d.]+(e-?\d+)?$`)

func (l latex) row(cells []string) string {
	set := make([]string, len(cells))
	for i, cell := range cells {
		if numberPattern.MatchString(cell) {
			set[i] = "$" + latexNumber(cell) + "$"
		} else {
			set[i] = l.escape(cell)
		}
	}
	return strings.Join(set, " & ") + " \\\\\n"
}

// table starts a new tabular every so often, since one cannot break across pages.
func (l latex) table(columns []column, rows iter.Seq[[]string]) {
	const (
		rowsPerBlock = 30
		mostColumns  = 11 // that fit across the page in the usual type
	)
	alignment := ""
	for _, c := range columns {
		if c.digits == 0 {
			alignment += "l"
		} else {
			alignment += "r"
		}
	}
	size := `\scriptsize\setlength{\tabcolsep}{3.5pt}`
	if len(columns) > mostColumns {
		size = `\tiny\setlength{\tabcolsep}{2pt}`
	}
	opening := `\smallskip{` + size + `\renewcommand{\arraystretch}{1.2}` + "\n" +
		`\begin{tabular}{` + alignment + "}\n\\hline\n" + l.row(names(columns)) + "\\hline\n"
	const closing = "\\hline\n\\end{tabular}}\\par\\smallskip\n\n"
	l.write(opening)
	written := 0
	for cells := range rows {
		if written > 0 && written%rowsPerBlock == 0 {
			l.write(closing, opening)
		}
		l.write(l.row(cells))
		written++
	}
	l.write(closing)
}
