package tui

import (
	"errors"
	"fmt"
	"math"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"example.org/optstep/algo"
	"example.org/optstep/functions"
	"example.org/optstep/stepper"
)

var small = Size{80, 24}

func (d *driver) wantAt(t *testing.T, want ...int) {
	t.Helper()
	var got []int
	for _, p := range d.debugger.Panes() {
		got = append(got, p.Run().K())
	}
	if !slices.Equal(got, want) {
		t.Errorf("the panes are at %v, want %v\n%s", got, want, d.screen())
	}
}

func TestKeysInOneReadAreAllHandled(t *testing.T) {
	d := open(t, small, example("steep", "bisection")).keys("nnnnnpp")
	d.wantAt(t, 3)
	d.keys("':goto 1'").send(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune("n"), Alt: true}) // esc, then n
	d.wantAt(t, 4)
	d.send(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune("nnq"), Paste: true})
	d.wantAt(t, 4)
}

func TestBreakpointsStopBothWays(t *testing.T) {
	d := open(t, small, example("well", "trust-region")).keys("':break ratio < 0.25' Enter c")
	d.wantAt(t, 2)
	d.keys("c c").wantAt(t, 7)
	d.keys("C").wantAt(t, 3)
	d.keys("':print ared / pred' Enter").wantShown(t, "ared / pred = -0.266666")
	d.keys("':delete 1' Enter C").wantAt(t, 0)
	d.keys("':break ratoi < 1' Enter").wantShown(t, "did you mean ratio?")
	d.keys("s s b r c").wantShown(t, "Stopped at the breakpoint: line 2.")
	d.keys("b c").wantAt(t, 7)
}

func TestPanesMoveTogetherOrAlone(t *testing.T) {
	d := open(t, small, example("well", "bisection", "trust-region")).keys("nnnnnnnnn")
	d.wantAt(t, 9, 7)
	d.keys("ppp").wantAt(t, 6, 6)
	d.keys("L Tab p").wantAt(t, 6, 5)
	d.keys("L v golden Enter").wantAt(t, 6, 5, 6)
	d.keys("m newton:relax=0.5 Enter").wantShown(t, "relax=0.5")
	d.keys("x x x").wantShown(t, "the last method that runs")
}

func TestSteppingByEvaluationsKeepsTheCountsClose(t *testing.T) {
	d := open(t, small, example("steep", "golden", "newton")).keys("E")
	for range 15 {
		d.keys("n")
		if a, b := d.debugger.Panes()[0].Run().Record().Evals.Total(), d.debugger.Panes()[1].Run().Record().Evals.Total(); max(a-b, b-a) > 1 {
			t.Fatalf("the panes have spent %d and %d evaluations", a, b)
		}
	}
	d.keys(strings.Repeat("p", 15)).wantAt(t, 0, 0)
}

func TestAutoplayStepsOnEachTick(t *testing.T) {
	d := open(t, small, example("steep", "bisection")).keys("':break k == 3' Enter a >")
	d.wantShown(t, "4 iterations a second")
	for range 5 {
		d.send(jobTick{d.debugger.Job()})
	}
	d.wantAt(t, 3)
}

func TestEditsAndChangesOfMethod(t *testing.T) {
	d := open(t, small, example("parabola", "find-interval")).keys("c ':then bisection' Enter nn ':then newton' Enter c")
	if run := d.run(); math.Abs(run.Record().X[0]-(1+math.Sqrt(3))/2) > 1e-9 || run.Method().Name != "newton" {
		t.Errorf("got\n%s", d.screen())
	}
	d.keys("':undo' Enter").wantAt(t, 3)
	d.keys("r").wantShown(t, "find-interval  k = 0")
}

func TestEditorAndPickerChangeTheProblem(t *testing.T) {
	d := open(t, small, example("well", "newton")).keys("e Up Right Right Down Clear 'x^2 = 2' Enter c")
	d.wantShown(t, "root x² - 2", "converged", "1.41421356")
	d.keys("e Enter").wantShown(t, "converged")
	d.keys("e Down Clear 1,2,3 Enter").wantShown(t, "3 values given", "1,2,3")
	d.keys("Esc o wallis Enter").wantShown(t, "x³ - 2x - 5", "newton  k = 0")
	d.keys("o problem Enter").wantShown(t, "root x² - 2", "converged")
}

func TestTheUserChoosesThePlottedVariables(t *testing.T) {
	d := open(t, small, Exercise{Problem: functions.Spec{Min: "x^2 + 2y^2 + 3z^2", X0: "1,1,1"}})
	d.keys("P").wantShown(t, "f(x, z)")
	d.keys("':plane z y' Enter").wantShown(t, "f(z, y)")
}

func TestHistoryRecallsCommands(t *testing.T) {
	open(t, small, example("steep", "bisection")).keys("':goto 5' Enter ':goto 9' Enter : Up Up Enter").wantAt(t, 5)
}

func TestSavingAsksBeforeReplacingAndSurvivesAFailure(t *testing.T) {
	d := open(t, small, example("well", "trust-region")).keys("nn ':save taken.toml' Enter n")
	if len(d.files.saved["taken.toml"].Exercises) > 0 {
		t.Error("n replaced the file")
	}
	d.keys("':save taken.toml' Enter y n ':save' Enter").wantShown(t, "Saved as taken.toml")
	d.files.fault = errors.New("disk full")
	d.keys("n ':save' Enter").wantShown(t, "not saved: disk full", "k = 4")
	d.keys("':open taken.toml' Enter").wantAt(t, 3)
	d.keys("':export a.csv' Enter ':export a.csv' Enter").wantShown(t, "a.csv exists")
}

