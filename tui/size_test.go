package tui

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"example.org/optstep/algo"
	"example.org/optstep/internal/dev/termtest"
	"example.org/optstep/internal/screen"
)

// stepSizes gives the bytes that each step sends, in order of size.
func stepSizes(d *driver, steps int) (sizes []int) {
	var painter screen.Painter
	painter.Paint(d.cells())
	for range steps {
		sizes = append(sizes, len(painter.Paint(d.keys("n").cells())))
	}
	slices.Sort(sizes)
	return sizes
}

func TestAStepSendsFewBytes(t *testing.T) {
	t.Parallel()
	largest := 0
	for i, e := range exampleRuns(t, algo.All(), 290) {
		d := openConfig(t, Config{Look: Look{Colors: 256, Light: i%2 == 0}, Session: Session{Exercises: []Exercise{e}}}, small)
		largest = max(largest, slices.Max(stepSizes(d, 12)))
	}
	median := stepSizes(open(t, small, example("rosenbrock", "gradient:alpha=1e-3")), 101)[50]
	t.Logf("the largest step sends %d bytes, and gradient's median is %d", largest, median)
	if largest > 4400 || median > 600 {
		t.Error("that is too much")
	}
}

func TestThePaintedTerminalMatchesTheFrame(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 0))
	words := strings.Fields("n n n n Left s s v Enter Esc Esc t f z ? e o Down Tab + - x : 漢字 😀 Backspace")
	for _, look := range []Look{{Colors: 256}, {Colors: 16, Light: true}, {ASCII: true}} {
		e := example([]string{"well", "rosenbrock"}[r.IntN(2)], "trust-region")
		e.Note = "幅の広い文字 and narrow ones"
		d := openConfig(t, Config{Look: look, Session: Session{Exercises: []Exercise{e}}}, small)
		var painter screen.Painter
		got, want := termtest.New(t, small.W, small.H), termtest.New(t, small.W, small.H)
		for i := range 60 {
			if i%15 == 14 {
				size := tea.WindowSizeMsg{Width: 50 + r.IntN(60), Height: 14 + r.IntN(20)}
				d.send(size)
				got.Resize(size.Width, size.Height)
				want.Resize(size.Width, size.Height)
			}
			d.keys(words[r.IntN(len(words))])
			_, _ = got.Write(painter.Paint(d.cells()))
			_, _ = want.Write([]byte("\x1b[H\x1b[2J" + strings.ReplaceAll(d.styled(), "\n", "\r\n")))
			if got.StyledCells() != want.StyledCells() {
				t.Fatalf("after %d keys the terminal holds\n%s\nand not\n%s", i, got.Screen(), want.Screen())
			}
		}
	}
}
