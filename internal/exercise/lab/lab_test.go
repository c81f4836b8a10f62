package lab_test

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"example.org/optstep/algo"
	"example.org/optstep/functions"
	"example.org/optstep/internal/exercise/lab"
	"example.org/optstep/internal/exercise/session"
	"example.org/optstep/internal/files"
	"example.org/optstep/stepper"
)

func decode(t *testing.T, text string) session.Session {
	t.Helper()
	s, err := lab.Decode([]byte(text), algo.All())
	if err != nil {
		t.Fatalf("%q: %v", text, err)
	}
	return s
}

// testdata/format1.toml must never change: it is what users of format 1 have on their disks.
func TestFormat1OpensWhole(t *testing.T) {
	got, err := lab.Load(files.Disk{}, "testdata/format1.toml", algo.All())
	want := session.Session{Title: "Séance 3", Current: "well", Exercises: []session.Exercise{
		{Name: "first", Note: "Not begun.", Problem: functions.Spec{Root: "x^2 = a; y = x", X0: "1; 2", Let: []string{"a=2"}}, Methods: []string{"newton", "broyden"}},
		{Name: "well", Problem: functions.Spec{Example: "well", Interval: "-2; 2"}, Tol: 1e-10, MaxIter: 500, Focus: 1, Unlocked: true, ByEvals: true, Panes: []session.Pane{
			{Method: "trust-region:low=0.1", K: 3, Line: 2, Breakpoints: []string{"6", "ratio < 0.25"}, Watches: []string{"ared - pred"}, Edits: []stepper.Edit{{K: 1, Name: "radius", Value: "0.5"}}},
			{Method: "bisection", K: 4, Edits: []stepper.Edit{{K: 2, Name: "method", Value: "newton"}}},
		}},
	}}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Fatalf("got %+v, %v", got, err)
	}
	data, err := lab.Encode(got)
	if again := decode(t, string(data)); err != nil || !reflect.DeepEqual(again, want) {
		t.Errorf("it is saved as\n%s", data)
	}
}

const clean = `title = "Séance – 3"
[[exercise]]
name = "a"
min = "x² + A"
x0 = [2]
let = {A = 1}
max-iter = 1000
methods = ["newton", "golden"]
`

func TestFilesAsPeopleSaveThem(t *testing.T) {
	variants := []string{"\ufeff" + clean, strings.ReplaceAll(clean, "\n", "\r\n"), strings.ReplaceAll(clean, "\n", "\r"), "format = 1\n" + clean}
	for _, e := range []encoding.Encoding{
		charmap.Windows1252, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM), unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
	} {
		text, err := e.NewEncoder().String(clean)
		if err != nil {
			t.Fatal(err)
		}
		variants = append(variants, text)
	}
	for _, change := range [][]string{
		{"[2]", "2"}, {"x0 = ", "x0\u00a0= "}, {"[2]", `"2"`}, {"[2]", `["2"]`}, {"[[exercise]]", "[[Exercise]]", "min", "MIN", "x0", "X0", "let", "Let"}, {"[[exercise]]", "[exercise]"},
		{"max-iter = 1000", "max_iter = 1_000"}, {"let = {A = 1}", `let = "A=1"`}, {"let = {A = 1}", "let.A = 1"}, {`["newton", "golden"]`, `"newton, golden"`},
	} {
		variants = append(variants, strings.NewReplacer(change...).Replace(clean))
	}
	for _, text := range variants {
		if got := decode(t, text); !reflect.DeepEqual(got, decode(t, clean)) {
			t.Errorf("%q gives %+v", text, got)
		}
	}
}

