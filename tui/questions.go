package tui

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/functions"
	"example.org/optstep/internal/debugger"
	"example.org/optstep/stepper"
	"example.org/optstep/tui/internal/dialog"
)

// quizzing is the state of the open exercise's predictions.
type quizzing struct {
	problem *functions.Problem // that it belongs to
	toggled bool               // :predict has reversed what the exercise asks for
}

func (a *app) quizzing() *quizzing {
	if p := a.debugger.Problem(); a.quiz.problem != p {
		a.quiz = quizzing{problem: p}
	}
	return &a.quiz
}

func (a *app) openQuestions() {
	if len(a.debugger.Questions()) == 0 {
		a.show(debugger.Result{Err: debugger.ErrNoQuestions})
		return
	}
	a.dialog = dialog.NewQuestions(a.debugger)
}

// questionsBanner is empty if the exercise has none.
func (a *app) questionsBanner() string {
	asked := a.debugger.Questions()
	if len(asked) == 0 {
		return ""
	}
	done := slices.DeleteFunc(slices.Clone(asked), debugger.Asked.IsOpen)
	return fmt.Sprintf("A: questions %d/%d", len(done), len(asked))
}

func (a *app) predicts() bool { return a.debugger.Exercise().Predict != a.quizzing().toggled }

func (a *app) togglePrediction() {
	a.quizzing().toggled = !a.quizzing().toggled
	if a.predicts() {
		a.inform("Before each step, space now asks where it will land. :predict turns that off.")
	} else {
		a.inform("Space now steps at once.")
	}
}

// next steps, after asking for a prediction if that is on.
func (a *app) next() {
	run := a.debugger.Focused().Run()
	if !a.predicts() || run == nil || run.Done() || run.Line() > 0 {
		a.show(a.debugger.Next())
		return
	}
	pointer := func() *dialog.Crosshair {
		c, _ := a.crosshair() // without one it can still be typed
		return c
	}
	a.dialog = (&dialog.Prediction{Pointer: pointer, Take: a.reveal}).Open()
}

// reveal steps, and sets the true step beside the guess.
func (a *app) reveal(text string) error {
	run := a.debugger.Focused().Run()
	if text == "" || run == nil {
		a.show(a.debugger.Next())
		return nil
	}
	guess, err := readGuess(run, text)
	if err != nil {
		return err
	}
	from := run.Record().X
	a.show(a.debugger.Next())
	to := run.Record().X
	miss, step := floats.Distance(guess, to, 2), floats.Distance(from, to, 2)
	verdict := "You were " + stepper.FormatNumber(miss, 3) + " off"
	switch {
	case miss == 0:
		verdict = "Exactly so"
	case step == 0:
		verdict += ", since x did not move"
	default:
		verdict += ", on a step of " + stepper.FormatNumber(step, 3)
	}
	a.plotOf(a.debugger.Focused()).Guess = guess
	a.inform(fmt.Sprintf("You said %s, and it is %s. %s.", stepper.FormatPoint(guess, 6), stepper.FormatPoint(to, 6), verdict))
	return nil
}

// readGuess takes a point, or an expression in the names on the screen, such as (u + b)/2.
func readGuess(run *stepper.Run, text string) ([]float64, error) {
	p := run.Problem()
	guess, notAPoint := p.ParsePoint(text)
	if notAPoint == nil {
		return guess, nil
	}
	value, err := run.Eval(text)
	switch {
	case err != nil && p.Dim() == 1:
		return nil, err
	case err != nil:
		return nil, notAPoint
	case !value.Known():
		return nil, fmt.Errorf("%.40s has no value yet", text)
	}
	return p.ParsePoint(value.String())
}

// forgetGuesses takes the marks away with the sentence that explained them.
func (a *app) forgetGuesses() {
	for _, plot := range a.plots {
		plot.Guess = nil
	}
}
