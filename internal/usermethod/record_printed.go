package usermethod

import (
	"slices"
	"strconv"
	"strings"

	"example.org/optstep/internal/datafile"
	"example.org/optstep/internal/text/pattern"
)

// The functions of this file undo the ways in which languages print vectors. Each keeps every value on its line.

const printedNumber = `[-+−]?(?:\d+\.?\d*|\.\d+)(?:[eED][-+]?\d+)?`

var (
	numberPattern  = pattern.Lazy(printedNumber)
	scalarPattern  = pattern.Lazy(`(?:np\.)?float(?:32|64)\(([^()]*)\)|,\s*(?:dtype|requires_grad|grad_fn)=[^(),]*`)
	wrapperPattern = pattern.Lazy(`(?:np\.)?(?:array|tensor|matrix)\(|\b(?:Any|Float64)\[|[\[\]()!]`)
)

// withoutWrappers removes brackets, and the names of types before them.
func withoutWrappers(text string) string {
	if !strings.ContainsAny(text, "[]()!") {
		return text
	}
	return wrapperPattern().ReplaceAllString(text, " ")
}

func isComment(line string) bool {
	trimmed := strings.TrimSpace(line)
	return trimmed == "" || trimmed[0] == '#' || trimmed[0] == '%'
}

// plainNumbers gives the numbers of a line that has nothing else, apart from brackets and separators.
func plainNumbers(line string) []string {
	plain := withoutWrappers(line)
	if strings.Trim(plain, "0123456789.,eED+-−:;| \t") != "" || !strings.ContainsAny(plain, "0123456789") {
		return nil
	}
	return strings.FieldsFunc(plain, func(r rune) bool { return strings.ContainsRune(",:;| \t", r) })
}

var (
	rIndexPattern  = pattern.Lazy(`^\s*\[(\d+)\]\s+(\S.*)`)
	rMatrixPattern = pattern.Lazy(`^\s*\[\d+,\]|^(\s*\[,\d+\])+\s*$`)
)

// stripR removes the [1] that R puts before a vector or a string, and the labels around a matrix.
// Indexes that go up by one on each line are not R's: they count the iterations.
func stripR(lines []string) {
	var indexes []int
	for i, line := range lines {
		if !strings.Contains(line, "[") {
			continue
		}
		lines[i] = rMatrixPattern().ReplaceAllString(line, "")
		if m := rIndexPattern().FindStringSubmatch(line); m != nil {
			index, _ := strconv.Atoi(m[1])
			indexes = append(indexes, index)
		}
	}
	if len(indexes) == 0 || indexes[0] != 1 || len(indexes) > 1 && indexes[1] == 2 {
		return
	}
	start := 0
	for i, line := range lines {
		switch m := rIndexPattern().FindStringSubmatch(line); {
		case m == nil:
		case strings.HasPrefix(m[2], `"`):
			lines[i] = strings.ReplaceAll(m[2], `"`, "")
		case m[1] == "1":
			lines[i], start = "["+m[2]+"]", i
		default: // a long vector goes on
			lines[start], lines[i] = strings.TrimSuffix(lines[start], "]")+" "+m[2]+"]", ""
		}
	}
}

var (
	answerPattern = pattern.Lazy(`^\s*(\pL\w*)\s*=\s*$`)
	factorPattern = pattern.Lazy(`^\s*(?:1\.0e|10\^)([-+]?\d+)\s*\*\s*$`)
)

// answer is what MATLAB or Scilab prints for a variable: its name on one line, and its numbers below.
type answer struct {
	name  string
	at    int
	rows  []int // the lines of its numbers
	split bool  // into "Columns 1 through 7" and so on
}

// findAnswers also multiplies the numbers of each by their common factor.
func findAnswers(lines []string) (answers []answer) {
	open, exponent := false, ""
	for i, line := range lines {
		if strings.HasSuffix(strings.TrimSpace(line), "=") && answerPattern().MatchString(line) {
			answers, open, exponent = append(answers, answer{name: answerPattern().FindStringSubmatch(line)[1], at: i}), true, ""
			continue
		}
		if !open || isComment(line) {
			continue
		}
		last := &answers[len(answers)-1]
		switch m, numbers := factorPattern().FindStringSubmatch(line), plainNumbers(line); {
		case m != nil:
			lines[i], exponent = "", "e"+m[1]
		case strings.HasPrefix(strings.ToLower(strings.TrimSpace(line)), "column"):
			lines[i], last.split = "", true
		case numbers != nil:
			lines[i], last.rows = strings.Join(numbers, exponent+" ")+exponent, append(last.rows, i)
		default:
			open = false
		}
	}
	return answers
}

