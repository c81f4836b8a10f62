package quiz_test

import (
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"example.org/optstep/algo"
	"example.org/optstep/internal/exercise/lab"
	"example.org/optstep/internal/exercise/quiz"
	"example.org/optstep/internal/exercise/session"
	"example.org/optstep/internal/files"
	"example.org/optstep/internal/usermethod"
)

func computeAnswers(text string) (session.Session, error) {
	s, err := lab.Decode([]byte("[[exercise]]\nname = 'e'\n"+text), algo.All())
	if err != nil {
		return s, err
	}
	return quiz.ComputeAnswers(s, algo.All(), nil)
}

const well, ask = "example = 'well'\nmethods = 'trust-region'\n", "[[exercise.question]]\nask = 'Why?'\n"

func TestAnswersAreJudgedByTheRun(t *testing.T) {
	const bowl = "min = 'x^2 + 5y^2'\nx0 = [4, 1]\nmethods = 'gradient:alpha=0.15'\n"
	for text, outcomes := range map[string]map[string]string{
		well + ask + "answer = 'ratio'\nat = 2":                               {"-0.75": "right", "-3/4": "right", "−0,7575": "right", "-0.76": "wrong", "0.75": "wrong", "low": "", "1, 2": ""},
		well + ask + "answer = 'x'\nat = 0\nwithin = 0.1":                     {"2.2": "right", "2.21": "wrong"},
		well + ask + "answer = 'x'":                                           {"0.6": "right", "2": "wrong"},
		"root = 'atan(x)'\nx0 = 1\n" + ask + "answer = 'x'":                   {"0": "right", "7.96e-10": "right", "0.1": "wrong"},
		"root = 'atan(x)'\nx0 = 1\n" + ask + "answer = 'error'":               {"0": "wrong", "7.96e-10": "right"},
		"root = 'x^2 = 1e-12'\nx0 = 1\ntol = 1e-24\n" + ask + "answer = 'x'":  {"0": "wrong", "1e-6": "right"},
		bowl + ask + "answer = '[x, y]'":                                      {"0, 0": "right", "0, 1": "wrong"},
		well + ask + "answer = 0":                                             {"0.01": "right", "0.02": "wrong"},
		well + ask + "answer = 'accepted'\nat = 2":                            {"No": "right", "true": "wrong", "maybe": ""},
		well + ask + "answer = '[1000, 0.5, 1e-9]'":                           {"1005, 0.5, 0": "right", "1000, -9, 0": "wrong"},
		well + ask + "answer = 'status'":                                      {"Converged": "right", "diverged": "wrong"},
		well + ask + "choices = ['up', 'down']\nanswer = 2":                   {"b": "right", "A)": "wrong", "c": "", "2": "right", "DOWN": "right", "1": "wrong", "0": "", "3": ""},
		well + ask + "choices = [2, 1, 3]\nanswer = 'b'":                      {"b": "right", "a": "wrong", "1": "", "2": "", "7": ""},
		well + ask + "choices = ['b', 'a']\nanswer = 1":                       {"a": "", "a)": "right", "b)": "wrong"},
		"example = 'wallis'\nmethods = 'secant'\n" + ask + "answer = 'order'": {"1.618": "right", "2": "wrong"},
		well + ask + "choices = ['up', 'down']":                               {"1": "noted"},
		well + ask:                                                            {"anything": "noted", " ": ""},
		bowl + ask + "answer = ['x', 'y']\nat = 2":                            {"1.96, 0.25": "right", "(1,96; 0,25)": "right", "0.25, 1.96": "wrong", "1.96": ""},
		well + "hide = 'ratio'\n" + ask + "answer = 'ratio'":                  {"1": "right"},
	} {
		s, err := computeAnswers(text)
		if err != nil {
			t.Fatalf("%s: %v", text, err)
		}
		for value, want := range outcomes {
			r, _, err := new(quiz.Grader).Answer(s, "e", 1, value, nil)
			if (err != nil) != (want == "") || err == nil && r.Outcome() != want {
				t.Errorf("%s\n%q is %s, %v; want %q", text, value, r.Outcome(), err, want)
			}
		}
	}
}

