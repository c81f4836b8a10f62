package quiz

import (
	"slices"
	"strconv"

	"github.com/agnivade/levenshtein"

	"example.org/optstep/internal/session"
)

// Against follows the corrections of a sheet. A reply goes with its question, wherever that has moved and if it has been
// reworded, and with the text of its choice. One whose question has gone gets the number 0. A wrong one that a
// corrected answer accepts becomes right.
func (b Book) Against(sheet session.Session) Book {
	followed, taken := slices.Clone(b), map[Place]bool{}
	var unplaced []int
	for i, r := range b {
		if r.Lab == sheet.Title {
			unplaced = append(unplaced, i)
		}
	}
	for _, exactly := range [...]bool{true, false} { // a rewording must not take the place of a question that is still there
		unplaced = slices.DeleteFunc(unplaced, func(i int) bool {
			place, q, found := b[i].placeIn(sheet, taken, exactly)
			if found {
				followed[i], taken[place] = b[i].movedTo(place, q), true
			}
			return found
		})
	}
	for _, i := range unplaced {
		followed[i].Question = 0
	}
	return followed
}

// placeIn looks in the reply's own exercise or, if that has been renamed, in all. It prefers the reply's own number.
func (r Reply) placeIn(sheet session.Session, taken map[Place]bool, exactly bool) (best Place, question session.Question, found bool) {
	renamed := !slices.ContainsFunc(sheet.Exercises, func(e session.Exercise) bool { return e.Name == r.Exercise })
	least := 0
	for _, e := range sheet.Exercises {
		for i, q := range e.Questions {
			place := Place{r.Lab, e.Name, i + 1}
			if taken[place] || e.Name != r.Exercise && !renamed || q.Ask != r.Ask && (exactly || renamed) || !r.suits(q) {
				continue
			}
			changes, isClose := rewording(r.Ask, q.Ask)
			if isClose && (!found || changes < least || changes == least && place.Question == r.Question) {
				best, question, found, least = place, q, true, changes
			}
		}
	}
	return best, question, found
}

func (r Reply) suits(q session.Question) bool {
	return (r.Choice != "") == (q.Choices != nil) && (r.File != "") == (q.Implement != "")
}

// rewording counts the changes from one text to another, and reports that two thirds of it are the same.
func rewording(old, now string) (changes int, isClose bool) {
	if old == now {
		return 0, true
	}
	changes = levenshtein.ComputeDistance(old, now)
	return changes, 3*changes <= max(len([]rune(old)), len([]rune(now)))
}

func (r Reply) movedTo(place Place, q session.Question) Reply {
	r.Exercise, r.Question, r.Ask = place.Exercise, place.Question, q.Ask
	if r.Choice != "" {
		n := closest(r.Choice, q.Choices)
		if n < 0 { // its choice has gone, so its number now means something else
			r.Value = r.Choice
			return r
		}
		r.Value, r.Choice = strconv.Itoa(n+1), q.Choices[n]
	}
	if q.Expected != "" && !r.IsRight() {
		if _, right, err := judge(q, r.Value); err == nil {
			r.Right = &right
		}
	}
	return r
}

// closest is the index of the text that old has become, or -1.
func closest(old string, texts []string) int {
	best, least := -1, 0
	for i, text := range texts {
		if changes, isClose := rewording(old, text); isClose && (best < 0 || changes < least) {
			best, least = i, changes
		}
	}
	return best
}

// WithDrafts gives the questions of a corrected sheet the text that was being typed for the old ones.
func WithDrafts(questions, old []session.Question) []session.Question {
	questions = slices.Clone(questions)
	asks := make([]string, len(questions))
	for i, q := range questions {
		asks[i] = q.Ask
	}
	for i, q := range old {
		if q.Draft == "" {
			continue
		}
		if i >= len(asks) || asks[i] != q.Ask {
			i = closest(q.Ask, asks)
		}
		if i >= 0 {
			questions[i].Draft = q.Draft
		}
	}
	return questions
}
