package quiz

import (
	"slices"
	"strconv"
	"time"
)

// QuestionID names a question. Its number is 0 if the sheet no longer has it.
type QuestionID struct {
	Lab, Exercise string
	Question      int
}

// Reply is a student's present answer and mark for one question. It is computed, and never stored.
type Reply struct {
	Lab, Exercise string
	Question      int
	Ask           string

	// These are of the latest try that counts.
	Value, Choice, File string
	Time                time.Time
	Counted             int // its number

	Right     *bool // nil if nothing has judged it
	Points    float64
	Tries     int
	ByTeacher *TeacherMark // the mark that overrules, or nil
	Pending   bool         // the hand-in has yet to be checked against the present sheet
	Concealed bool         // the student may not see the mark yet, and it has been taken out
	History   []MarkedTry
}

// MarkedTry is a try as the present sheet judges it.
type MarkedTry struct {
	Try
	Number int
	Counts bool // it is within the limit on tries
}

// QuestionID is the question that was answered.
func (r Reply) QuestionID() QuestionID { return QuestionID{r.Lab, r.Exercise, r.Question} }

// IsRight reports an answer that was judged right, or given full points.
func (r Reply) IsRight() bool { return r.Right != nil && *r.Right }

// IsWrong reports an answer that was judged wrong, or given less than full points.
func (r Reply) IsWrong() bool { return r.Right != nil && !*r.Right }

// Outcome is the mark in a word or two.
func (r Reply) Outcome() string {
	switch {
	case r.Concealed:
		return "saved"
	case r.ByTeacher != nil:
		return "marked " + FormatPoints(r.Points)
	case r.Pending:
		return "being checked"
	case r.IsRight():
		return "right"
	case r.IsWrong():
		return "wrong"
	}
	return "noted"
}

// Text is the answer as a person reads it: a choice with its letter.
func (r Reply) Text() string {
	if n, err := strconv.Atoi(r.Value); err == nil && r.Choice != "" {
		return ChoiceLine(n-1, r.Choice)
	}
	return r.Value
}

// Replies is one student's, in the order of their first tries.
type Replies []Reply

// At finds the reply to a question.
func (rs Replies) At(id QuestionID) (Reply, bool) {
	if i := slices.IndexFunc(rs, func(r Reply) bool { return r.QuestionID() == id }); i >= 0 {
		return rs[i], true
	}
	return Reply{}, false
}