func TestAMistakeInAQuestionIsFoundWhenTheSheetIsRead(t *testing.T) {
	for text, want := range map[string]string{
		ask + "answer = 'ration'":                       "did you mean ratio",
		ask + "answer = 'ratio'\nat = 0":                "no finite value",
		ask + "answer = 'x'\nat = 99":                   "ends at iteration 7",
		ask + "choices = ['a', 'b']\nanswer = 0":        "from 1 to 2",
		ask + "implement = 'goldn'":                     "line 7",
		ask + "implement = 'golden'\nanswer = 1":        "takes no answer",
		ask + "answer = 1\nwithin = 5":                  "share between 0 and 1",
		ask + "answer = ''":                             "answer is empty",
		ask + "variants = true":                         "goes with implement",
		ask + "points = -1":                             "line 7: points",
		ask + "tries = 0":                               "line 7: tries",
		ask + "reveal = 'later'":                        "line 7: reveal",
		ask + "id = 'a'\n" + ask + "id = 'a'":           "line 10: two questions",
		"vary = [1, 2]":                                 "line 5: vary names",
		"vary = {a = []}":                               "list of values",
		"vary = {a = [1, 1]}":                           "same value twice",
		"vary = {a = [1, 2]}":                           "does not use a",
		ask + "at = 2":                                  "go with an answer",
		"[[exercise.question]]\nanswer = 1":             "needs its text",
		"hide = ['solutions']\n" + ask + "answer = 'x'": "did you mean solution",
	} {
		if _, err := computeAnswers(well + text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func TestASavedSessionKeepsTheAnswerOfTheSheetAsItWasGiven(t *testing.T) {
	s, _ := computeAnswers(well + ask + "answer = 'ratio'\nat = 2")
	s.Exercises[0].Problem.X0, s.Exercises[0].Panes = "5", []session.Pane{{Method: "newton"}}
	data, _ := lab.Encode(s)
	s, err := lab.Decode(data, algo.All())
	if r, _, _ := new(quiz.Grader).Answer(s, "e", 1, "-0.75", nil); err != nil || !r.IsRight() {
		t.Errorf("got %v from\n%s", err, data)
	}
}

func TestTheManualsLabFilesAreValid(t *testing.T) {
	paths, _ := filepath.Glob("../../../docs/labs/*.toml")
	for _, path := range paths {
		s, err := lab.Load(files.Disk{}, path, algo.All())
		if err == nil {
			s, err = quiz.ComputeAnswers(s, usermethod.Methods(algo.All(), s.Files), nil)
		}
		if questions := len(quiz.Class{Sheet: s}.Tallies()); err != nil || questions < 5 {
			t.Errorf("%s has %d questions: %v", path, questions, err)
		}
	}
	if len(paths) == 0 {
		t.Errorf("the sheets are %v", paths)
	}
}

// FuzzAnswer holds that whatever is typed is refused or judged, and that what is kept of it is judged the same again.
func FuzzAnswer(f *testing.F) {
	s, err := computeAnswers(well + ask + "answer = 'ratio'\nat = 2\n" + ask + "answer = '[x, f]'\nat = 1\n" + ask + "answer = 'status'\n" + ask + "choices = ['up', 'down']\nanswer = 2")
	if err != nil {
		f.Fatal(err)
	}
	for n, value := range []string{"-3/4", "(1,0; 0,75)", "Converged", "down", "1/phi", "[1, sqrt(2)]"} {
		f.Add(uint8(n), value)
	}
	f.Fuzz(func(t *testing.T, n uint8, value string) {
		first, _, err := new(quiz.Grader).Answer(s, "e", 1+int(n%4), value, nil)
		if err != nil {
			return
		}
		if again, _, err := new(quiz.Grader).Answer(s, "e", 1+int(n%4), first.Value, nil); err != nil || again.Outcome() != first.Outcome() {
			t.Errorf("%q is %s, but it is kept as %q, which is %s, %v", value, first.Outcome(), first.Value, again.Outcome(), err)
		}
	})
}

func TestTheOrderInTheoryIsASecondKey(t *testing.T) {
	for exercise, want := range map[string]string{
		"example = 'wallis'\nmethods = 'secant'\n":      "1.618",
		"example = 'spiral'\nmethods = 'fixed-point'\n": "1",
		"example = 'wallis'\nmethods = 'broyden'\n":     "",
	} {
		s, err := computeAnswers(exercise + ask + "answer = 'order'")
		if err != nil {
			t.Fatalf("%s%v", exercise, err)
		}
		if got := s.Exercises[0].Questions[0].Theory; got != want {
			t.Errorf("%sthe second key is %q, want %q", exercise, got, want)
		}
	}
}

func TestASealedQuestionKeepsNoKey(t *testing.T) {
	q := session.Question{Ask: "Why?", Answer: "order", At: new(3), Expected: "1.6", Theory: "1.618", Keys: []session.Key{{Expected: "1.7"}}}
	sheet := session.Session{Exercises: []session.Exercise{{Questions: []session.Question{q}}}}
	if got := quiz.Seal(sheet).Exercises[0].Questions[0]; !reflect.DeepEqual(got, session.Question{Ask: "Why?", Sealed: true}) {
		t.Errorf("got %+v", got)
	}
	if !reflect.DeepEqual(sheet.Exercises[0].Questions[0], q) {
		t.Error("the teacher's own sheet has changed")
	}
}
