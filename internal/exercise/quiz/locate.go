package quiz

import (
	"math"
	"slices"

	"example.org/optstep/internal/exercise/session"
)

// locator locates a book's targets in a sheet.
type locator struct {
	book    Book
	title   string
	now     outline
	matches map[int]map[position]position // by outline, made on first use
}

func newLocator(b Book, sheet session.Session) locator {
	return locator{b, sheet.Title, outlineOf(sheet), map[int]map[position]position{}}
}

// before gives a target's position in its own outline.
func (f locator) before(t Target) (o outline, p position, known bool) {
	if t.Outline < 1 || t.Outline > len(f.book.Outlines) {
		return nil, p, false
	}
	o = f.book.Outlines[t.Outline-1]
	p = position{o.index(t.Exercise), t.Question - 1}
	return o, p, p.exercise >= 0 && p.question >= 0 && p.question < len(o[p.exercise].Questions)
}

// find locates a target. One that has no outline is found only as asked, in the exercise of the same name.
func (f locator) find(t Target, asked outlineQuestion) (at position, found bool) {
	if t.Lab != f.title {
		return at, false
	}
	old, from, known := f.before(t)
	if !known {
		if at.exercise = f.now.index(t.Exercise); at.exercise < 0 {
			return at, false
		}
		at.question = slices.IndexFunc(f.now[at.exercise].Questions, func(q outlineQuestion) bool { return sameText(asked, q) })
		return at, at.question >= 0
	}
	if f.matches[t.Outline] == nil {
		f.matches[t.Outline] = match(old, f.now)
	}
	at, found = f.matches[t.Outline][from]
	return at, found
}

// choiceNow gives the number of a try's choice among the present ones, from 1: the one with its text, or else its
// closest rewording. It is 0 if the choice was removed.
func (f locator) choiceNow(t Try, choices []string) (number int) {
	if i := slices.Index(choices, t.Choice); i >= 0 {
		return i + 1
	}
	var before []string
	if old, from, known := f.before(t.Target); known {
		before = old.at(from).Choices
	}
	least := math.MaxInt
	for i, choice := range choices {
		if changes, isClose := editDistance(t.Choice, choice); isClose && changes < least && !slices.Contains(before, choice) {
			number, least = i+1, changes
		}
	}
	return number
}
