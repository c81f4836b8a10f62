// Package roster makes and reads a class's list of names and passwords.
package roster

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"example.org/optstep/internal/datafile"
	"example.org/optstep/internal/exercise/quiz"
	"example.org/optstep/internal/text/pattern"
	"example.org/optstep/internal/text/printable"
)

// MaxSize is the most bytes that a roster or a list of names may have.
const MaxSize = 1 << 20

const maxStudents, longestName, longestLogin = 2000, 100, 32

// Entry is one student.
type Entry struct {
	Name, Password, Login string
	Details               []quiz.Detail // the other columns
}

// Roster is a class.
type Roster []Entry

var (
	nameHeadings     = []string{"name", "nom"}
	passwordHeadings = []string{"password", "mot_de_passe"}
	ownHeadings      = slices.Concat(nameHeadings, passwordHeadings, []string{"login"})
	notInALogin      = pattern.Lazy(`[^a-z0-9_@-]+`)
)

// Plain converts a name to an ASCII login: irene.curie for Irène Curie. It is empty for a name in a non-Latin script.
func Plain(name string) string {
	login := strings.Trim(notInALogin().ReplaceAllString(unaccented(name), "."), ".-@")
	return strings.TrimRight(login[:min(len(login), longestLogin)], ".-@")
}

var spelledOut = strings.NewReplacer("ß", "ss", "æ", "ae", "œ", "oe", "ø", "o", "ł", "l", "đ", "d", "ı", "i", "'", "", "’", "")

// unaccented is text in lower case, without accents or apostrophes.
func unaccented(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsMark(r) {
			return -1
		}
		return r
	}, norm.NFKD.String(spelledOut.Replace(strings.ToLower(text))))
}

// Find takes a login, or a name that only one student has, in any letter case.
func (r Roster) Find(typed string) (Entry, bool) {
	if i := slices.IndexFunc(r, func(e Entry) bool { return e.Login == Plain(typed) }); i >= 0 {
		return r[i], true
	}
	named := slices.DeleteFunc(slices.Clone(r), func(e Entry) bool { return !strings.EqualFold(e.Name, norm.NFC.String(typed)) })
	if len(named) != 1 {
		return Entry{}, false
	}
	return named[0], true
}

// Label is the student's name, with their login if another has the same.
func (r Roster) Label(e Entry) string {
	if slices.ContainsFunc(r, func(other Entry) bool { return other.Login != e.Login && strings.EqualFold(other.Name, e.Name) }) {
		return e.Name + " (" + e.Login + ")"
	}
	return e.Name
}

var errTooLarge = errors.New("it is larger than the limit of 1 MB")

// Read reads a roster. Its errors quote no password.
func Read(data []byte) (Roster, error) {
	if len(data) > MaxSize {
		return nil, errTooLarge
	}
	t, err := datafile.ReadFile(data, datafile.Options{Names: ownHeadings, MaxRows: maxStudents, Words: true})
	if err != nil {
		return nil, err
	}
	columns, err := columnsOf(t)
	if err != nil {
		return nil, err
	}
	var r Roster
	lineOf, headings := map[string]int{}, detailHeadings(t.Header, columns[:]...)
	for row, line := range t.Lines {
		var cells [3]string
		for i, column := range columns {
			if column >= 0 {
				cells[i] = t.Cell(row, column)
			}
		}
		e := Entry{Name: normaliseName(cmp.Or(cells[0], cells[2])), Password: cells[1], Login: Plain(cmp.Or(cells[2], cells[0]))}
		e.Details = detailsOf(t.Row(row), headings)
		switch {
		case e.Name == "" || e.Password == "":
			return nil, fmt.Errorf("line %d needs a name and a password", line)
		case e.Login == "":
			return nil, fmt.Errorf("line %d: no login can be made of that name: give one in Latin letters, in a column headed login", line)
		case lineOf[e.Login] > 0:
			return nil, fmt.Errorf("lines %d and %d have the same login: give one of them another, in a column headed login", lineOf[e.Login], line)
		}
		r, lineOf[e.Login] = append(r, e), line
	}
	return r, nil
}

// columnsOf finds the name, the password and the login, which is -1 if there is none.
func columnsOf(t *datafile.Table) (columns [3]int, err error) {
	const form = "head its columns name and password"
	if t.Header == nil {
		if t.Width() != 2 && !isGenerated(t) {
			return columns, errors.New("it has more than two columns and no header: " + form)
		}
		return [3]int{0, 1, []int{-1, 2}[t.Width()-2]}, nil
	}
	for i, headings := range [][]string{nameHeadings, passwordHeadings, {"login"}} {
		columns[i] = -1
		for _, heading := range headings {
			found, err := t.Find(heading)
			if err != nil {
				return columns, err
			}
			columns[i] = max(columns[i], found)
		}
	}
	if columns[1] < 0 {
		return columns, errors.New("it has no passwords: make it with optstep roster, or " + form)
	}
	return columns, nil
}

// isGenerated recognises the rows of [Make] when their header has been removed.
func isGenerated(t *datafile.Table) bool {
	return t.Width() == 3 && generatedPassword().MatchString(t.Cell(0, 1))
}

var spreadsheetEscape = pattern.Lazy("^'([=+@#%/`-])")

func normaliseText(text string) string {
	return norm.NFC.String(strings.Join(strings.Fields(printable.Line(spreadsheetEscape().ReplaceAllString(text, "$1"), false)), " "))
}

func normaliseName(name string) string {
	letters := []rune(normaliseText(name))
	return strings.TrimSpace(string(letters[:min(len(letters), longestName)]))
}
