package tui

import (
	"context"
	"math"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"example.org/optstep/algo"
	"example.org/optstep/functions"
	"example.org/optstep/internal/numeric/eval"
	"example.org/optstep/stepper"
)

// The clock in these tests is synctest's, so a function that sleeps costs nothing.

// loop runs a model as Bubble Tea does: every command on a goroutine of its own.
type loop struct {
	t      *testing.T
	ctx    context.Context
	model  *model
	events chan tea.Msg
	quit   bool
}

func runLoop(t *testing.T, c Config, test func(*loop)) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithCancel(t.Context())
		defer time.Sleep(time.Minute) // for a call that is under way
		defer cancel()
		began := time.Now()
		m, err := newModel(ctx, c, small)
		if err != nil {
			t.Fatal(err)
		}
		l := &loop{t: t, ctx: ctx, model: m, events: make(chan tea.Msg)}
		l.start(m.Init())
		l.await("k = 0", time.Second-time.Since(began))
		test(l)
	})
}

func (l *loop) start(cmd tea.Cmd) {
	if cmd != nil {
		go func() {
			msg := cmd()
			select {
			case l.events <- msg:
			case <-l.ctx.Done():
			}
		}()
	}
}

func (l *loop) update(msg tea.Msg) {
	switch msg := msg.(type) {
	case tea.BatchMsg:
		for _, cmd := range msg {
			l.start(cmd)
		}
	case tea.QuitMsg:
		l.quit = true
	default:
		_, cmd := l.model.Update(msg)
		l.start(cmd)
	}
}

func (l *loop) keys(script string) *loop {
	for _, key := range scriptKeys(script) {
		l.update(key)
	}
	return l
}

func (l *loop) screen() string { return ansi.Strip(l.model.styled()) }

func (l *loop) until(what string, limit time.Duration, holds func() bool) *loop {
	l.t.Helper()
	for late := time.After(limit); !holds(); {
		select {
		case msg := <-l.events:
			l.update(msg)
		case <-late:
			l.t.Fatalf("%s did not come within %v:\n%s", what, limit, l.screen())
		}
	}
	return l
}

func (l *loop) await(text string, limit time.Duration) *loop {
	l.t.Helper()
	return l.until(text, limit, func() bool { return strings.Contains(l.screen(), text) })
}

func (l *loop) awaitRest() *loop {
	l.t.Helper()
	return l.until("the last refinement", time.Hour, func() bool { return l.model.turn == nil })
}