func TestFaultsAreReportedWithTheirLine(t *testing.T) {
	for _, c := range [][3]string{
		{"x0 =", "xo =", `line 5: unknown key "xo": did you mean x0?`},
		{"x0 = [2]", "x0 = [2]\nX0 = 3", "line 6: x0 was already given on line 5"},
		{"[2]", "[1,5]", "line 5: x0: 2 values given"},
		{"[2]", "1,5", "line 5: this is not valid TOML"},
		{`"x² + A"`, "“x²”", "line 4: this is not valid TOML"},
		{`"x² + A"`, `"sinn(x)"`, "line 4: min: unknown name"},
		{"x0 = [2]\n", "", "line 2: there is no start"},
		{"golden", "goldn", "line 8: unknown method"},
		{"1000", "2e6", "line 7: max-iter must be"},
		{"title", "format = 4\nnews = 1\ntitle", "line 1: format 4 is newer"},
		{"title", "current = 'b'\ntitle", `line 1: unknown exercise "b"`},
		{`"golden"]`, "\"golden\"]\n[[exercise]]\nname = 'a'\nexample = 'well'", "line 10: two exercises"},
		{`"a"`, "\"\xe9\"", "line 3: the text is neither UTF-8 nor Windows-1252"},
		{"x0", strings.Repeat("a.", 400_000) + "a", "line 5: no key has"},
		{"[2]", strings.Repeat("[", 300_000), "line 5"},
		{"title", "#" + strings.Repeat(" ", 1<<20) + "\ntitle", "limit of 1 MB"},
	} {
		if _, err := lab.Decode([]byte(strings.Replace(clean, c[0], c[1], 1)), algo.All()); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%.40q: got %v, want %s", c[1], err, c[2])
		}
	}
}

func TestAFailedWriteLeavesTheOldFile(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "lab.toml")
	if err := lab.Save(files.Disk{}, path, decode(t, clean), false, algo.All()); err != nil {
		t.Fatal(err)
	}
	if err := lab.Save(files.Disk{}, path, decode(t, clean), false, algo.All()); !errors.Is(err, fs.ErrExist) {
		t.Errorf("saving again gave %v", err)
	}
	if err := lab.Save(files.Disk{}, path, session.Session{}, true, algo.All()); err == nil {
		t.Error("a session that cannot be opened was saved")
	}
	err := files.Disk{}.Write(path, true, func(w io.Writer) error {
		_, _ = w.Write(make([]byte, 100_000))
		return errors.New("disk full")
	})
	left, _ := os.ReadDir(dir)
	if got, _ := lab.Load(files.Disk{}, path, algo.All()); err == nil || len(left) != 1 || !reflect.DeepEqual(got, decode(t, clean)) {
		t.Errorf("got %v, with %v left and %+v in the file", err, left, got)
	}
}

func FuzzLabFile(f *testing.F) {
	samples, _ := filepath.Glob("testdata/*.toml")
	for _, name := range samples {
		saved, _ := os.ReadFile(name)
		f.Add(saved)
	}
	f.Add([]byte("[[exercise]]\nname = 'e'\nmin = \"x'*A*x\"\nx0 = [1, 2]\nsubject-to = ['sum(x) = 1']\nseed = 3\nlet = {A = [[2, 1], [1, 2]]}\nmethods = ['sqp']\n"))
	f.Add([]byte(clean))
	f.Add([]byte("[[exercise]]\nname = 'e'\nexample = 'well'\nhide = ['ratio']\npredict = true\n[[exercise.question]]\nask = 'Why?'\nanswer = 'x'\nat = 2\nwithin = 0.1\n" +
		"[[exercise.question]]\nask = 'Which?'\nchoices = ['a', 'b']\nanswer = 2\ndraft = 'a'\n[[exercise.question]]\nask = 'Write it.'\nimplement = 'golden'\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		s, err := lab.Decode(data, algo.All())
		if err != nil {
			return
		}
		data, err = lab.Encode(s)
		if again := decode(t, string(data)); err != nil || len(again.Exercises) != len(s.Exercises) {
			t.Errorf("%+v is saved as\n%s", s, data)
		}
		for _, e := range s.Exercises {
			runs, _ := e.Runs(algo.All())
			for _, run := range runs {
				run.Seek(5)
			}
		}
	})
}

func TestEachFormatKeepsItsOrderOfVariables(t *testing.T) {
	for name, want := range map[string]string{"format1-heading": "[h m r u] [4 2 0 3]", "format2": "[r h] [4 2]"} {
		s, err := lab.Load(files.Disk{}, "testdata/"+name+".toml", algo.All())
		for range 2 { // as it is stored, and as it is saved again
			if err != nil {
				t.Fatal(err)
			}
			if p, _ := s.Exercises[0].Problem.Problem(); fmt.Sprint(p.Variables, p.X0) != want {
				t.Errorf("%s: got %v %v", name, p.Variables, p.X0)
			}
			data, _ := lab.Encode(s)
			s, err = lab.Decode(data, algo.All())
		}
	}
}

