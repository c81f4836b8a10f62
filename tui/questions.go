package tui

import (
	"fmt"
	"slices"

	"example.org/optstep/internal/debugger"
	"example.org/optstep/internal/exercise/quiz"
	"example.org/optstep/tui/internal/dialog"
)

func (a *app) openQuestions() {
	if len(a.debugger.Questions()) == 0 {
		a.show(debugger.Result{Err: debugger.ErrNoQuestions})
		return
	}
	if r := a.debugger.CheckHandIns(); r.Err != nil {
		a.show(r)
	}
	a.dialog = dialog.NewQuestions(a.debugger)
}

// questionsBanner counts the questions that are done. It is empty if there are no questions.
func (a *app) questionsBanner() string {
	asked := a.debugger.Questions()
	if len(asked) == 0 {
		return ""
	}
	done := slices.DeleteFunc(slices.Clone(asked), func(a quiz.Asked) bool { return !a.IsDone() })
	return fmt.Sprintf("A: questions %d/%d", len(done), len(asked))
}
