package tui

import (
	"math"
	"slices"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"example.org/optstep/functions"
)

// find gives the cell of the first such mark on the screen.
func (d *driver) find(t *testing.T, mark rune) (x, y int) {
	t.Helper()
	for y, row := range strings.Split(d.screen(), "\n") {
		if x := slices.Index([]rune(row), mark); x >= 0 {
			return x, y
		}
	}
	t.Fatalf("there is no %c\n%s", mark, d.screen())
	return 0, 0
}

func (d *driver) drag(x, y, toX, toY int) {
	d.send(tea.MouseMsg{X: x, Y: y, Button: tea.MouseButtonLeft})
	d.send(tea.MouseMsg{X: toX, Y: toY, Button: tea.MouseButtonLeft, Action: tea.MouseActionMotion})
	d.send(tea.MouseMsg{X: toX, Y: toY, Button: tea.MouseButtonLeft, Action: tea.MouseActionRelease})
}

func TestTheMousePansZoomsAndRestarts(t *testing.T) {
	d := open(t, small, example("rosenbrock", "bfgs")).keys("':break k > 2' Enter")
	x, y := d.find(t, '★')
	if d.drag(x, y, x, y); d.frame.Mouse || d.run().Record().X[0] != -1.2 {
		t.Fatal("the mouse works before it is turned on")
	}
	x, y = d.keys("M 0").find(t, '★')
	d.drag(x, y, x-5, y+2)
	if gotX, gotY := d.find(t, '★'); !d.frame.Mouse || gotX != x-5 || gotY != y+2 || d.run().Record().X[0] != -1.2 {
		t.Fatalf("the drag took x* from %d, %d to %d, %d", x, y, gotX, gotY)
	}
	x, y = x-5, y+2
	d.send(tea.MouseMsg{X: x, Y: y, Button: tea.MouseButtonWheelUp})
	d.send(tea.MouseMsg{X: x, Y: y, Button: tea.MouseButtonWheelUp})
	d.wantShown(t, "zoom ×2")
	d.drag(x, y, x, y)
	if start := d.run().Record().X; math.Hypot(start[0]-1, start[1]-1) > 0.2 || d.run().K() != 0 || len(d.run().Breakpoints()) != 1 {
		t.Errorf("a click on x* starts from %v, with %v", start, d.run().Breakpoints())
	}
}

func TestTheKeysPanAndPickAStart(t *testing.T) {
	d := open(t, small, example("cycle", "newton"))
	x, _ := d.find(t, '●')
	d.send(tea.KeyMsg{Type: tea.KeyShiftLeft})
	if moved, _ := d.find(t, '●'); moved < x+8 {
		t.Errorf("looking left took x from column %d to %d", x, moved)
	}
	d.keys("S Left Left Left").wantShown(t, "enter start from -0.")
	from := d.keys("Enter").debugger.Exercise().Panes[0].From
	if !strings.HasPrefix(from, "-0.") || d.run().Record().X[0] >= 0 {
		t.Errorf("it starts from %q", from)
	}
	d.keys("n ':set x 3' Enter ':start 1' Enter").wantShown(t, "drop the edits?")
}

func TestBasinsFillInAndCanBeStopped(t *testing.T) {
	d := open(t, small, cubeRoots()).keys("B")
	d.wantShown(t, "A 2", "B 2", "C 4")
	d = open(t, Size{160, 48}, cubeRoots())
	o := d.app.turn(t.Context(), keyOf("B"), true)
	if !strings.Contains(o.frame.String(), "esc stops") || o.next == nil {
		t.Fatalf("the first frame is not a coarse one:\n%s", o.frame)
	}
	d.keys("Esc").wantShown(t, "stopped at", "★ C")
	d.keys("Esc").wantShown(t, "zero curves")
}

func cubeRoots() Exercise {
	return Exercise{Problem: functions.Spec{Root: "x^3-3x*y^2-1; 3x^2*y-y^3", X0: "-2, 2"}, Methods: []string{"newton"}}
}
