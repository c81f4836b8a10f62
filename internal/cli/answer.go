package cli

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"example.org/optstep/internal/exercise/quiz"
	"example.org/optstep/internal/exercise/session"
	"example.org/optstep/internal/numeric/eval"
	"example.org/optstep/internal/usermethod"
)

func (a *app) answerCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "answer [--file LAB] EXERCISE N VALUE",
		Short: "Answer a question of a lab file",
		Long: `Answer question N of an exercise; the first is 1. VALUE is a number, the letter of a choice, a method file or any text.
With only EXERCISE, or with nothing, it lists the questions. The exit status is 1 for a wrong answer.`,
		Example:            "  optstep answer --file lab.toml newton 1 1.4142",
		DisableFlagParsing: true, // -0.75 is a value
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) > 0 && (args[0] == "--help" || args[0] == "-h") {
				return cmd.Help()
			}
			return a.answer(cmd, a.withoutFileFlag(args))
		},
	}
}

// withoutFileFlag takes --file from before the value or from the very end. The words of the value stay as they are,
// except for a -- before a negative one.
func (a *app) withoutFileFlag(args []string) (words []string) {
	const beforeValue = 2 // the exercise and the number
	for ; len(args) > 0; args = args[1:] {
		inValue := len(words) >= beforeValue
		mayBeFlag := func(width int) bool {
			return len(args) >= width && (!inValue || a.file.name == "" && (len(words) == beforeValue || len(args) == width))
		}
		switch name, joined := strings.CutPrefix(args[0], "--file="); {
		case joined && mayBeFlag(1):
			a.file.name = name
		case args[0] == "--file" && mayBeFlag(2):
			a.file.name, args = args[1], args[1:]
		case args[0] == "--" && (!inValue || len(words) == beforeValue && len(args) > 1 && strings.HasPrefix(args[1], "-")):
		default:
			words = append(words, args[0])
		}
	}
	return words
}

func (a *app) answer(cmd *cobra.Command, args []string) (err error) {
	var s session.Session
	switch {
	case a.file.name != "":
		s, err = a.load(a.file.name)
	case a.Keys != nil && a.Keys() != nil:
		s = quiz.Seal(a.Keys().Session)
	default:
		err = errors.New("there is no lab file here: name one with --file")
	}
	if err != nil {
		return err
	}
	n := 0
	if len(args) >= 2 {
		if n, err = strconv.Atoi(args[1]); err != nil || len(args) < 3 {
			return errors.New("answer takes an exercise, the number of a question and a value, as in: answer refusals 1 0.25")
		}
	}
	evaluator := new(eval.Evaluator)
	return a.work(cmd.Context(), evaluator, func() (err error) {
		if a.file.name != "" {
			if s, err = quiz.ComputeAnswers(s, usermethod.Methods(a.builtin, s.Files), evaluator); err != nil {
				return err
			}
		}
		if len(args) < 2 {
			return cmp.Or(a.grader().CheckHandIns(s, evaluator), a.listQuestions(s, strings.Join(args, "")))
		}
		reply, text, err := a.grader().Answer(s, args[0], n, strings.Join(args[2:], " "), evaluator)
		a.print(a.Out, text)
		if err == nil && reply.IsWrong() {
			return errUnsolved
		}
		return err
	})
}

func (a *app) listQuestions(s session.Session, exercise string) error {
	only, err := s.Find(exercise)
	if err != nil {
		return err
	}
	var b strings.Builder
	for i, e := range s.Exercises {
		if exercise != "" && i != only {
			continue
		}
		for n, q := range a.grader().Questions(s, e) {
			fmt.Fprintf(&b, "%s %d: %s%s\n", e.Name, n+1, q.Ask, q.Terms())
			for c, choice := range q.Choices {
				fmt.Fprintf(&b, "    %s\n", quiz.ChoiceLine(c, choice))
			}
			if r := q.Reply; r.Tries > 0 {
				fmt.Fprintf(&b, "    you said %s (%s)\n", r.Text(), r.Outcome())
			} else if r.ByTeacher != nil {
				fmt.Fprintf(&b, "    %s\n", r.Outcome())
			}
		}
	}
	if b.Len() == 0 {
		b.WriteString("There are no questions.")
	}
	a.print(a.Out, b.String())
	return nil
}
