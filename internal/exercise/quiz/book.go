package quiz

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"time"

	"example.org/optstep/functions"
	"example.org/optstep/internal/exercise/session"
)

// Book is all that is stored of one student's answers. It is immutable: a change makes a new one, and only ever adds
// tries and marks. No mark that counts is stored but the teacher's own: see [Book.Replies].
type Book struct {
	Tries    []Try         `json:"tries"`
	Marks    []TeacherMark `json:"marks,omitempty"`
	Outlines []outline     `json:"outlines,omitempty"`

	// Checks remembers how hand-ins compared with their references, by checkID, since that is slow to find out.
	Checks map[string]Agreement `json:"checks,omitempty"`
}

// Target is a question as it was when it was answered or marked.
type Target struct {
	Lab      string `json:"lab"` // its title
	Exercise string `json:"exercise"`
	Question int    `json:"question"` // from 1
	Ask      string `json:"ask"`
	Outline  int    `json:"outline"` // the sheet at the time, in Book.Outlines from 1; 0 if that is not known
}

// Try is one answer as it was given.
type Try struct {
	Target
	Value     string    `json:"value"`
	Choice    string    `json:"choice,omitempty"`    // the text of the choice that Value numbers
	File      string    `json:"file,omitempty"`      // the text of the method file that Value names
	Constants string    `json:"constants,omitempty"` // the student's values, if the exercise varies
	Time      time.Time `json:"time"`

	// Right is how it was judged then. It is shown only where no sheet has the question any more.
	Right *bool `json:"right"`

	Migrated *migration `json:"migrated,omitempty"`
}

// TeacherMark overrules the computed mark. The latest for a question counts.
type TeacherMark struct {
	Target
	Points *float64  `json:"points"` // nil withdraws the earlier ones
	By     string    `json:"by"`
	Time   time.Time `json:"time"`
}

// target names question n, from 1, of exercise i, in a book that has the sheet's outline.
func (b Book) target(sheet session.Session, i, n int) (Book, Target) {
	now := outlineOf(sheet)
	known := slices.IndexFunc(b.Outlines, func(o outline) bool { return reflect.DeepEqual(o, now) })
	if known < 0 {
		known, b.Outlines = len(b.Outlines), append(slices.Clip(b.Outlines), now)
	}
	e := sheet.Exercises[i]
	return b, Target{sheet.Title, e.Name, n, e.Questions[n-1].Ask, known + 1}
}

func timestamp() time.Time { return time.Now().UTC().Truncate(time.Second) }

// WithMark adds the teacher's own mark for question n, from 1. The points are a number, or auto to withdraw it.
func (b Book) WithMark(sheet session.Session, exercise string, n int, points, by string) (Book, error) {
	i, err := findQuestion(sheet, exercise, n)
	if err != nil {
		return b, err
	}
	mark := TeacherMark{By: by, Time: timestamp()}
	if points != "auto" {
		worth := session.Worth(sheet.Exercises[i].Questions[n-1])
		v, err := functions.ParseNumber(points)
		if err != nil || v < 0 || v > worth {
			return b, fmt.Errorf("the points for that question go from 0 to %s, and auto withdraws your mark: %.40q is neither", FormatPoints(worth), points)
		}
		mark.Points = &v
	}
	b, mark.Target = b.target(sheet, i, n)
	b.Marks = append(slices.Clip(b.Marks), mark)
	return b, nil
}

// FormatPoints writes points without the rounding errors of their sum.
func FormatPoints(points float64) string { return strconv.FormatFloat(points, 'g', 10, 64) }

// findQuestion returns the index of an exercise that has a question n.
func findQuestion(sheet session.Session, exercise string, n int) (int, error) {
	i, err := sheet.Find(exercise)
	if err != nil {
		return 0, err
	}
	switch e := sheet.Exercises[i]; {
	case len(e.Questions) == 0:
		return 0, fmt.Errorf("the exercise %.40q has no questions", e.Name)
	case n < 1 || n > len(e.Questions):
		return 0, fmt.Errorf("the questions of %.40q go from 1 to %d", e.Name, len(e.Questions))
	}
	return i, nil
}