// joinAnswers moves the numbers of each answer up beside its name. A lone matrix with a row for each iterate stays a table.
func joinAnswers(lines []string, variables []string) {
	answers, times, commonest := findAnswers(lines), map[string]int{}, ""
	for _, a := range answers {
		if times[a.name]++; times[a.name] > times[commonest] && !isCounter(a.name) {
			commonest = a.name
		}
	}
	if times[commonest] > 1 { // the answers are the loop's, and what comes before them sets it up
		clear(lines[:answers[0].at])
	}
	named := slices.ContainsFunc(answers, func(a answer) bool { return mayBePoint(a.name, variables) })
	for _, a := range answers {
		isHistory := times[a.name] == 1 && len(a.rows) > 1 && !a.split && (len(a.rows) != len(variables) || strings.Contains(lines[a.rows[0]], " "))
		if isHistory {
			lines[a.at] = ""
			continue
		}
		if !named && a.name == commonest {
			a.name = "x"
		}
		var numbers []string
		for _, row := range a.rows {
			numbers, lines[row] = append(numbers, lines[row]), ""
		}
		lines[a.at] = a.name + " = [" + strings.Join(numbers, " ") + "]"
	}
}

func depthOf(line string) int {
	return strings.Count(line, "[") + strings.Count(line, "(") - strings.Count(line, "]") - strings.Count(line, ")")
}

// statementEnd finds the line after the one that closes the square brackets of a line. If none does, it is the next line.
func statementEnd(lines []string, start int) int {
	depth := depthOf(lines[start])
	if depth <= 0 || !strings.Contains(lines[start], "[") {
		return start + 1
	}
	for end := start + 1; end < len(lines); end++ {
		if depth += depthOf(lines[end]); depth <= 0 {
			return end + 1
		}
		if depth > 4 || strings.Trim(lines[end], " \t[](),") != "" && plainNumbers(lines[end]) == nil {
			break
		}
	}
	return start + 1
}

// summaryPattern matches the entries of SciPy's result whose rows could be taken for iterates.
var summaryPattern = pattern.Lazy(`^\s*(?:hess_inv|hess|jac|final_simplex|direc|population):`)

// dropSummaryMatrices removes those entries.
func dropSummaryMatrices(lines []string) {
	for i, line := range lines {
		if strings.Contains(line, ":") && summaryPattern().MatchString(line) {
			clear(lines[i:statementEnd(lines, i)])
		}
	}
}

// joinWrapped joins a vector that goes over several lines, and a matrix that has a label.
func joinWrapped(lines []string) {
	for i := range lines {
		if isComment(lines[i]) {
			continue
		}
		end := statementEnd(lines, i)
		if end > i+1 && (strings.ContainsAny(lines[i], "=:") || strings.Count(strings.Join(lines[i:end], ""), "[") == 1) {
			lines[i] = strings.Join(lines[i:end], " ")
			clear(lines[i+1 : end])
		}
	}
}

var (
	listPattern  = pattern.Lazy(`^\s*(?:(\pL[\pL\d_ ]*?)\s*[=:]?\s*)??((?:(?:np\.)?array\(|tensor\(|Any|Float64)?\[(?s:.*))$`)
	groupPattern = pattern.Lazy(`[\[(][^\[\]()]*[\])]`)
)

// listTable reads the whole history from one list: of vectors or, in one variable, of numbers.
// It returns nil if the lists are themselves the iterates.
func listTable(lines []string, variables []string) *datafile.Table {
	var found, named []*datafile.Table
	others := 0
	for i := 0; i < len(lines) && others < 2; {
		end := statementEnd(lines, i)
		name, t := readList(lines[i:end], i+1, len(variables))
		switch {
		case t != nil && mayBePoint(name, variables):
			named = append(named, t)
		case t != nil:
			found = append(found, t)
		case !isComment(lines[i]) && (isRow(lines[i]) || readLabels(i+1, lines[i], variables).hasPoint()):
			others++
		}
		i = end
	}
	if named != nil {
		found = named
	}
	if len(found) != 1 || others > 1 {
		return nil
	}
	return found[0]
}

func readList(statement []string, line, n int) (name string, t *datafile.Table) {
	if !strings.Contains(statement[0], "[") {
		return "", nil
	}
	m := listPattern().FindStringSubmatch(strings.Join(statement, "\n"))
	if m == nil || plainNumbers(strings.ReplaceAll(m[2], "\n", " ")) == nil {
		return "", nil
	}
	list := m[2]
	items := groupPattern().FindAllStringIndex(list, -1)
	if numberPattern().MatchString(withoutWrappers(groupPattern().ReplaceAllString(list, ""))) {
		return "", nil // there are numbers between the vectors
	}
	least := 2
	if len(items) == 1 && n == 1 {
		start := items[0][0]
		list, line = list[start:], line+strings.Count(list[:start], "\n")
		items, least = numberPattern().FindAllStringIndex(list, -1), 3 // two numbers may be k and x
	}
	var numbers []int
	var rows [][]string
	at := 0
	for _, item := range items {
		line, at = line+strings.Count(list[at:item[0]], "\n"), item[0]
		numbers, rows = append(numbers, line), append(rows, plainNumbers(strings.ReplaceAll(list[at:item[1]], "\n", " ")))
	}
	if len(rows) < least || slices.ContainsFunc(rows, func(row []string) bool { return len(row) != len(rows[0]) || len(row) == 0 }) {
		return "", nil
	}
	return m[1], datafile.New(nil, numbers, rows)
}