func TestASessionCarriesItsDataAndItsMethodFiles(t *testing.T) {
	s, err := lab.Load(files.Disk{}, "testdata/format2-files.toml", algo.All())
	if err != nil {
		t.Fatal(err)
	}
	other := s.Exercises[0]
	other.Name, other.Problem.DataText = "other", "t,y\n"+strings.Repeat("1,2\n", 300_000)
	s.Exercises = append(s.Exercises, other)
	data, _ := lab.Encode(s)
	again, err := lab.Decode(data, algo.All())
	if err != nil || !reflect.DeepEqual(again.Files, s.Files) || len(s.Files) != 1 || !reflect.DeepEqual(again.Exercises[0], s.Exercises[0]) ||
		again.Exercises[1].Problem.DataText != other.Problem.DataText {
		t.Errorf("got %.300v, %v", fmt.Sprint(again), err)
	}
}

// testdata/format2-questions.toml must never change either.
func TestQuestionsOpenWholeAndReadBack(t *testing.T) {
	got, err := lab.Load(files.Disk{}, "testdata/format2-questions.toml", algo.All())
	want := session.Session{Title: "Questions", Exercises: []session.Exercise{{
		Name: "refusals", Problem: functions.Spec{Example: "well"}, Hide: []string{"solution", "ratio"}, Predict: true,
		Questions: []session.Question{
			{Ask: "The ratio?", Answer: "ratio", At: new(0), Within: 0.05}, {Ask: "Why?", Choices: []string{"f rose", "f fell"}, Expected: "1"},
			{Ask: "How many?", Sealed: true}, {Ask: "Write it.", Implement: "trust-region"},
		},
	}}}
	data, _ := lab.Encode(got)
	if err != nil || !reflect.DeepEqual(got, want) || !reflect.DeepEqual(decode(t, string(data)), want) {
		t.Errorf("got %+v, %v", got, err)
	}
}

// These samples must never change: one is a teacher's file, and the other a server's copy of it with the keys.
func TestTheKeysForMarkingSurviveSaving(t *testing.T) {
	for _, name := range []string{"format3-marks.toml", "format3-keys.toml"} {
		s, err := lab.Load(files.Disk{}, "testdata/"+name, algo.All())
		if err != nil {
			t.Fatal(err)
		}
		root := s.Exercises[0]
		first := root.Questions[0]
		if got := fmt.Sprint(root.Vary, root.Problem.Let, first.ID, session.Worth(first), first.Tries, root.Questions[1].Unrevealed, s.Exercises[1].Questions[0].Variants); got != "[{a [2 3 5]}] [a=2]first2 2 true true" {
			t.Errorf("%s has %s", name, got)
		}
		data, _ := lab.Encode(s)
		if again, err := lab.Decode(data, algo.All()); err != nil || !reflect.DeepEqual(again, s) {
			t.Errorf("%s: %v, after it was saved as\n%s", name, err, data)
		}
		s.Exercises[0].Problem, s.Exercises[0].Panes = functions.Spec{Example: "well"}, []session.Pane{{Method: "newton"}}
		if err := lab.Save(files.Disk{}, filepath.Join(t.TempDir(), name), s, false, algo.All()); err != nil {
			t.Errorf("with an edited problem: %v", err)
		}
	}
}

func TestAListInLetIsAVectorOrAMatrix(t *testing.T) {
	const exercise = "format = 3\n[[exercise]]\nroot = 'A*x = b'\nx0 = 0\n"
	p, err := decode(t, exercise+"let = { A = [[4, 1], [2, 3]], b = [1, '1/2'] }").Exercises[0].Problem.Problem()
	if err != nil {
		t.Fatal(err)
	}
	if a, b := p.Arrays[0], p.Arrays[1]; fmt.Sprint(a.Rows, a.Entries, b.Rows, b.Entries) != "2 [4 1 2 3] 2 [1 0.5]" {
		t.Errorf("got %v", p.Arrays)
	}
	if _, err := lab.Decode([]byte(exercise+"let = { A = 2, b = ['1,5', 2] }"), algo.All()); err == nil || !strings.Contains(err.Error(), "line 5: b has a comma") {
		t.Errorf("a decimal comma in an entry gives %v", err)
	}
}
