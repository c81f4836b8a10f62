package debugger

import (
	"errors"
	"strconv"
	"strings"

	"example.org/optstep/internal/quiz"
	"example.org/optstep/internal/session"
)

// Asked is a question of the open exercise, with the user's reply, which has no tries if there is none.
type Asked struct {
	session.Question
	Reply quiz.Reply
}

// Questions lists those of the open exercise.
func (d *Debugger) Questions() (asked []Asked) {
	if len(d.exercise.Questions) == 0 {
		return nil
	}
	book := d.config.Grader.Replies(d.session, d.exercise.Name)
	for i, q := range d.exercise.Questions {
		reply, _ := book.At(quiz.Place{Lab: d.session.Title, Exercise: d.exercise.Name, Question: i + 1})
		asked = append(asked, Asked{q, reply})
	}
	return asked
}

// Answer answers question n, from 1. Once it says so, the answer is saved.
func (d *Debugger) Answer(n int, value string) Result {
	if len(d.exercise.Questions) == 0 {
		return failure(errors.New("this exercise has no questions"))
	}
	_, text, err := d.config.Grader.Answer(d.session, d.exercise.Name, n, value, &d.evaluator)
	return Result{Message: text, Err: err}
}

func (d *Debugger) answerText(text string) Result {
	number, value, _ := strings.Cut(text, " ")
	n, err := strconv.Atoi(number)
	if err != nil || value == "" {
		return failure(errors.New("answer takes the number of a question and a value, as in: answer 1 0.25"))
	}
	return d.Answer(n, value)
}
