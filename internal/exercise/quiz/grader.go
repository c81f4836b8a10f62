package quiz

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"example.org/optstep/internal/exercise/session"
	"example.org/optstep/internal/lang/script"
	"example.org/optstep/internal/numeric/eval"
	"example.org/optstep/internal/text/textfile"
	"example.org/optstep/internal/usermethod"
	"example.org/optstep/stepper"
)

// Keeper stores one student's book.
type Keeper interface {
	Book() Book
	// Change returns once the changed book is on disk. If change fails, nothing is written, and its error is returned.
	Change(func(Book) (Book, error)) error
}

// Grader judges and records one student's answers.
type Grader struct {
	Methods stepper.Methods
	Read    func(name string) (session.File, error) // a method file
	Keeper  Keeper                                  // nil keeps them only while the program runs

	// Keys, if not nil, gives a server's sheet with its answers. Replies to any other sheet then do not go to the Keeper.
	Keys func() *Sheet

	inMemory memory
}

type memory struct{ book Book }

func (m *memory) Book() Book { return m.book }

func (m *memory) Change(change func(Book) (Book, error)) error {
	book, err := change(m.book)
	if err == nil {
		m.book = book
	}
	return err
}

// Questions lists those that answers to e, an exercise of s, go to. On a server they are the present ones, however old
// e is.
func (g *Grader) Questions(s session.Session, e session.Exercise) []Asked {
	gr, questions := g.gradingOf(s, e), e.Questions
	if i, err := gr.Find(gr.name); err == nil && gr.served {
		questions = WithDrafts(Seal(session.Session{Exercises: gr.Exercises[i : i+1]}).Exercises[0].Questions, e.Questions)
	}
	if len(questions) == 0 {
		return nil
	}
	return gr.asked(gr.keeper.Book(), questions)
}

// CheckHandIns checks a hand-in again if a correction has changed its reference or problem. A server does that by itself.
func (g *Grader) CheckHandIns(s session.Session, evaluator *eval.Evaluator) error {
	if g.Keys != nil || g.Keeper == nil {
		return nil
	}
	results := map[string]Agreement{}
	for _, h := range g.Keeper.Book().Unchecked(Sheet{Session: s}) {
		results[h.ID], _ = h.Check(g.Methods, evaluator)
	}
	if len(results) == 0 {
		return nil
	}
	return g.Keeper.Change(func(b Book) (Book, error) { return b.WithChecks(results), nil })
}

// Answer judges an answer to question n, from 1, of an exercise of s, and keeps it. It returns the reply as the student
// may see it, and a sentence about it.
func (g *Grader) Answer(s session.Session, exercise string, n int, value string, evaluator *eval.Evaluator) (Reply, string, error) {
	own, err := s.Find(exercise)
	if err != nil {
		return Reply{}, "", err
	}
	gr := g.gradingOf(s, s.Exercises[own])
	if g.Keys != nil && !gr.served && s.Exercises[own].Origin != "" {
		return Reply{}, "", fmt.Errorf("the exercise %.40q is not in the lab that is being served, so it takes no answers", exercise)
	}
	i, err := findQuestion(gr.Session, gr.name, n)
	if err != nil {
		return Reply{}, "", err
	}
	e := gr.Exercises[i]
	if err := gr.admit(gr.keeper.Book(), e, n); err != nil {
		return Reply{}, "", err
	}
	try := Try{Value: strings.TrimSpace(textfile.Typed(value)), Constants: gr.constants(e), Time: timestamp()}
	checks, remark, err := g.judge(&try, e, e.Questions[n-1], evaluator)
	if err != nil {
		return Reply{}, "", err
	}
	var asked Asked
	var refusal error
	err = gr.keeper.Change(func(b Book) (Book, error) {
		// Another terminal may have used the last try meanwhile, or the teacher may have closed the exercise.
		now := gr
		if gr.served {
			now.Closed = g.Keys().Closed
		}
		if refusal = now.admit(b, e, n); refusal != nil {
			return b, refusal
		}
		b, _ = b.Anchor(gr.Session)
		b, try.Target = b.WithChecks(checks).target(gr.Session, i, n)
		b.Tries = append(slices.Clip(b.Tries), try)
		asked = gr.asked(b, e.Questions)[n-1]
		return b, nil
	})
	if err != nil {
		return Reply{}, "", cmp.Or(refusal, fmt.Errorf("your answer was not kept: %w", err))
	}
	return asked.Reply, feedback(asked, remark, gr.keeper != &g.inMemory), nil
}

// judge completes a try that has only what was typed. An error means that it could not be read, which costs no try.
func (g *Grader) judge(t *Try, e session.Exercise, q session.Question, evaluator *eval.Evaluator) (checks map[string]Agreement, remark string, err error) {
	const longest = 2000
	switch {
	case t.Value == "" || utf8.RuneCountInString(t.Value) > longest:
		return nil, "", errors.New("an answer has from 1 to 2,000 characters")
	case q.Sealed:
		return nil, "", errors.New("only the server that this sheet came from can judge that question")
	case q.Implement != "":
		file, err := g.readHandIn(t.Value)
		if err != nil {
			return nil, "", err
		}
		t.File = cmp.Or(file.Text, "\n")
		h := handInOf(e, q, *t)
		h.file.Path = file.Path
		agreement, remark := h.Check(g.Methods, evaluator)
		t.Right = new(satisfies(agreement, q))
		return map[string]Agreement{h.ID: agreement}, remark, nil
	case q.Choices != nil:
		n, err := readChoice(q.Choices, t.Value)
		if err != nil {
			return nil, "", err
		}
		t.Value, t.Choice = strconv.Itoa(n), q.Choices[n-1]
	}
	right, err := judge(keyFor(q, t.Constants, ""), t.Value)
	if IsJudged(q) {
		t.Right = &right
	}
	return nil, "", err
}

func (g *Grader) readHandIn(name string) (session.File, error) {
	if !usermethod.IsMethodFile(name) || g.Read == nil {
		return session.File{}, fmt.Errorf("answer with the name of a method file, such as mine.step, not %.40q", name)
	}
	file, err := g.Read(name)
	if err == nil && len(file.Text) > script.MaxBytes {
		err = fmt.Errorf("%s is too long to be a method file", name)
	}
	return file, err
}
