package quiz

import (
	"fmt"
	"slices"
	"strings"

	"example.org/optstep/internal/exercise/session"
)

// Asked is a question as a student sees it. Reply.Tries is 0 if they have not answered.
type Asked struct {
	session.Question
	Reply  Reply
	Closed bool
}

// TriesLeft is negative if there is no limit.
func (a Asked) TriesLeft() int {
	if a.Tries == 0 {
		return -1
	}
	return max(a.Tries-a.Reply.Tries, 0)
}

// IsDone reports an answer that is not known to be wrong, or that the teacher has marked.
func (a Asked) IsDone() bool {
	return a.Reply.Tries > 0 && !a.Reply.IsWrong() || a.Reply.ByTeacher != nil
}

// IsOpen reports that it is not done, and can still be answered.
func (a Asked) IsOpen() bool { return !a.IsDone() && !a.Closed && a.TriesLeft() != 0 }

// Terms gives the worth and the tries that are left, where the sheet sets them, and says if it is closed.
func (a Asked) Terms() string {
	var terms []string
	if a.Points != nil {
		terms = append(terms, counted(*a.Points, "point", "points"))
	}
	if a.Closed {
		terms = append(terms, "closed")
	} else if a.Tries > 0 {
		terms = append(terms, counted(float64(a.TriesLeft()), "try left", "tries left"))
	}
	if terms == nil {
		return ""
	}
	return " (" + strings.Join(terms, ", ") + ")"
}

func counted(n float64, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return FormatPoints(n) + " " + many
}

func feedback(a Asked, remark string, kept bool) string {
	var parts []string
	switch r := a.Reply; {
	case r.Concealed:
	case r.ByTeacher != nil:
		parts = append(parts, "The teacher's mark of "+FormatPoints(r.Points)+" stands.", remark)
	default:
		parts = append(parts, "That is "+r.Outcome()+".", remark)
	}
	if kept {
		parts = append(parts, fmt.Sprintf("Your answer to question %d is saved, as try %d.", a.Reply.Question, a.Reply.Tries))
	} else {
		parts = append(parts, "It is not saved anywhere.")
	}
	if a.Tries > 0 {
		parts = append(parts, "You have "+counted(float64(a.TriesLeft()), "try", "tries")+" left.")
	}
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), " ")
}
