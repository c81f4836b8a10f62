package functions

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.org/optstep/internal/lang/syntax"
	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/internal/text/pattern"
)

// ParseNumber reads a finite number, or a constant formula such as pi/2.
func ParseNumber(text string) (float64, error) { return parseNumber(text, nil) }

func parseNumber(text string, constants []Constant) (float64, error) {
	names := constantNames(constants)
	e, err := ParseExpression(strings.TrimSpace(text), names)
	if err != nil {
		return 0, err
	}
	v := e.Eval(func(name string) float64 { return constants[slices.Index(names, name)].Value })
	if !num.Finite(v) || e.IsTest() {
		return 0, fmt.Errorf("%.40q is not a finite number", strings.TrimSpace(text))
	}
	return v, nil
}

var namedValuePattern = pattern.Lazy(`(?:^|[,;\s])\s*(\pL[\pL\d_]*)\s*=`)

// namedValues splits "rate=0.1, n=3". It gives nothing for a plain list.
func namedValues(text string) (names, values []string) {
	text = unbracket(strings.TrimSpace(text))
	if !strings.Contains(text, "=") {
		return nil, nil
	}
	depth, counted := 0, 0
	found := slices.DeleteFunc(namedValuePattern().FindAllStringSubmatchIndex(text, 4*MaxDim), func(m []int) bool { // the i = of [i for i = 1..3]
		for _, r := range text[counted:m[2]] {
			depth += bracketDepth(r)
		}
		counted = m[2]
		return depth > 0
	})
	if len(found) == 0 || found[0][0] > 0 {
		return nil, nil
	}
	for i, m := range found {
		end := len(text)
		if i+1 < len(found) {
			end = found[i+1][0]
		}
		names, values = append(names, text[m[2]:m[3]]), append(values, strings.TrimRight(text[m[1]:end], ",; "))
	}
	return names, values
}

func (p *Problem) parseNamedPoint(names, texts []string) ([]float64, error) {
	point := make([]float64, p.Dim())
	num.FillNaN(point)
	for i, name := range names {
		first, length := name, 1
		for vector, entries := range p.typed.vectors {
			if syntax.SameName(vector, name) {
				first, length = syntax.EntryName(vector, 1), entries
			}
		}
		at := slices.IndexFunc(p.Variables, func(variable string) bool { return syntax.SameName(variable, first) })
		if at < 0 {
			return nil, fmt.Errorf("%.40s is not a variable: the problem has %s", name, describeVariables(p.Variables))
		}
		value, _, err := p.evaluate(texts[i], "start "+name, length > 1)
		switch {
		case slices.ContainsFunc(point[at:at+length], num.Finite):
			return nil, fmt.Errorf("%s is given twice: keep one", name)
		case err != nil:
			return nil, err
		case !value.IsNumber() && (!value.IsVector() || value.Size() != length):
			return nil, fmt.Errorf("%s is %s, and is given %s", name, syntax.Shape{Rows: length, Cols: 1}, value.Shape)
		}
		copy(point[at:at+length], slices.Repeat(value.Entries, length/value.Size()))
	}
	if at := slices.IndexFunc(point, math.IsNaN); at >= 0 {
		return nil, fmt.Errorf("%s has no value: give one for each variable, or fix it with --let", p.Variables[at])
	}
	return point, nil
}

// entries computes numbers and vectors, and joins them end to end.
func (p *Problem) entries(items []string, bracketsList bool) (values []float64, err error) {
	for i, item := range items {
		if number, err := strconv.ParseFloat(strings.TrimSpace(item), 64); err == nil && strings.Trim(item, "0123456789.- ") == "" {
			values = append(values, number) // a start may have hundreds
			continue
		}
		value, _, err := p.evaluate(item, fmt.Sprint("start ", i), bracketsList)
		switch {
		case err != nil:
			return nil, err
		case !value.IsVector():
			return nil, fmt.Errorf("%.40s is %s, and a start is a vector", item, value.Shape)
		case len(values)+value.Size() > syntax.MaxEntries:
			return nil, fmt.Errorf("the start has more values than the limit of %d variables", MaxDim)
		}
		values = append(values, value.Entries...)
	}
	return values, nil
}

// ParsePoint reads one value for each variable, as --x0 takes them: in order, or each as NAME=VALUE.
// A value may be a vector. In a problem with arrays, or whose variables are x1, x2 and so on, one number serves for them all.
func (p *Problem) ParsePoint(text string) ([]float64, error) {
	if names, values := namedValues(text); names != nil {
		return p.parseNamedPoint(names, values)
	}
	if p.Data != nil {
		if err := p.Data.checkStart(text, p.Variables); err != nil {
			return nil, err
		}
	}
	items, err := splitList(text, p.Dim())
	if err != nil {
		return nil, err
	}
	values, err := p.entries(items, p.typed.usesArrays)
	if err != nil {
		return nil, err
	}
	if len(values) == 1 && (p.typed.usesArrays || p.Goal == Loss || areEntries(p.Variables)) {
		return slices.Repeat(values, p.Dim()), nil
	}
	if len(values) != p.Dim() {
		hint := ""
		if len(items) > p.Dim() && p.Dim() > 1 {
			hint = " (with decimal commas, separate them by ;)"
		} else if p.Data != nil {
			hint = " (a name that is not a column is a variable, and " + p.Data.choices + ")"
		}
		return nil, fmt.Errorf("%s given, but the problem has %s: give one value for each%s",
			count(len(values), "value"), describeVariables(p.Variables), hint)
	}
	return values, nil
}

