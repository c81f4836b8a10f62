package roster

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"example.org/optstep/internal/exercise/quiz"
)

// identifiers are what a student is recognised by in an earlier roster, the surest first.
var identifiers = []func(Entry) string{
	studentNumber,
	func(e Entry) string { return e.Login },
	func(e Entry) string { return strings.ToLower(e.detail(email)) },
	Entry.fingerprint,
	nameKey,
}

// studentNumber drops the leading zeros, as a spreadsheet does.
func studentNumber(e Entry) string { return strings.TrimLeft(e.detail(number), "0") }

// nameKey ignores case, accents and the order of the words, so that "CURIE, Irene" is "Irène Curie".
func nameKey(e Entry) string {
	words := strings.FieldsFunc(unaccented(e.Name), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	return strings.Join(slices.Sorted(slices.Values(words)), " ")
}

// recognise gives the index in keep of each listed student who is there. It refuses to guess among namesakes.
func (l List) recognise(keep Roster) (map[int]int, error) {
	known, claimed := map[int]int{}, map[int]bool{}
	keep = l.withoutPadding(keep)
	for _, identify := range identifiers {
		rows, entries := map[string][]int{}, map[string][]int{}
		for i, s := range l.students {
			if _, found := known[i]; !found {
				rows[identify(s.Entry)] = append(rows[identify(s.Entry)], i)
			}
		}
		for j, e := range keep {
			if !claimed[j] {
				entries[identify(e)] = append(entries[identify(e)], j)
			}
		}
		for _, key := range slices.Sorted(maps.Keys(rows)) {
			for _, i := range rows[key] {
				s := l.students[i]
				candidates := slices.DeleteFunc(slices.Clone(entries[key]), func(j int) bool { return claimed[j] || areDistinct(keep[j], s.Entry) })
				if key == "" || len(candidates) == 0 {
					continue
				}
				differs := func(e Entry) bool { return e.fingerprint() != s.fingerprint() }
				hasRival := slices.ContainsFunc(rows[key], func(other int) bool { return differs(l.students[other].Entry) })
				if hasRival || len(candidates) > 1 && slices.ContainsFunc(candidates, func(j int) bool { return differs(keep[j]) }) {
					continue // a later identifier may tell them apart
				}
				known[i], claimed[candidates[0]] = candidates[0], true
			}
		}
	}
	unclaimed := map[string][]Entry{}
	for j, e := range keep {
		if !claimed[j] {
			unclaimed[nameKey(e)] = append(unclaimed[nameKey(e)], e)
		}
	}
	for i, s := range l.students {
		couldBe := func(e Entry) bool { return !areDistinct(e, s.Entry) }
		if _, found := known[i]; !found && slices.ContainsFunc(unclaimed[nameKey(s.Entry)], couldBe) {
			return nil, fmt.Errorf("%s: nothing says which %s of the roster this is: give both files a column of student numbers", s.where, s.Name)
		}
	}
	return known, nil
}

func areDistinct(a, b Entry) bool {
	first, second := studentNumber(a), studentNumber(b)
	return first != "" && second != "" && first != second
}

// withoutPadding drops the empty cells under headings that the list lacks. A roster made from several lists has every
// list's columns, and an empty student number from one would hide that from another.
func (l List) withoutPadding(keep Roster) Roster {
	listed := map[string]bool{}
	for _, s := range l.students {
		for _, d := range s.Details {
			listed[d.Heading] = true
		}
	}
	keep = slices.Clone(keep)
	for i, e := range keep {
		keep[i].Details = slices.DeleteFunc(slices.Clone(e.Details), func(d quiz.Detail) bool { return d.Value == "" && !listed[d.Heading] })
	}
	return keep
}
