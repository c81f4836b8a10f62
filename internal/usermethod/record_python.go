package usermethod

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.org/optstep/internal/text/pattern"
)

// The functions of this file undo how NumPy and pandas print. Each keeps every value on its line.

var (
	columnPattern = pattern.Lazy(`\[(?:\[ *` + printedValue + ` *\],?\s*){2,}\]`)
	paddedPattern = pattern.Lazy(`\.\d+0($|e)`) // with zeros, to a fixed number of decimals
)

// flattenColumns rewrites each n×1 array, such as [[1.], [2.]], as a vector.
func flattenColumns(text string, n int) string {
	if n == 1 || !strings.Contains(text, "[[") {
		return text
	}
	return columnPattern().ReplaceAllStringFunc(text, func(column string) string {
		if strings.Count(column, "[") != n+1 {
			return column
		}
		return "[" + strings.NewReplacer("[", "", "]", "").Replace(column) + "]"
	})
}

// refuseEllipsis finds the dots that stand for the middle rows of a long array.
func refuseEllipsis(lines []string) error {
	for i := 1; i+1 < len(lines); i++ {
		if strings.Contains(lines[i], "...") && strings.Trim(lines[i], "., ") == "" && isRow(lines[i-1]) && isRow(lines[i+1]) {
			return fmt.Errorf("line %d stands for rows that were left out: print them all, with to_string() in pandas, or np.savetxt", i+1)
		}
	}
	return nil
}

// nameFrameColumns replaces the headings 0, 1, … of a data frame by the variables.
func nameFrameColumns(lines, variables []string) error {
	at := slices.IndexFunc(lines, isRow)
	if at < 0 || at+1 == len(lines) {
		return nil
	}
	headings, row := plainNumbers(lines[at]), plainNumbers(lines[at+1])
	for i, heading := range headings {
		if heading != strconv.Itoa(i) {
			return nil
		}
	}
	hasIndex := len(row) == len(headings)+1 && row[0] == "0"
	// Without an index they could be the start. Then they would have the other rows' fixed decimals, except a lone 0 in MATLAB.
	isAligned := len(variables) > 1 && len(row) == len(variables) && len(headings) == len(row) &&
		len(lines[at]) == len(lines[at+1]) && slices.ContainsFunc(row, paddedPattern().MatchString)
	switch {
	case headings == nil, strings.ContainsAny(lines[at], "[("), !hasIndex && !isAligned:
		return nil
	case len(headings) != len(variables):
		return fmt.Errorf("line %d numbers the columns, and there is not one for each variable: give each iterate a row, and name the columns, as in columns=['%s']",
			at+1, strings.Join(variables, "', '"))
	case hasIndex:
		variables = append([]string{"iteration"}, variables...)
	}
	separator := " "
	if strings.HasPrefix(lines[at], ",") {
		separator = ","
	}
	lines[at] = strings.Join(variables, separator)
	return nil
}
