package report

import (
	"iter"
	"regexp"
	"strings"

	"example.org/optstep/internal/printable"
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

var numberPattern = regexp.MustCompile(`^(-?[\d.]+)(?:e(-?\d+))?$`)

func (l latex) row(cells []string) string {
	set := make([]string, len(cells))
	for i, cell := range cells {
		switch m := numberPattern.FindStringSubmatch(cell); {
		case m == nil:
			set[i] = l.escape(cell)
		case m[2] == "":
			set[i] = "$" + cell + "$"
		default:
			set[i] = "$" + m[1] + `{\cdot}10^{` + m[2] + "}$"
		}
	}
	return strings.Join(set, " & ") + " \\\\\n"
}

// table starts a new tabular every so often, since one cannot break across pages.
func (l latex) table(columns []column, rows iter.Seq[[]string]) {
	const rowsPerBlock = 30
	alignment := ""
	for _, c := range columns {
		if c.digits == 0 {
			alignment += "l"
		} else {
			alignment += "r"
		}
	}
	opening := `\smallskip{\scriptsize\setlength{\tabcolsep}{3.5pt}\renewcommand{\arraystretch}{1.2}` + "\n" +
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