// areEntries reports that the names are numbered after one stem, as the entries of a vector are.
func areEntries(names []string) bool {
	return !slices.ContainsFunc(names, func(name string) bool {
		stem := strings.TrimRight(name, "0123456789")
		return stem == name || stem != strings.TrimRight(names[0], "0123456789")
	})
}

func (p *Problem) parseInterval(text string) ([]float64, error) {
	items, err := splitList(strings.Replace(text, "..", ";", 1), 2)
	if err != nil {
		return nil, err
	}
	if len(items) > 2 {
		readings := decimalReadings(items)
		if len(readings) > 1 {
			return nil, fmt.Errorf("%.40q can be read in two ways: write '%s' or '%s'",
				text, strings.Join(readings[0], "; "), strings.Join(readings[1], "; "))
		}
		if len(readings) == 1 {
			items = readings[0]
		}
	}
	if len(items) != 2 {
		return nil, fmt.Errorf("%s given, but an interval has two ends: write it as in -2,2", count(len(items), "value"))
	}
	ends, err := p.entries(items, false)
	if err == nil && len(ends) != 2 {
		return nil, errors.New("each end of an interval is one number")
	}
	return ends, err
}

var (
	endsInInteger  = pattern.Lazy(`(^|[^\d.\pL])\d+$`)
	startsFraction = pattern.Lazy(`^\d+($|[^\d.])`)
	spacedNumbers  = pattern.Lazy(`^[-+−]?[\d.,eE+-]*\d(\s+[-+−]?[\d.][\d.,eE+-]*)+$`)
)

// joinDecimal makes one number of two items, if the comma between them can be decimal.
func joinDecimal(whole, fraction string) (string, bool) {
	return whole + "." + fraction, endsInInteger().MatchString(whole) && startsFraction().MatchString(fraction)
}

// decimalReadings lists the ways of making two values of three or four items.
func decimalReadings(items []string) (readings [][]string) {
	first, firstOK := joinDecimal(items[0], items[1])
	last, lastOK := joinDecimal(items[len(items)-2], items[len(items)-1])
	if len(items) == 3 && firstOK {
		readings = append(readings, []string{first, items[2]})
	}
	if len(items) == 3 && lastOK {
		readings = append(readings, []string{items[0], last})
	}
	if len(items) == 4 && firstOK && lastOK {
		readings = append(readings, []string{first, last})
	}
	return readings
}

// splitList cuts a list at the separators that give it the wanted length:
// semicolons, commas, commas followed by a space, or spaces.
func splitList(text string, want int) ([]string, error) {
	if len(text) > 4*syntax.MaxLength {
		return nil, errors.New("the text is longer than the limit of 20,000 characters")
	}
	text = strings.Join(strings.Fields(text), " ")
	bare := unbracket(text)
	if strings.Contains(text, " for ") { // these brackets are part of a rule for the entries
		bare = text
	}
	if items := splitOutsideBrackets(strings.TrimSuffix(bare, ";"), ";"); len(items) > 1 {
		return items, nil
	}
	bare = strings.TrimSuffix(bare, ";")
	items := splitOutsideBrackets(bare, ",")
	if want == 1 && len(items) == 2 && bare == text {
		if _, ok := joinDecimal(items[0], items[1]); ok {
			return []string{bare}, nil
		}
	}
	if spacedNumbers().MatchString(bare) && !strings.Contains(bare, ", ") {
		return strings.Fields(bare), nil
	}
	if spaced := splitOutsideBrackets(bare, ", "); len(items) != want && len(spaced) == want && want > 1 {
		return spaced, nil
	}
	return items, nil
}

// unbracket removes one pair of brackets, of any kind, from around all of text.
func unbracket(text string) string {
	if len(text) < 2 || !strings.ContainsAny(text[:1], "([]{") || !strings.ContainsAny(text[len(text)-1:], ")][}") {
		return text
	}
	inner, depth := text[1:len(text)-1], 0
	for _, r := range inner {
		depth += bracketDepth(r)
		if depth < 0 {
			return text
		}
	}
	return strings.TrimSpace(inner)
}

func bracketDepth(r rune) int {
	switch r {
	case '(', '[', '{':
		return 1
	case ')', ']', '}':
		return -1
	}
	return 0
}

func splitOutsideBrackets(text, separator string) (items []string) {
	depth, start := 0, 0
	for i, r := range text {
		depth += bracketDepth(r)
		if depth == 0 && strings.HasPrefix(text[i:], separator) {
			items, start = append(items, text[start:i]), i+len(separator)
		}
	}
	return append(items, text[start:])
}
