package report_test

import (
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"example.org/optstep/algo"
	"example.org/optstep/functions"
	"example.org/optstep/internal/exercise/quiz"
	"example.org/optstep/internal/exercise/session"
	"example.org/optstep/internal/report"
	"example.org/optstep/stepper"
)

// halving has the iterates 8, 4, 2, 1, so every cell is known exactly.
func halving() session.Exercise {
	return session.Exercise{Problem: functions.Spec{Min: "x^2", X0: "8"}, Methods: []string{"gradient:alpha=0.25"}, Steps: 3, Watches: []string{"x + 1"}}
}

func runsOf(t *testing.T, e session.Exercise) []*stepper.Run {
	t.Helper()
	runs, err := e.Runs(algo.All())
	if err != nil {
		t.Fatal(err)
	}
	return runs
}

func written(t *testing.T, e session.Exercise, o report.Options) string {
	t.Helper()
	var b strings.Builder
	if err := report.Runs(&b, runsOf(t, e), o); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

// csvColumns gives each column's cells, joined by spaces.
func csvColumns(t *testing.T, e session.Exercise, last int) (header []string, columns map[string]string) {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(written(t, e, report.Options{Format: report.CSV, Last: last}))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	columns = map[string]string{}
	for _, row := range rows[1:] {
		for i, cell := range row {
			columns[rows[0][i]] = strings.TrimSpace(columns[rows[0][i]] + " " + cell)
		}
	}
	return rows[0], columns
}

func TestTheColumnsOfEachLayout(t *testing.T) {
	line, plane := functions.Spec{Min: "x^2", X0: "1"}, functions.Spec{Min: "x^2 + y^2", X0: "1, 1"}
	for _, c := range []struct {
		layout report.Layout
		spec   functions.Spec
		want   string
	}{
		{report.ForData, plane, "k x y f residual error evals_f evals_df evals_d2f v"},
		{report.ForDocument, line, "k x f f′ v error"},
		{report.ForDocument, plane, "k x y f ‖∇f‖ v error"},
		{report.ForDocument, functions.Spec{Root: "x; y", X0: "1, 1"}, "k x y ‖F‖ v error"},
		{report.ForScreen, plane, "k x y f v error"},
	} {
		p, err := c.spec.Problem()
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, column := range report.StepColumns(c.layout, p, []string{"v"}) {
			if c.layout == report.ForData {
				column.Heading = column.Name
			}
			got = append(got, column.Heading)
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("got %q, want %s", got, c.want)
		}
	}
}

func TestCSVHasTheNumbersOfEachStep(t *testing.T) {
	_, got := csvColumns(t, halving(), 0)
	for name, want := range map[string]string{
		"k": "0 1 2 3", "x": "8 4 2 1", "f": "64 16 4 1", "residual": "16 8 4 2", "error": "8 4 2 1", "evals_df": "1 2 3 4", "evals_d2f": "0 0 0 0", "x + 1": "9 5 3 2",
	} {
		if got[name] != want {
			t.Errorf("%s: got %q, want %q", name, got[name], want)
		}
	}
	for last, want := range map[int]string{1: "3", 2: "2 3", 9: "0 1 2 3"} {
		if _, got := csvColumns(t, halving(), last); got["k"] != want {
			t.Errorf("the last %d: got %q", last, got["k"])
		}
	}
}

func TestCSVRenamesColumnsThatClash(t *testing.T) {
	e := session.Exercise{Problem: functions.Spec{Min: "(k-1)^2 + (alpha-2)^2", X0: "0, 0"}, Methods: []string{"bfgs"}, Steps: 1, Watches: []string{"f"}}
	header, _ := csvColumns(t, e, 0)
	for _, name := range []string{"k", "x_k", "alpha", "x_alpha", "f", "watch_f"} {
		if i := slices.Index(header, name); i < 0 || slices.Contains(header[i+1:], name) {
			t.Errorf("%q does not have %s once", header, name)
		}
	}
}

func TestCSVHasTheVariablesOfEveryMethodInARun(t *testing.T) {
	e := halving()
	e.Panes = []session.Pane{{Method: "gradient:alpha=0.25", Edits: []stepper.Edit{{K: 2, Name: "method", Value: "trust-region"}}}}
	if header, _ := csvColumns(t, e, 0); !slices.Contains(header, "best_alpha") || !slices.Contains(header, "radius") {
		t.Errorf("got %q", header)
	}
}

func TestJSONHasTheNumbersOfEachStep(t *testing.T) {
	var got struct {
		Runs []struct {
			Iterations int
			Steps      []struct {
				K                  int
				X                  []float64
				F, Residual, Error float64
				Evals              struct{ DF int }
				Watches            map[string]float64
			}
		}
	}
	if err := json.Unmarshal([]byte(written(t, halving(), report.Options{Format: report.JSON, Last: 2})), &got); err != nil {
		t.Fatal(err)
	}
	if want := "[{3 [{2 [2] 4 4 2 {3} map[x + 1:3]} {3 [1] 1 2 1 {4} map[x + 1:2]}]}]"; fmt.Sprint(got.Runs) != want {
		t.Errorf("got %v, want %s", got.Runs, want)
	}
}

func TestDocumentsHaveTheRowsAndEscapeTheTitle(t *testing.T) {
	for format, want := range map[report.Format][]string{
		report.Table:    {"a_b & $5", "1 4 16 8 ", "iterations: 3;"},
		report.Markdown: {`### a\_b \& \$5`, "| 1 | 4 | 16 | 8 |"},
		report.LaTeX:    {`\textbf{a\_b \& \$5}`, "$1$ & $4$ & $16$ & $8$ &"},
	} {
		got := strings.Join(strings.Fields(written(t, halving(), report.Options{Format: format, Title: "a_b & $5"})), " ")
		for _, text := range want {
			if !strings.Contains(got, text) {
				t.Errorf("%s lacks %q: %s", format, text, got)
			}
		}
	}
}

func TestOnlySeveralRunsGetAScoreboard(t *testing.T) {
	one, two := halving(), halving()
	two.AlsoFrom = []string{"16"}
	if strings.Contains(written(t, one, report.Options{}), "scoreboard") || !strings.Contains(written(t, two, report.Options{}), "scoreboard") {
		t.Error("the scoreboard is in the wrong report")
	}
}

type closedPipe struct{}

var errClosed = errors.New("closed")

func (closedPipe) Write([]byte) (int, error) { return 0, errClosed }

func TestAFailedWriteStopsTheRun(t *testing.T) {
	e := halving()
	e.Methods, e.Steps = []string{"gradient:alpha=0.001"}, 2000
	for _, format := range report.FormatNames() {
		runs := runsOf(t, e)
		if err := report.Runs(closedPipe{}, runs, report.Options{Format: report.Format(format)}); !errors.Is(err, errClosed) || runs[0].Done() {
			t.Errorf("%s: got %v at iteration %d", format, err, runs[0].K())
		}
	}
}

func TestResultsCountOnlyThisLabAndKeepEveryAnswer(t *testing.T) {
	class := quiz.Class{
		Sheet: session.Session{Title: "now", Exercises: []session.Exercise{{Name: "e", Questions: []session.Question{{Ask: "a"}, {Ask: "b"}}}}},
		Students: []quiz.Student{
			{Name: "ada", Verified: true, Login: "ak", Details: []quiz.Detail{{Heading: "points", Value: "007"}}, Replies: quiz.Replies{
				{Lab: "now", Exercise: "e", Question: 2, Value: "-0.75", Right: new(true), Tries: 2, Points: 1.5},
				{Lab: "old", Exercise: "e", Question: 1, Value: "7", Right: new(true), Tries: 1, Points: 1},
			}},
			{Name: "=bob", Replies: quiz.Replies{{Lab: "now", Exercise: "e", Question: 1, Value: "=1+1", Right: new(false), Tries: 3}}},
		},
	}
	const want = `name,verified,right,e 1,e 1 right,e 1 tries,e 2,e 2 right,e 2 tries,old: e 1,old: e 1 right,old: e 1 tries,login,points,roster points,e 1 points,e 2 points,old: e 1 points
ada,true,1,,,,-0.75,true,2,7,true,1,ak,1.5,007,,1.5,1
'=bob,false,0,'=1+1,false,3,,,,,,,,0,,0,,
`
	var b strings.Builder
	if err := report.Results(&b, class, report.CSV); err != nil || b.String() != want {
		t.Errorf("got %v and\n%s", err, b.String())
	}
}

func TestTheKKTResidualIsNotCalledTheGradient(t *testing.T) {
	spec := functions.Spec{Min: "x^2 + y^2", SubjectTo: []string{"x >= 1"}, X0: "3, 2"}
	got := written(t, session.Exercise{Problem: spec, MaxIter: 2, Methods: []string{"projected-gradient"}}, report.Options{})
	if strings.Contains(got, "‖∇f‖") || !strings.Contains(got, "  residual  ") || !strings.Contains(got, "with a KKT residual of") {
		t.Error(got)
	}
}

func TestADocumentShowsTheFirstFewOfManyVariables(t *testing.T) {
	for n, wantAll := range map[int]bool{10: true, 11: false} {
		e := session.Exercise{Problem: functions.Spec{Min: "x'*x", X0: fmt.Sprintf("ones(%d)", n)}, Methods: []string{"gradient"}, Steps: 1}
		text := written(t, e, report.Options{})
		if !strings.Contains(text, "x4") || strings.Contains(text, "x5") != wantAll || strings.Contains(text, "The first 4 of the 11 variables") == wantAll {
			t.Errorf("for %d variables:\n%s", n, text)
		}
		if header, _ := csvColumns(t, e, 0); !slices.Contains(header, fmt.Sprint("x", n)) {
			t.Errorf("the CSV has only %v", header)
		}
	}
}

func TestALongLaTeXTableIsCutIntoBlocksThatFitAPage(t *testing.T) {
	e := halving()
	e.Steps = 60 // and a row for the start
	text := written(t, e, report.Options{Format: report.LaTeX})
	if begun, ended := strings.Count(text, `\begin{tabular}`), strings.Count(text, `\end{tabular}`); begun != 3 || ended != 3 {
		t.Errorf("%d tables begin, and %d end", begun, ended)
	}
}