func goProblem(t *testing.T, f func(x []float64) float64, x0 ...float64) *functions.Problem {
	t.Helper()
	p, err := functions.Funcs{F: f, X0: x0}.Problem()
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func configFor(p *functions.Problem, methods stepper.Methods, open ...string) Config {
	return Config{Problem: p, Methods: methods, Session: Session{Exercises: []Exercise{{Methods: open}}}}
}

func bowl(x []float64) (sum float64) {
	for _, v := range x {
		sum += math.Exp(v) - 2*v
	}
	return sum
}

func slowly(f func([]float64) float64) func([]float64) float64 {
	return func(x []float64) float64 {
		time.Sleep(50 * time.Millisecond)
		return f(x)
	}
}

func TestASlowFunctionAnswersAtOnceAndFillsIn(t *testing.T) {
	for _, x0 := range [][]float64{{2}, {2, -1}} {
		quick := openConfig(t, configFor(goProblem(t, bowl, x0...), nil, "newton"), small).keys("n")
		runLoop(t, configFor(goProblem(t, slowly(bowl), x0...), algo.All(), "newton"), func(l *loop) {
			rough := l.keys("n").await("k = 1", 1500*time.Millisecond).screen()
			if strings.Contains(rough, "NaN") || !strings.Contains(rough, "looking for x*") {
				t.Errorf("the first picture is\n%s", rough)
			}
			if got := l.awaitRest().screen(); got != quick.screen() {
				t.Errorf("it fills in as\n%s\nnot as\n%s", got, quick.screen())
			}
		})
	}
}

func TestASlowFunctionGetsItsCurveBeforeItsSolution(t *testing.T) {
	isCurve := func(r rune) bool { return r > 0x2800 && r <= 0x28ff }
	runLoop(t, configFor(goProblem(t, slowly(bowl), 2), algo.All(), "newton"), func(l *loop) {
		l.until("a curve", 3*time.Second, func() bool {
			return len(strings.FieldsFunc(l.screen(), isCurve)) > 5 && strings.Contains(l.screen(), "looking for x*")
		})
		l.keys("c").await("being checked", 10*time.Second).await("converged", 10*time.Minute)
	})
}

func TestCtrlCWorksAtAnyTime(t *testing.T) {
	for _, script := range []string{"", "n", "nnnn", "c", "s", "'e' Down 3 Enter", "':break error < 1e-3' Enter c"} {
		for _, pause := range []time.Duration{0, 70 * time.Millisecond, 3 * time.Second} {
			runLoop(t, configFor(goProblem(t, slowly(bowl), 2), algo.All(), "newton"), func(l *loop) {
				began := time.Now()
				l.start(tea.Tick(pause, func(time.Time) tea.Msg { return keyOf("Interrupt") }))
				l.keys(script).until("the end", pause+500*time.Millisecond, func() bool { return l.quit })
				if time.Since(began) < pause {
					t.Error("it ended by itself")
				}
			})
		}
	}
}

// endless evaluates for ever in its second iteration.
type endless struct{ x float64 }

func (m *endless) Start(*stepper.Turn) error { return nil }
func (m *endless) X() []float64              { return []float64{m.x} }
func (m *endless) Show(*stepper.View)        {}
func (m *endless) Clone() stepper.Stepper    { return new(*m) }

func (m *endless) Step(t *stepper.Turn) {
	for m.x++; m.x > 1; m.x++ {
		t.Line("", "f = {}", t.F(1/m.x))
	}
}

func endlessConfig(t *testing.T) Config {
	return configFor(goProblem(t, slowly(bowl), 0), stepper.Methods{{Name: "endless", New: func() stepper.Stepper { return &endless{} }}})
}

func TestEscStopsAnEndlessStep(t *testing.T) {
	for _, key := range []string{"n", "s", "c", "a", "nnn"} {
		runLoop(t, endlessConfig(t), func(l *loop) {
			l.keys("n").await("k = 1", time.Second).keys(key).await("Working", time.Second)
			l.keys("Esc").await("Interrupted.", time.Second).await("k = 1 ", 0)
			l.keys("p").await("k = 0", time.Second)
		})
	}
}

func TestTheTimeLimitStopsAnEndlessStep(t *testing.T) {
	c := endlessConfig(t)
	c.RunTime = time.Minute
	runLoop(t, c, func(l *loop) {
		l.keys("nn").await("limit of 1m0s", 62*time.Second).await("k = 1 ", 0)
	})
}

func TestALongRunShowsProgressAndStops(t *testing.T) {
	runLoop(t, configFor(goProblem(t, slowly(bowl), 2), algo.All(), "gradient:alpha=1e-6"), func(l *loop) {
		l.keys("c").await("Running … iteration", 2*time.Second).await("esc stop", 0)
		l.keys("Esc").await("Interrupted", time.Second).await("space step", time.Second)
	})
}

func TestAPanicOffThePathLeavesAGap(t *testing.T) {
	fragile := func(x []float64) float64 {
		if x[0] > 1.45 && x[0] < 1.9 {
			panic("out of range")
		}
		return bowl(x)
	}
	undefined := func(x []float64) (f float64) {
		f = math.NaN()
		_ = eval.Catch(func() { f = fragile(x) })
		return f
	}
	screenOf := func(f func([]float64) float64) string {
		return openConfig(t, configFor(goProblem(t, f, 2), nil, "newton"), small).keys("n").screen()
	}
	if got := screenOf(fragile); got != screenOf(undefined) || got == screenOf(bowl) {
		t.Errorf("got\n%s\nwant\n%s", got, screenOf(undefined))
	}
	d := openConfig(t, configFor(goProblem(t, fragile, 2), nil, "gradient:alpha=0.05", "newton"), Size{120, 40}).keys("c")
	d.wantShown(t, "breakdown: The method or the function panicked: out of range.", "converged")
}

func TestViewEvaluatesNothing(t *testing.T) {
	calls := 0
	d := openConfig(t, configFor(goProblem(t, func(x []float64) float64 { calls++; return bowl(x) }, 2), nil), small).keys("n")
	before := calls
	if frame := d.styled(); calls != before || before == 0 || !strings.Contains(frame, "k = 1") {
		t.Errorf("%d calls after %d gave\n%s", calls-before, before, frame)
	}
}
