package functions

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.org/optstep/internal/datafile"
	"example.org/optstep/internal/lang/syntax"
	"example.org/optstep/internal/text/pattern"
)

// dataTable is the table of a fit, with the names by which its formulas may call the columns.
type dataTable struct {
	*datafile.Table
	parameters []string       // names that the start gives a value, which are never columns
	aliases    map[string]int // the columns of names that are not headings
	quoted     map[string]string
}

var quotedPattern = pattern.Lazy(`"(?:[^"]|"")*"|“[^”]*”`)

// withPlainQuotes gives a quoted heading plain quotes, in place of a word processor's.
func withPlainQuotes(quoted string) string {
	return strings.NewReplacer("“", `"`, "”", `"`).Replace(quoted)
}

// wordsOf lists what may be the names in a formula: its words, and the letters of those that may be products.
func wordsOf(text string) (words []string) {
	plain, _ := syntax.PlainText([]rune(quotedPattern().ReplaceAllString(text, " ")))
	for _, word := range pattern.Words(plain) {
		if syntax.FuncSpelt(word).Unary() != nil && word == strings.ToLower(word) {
			continue
		}
		words = append(words, word, strings.ReplaceAll(word, "_", ""))
		if len([]rune(word)) == 2 {
			words = append(words, strings.Split(word, "")...)
		}
	}
	slices.Sort(words)
	return slices.Compact(words)
}

func readTable(s Spec) (*dataTable, error) {
	if s.DataText == "" && s.Data == "" {
		return nil, errors.New("a fit needs data, and so does a loss: give --data FILE")
	}
	formulas := s.Fit + s.Loss + " " + s.Sigma
	names := wordsOf(formulas)
	for _, word := range names { // z may stand for z1, z2, …
		names = append(names, syntax.EntryName(word, 1))
	}
	for _, quoted := range quotedPattern().FindAllString(formulas, -1) {
		names = append(names, withPlainQuotes(quoted))
	}
	table, err := datafile.ReadFile([]byte(s.DataText), datafile.Options{Names: names, MaxRows: MaxRows})
	if err != nil {
		return nil, err
	}
	t := &dataTable{Table: table, aliases: map[string]int{}, quoted: map[string]string{}}
	t.parameters, _ = namedValues(s.X0)
	if t.Header == nil {
		if filled := t.filledColumns(); len(filled) == 2 {
			t.aliases["x"], t.aliases["y"] = filled[0], filled[1]
		}
	}
	return t, nil
}

func (t *dataTable) filledColumns() (filled []int) {
	for column := range t.Width() {
		for row := range t.Lines {
			if t.Cell(row, column) != "" {
				filled = append(filled, column)
				break
			}
		}
	}
	return filled
}

// unquote replaces each heading in double quotes by a name that the grammar can read.
func (t *dataTable) unquote(text string) (plain string, err error) {
	plain = quotedPattern().ReplaceAllStringFunc(text, func(quoted string) string {
		column, twice := t.Find(withPlainQuotes(quoted))
		if column < 0 {
			err = cmp.Or(err, twice, fmt.Errorf("no column is headed %.60s: %s", quoted, t.choices()))
			return quoted
		}
		name := fmt.Sprint("column", column+1)
		t.aliases[name], t.quoted[name] = column, withPlainQuotes(quoted)
		return " " + name + " "
	})
	for _, word := range wordsOf(plain) {
		if column, _ := t.find(word); column < 0 && datafile.Position(word) > 0 && !slices.Contains(t.parameters, word) {
			err = cmp.Or(err, fmt.Errorf("there is no %s: %s", word, t.choices()))
		}
	}
	return plain, err
}

var namePattern = pattern.Lazy(`\pL[\pL\d_]*`)

// requote is the inverse of unquote.
func (t *dataTable) requote(text string) string {
	return namePattern().ReplaceAllStringFunc(text, func(name string) string { return cmp.Or(t.quoted[name], name) })
}

// find gives the column of a name, or -1.
func (t *dataTable) find(name string) (int, error) {
	if slices.ContainsFunc(t.parameters, func(parameter string) bool { return syntax.SameName(parameter, name) }) {
		return -1, nil
	}
	if column, ok := t.aliases[name]; ok {
		return column, nil
	}
	column, err := t.Find(name)
	if err == nil && column < 0 && len(name) > 1 { // x1 is headed x_1
		column, err = t.Find(name[:1] + "_" + name[1:])
	}
	if err != nil {
		err = fmt.Errorf("%w, or choose by position, as in col2", err)
	}
	return column, err
}

func (t *dataTable) has(name string) bool {
	column, _ := t.find(name)
	return column >= 0
}

// vectors finds the names in a formula that stand for several columns: z for z1, z2, …, and col for them all.
// Columns that are numbered from 0 make no vector, since it would leave out the first.
func (t *dataTable) vectors(text string, scope syntax.Scope) map[string]int {
	lengths := map[string]int{}
	for _, word := range wordsOf(text) {
		if t.has(word) || scope.IsConstant(word) || slices.Contains(t.parameters, word) || t.has(syntax.EntryName(word, 0)) || !syntax.CanBeVector(word) {
			continue
		}
		for length := 1; length <= t.Width() && t.has(syntax.EntryName(word, length)); length++ {
			lengths[word] = length
		}
	}
	return lengths
}

// match gives the names that stand for a column, with their columns. One in the very same letter case wins.
func (t *dataTable) match(names []string) (matched []string, columns []int, err error) {
	for _, name := range names {
		column, err := t.find(name)
		if err != nil {
			return nil, nil, err
		}
		if column < 0 {
			continue
		}
		_, isAlias := t.aliases[name]
		if exact := t.name(column); exact == name || isAlias || datafile.Position(name) > 0 || !slices.Contains(names, exact) {
			matched, columns = append(matched, name), append(columns, column)
		}
	}
	return matched, columns, nil
}

// name is the heading of a column without its unit, or empty.
func (t *dataTable) name(column int) string {
	if column >= len(t.Header) {
		return ""
	}
	return datafile.Name(t.Header[column])
}

// declare adds the names in a formula that stand for columns to a scope.
func (t *dataTable) declare(scope *syntax.Scope, text string) error {
	headed, _, err := t.match(wordsOf(text))
	scope.Declare(slices.DeleteFunc(headed, func(word string) bool { return word == "e" && !slices.Contains(t.Header, "e") })...)
	return err
}

// choices lists the columns as they can be typed.
func (t *dataTable) choices() string {
	const most = 12
	var typed []string
	for column := range min(t.Width(), most) {
		typed = append(typed, t.typed(column))
	}
	list := strings.Join(typed, ", ")
	if t.Width() > most {
		list += fmt.Sprintf(" and so on, to col%d", t.Width())
	}
	if _, ok := t.aliases["x"]; ok {
		list += ", or x and y"
	}
	if t.Header == nil {
		return "the data has no header, so its columns are " + list
	}
	return "the data's columns are " + list
}

// typed is the shortest way to write a column in a formula.
func (t *dataTable) typed(column int) string {
	if name := t.name(column); name != "" {
		if found, _ := t.Find(name); found == column && constantPattern().MatchString(name) && !syntax.Reserved(name) && len(name) <= 40 {
			return name
		}
	}
	if column < len(t.Header) && t.Header[column] != "" && len(t.Header[column]) <= 60 {
		quoted := `"` + strings.ReplaceAll(t.Header[column], `"`, `""`) + `"`
		if found, _ := t.Find(quoted); found == column {
			return quoted
		}
	}
	return fmt.Sprint("col", column+1)
}
