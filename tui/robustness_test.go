package tui

import (
	"flag"
	"fmt"
	"math"
	"strings"
	"sync/atomic"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"example.org/optstep/algo"
	"example.org/optstep/functions"
	"example.org/optstep/stepper"
	"example.org/optstep/tui/internal/scene"
)

func hostileProblems() (specs []functions.Spec) {
	for _, f := range []string{
		"7", "0*x", "sqrt(1e-6 - (x - 2)^2)", "1e300*(x^2 - 2)", "1e-300*(x^2 - 2)", "(x/1e300)^2 - 1", "floor(x) - 0.5", "1/(x - 1)", "tan(50x)", "exp(exp(x))",
	} {
		specs = append(specs, functions.Spec{Min: f, Interval: "-1, 2"}, functions.Spec{Root: f, Interval: "-1, 2"}, functions.Spec{Max: f, X0: "2"})
	}
	return append(specs,
		functions.Spec{Root: "x - 1.5e308", Interval: "-1.7e308, 1.7e308"}, functions.Spec{Min: "abs(x)", Interval: "-1e-300, 3e-300"},
		functions.Spec{Min: "0*x*y", X0: "1, 2"}, functions.Spec{Min: "1e300*(x^2 + y^4)", X0: "1, 2"}, functions.Spec{Min: "1e-300*(x^2 + y^2)", X0: "1, 2"},
		functions.Spec{Min: "ln(1e-6 - x^2 - y^2)", X0: "1e-4, 0"}, functions.Spec{Min: "floor(x) + 1/y", X0: "1e150, 2"},
		functions.Spec{Root: "1/x; sign(y)", X0: "1, 2"}, functions.Spec{Root: "1e300x^3; 1e-300y", X0: "1, 2"})
}

func wantSoundAxes(t *testing.T, sc scene.Scene, context string) {
	t.Helper()
	for _, axis := range []scene.Axis{sc.X, sc.Y} {
		ticks, _ := axis.Ticks(5, 7)
		if !(axis.Min < axis.Max) || math.IsInf(axis.Max-axis.Min, 0) || len(ticks) == 0 {
			t.Fatalf("%s: the axis %+v of %s has the ticks %v", context, axis, sc.Title, ticks)
		}
		for i, tick := range ticks[1:] {
			if tick.Label == ticks[i].Label {
				t.Fatalf("%s: the axis %+v of %s repeats a label: %v", context, axis, sc.Title, ticks)
			}
		}
	}
}

var (
	allPairs = flag.Bool("all-pairs", false, "run every method on every function, not a fifth of the pairs")
	thorough = flag.Bool("thorough", false, "also draw every step of every run, not a sample")
)

func TestEveryMethodDrawsOnEveryFunction(t *testing.T) {
	specs, maxIter := hostileProblems(), 400
	for _, e := range functions.Examples() {
		specs = append(specs, functions.Spec{Example: e.Name})
	}
	if *thorough {
		maxIter = 1200
	}
	var drawn atomic.Int64
	t.Cleanup(func() {
		if drawn.Load() < 850 {
			t.Errorf("only %d runs would start", drawn.Load())
		}
	})
	for i, spec := range specs {
		t.Run("", func(t *testing.T) {
			t.Parallel()
			for j, method := range algo.All() {
				e := Exercise{Problem: spec, Methods: []string{method.Name}, MaxIter: maxIter}
				if _, err := e.Runs(algo.All()); err != nil {
					continue
				}
				if drawn.Add(1); *allPairs || *thorough || (i+j)%5 == 0 {
					drawRun(t, open(t, small, e), fmt.Sprintf("%s %+v", method.Name, spec))
				}
			}
		})
	}
}

func drawRun(t *testing.T, d *driver, name string) {
	run := d.run()
	modes := scene.Modes(run)
	for ok := true; ok; ok = run.Step() {
		if k := run.K(); !*thorough && k > 4 && k%61 != 0 && !run.Done() {
			continue
		}
		context := fmt.Sprint(name, " at ", run.K())
		d.plotOf(d.debugger.Focused()).Mode = modes[run.K()%len(modes)]
		d.redraw().wantValidFrame(t, context)
		size := scene.Size{W: 60, H: 30}
		wantSoundAxes(t, (&scene.Camera{Mode: modes[(run.K()+1)%len(modes)]}).Take(run, run.Record(), size), context)
		wantSoundAxes(t, scene.Errors([]scene.Compared{{Run: run}}, scene.ErrorView{}, size), context)
	}
	if v := run.Verdict(); v.Status == stepper.Running || strings.Contains(v.Reason, "panic") {
		t.Errorf("%s: %+v", name, v)
	}
}

func FuzzCommands(f *testing.F) {
	for _, seed := range []string{"break 2 if ratio < 0.25", "set radius=1e-3", "then golden", "print not k or x", "split newton:relax=1,5", "goto 3", "delete 1", "watch |x|"} {
		f.Add(seed, seed)
	}
	f.Fuzz(func(t *testing.T, first, second string) {
		e := example("well", "trust-region")
		e.MaxIter = 50
		d := open(t, small, e)
		for _, line := range []string{first, second} {
			d.keys("n :").send(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(line), Paste: true})
			d.send(tea.KeyMsg{Type: tea.KeyTab})
			d.send(tea.KeyMsg{Type: tea.KeyEnter})
			d.wantValidFrame(t, line)
		}
		d.keys("Esc c").wantValidFrame(t, "continuing")
	})
}
