package quiz

import (
	"fmt"
	"slices"

	"example.org/optstep/internal/exercise/session"
)

// Seal takes the answers out of a sheet, so that it can go to students.
func Seal(s session.Session) session.Session {
	return withQuestions(s, func(q *session.Question) {
		q.Sealed = q.Answer+q.Expected != ""
		q.Answer, q.At, q.Expected, q.Theory, q.Keys = "", nil, "", "", nil
	})
}

// ValuesOnly keeps only the values of a sheet's answers, so that reading it back runs nothing.
func ValuesOnly(s session.Session) session.Session {
	return withQuestions(s, func(q *session.Question) { q.Answer, q.At = "", nil })
}

func withQuestions(s session.Session, change func(*session.Question)) session.Session {
	s.Exercises = slices.Clone(s.Exercises)
	for i, e := range s.Exercises {
		s.Exercises[i].Questions = slices.Clone(e.Questions)
		for n := range e.Questions {
			change(&s.Exercises[i].Questions[n])
		}
	}
	return s
}

// CheckUnsealed refuses a sheet whose answers have been taken out.
func CheckUnsealed(sheet session.Session) error {
	for _, e := range sheet.Exercises {
		if slices.ContainsFunc(e.Questions, func(q session.Question) bool { return q.Sealed }) {
			return fmt.Errorf("exercise %.40q was saved over SSH, so its questions have no answers: give the file that you wrote", e.Name)
		}
	}
	return nil
}