func TestASessionReopensAsItWas(t *testing.T) {
	t.Parallel()
	for _, method := range algo.All() {
		name, edit := "steep", "x 0.7"
		switch {
		case method.Solves && !method.Minimises:
			name, edit = "wallis", "x 2.3"
		case slices.Contains(method.Goals, functions.FixedPoint):
			name = "spiral"
		case slices.Contains(method.Goals, functions.Fit):
			name, edit = "decay", "x 2, -1"
		case slices.Contains(method.Goals, functions.Loss):
			name, edit = "regression", "x 2, -1"
		case method.Constraints == stepper.NeedsConstraints:
			name, edit = "disc", "x 0.2, -0.3"
		}
		d := open(t, Size{120, 40}, example(name, method.Name, "newton:relax=0.5")).keys("n")
		if !slices.Contains(d.run().Editable(), "x") {
			edit = "a 0.01"
		}
		d.keys(fmt.Sprintf("':set %s' Enter ':break k == 9' Enter ':break 1' Enter ':watch f + 1' Enter L n s ':save s' Enter Esc", edit))
		if len(d.run().Edits()) != 1 {
			t.Fatalf("%s was not edited:\n%s", method.Name, d.screen())
		}
		again := openConfig(t, Config{Look: Look{Colors: 256}, Session: d.files.saved["s"]}, d.size).keys("Esc")
		if !reflect.DeepEqual(again.debugger.Session(), d.debugger.Session()) {
			t.Errorf("got %+v, want %+v", again.debugger.Session(), d.debugger.Session())
		}
		if got, want := again.keys("c c").screen(), d.keys("c c").screen(); !slices.Equal(strings.Split(got, "\n")[1:], strings.Split(want, "\n")[1:]) {
			t.Errorf("%s goes on as\n%s\nnot as\n%s", method.Name, got, want)
		}
	}
}

func TestControlCharactersNeverReachTheTerminal(t *testing.T) {
	const hostile = "a\x1b]0;x\x07\x1b[2J\u009b31m\r\u202eb"
	e := example("well")
	e.Name, e.Note = hostile, hostile
	d := openConfig(t, Config{Session: Session{Title: hostile, Exercises: []Exercise{e}}}, Size{160, 48})
	for _, key := range []string{"n", "o", "Esc ?"} {
		if frame := d.keys(key).styled(); !strings.Contains(frame, "[2J") || strings.Contains(frame, "\x1b[2J") || strings.ContainsAny(frame, "\x07\u009b\r\u202e") {
			t.Errorf("after %s: %q", key, frame)
		}
	}
}

func TestLookFollowsTheEnvironment(t *testing.T) {
	for environ, want := range map[string]Look{
		"TERM=xterm-256color LANG=fr_FR.UTF-8":               {Colors: 256},
		"TERM=xterm":                                         {Colors: 16},
		"TERM=linux LANG=C.UTF-8":                            {ASCII: true, Colors: 16},
		"TERM=vt100":                                         {ASCII: true},
		"TERM=xterm-256color LANG=en_US.UTF-8 LC_ALL=C":      {ASCII: true, Colors: 256},
		"TERM=xterm-256color NO_COLOR=1 COLORFGBG=0;base;15": {Light: true},
	} {
		if got := DetectLook(strings.Fields(environ)); got != want {
			t.Errorf("%s: got %+v, want %+v", environ, got, want)
		}
	}
}

func TestTheManualHasEveryKeyAndCommand(t *testing.T) {
	page, err := os.ReadFile("../docs/keys.md")
	if err != nil {
		t.Fatal(err)
	}
	var wanted []string
	for _, b := range bindings() {
		for key := range strings.FieldsSeq(b.Help().Key) {
			if b.Help().Desc != "" {
				wanted = append(wanted, "`"+key+"`")
			}
		}
	}
	for _, c := range open(t, small, example("well")).commands {
		wanted = append(wanted, "`"+c.Name)
	}
	for _, text := range wanted {
		if !strings.Contains(string(page), text) {
			t.Errorf("docs/keys.md lacks %s", text)
		}
	}
}

func TestTypeAliasesDocumentTheirFields(t *testing.T) {
	source, err := os.ReadFile("session.go")
	if err != nil {
		t.Fatal(err)
	}
	for _, moved := range []reflect.Type{reflect.TypeFor[Session](), reflect.TypeFor[Exercise](), reflect.TypeFor[Pane](), reflect.TypeFor[Question]()} {
		_, doc, _ := strings.Cut(string(source), "// "+moved.Name()+" is")
		doc, _, _ = strings.Cut(doc, "\ntype ")
		for field := range moved.Fields() {
			if !strings.Contains(doc, "//\t"+field.Name+" ") {
				t.Errorf("the doc of %s lacks %s", moved.Name(), field.Name)
			}
		}
	}
}

func TestACobwebThatSpiralsOutFillsThePlot(t *testing.T) {
	e := Exercise{Problem: functions.Spec{FixedPoint: "1 - 1.3x + 0.1x^2", X0: "0.5"}}
	open(t, small, e).keys("n n n n n n").wantShown(t, "cobweb of G", "0.6┤", "0.2┤")
}

func TestTheCodeEditorUndoesAWordOrACutAtATime(t *testing.T) {
	d := open(t, small, example("well", "newton")).keys("i Enter first Space second Clear")
	for _, want := range []string{"first second ", "first  "} {
		d.send(tea.KeyMsg{Type: tea.KeyCtrlZ})
		d.wantShown(t, want)
	}
	for range 5 {
		d.send(tea.KeyMsg{Type: tea.KeyCtrlZ})
	}
	if name := d.debugger.Unsaved(); name != "" {
		t.Errorf("%s is not as it was:\n%s", name, d.screen())
	}
}
