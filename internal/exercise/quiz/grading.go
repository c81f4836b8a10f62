package quiz

import (
	"fmt"

	"example.org/optstep/internal/exercise/session"
	"example.org/optstep/internal/text/pattern"
)

// grading is the sheet that judges the answers to one exercise, and the keeper that stores them.
type grading struct {
	Sheet
	name   string // of the exercise in that sheet
	keeper Keeper
	served bool // the sheet is a server's
}

func (g *Grader) gradingOf(s session.Session, e session.Exercise) grading {
	own := grading{Sheet: Sheet{Session: s}, name: e.Name, keeper: &g.inMemory}
	if g.Keys == nil {
		if g.Keeper != nil {
			own.keeper = g.Keeper
		}
		return own
	}
	if keys := g.Keys(); keys != nil && keys.Title == s.Title {
		if name, found := presentName(s, e, keys.Session); found {
			return grading{*keys, name, g.Keeper, true}
		}
	}
	return own
}

// OldSuffix ends the name of a student's work on an exercise that has since been corrected.
const OldSuffix = "-old"

var oldSuffixPattern = pattern.Lazy(OldSuffix + `(-\d+)?$`)

// presentName finds the exercise of the sheet that e, in the session s, is a copy of.
func presentName(s session.Session, e session.Exercise, sheet session.Session) (string, bool) {
	if i, err := sheet.Find(e.Name); err == nil && e.Name != "" {
		return sheet.Exercises[i].Name, true
	}
	if len(e.Questions) == 0 {
		return "", false
	}
	if original := oldSuffixPattern().ReplaceAllString(e.Name, ""); original != e.Name {
		e.Name = original
		s.Exercises = []session.Exercise{e}
		return presentName(s, e, sheet)
	}
	name, renamed := Renamed(s, sheet)[e.Name]
	return name, renamed
}

// asked adds the replies to the questions, without the marks that the student may not see yet.
func (gr grading) asked(b Book, questions []session.Question) []Asked {
	asked := make([]Asked, len(questions))
	for i, q := range questions {
		asked[i] = Asked{Question: q, Closed: gr.Closed[gr.name]}
	}
	for _, g := range b.groups([]Sheet{gr.Sheet}) {
		if g.exercise == nil || g.Exercise != gr.name || g.Question > len(asked) {
			continue
		}
		a := &asked[g.Question-1]
		a.Reply = b.reply(g)
		a.Reply.History = nil
		if r := &a.Reply; a.Unrevealed && !a.Closed {
			r.Right, r.Points, r.ByTeacher, r.Pending, r.Concealed = nil, 0, nil, false, true
		}
	}
	return asked
}

// admit refuses a further try at question n.
func (gr grading) admit(b Book, e session.Exercise, n int) error {
	switch a := gr.asked(b, e.Questions)[n-1]; {
	case a.Closed:
		return fmt.Errorf("the teacher has closed the exercise %.40q, so it takes no more answers", e.Name)
	case a.TriesLeft() == 0:
		return fmt.Errorf("question %d allows %s, and you have none left", n, counted(float64(a.Tries), "try", "tries"))
	}
	return nil
}
