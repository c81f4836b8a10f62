package datafile

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"example.org/optstep/internal/text/pattern"
)

var (
	ungroupedPattern = pattern.Lazy(`^[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?$`)
	groupedPatterns  = []func() *regexp.Regexp{
		pattern.Lazy(`^[-+]?[1-9]\d{0,2}(,)\d{3}(?:(?:,\d{3})*\.\d+|(?:,\d{3})+)$`),
		pattern.Lazy(`^[-+]?[1-9]\d{0,2}(\.)\d{3}(?:(?:\.\d{3})*,\d+|(?:\.\d{3})+)$`),
		pattern.Lazy(`^[-+]?[1-9]\d{0,2}(['’])\d{3}(?:['’]\d{3})*(?:[.,]\d+)?$`),
	}
	spacedPattern = pattern.Lazy(`^[-+]?[1-9]\d{0,2}( \d{3})+([.,]\d+)?$`)

	// ambiguousPattern matches numbers such as 1,234, where the mark may be a decimal or a thousands separator.
	ambiguousPattern = pattern.Lazy(`^[-+]?[1-9]\d{0,2}[.,]\d{3}$`)

	signsAndExponents = strings.NewReplacer("−", "-", "–", "-", "D+", "e+", "D-", "e-")
	missing           = []string{"", "na", "n/a", "#n/a", "<na>", "nan", "null", "none", "nil", "-", "--", "—", "?", "."}
	spreadsheetErrors = []string{"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"}
)

func isMissing(cell string) bool {
	if cell != "" && cell[0] >= '0' && cell[0] <= '9' {
		return false
	}
	return slices.Contains(missing, strings.ToLower(cell)) || slices.Contains(spreadsheetErrors, cell)
}

// normaliseNumber removes thousands separators, and reports whether the cell is a number.
func normaliseNumber(cell string) (text string, ok bool) {
	text = signsAndExponents.Replace(norm.NFKC.String(cell))
	for _, grouped := range groupedPatterns {
		if m := grouped().FindStringSubmatch(text); m != nil {
			return strings.ReplaceAll(text, m[1], ""), true
		}
	}
	return text, ungroupedPattern().MatchString(text)
}

func isNumber(cell string) bool {
	if cell == "" || cell[0] >= 'A' && cell[0] <= 'z' {
		return false
	}
	if isPlainFloat(cell) {
		if _, err := strconv.ParseFloat(cell, 64); err == nil {
			return true
		}
	}
	_, ok := normaliseNumber(cell)
	return ok
}

// isPlainFloat is the fast path: the cell has only digits, signs, points and exponents.
func isPlainFloat(cell string) bool {
	for i := range len(cell) {
		if c := cell[i]; (c < '0' || c > '9') && c != '.' && c != '-' && c != 'e' && c != 'E' && c != '+' {
			return false
		}
	}
	return true
}

// Columns reads the numbers of some columns. A missing value is NaN.
func (t *Table) Columns(columns ...int) ([][]float64, error) {
	thousands, err := t.thousandsMark(columns)
	if err != nil {
		return nil, err
	}
	all := make([][]float64, len(columns))
	for i := range all {
		all[i] = make([]float64, len(t.Lines))
	}
	for row := range t.Lines {
		for i, column := range columns {
			var ok bool
			all[i][row], ok = number(t.Cell(row, column), thousands)
			if cell := t.Cell(row, column); !ok && strings.HasPrefix(cell, "=") {
				return nil, fmt.Errorf("line %d: the formula %.40q has no value: open the file in a spreadsheet, and save it again", t.Lines[row], cell)
			} else if !ok {
				return nil, fmt.Errorf("line %d: %.40q is not a number", t.Lines[row], cell)
			}
		}
	}
	return all, nil
}

func number(cell, thousands string) (v float64, ok bool) {
	if thousands != "" && ambiguousPattern().MatchString(cell) {
		cell = strings.ReplaceAll(cell, thousands, "")
	}
	if v, err := strconv.ParseFloat(cell, 64); err == nil && isPlainFloat(cell) {
		return v, true
	}
	if spacedPattern().MatchString(norm.NFKC.String(cell)) {
		cell = strings.ReplaceAll(norm.NFKC.String(cell), " ", "")
	}
	text, ok := normaliseNumber(cell)
	v, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	if !ok || err != nil {
		return math.NaN(), isMissing(cell)
	}
	return v, true
}

// thousandsMark decides what 1,234 and 1.234 mean, from the unambiguous numbers in the same columns.
func (t *Table) thousandsMark(columns []int) (mark string, err error) {
	if !slices.ContainsFunc(t.cells, func(cell string) bool { return strings.Contains(cell, ",") }) {
		return "", nil
	}
	decimal, ambiguous := map[string]int{}, map[string]int{} // for each mark, the last row that has it, from 1
	for row := range t.Lines {
		for _, column := range columns {
			cell := t.Cell(row, column)
			at := strings.LastIndexAny(cell, ".,")
			if at < 0 {
				continue
			}
			if mark := cell[at : at+1]; ambiguousPattern().MatchString(cell) {
				ambiguous[mark] = row + 1
			} else if strings.Count(cell, mark) == 1 {
				decimal[mark] = row + 1
			}
		}
	}
	switch {
	case decimal["."] > 0 && ambiguous[","] > 0 && decimal[","] == 0:
		return ",", nil
	case decimal[","] > 0 && ambiguous["."] > 0 && decimal["."] == 0 && t.separator != ',':
		return "", t.ambiguityError(ambiguous["."])
	case ambiguous[","] > 0 && (decimal[","] == 0 && (t.mayGroupByCommas() || ambiguous["."] > 0) || decimal["."] > 0):
		return "", t.ambiguityError(ambiguous[","])
	}
	return "", nil
}

// mayGroupByCommas is false where the file shows that its commas are decimal: by its semicolons, by a number in
// any column, or by having only one column, as a computation by hand has.
func (t *Table) mayGroupByCommas() bool {
	isDecimal := func(cell string) bool {
		return strings.Contains(cell, ",") && ungroupedPattern().MatchString(cell) && !ambiguousPattern().MatchString(cell)
	}
	return t.separator == ',' || t.separator != ';' && t.width > 1 && !slices.ContainsFunc(t.cells, isDecimal)
}

func (t *Table) ambiguityError(row int) error {
	return fmt.Errorf("line %d: a number such as 1,234 or 1.234 can be read in two ways here: save the file with decimal points and no thousands separator", t.Lines[row-1])
}

// LastPlace is the value of the last digit of a number as it is written, and how many of its digits are significant.
func LastPlace(cell string) (unit float64, significant int) {
	text, _ := normaliseNumber(cell)
	mantissa, exponent, _ := strings.Cut(strings.ToLower(strings.Replace(text, ",", ".", 1)), "e")
	whole, fraction, _ := strings.Cut(mantissa, ".")
	power, _ := strconv.Atoi(exponent) // none is 0
	return math.Pow10(power - len(fraction)), len(strings.TrimLeft(whole+fraction, "+-0"))
}
