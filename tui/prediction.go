package tui

import (
	"fmt"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/functions"
	"example.org/optstep/stepper"
	"example.org/optstep/tui/internal/dialog"
)

// predictionState is the state of the open exercise's predictions.
type predictionState struct {
	problem *functions.Problem // the problem that toggled applies to
	toggled bool               // :predict has reversed what the exercise asks for
}

func (a *app) predictionState() *predictionState {
	if p := a.debugger.Problem(); a.prediction.problem != p {
		a.prediction = predictionState{problem: p}
	}
	return &a.prediction
}

func (a *app) predicts() bool { return a.debugger.Exercise().Predict != a.predictionState().toggled }

func (a *app) togglePrediction() {
	a.predictionState().toggled = !a.predictionState().toggled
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
	a.dialog = (&dialog.Prediction{Pointer: pointer, Take: a.checkPrediction}).Open()
}

// checkPrediction steps, and compares the new iterate with the guess.
func (a *app) checkPrediction(text string) error {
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
		verdict = "Exactly right"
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

// forgetGuesses removes the marks of guesses from the plots.
func (a *app) forgetGuesses() {
	for _, plot := range a.plots {
		plot.Guess = nil
	}
}
