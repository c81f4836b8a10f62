package roster

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"example.org/optstep/internal/datafile"
	"example.org/optstep/internal/text/pattern"
)

// List is a class as a university or a teacher lists it, with no passwords yet.
type List struct {
	// Columns says which columns were used, and for what. It is empty for a plain list of names.
	Columns string

	students []listed
}

// listed is a student whose Login is empty unless the list gives one.
type listed struct {
	Entry
	where string // the line or the row, for errors
}

// ReadList reads a table with a header, as text or a workbook, or else one name to a line.
func ReadList(data []byte) (l List, err error) {
	if len(data) > MaxSize {
		return l, errTooLarge
	}
	t, err := datafile.ReadFile(data, datafile.Options{Names: knownHeadings(), Widths: []int{1}, MaxRows: maxStudents, Words: true})
	if err == nil && t.Header != nil && t.Width() > 1 {
		return readTable(t)
	}
	text, textErr := datafile.Text(data, datafile.Options{Widths: []int{1}, MaxRows: maxStudents, Words: true})
	if textErr != nil {
		return l, textErr
	}
	// The table reader's complaint about a row is the better one, if the text has a header.
	if l, textErr = readNames(text); textErr != nil && err != nil && strings.HasPrefix(err.Error(), "line") && hasHeader(text) {
		return l, err
	}
	return l, textErr
}

func hasHeader(text string) bool {
	cells := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(",;\t\n", r) })
	return slices.ContainsFunc(roles, func(r role) bool { return columnWith(cells, r) >= 0 })
}

const headerAdvice = "head the columns Name, or Surname and First name, in English, French or German"

// severalColumns matches a line with more than a name. "Curie, Irène" does not match.
var severalColumns = pattern.Lazy(`[;\t|]|,\S|,.*,|, *\d|\S@\S+\.|(?i)^(name|nom|surname) *,|, *e-?mail`)

func readNames(text string) (l List, err error) {
	for i, line := range strings.Split(text, "\n") {
		line = strings.Trim(line, ",; \t")
		quoted := len(line) > 1 && line[0] == '"' && line[len(line)-1] == '"' && !strings.Contains(strings.ReplaceAll(line[1:len(line)-1], `""`, ""), `"`)
		if quoted { // as a spreadsheet writes a single cell
			line = strings.ReplaceAll(line[1:len(line)-1], `""`, `"`)
		}
		name := normaliseName(line)
		switch {
		case name == "" || name[0] == '#' || l.students == nil && columnWith([]string{name}, fullName) >= 0:
			continue
		case !quoted && severalColumns().MatchString(line):
			return l, fmt.Errorf("line %d has more than a name: keep only the column of names, or %s", i+1, headerAdvice)
		case len(l.students) == maxStudents:
			return l, errors.New("it has more than the limit of 2,000 names")
		}
		l.students = append(l.students, listed{Entry{Name: name}, fmt.Sprint("line ", i+1)})
	}
	if l.students == nil {
		return l, errors.New("there are no names in it: write one to a line")
	}
	return l, nil
}

// findColumns gives the column of each role that the header has.
func findColumns(header []string) (map[role]int, error) {
	columns := map[role]int{}
	for _, r := range roles {
		i := columnWith(header, r)
		if i < 0 {
			continue
		}
		if slices.ContainsFunc(header[i+1:], func(other string) bool { return fold(other) == fold(header[i]) }) {
			return nil, fmt.Errorf("two columns are headed %.40q: rename one", header[i])
		}
		columns[r] = i
	}
	has := func(r role) bool { _, found := columns[r]; return found }
	if has(firstName) && !has(surname) && has(fullName) && slices.Contains([]string{"name", "nom"}, fold(header[columns[fullName]])) {
		columns[surname] = columns[fullName] // as in French and German
	}
	switch {
	case has(password):
		return nil, errors.New("it is a roster already: give the class list, and this with --keep")
	case has(surname) && has(firstName):
		delete(columns, fullName)
	case has(fullName):
		delete(columns, surname)
		delete(columns, firstName)
	default:
		return nil, fmt.Errorf("the header %.80q does not say where the whole names are: %s", strings.Join(header, ", "), headerAdvice)
	}
	return columns, nil
}

func readTable(t *datafile.Table) (l List, err error) {
	columns, err := findColumns(t.Header)
	if err != nil {
		return l, err
	}
	var used []string
	var own []int
	header := slices.Clone(t.Header)
	for _, r := range roles {
		if i, found := columns[r]; found {
			used = append(used, fmt.Sprintf("%q for the %s", t.Header[i], r))
			if r == fullName || r == username {
				own = append(own, i)
			} else if r == surname && slices.Contains(ownHeadings, fold(header[i])) {
				header[i] = string(surname)
			}
		}
	}
	l.Columns = strings.Join(used, ", ")
	headings := detailHeadings(header, own...)
	for row, line := range t.Lines {
		cell := func(r role) string {
			if i, found := columns[r]; found {
				return t.Cell(row, i)
			}
			return ""
		}
		s := listed{where: fmt.Sprint("line ", line)}
		if t.Sheet != "" {
			s.where = fmt.Sprintf("row %d of the sheet %.40q", line, t.Sheet)
		}
		s.Name = normaliseName(cell(fullName) + " " + cell(firstName) + " " + cell(surname))
		s.Login, s.Details = Plain(cell(username)), detailsOf(t.Row(row), headings)
		if !strings.ContainsFunc(s.Name, unicode.IsLetter) {
			return l, fmt.Errorf("%s has no name: give one, or remove it", s.where)
		}
		l.students = append(l.students, s)
	}
	return l, l.checkDistinct()
}

// checkDistinct refuses a student who is listed twice, since they would get two logins.
func (l List) checkDistinct() error {
	first := map[[2]string]string{}
	for _, s := range l.students {
		for _, id := range [][2]string{{string(number), s.detail(number)}, {string(username), s.Login}} {
			if where, seen := first[id]; seen && id[1] != "" {
				return fmt.Errorf("%s and %s have the same %s, %.40q: remove or correct one", where, s.where, id[0], id[1])
			}
			first[id] = s.where
		}
	}
	return nil
}
