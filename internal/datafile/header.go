package datafile

import (
	"slices"
	"strings"
	"unicode/utf8"

	"example.org/optstep/internal/text/pattern"
)

// headings splits a line that may be a header.
func headings(text string, separator rune) (header []string) {
	cells := split(nil, strings.TrimLeft(text, "#%"), separator)
	if separator != ' ' {
		return cells
	}
	for _, cell := range cells {
		last := len(header) - 1
		if Name(cell) != "" {
			header = append(header, cell)
		} else if last >= 0 && cell != "" && Name(header[last]+" "+cell) == Name(header[last]) { // a unit is not a column
			header[last] += " " + cell
		}
	}
	return header
}

// findHeader chooses among the lines just above the rows that have a heading for each column.
// It takes the one with the most of the names, and otherwise the nearest that is not a row of units.
func (y *layout) findHeader(lines []line, names []string) {
	most, tried := 0, 0
	for i := y.first - 1; i >= 0 && tried < maxHeaderRows; i-- {
		header := y.fitHeadings(lines[i], lines[y.first], names)
		n := matches(header, names)
		if s := shapeOf(header); n == 0 && (!slices.Contains(s, word) || slices.Contains(s, value) && y.header == nil && y.width <= 2 || isKeyAndValue(header)) {
			header = nil // a rule, or a setting such as "Points,5"
		}
		if header == nil && y.header != nil && !lines[i].isComment() {
			return
		}
		if header != nil && (y.header == nil || n > most || most == 0 && areUnits(y.header)) {
			y.header, y.headerAt, most = header, i, n
		}
		if header != nil || !lines[i].isComment() {
			tried++
		}
		if y.header == nil && tried > 1 {
			return
		}
	}
}

// isKeyAndValue recognises a setting such as "type: matrix".
func isKeyAndValue(cells []string) bool {
	return len(cells) == 2 && strings.HasSuffix(cells[0], ":") && !strings.HasSuffix(cells[1], ":")
}

// nameIndex heads the row names with the word that pandas prints on a line of its own, under the other headings.
func (y *layout) nameIndex(lines []line) {
	if y.header == nil || y.header[0] != "" || y.separator != ' ' || y.first != y.headerAt+2 {
		return
	}
	if l := lines[y.headerAt+1]; !l.isComment() && l.text[0] != ' ' && len(strings.Fields(l.text)) == 1 {
		y.header[0] = strings.TrimSpace(l.text)
	}
}

var (
	// leadPattern matches what some formats put before the headings, as in "Data:  y  x".
	leadPattern = pattern.Lazy(`^[#%\s]*(?:[\pL ]+[:=]|(?i:data|columns|fields|variables)\s|[^\pL\d\s"(\[]+\s)[\s,;]*`)
	gapPattern  = pattern.Lazy(`\s{2,}|\t`)
)

// fitHeadings splits a line into one heading for each column, or returns nil.
func (y *layout) fitHeadings(l, firstRow line, names []string) (best []string) {
	plain := headings(l.text, y.separator)
	candidates := [][]string{plain}
	if lead := leadPattern().FindString(l.text); lead != "" {
		candidates = append(candidates, headings(l.text[len(lead):], y.separator))
	}
	if y.separator == ' ' {
		candidates = append(candidates, gapPattern().Split(strings.Trim(l.text, "#% \t"), -1))
	}
	if len(plain) == y.width-1 && y.hasRowNames(l, firstRow) {
		candidates = append(candidates, append([]string{""}, plain...))
	}
	for _, separator := range separators { // a header that was typed in later may have another separator
		if other := headings(l.text, separator); matches(other, names) > 0 && separator != y.separator && len(plain) == 1 {
			candidates = append(candidates, other)
		}
	}
	for _, header := range candidates {
		if len(header) == y.width && (best == nil || matches(header, names) > matches(best, names)) {
			best = header
		}
	}
	if best == nil && y.separator != ' ' && len(plain) > y.width && !slices.Contains(shapeOf(plain), value) && !l.isComment() {
		return plain // the last columns are empty
	}
	return best
}

// hasRowNames reports that the column with no heading is the first, as R and pandas write it. A counter alone
// does not show that, for it may be a measurement: it must be quoted, or the headings must stand over the other columns.
func (y *layout) hasRowNames(header, row line) bool {
	first, text := split(nil, row.text, y.separator), strings.TrimSpace(row.text)
	if len(first) == 0 {
		return false
	}
	if classOf(first[0]) == word || strings.HasPrefix(text, `"`) && !strings.HasSuffix(text, `"`) {
		return true
	}
	if y.indexed && y.separator == ' ' && (first[0] == "0" || first[0] == "1") {
		return true
	}
	indent := func(l line) int { return len(l.text) - len(strings.TrimLeft(l.text, " ")) }
	end := func(l line) int { return utf8.RuneCountInString(strings.TrimRight(l.text, " ")) }
	return y.separator == ' ' && indent(header) > indent(row)+len(first[0]) && end(header) == end(row)
}

var unitCellPattern = pattern.Lazy(`^(|[(\[].*[)\]]|[nµμumckM]?(s|m|g|V|A|N|J|W|K|Hz|Pa|L|mol|Ω)(/.+)?|°.?|%|-|(?i:sec|min|second|volt|amp|ampere|deg|rad|count)s?)$`)

func areUnits(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return !unitCellPattern().MatchString(cell) })
}
