package quiz

import (
	"slices"
	"strconv"
	"time"

	"example.org/optstep/internal/exercise/session"
)

// Sheet is a lab as it is marked.
type Sheet struct {
	session.Session                 // with its keys
	Closed          map[string]bool // by the name of the exercise
	Student         string          // whose constants to use where an exercise varies; empty for those of the file
}

// For is the sheet for one student.
func (s Sheet) For(student string) Sheet {
	s.Student = student
	return s
}

func (s Sheet) constants(e session.Exercise) string {
	if s.Student == "" {
		return ""
	}
	return session.ConstantsFor(e, s.Student).String()
}

// removedChoice begins the value of a choice that has left the sheet, so that its text is not read as the number of another.
const removedChoice = "removed: "

// group is the tries and the teacher's mark that belong to one question.
type group struct {
	Reply
	sheet    Sheet
	locator  locator
	exercise *session.Exercise // nil if no sheet has the question
	tries    []Try
}

func (g *group) question() session.Question { return g.exercise.Questions[g.Question-1] }

// groups attaches each try and mark to its question, in the first of the sheets that has its lab's title.
func (b Book) groups(sheets []Sheet) (all []*group) {
	type key struct {
		QuestionID
		ask string
	}
	byKey, locators := map[key]*group{}, map[int]locator{}
	groupOf := func(t Target, asked outlineQuestion) *group {
		g := group{Reply: Reply{Lab: t.Lab, Exercise: t.Exercise, Question: t.Question, Ask: t.Ask}}
		if i := slices.IndexFunc(sheets, func(s Sheet) bool { return s.Title == t.Lab }); i >= 0 {
			if _, made := locators[i]; !made {
				locators[i] = newLocator(b, sheets[i].Session)
			}
			g.sheet, g.locator, g.Question = sheets[i], locators[i], 0
			if at, found := g.locator.find(t, asked); found {
				g.exercise, g.Question = &sheets[i].Exercises[at.exercise], at.question+1
				g.Exercise, g.Ask = g.exercise.Name, g.question().Ask
			}
		}
		k := key{g.QuestionID(), g.Ask}
		if byKey[k] == nil {
			byKey[k] = new(g)
			all = append(all, byKey[k])
		}
		return byKey[k]
	}
	for _, t := range b.Tries {
		g := groupOf(t.Target, t.asked())
		g.tries = append(g.tries, t)
	}
	for i, mark := range b.Marks {
		g := groupOf(mark.Target, outlineQuestion{Ask: mark.Ask})
		if g.ByTeacher = &b.Marks[i]; mark.Points == nil {
			g.ByTeacher = nil
		}
	}
	return slices.DeleteFunc(all, func(g *group) bool { return g.tries == nil && g.ByTeacher == nil })
}

// Replies computes the marks from the sheets, the tries and the teacher's own marks. It runs no method: a hand-in that
// needs one is pending until [Book.WithChecks].
func (b Book) Replies(sheets ...Sheet) (replies Replies) {
	for _, g := range b.groups(sheets) {
		replies = append(replies, b.reply(g))
	}
	return replies
}

func (b Book) reply(g *group) Reply {
	r, q := g.Reply, session.Question{}
	if g.exercise != nil {
		q = g.question()
	}
	for i, t := range g.tries {
		r.Tries++
		if t.Migrated != nil {
			r.Tries += t.Migrated.Earlier
		}
		pending := false
		if g.exercise != nil {
			t, pending = b.judged(g, t)
		}
		counts := i == 0 || q.Tries == 0 || r.Tries <= q.Tries
		if counts {
			r.Counted = r.Tries
			r.Value, r.Choice, r.File, r.Time, r.Right, r.Pending = t.Value, t.Choice, t.File, t.Time, t.Right, pending
		}
		r.History = append(r.History, MarkedTry{t, r.Tries, counts})
	}
	switch worth := session.Worth(q); {
	case r.Question == 0: // it earns nothing until its question comes back
	case r.ByTeacher != nil && g.exercise != nil:
		r.Points, r.Pending = min(*r.ByTeacher.Points, worth), false
		r.Right = new(r.Points == worth)
	case r.IsRight():
		r.Points = worth
	}
	return r
}

// judged returns a copy of the try with the mark, and the number of its choice, that the present sheet gives.
func (b Book) judged(g *group, t Try) (_ Try, pending bool) {
	q := keyFor(g.question(), t.Constants, g.sheet.constants(*g.exercise))
	if t.Choice != "" {
		t.Value = removedChoice + t.Choice
		if n := g.locator.choiceNow(t, q.Choices); n > 0 {
			t.Value, t.Choice = strconv.Itoa(n), q.Choices[n-1]
		}
	}
	switch {
	case !IsJudged(q):
		t.Right = nil
	case q.Sealed, t.keepsItsMark(q):
	case q.Implement != "":
		agreement, checked := b.Checks[checkID(*g.exercise, q, t)]
		if t.Right = new(satisfies(agreement, q)); !checked {
			t.Right, pending = nil, true
		}
	default:
		right, _ := judge(q, t.Value) // what the corrected key cannot read is wrong
		t.Right = &right
	}
	return t, pending
}

// keyFor picks the key for the constants that a try was made with or, if the sheet no longer has those, for the
// student's present ones.
func keyFor(q session.Question, then, now string) session.Question {
	for _, constants := range []string{then, now} {
		if i := slices.IndexFunc(q.Keys, func(k session.Key) bool { return k.For == constants }); i >= 0 && then != "" {
			q.Expected, q.Theory = q.Keys[i].Expected, q.Keys[i].Theory
			break
		}
	}
	return q
}

// ChangedMarks counts the questions on which two computations of one book differ. Pending hand-ins are left out.
func ChangedMarks(before, after Replies) (changed int) {
	// A question may have moved, so a reply is known by its first try, or by the teacher's mark if it has none.
	type identity struct {
		Target
		time time.Time
	}
	identify := func(r Reply) identity {
		if len(r.History) == 0 {
			return identity{r.ByTeacher.Target, r.ByTeacher.Time}
		}
		return identity{r.History[0].Target, r.History[0].Time}
	}
	was := map[identity]Reply{}
	for _, r := range before {
		was[identify(r)] = r
	}
	for _, r := range after {
		old := was[identify(r)]
		if !r.Pending && (r.Points != old.Points || r.Question > 0 && old.Question > 0 && r.IsRight() != old.IsRight()) {
			changed++
		}
	}
	return changed
}
