package usermethod

import (
	"cmp"
	"slices"
	"strings"

	"example.org/optstep/internal/datafile"
	"example.org/optstep/internal/numeric/role"
	"example.org/optstep/internal/text/pattern"
	"example.org/optstep/stepper"
)

// headerNames are those that show a line to be the header of a record.
func headerNames(variables []string) []string {
	return slices.Concat(variables, counters, []string{"x", "x1", "x2", "xk", "x_k", "xn", "x_n"}, role.Ends())
}

// findTable finds the iterates in what a program has printed: one list, lines with labels, or rows of numbers.
func findTable(text string, variables []string) (*datafile.Table, error) {
	if strings.Contains(text, "(") {
		text = scalarPattern().ReplaceAllString(text, "$1")
	}
	lines := strings.Split(flattenColumns(text, len(variables)), "\n")
	if err := cmp.Or(refuseEllipsis(lines), nameFrameColumns(lines, variables)); err != nil {
		return nil, err
	}
	stripR(lines)
	dropSummaryMatrices(lines)
	joinAnswers(lines, variables)
	if t := listTable(lines, variables); t != nil {
		return t, nil
	}
	joinWrapped(lines)
	labels, points, rows := make([]labelled, len(lines)), 0, 0
	for i, line := range lines {
		switch {
		case isComment(line):
		case isRow(line):
			rows++
			labels[i].count = numberPattern().FindString(line)
		default:
			if labels[i] = readLabels(i+1, line, variables); labels[i].hasPoint() {
				points++
			}
		}
	}
	if points > 0 && rows == 0 || points > 1 && 2*points > rows {
		return labelledTable(gather(lines, labels, len(variables), rows > 1 && rows >= points-1), variables)
	}
	toRows(lines, labels)
	return datafile.Read(strings.Join(lines, "\n"), datafile.Options{Names: headerNames(variables), Widths: []int{len(variables)}, MaxRows: stepper.IterationLimit, Indexed: true})
}

var remarkedPattern = pattern.Lazy(`^[\s|]*` + printedNumber + `[\s,;|]+` + printedNumber + `[^=:]*$`)

// isRow recognises plain numbers, which may have a remark after them.
func isRow(line string) bool { return plainNumbers(line) != nil || remarkedPattern().MatchString(line) }

var (
	tallyPattern = pattern.Lazy(`^\s*[\d.]+ (?:iterations?|steps?|function|evaluations|seconds)\b`)
	fzeroPattern = pattern.Lazy(`^\s*Func-count\s+x\s`)
)

// toRows rewrites the lines for the reader of tables. A labelled point becomes a row if it is like those around it, and is not a closing summary.
func toRows(lines []string, labels []labelled) {
	if header := slices.IndexFunc(lines, func(line string) bool {
		return strings.Contains(line, "Func-count") && fzeroPattern().MatchString(line)
	}); header > 0 {
		clear(lines[:header]) // MATLAB's fzero first prints its search for a bracket
	}
	first, last := slices.IndexFunc(lines, isRow), len(lines)-1
	for last >= 0 && !isRow(lines[last]) {
		last--
	}
	for i, line := range lines {
		plain, l := withoutWrappers(line), labels[i]
		switch {
		case isComment(line):
		case l.point != nil && first >= 0:
			row := strings.Fields(l.count + " " + strings.Join(l.point, " "))
			isStart := i < first && len(row) == len(plainNumbers(lines[first])) && !slices.ContainsFunc(lines[i+1:first], func(line string) bool { return !isComment(line) })
			isNext := i > last && len(row) == len(plainNumbers(lines[last])) && !l.repeats(plainNumbers(lines[last])) && strings.Contains(line, "=")
			if lines[i] = ""; isStart || isNext || first < i && i < last {
				lines[i] = strings.Join(row, " ")
			}
		case plain != line && plainNumbers(line) != nil:
			lines[i] = strings.NewReplacer(",", " ", ":", " ").Replace(plain)
		case strings.ContainsAny(line, "=:") && labelPattern().MatchString(line), i > last && tallyPattern().MatchString(line):
			lines[i] = ""
		case strings.Contains(plain, ": "):
			lines[i] = strings.NewReplacer(",", " ", ":", " ").Replace(plain)
		}
	}
}
