package tui

import (
	"io/fs"
	"strings"
	"testing"

	"github.com/anmitsu/go-shlex"
	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"example.org/optstep/algo"
	"example.org/optstep/functions"
	"example.org/optstep/internal/screen"
	"example.org/optstep/stepper"
)

// driver presses keys on a model, and runs its commands as Bubble Tea would.
type driver struct {
	sent int // keys, mouse events and resizes
	*model
	*app
	files        *memoryFiles
	painter      screen.Painter
	skipRefining bool // the next key comes before a picture is refined
}

func (d *driver) paint() { d.painter.Paint(d.cells()) }

type memoryFiles struct {
	saved    map[string]Session
	exported map[string]int
	fault    error
}

func (f *memoryFiles) Load(name string) (Session, error) {
	if s, ok := f.saved[name]; ok {
		return s, nil
	}
	return Session{}, fs.ErrNotExist
}

func (f *memoryFiles) Save(name string, s Session, replace bool) error {
	if _, exists := f.saved[name]; exists && !replace {
		return fs.ErrExist
	}
	if f.fault == nil {
		f.saved[name] = s
	}
	return f.fault
}

func (f *memoryFiles) Export(name string, runs []*stepper.Run, replace bool) error {
	if f.exported[name] > 0 && !replace {
		return fs.ErrExist
	}
	f.exported[name] += len(runs)
	return nil
}

func openConfig(t testing.TB, c Config, size Size) *driver {
	t.Helper()
	files := &memoryFiles{saved: map[string]Session{"taken.toml": {}}, exported: map[string]int{}}
	c.Files = files
	if c.Methods == nil {
		c.Methods = algo.All()
	}
	m, err := newModel(t.Context(), c, size)
	if err != nil {
		t.Fatal(err)
	}
	d := &driver{model: m, app: m.app, files: files}
	d.perform(m.Init())
	return d
}

func open(t testing.TB, size Size, e Exercise) *driver {
	t.Helper()
	return openConfig(t, Config{Look: Look{Colors: 256}, Session: Session{Exercises: []Exercise{e}}}, size)
}

func example(name string, methods ...string) Exercise {
	return Exercise{Problem: functions.Spec{Example: name}, Methods: methods}
}

func (d *driver) send(msg tea.Msg) {
	if is[tea.KeyMsg](msg) || is[tea.MouseMsg](msg) || is[tea.WindowSizeMsg](msg) {
		d.sent++
	}
	_, cmd := d.Update(msg)
	d.perform(cmd)
}

// perform leaves autoplay waiting for its tick, which the test can send.
func (d *driver) perform(cmd tea.Cmd) {
	if cmd == nil {
		return
	}
	switch msg := cmd().(type) {
	case tea.BatchMsg:
		for _, cmd := range msg {
			d.perform(cmd)
		}
	case outcome:
		msg.later = nil
		if _, refining := msg.next.(refine); refining && d.skipRefining {
			msg.next = nil
		}
		d.send(msg)
	default:
		d.send(msg)
	}
}

func (d *driver) run() *stepper.Run { return d.debugger.Focused().Run() }

// redraw draws a frame after the test has moved a run itself.
func (d *driver) redraw() *driver {
	d.send(tea.WindowSizeMsg{Width: d.size.W, Height: d.size.H})
	return d
}

var namedKeys = map[string]tea.KeyType{
	"Space": tea.KeySpace, "Enter": tea.KeyEnter, "Tab": tea.KeyTab, "Esc": tea.KeyEsc, "Backspace": tea.KeyBackspace,
	"Left": tea.KeyLeft, "Right": tea.KeyRight, "Up": tea.KeyUp, "Down": tea.KeyDown, "PgUp": tea.KeyPgUp, "PgDown": tea.KeyPgDown, "Clear": tea.KeyCtrlU, "Interrupt": tea.KeyCtrlC,
}

func keyOf(word string) tea.KeyMsg {
	switch key, named := namedKeys[word]; {
	case key == tea.KeySpace:
		return tea.KeyMsg{Type: key, Runes: []rune(" ")}
	case named:
		return tea.KeyMsg{Type: key}
	}
	return tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(word)}
}

// keysOf is a named key, or else each letter of the word.
func keysOf(word string) (keys []tea.KeyMsg) {
	if _, named := namedKeys[word]; named {
		return []tea.KeyMsg{keyOf(word)}
	}
	for _, r := range word {
		keys = append(keys, keyOf(strings.Replace(string(r), " ", "Space", 1)))
	}
	return keys
}

// scriptKeys reads named keys, and the letters of any other word, which may be quoted.
func scriptKeys(script string) (keys []tea.KeyMsg) {
	words, _ := shlex.Split(script, true)
	for _, word := range words {
		keys = append(keys, keysOf(word)...)
	}
	return keys
}

func (d *driver) keys(script string) *driver {
	for _, key := range scriptKeys(script) {
		d.send(key)
	}
	return d
}

func (d *driver) screen() string { return ansi.Strip(d.styled()) }

func (m *model) styled() string { return m.cells().String() }

func (d *driver) wantShown(t *testing.T, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(d.screen(), part) {
			t.Errorf("%q is not on the screen:\n%s", part, d.screen())
		}
	}
}

// wantValidFrame checks what must hold of every frame.
func (d *driver) wantValidFrame(t testing.TB, context string) {
	t.Helper()
	frame := d.screen()
	rows := strings.Split(frame, "\n")
	if len(rows) > d.size.H || strings.Contains(d.notice.Text+frame, "internal error") {
		t.Fatalf("%s: %d rows at %v; %s\n%s", context, len(rows), d.size, d.notice.Text, frame)
	}
	for _, row := range rows {
		unfit := func(r rune) bool { return r < ' ' || r >= 0x7f && (r < 0xa0 || d.theme.ASCII) }
		if ansi.StringWidth(row) > d.size.W || strings.ContainsFunc(row, unfit) {
			t.Fatalf("%s: the row %q does not suit the terminal %v", context, row, d.size)
		}
	}
}

// exampleRuns pairs each example with each method that starts on it, and fails if there are fewer than least pairs.
// Unless -all-pairs is given it returns a fifth of them, which has every method.
func exampleRuns(t *testing.T, methods stepper.Methods, least int) (sample []Exercise) {
	const stride = 5
	all, started := 0, make([]int, len(methods))
	for _, e := range functions.Examples() {
		p, err := e.Spec.Problem()
		if err != nil {
			t.Fatal(err)
		}
		for i, method := range methods {
			if _, err := stepper.New(method, p, stepper.Options{}); err != nil {
				continue
			}
			if *allPairs || *thorough || started[i] == 0 || (started[i]+i)%stride == 0 {
				sample = append(sample, example(e.Name, method.Name))
			}
			all, started[i] = all+1, started[i]+1
		}
	}
	if all < least {
		t.Errorf("only %d runs would start", all)
	}
	return sample
}
