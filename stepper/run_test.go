package stepper_test

import (
	"math"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"example.org/optstep/functions"
	"example.org/optstep/stepper"
)

// sequence is a method that ignores the function and visits given points.
type sequence struct {
	at func(k int) float64
	k  int
}

func (m *sequence) Start(*stepper.Turn) error { return nil }
func (m *sequence) Step(*stepper.Turn)        { m.k++ }
func (m *sequence) X() []float64              { return []float64{m.at(m.k)} }
func (m *sequence) Show(*stepper.View)        {}
func (m *sequence) Clone() stepper.Stepper    { c := *m; return &c }

func begin(t *testing.T, m stepper.Method, spec functions.Spec, o stepper.Options) *stepper.Run {
	t.Helper()
	p, err := spec.Problem()
	if err != nil {
		t.Fatal(err)
	}
	run, err := stepper.New(m, p, o)
	if err != nil {
		t.Fatal(err)
	}
	return run
}

func visiting(t *testing.T, maxIter int, at func(k int) float64) *stepper.Run {
	t.Helper()
	m := stepper.Method{Name: "sequence", New: func() stepper.Stepper { return &sequence{at: at} }}
	return begin(t, m, functions.Spec{Root: "x", X0: "1"}, stepper.Options{MaxIter: maxIter})
}

func TestAMillionIterationsAreAllWithinReach(t *testing.T) {
	calls := 0
	at := func(k int) float64 { calls++; return 1 / float64(k+1) }
	var before, after runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&before)
	run := visiting(t, 1_000_000, at)
	run.Finish()
	runtime.GC()
	runtime.ReadMemStats(&after)
	if held := int64(after.HeapAlloc) - int64(before.HeapAlloc); run.K() != 1_000_000 || held > 2<<20 {
		t.Errorf("%d iterations hold %d bytes", run.K(), held)
	}
	r := rand.New(rand.NewPCG(1, 0))
	for range 200 {
		k := r.IntN(1_000_000) >> r.IntN(16)
		calls = 0
		run.Seek(k)
		if calls > 4096 || run.K() != k || run.Record().X[0] != at(k) {
			t.Fatalf("going to %d took %d steps, and gave %+v", k, calls, run.Record())
		}
	}
	run.Finish()
	for calls = 0; run.K() > 980_000; {
		run.Back()
	}
	if calls > 3*20_000 {
		t.Errorf("20,000 steps back took %d steps forward", calls)
	}
}

func TestConvergenceIsMeasuredNotGuessed(t *testing.T) {
	power := func(order float64) func(int) float64 {
		return func(k int) float64 { return math.Pow(0.5, math.Pow(order, float64(k))) }
	}
	for _, c := range []struct {
		want string
		k    int
		at   func(int) float64
	}{
		{"linear, rate 0.7", 40, func(k int) float64 { return math.Pow(-0.7, float64(k)) }},
		{"linear, rate 0.999", 3000, func(k int) float64 { return math.Pow(0.999, float64(k)) }},
		{"linear, rate 0.5", 30, func(k int) float64 { return math.Pow(0.5, float64(k)) * float64(2+k%2) / 3 }},
		{"sublinear", 500, func(k int) float64 { return 1 / math.Sqrt(float64(k+1)) }},
		{"superlinear, order 1.5", 8, power(1.5)},
		{"quadratic, order 2", 5, power(2)},
		{"quadratic, order 2", 12, func(k int) float64 { return power(2)(k / 2) }}, // refused steps in between
		{"unknown", 2, power(2)},
		{"unknown", 20, func(k int) float64 { return math.Pow(1.5, float64(k)) }},
	} {
		m := stepper.Method{Name: "sequence", New: func() stepper.Stepper { return &counted{sequence{at: c.at}} }}
		run := begin(t, m, functions.Spec{Root: "x", X0: "1"}, stepper.Options{MaxIter: c.k})
		run.Finish()
		if run.Convergence().String() != c.want {
			t.Errorf("got %v at %d, want %s", run.Convergence(), run.K(), c.want)
		}
	}
}

// counted shows its count, so that standing still is not taken for a stall.
type counted struct{ sequence }

func (m *counted) Show(v *stepper.View)   { v.Number("count", float64(m.k)) }
func (m *counted) Clone() stepper.Stepper { c := *m; return &c }

func TestAnyMethodIsStoppedWhenItGoesNowhere(t *testing.T) {
	for _, c := range []struct {
		status stepper.Status
		reason string
		at     func(int) float64
	}{
		{stepper.Cycle, "period 5", func(k int) float64 { return float64(k%5+1) + math.Pow(-0.5, float64(k)) }},
		{stepper.Diverged, "without bound", func(k int) float64 { return math.Pow(-3, float64(k)) }},
		{stepper.Stalled, "no longer changes", func(k int) float64 { return float64(min(k, 3) + 1) }},
		{stepper.Breakdown, "not a number", func(k int) float64 { return math.Sqrt(3.5 - float64(k)) }},
		{stepper.Breakdown, "panicked", func(k int) float64 { return []float64{1, 2}[k] }},
		{stepper.MaxIterations, "limit of 1000", func(k int) float64 { return float64(k + 1) }},
	} {
		run := visiting(t, 1000, c.at)
		run.Finish()
		if run.Verdict().Status != c.status || !strings.Contains(run.Verdict().Reason, c.reason) {
			t.Errorf("got %+v, want %s with %q", run.Verdict(), c.status, c.reason)
		}
	}
}

func TestEditsBelongToTheirRun(t *testing.T) {
	spec := functions.Spec{Root: "x^2 - 4", X0: "3"}
	run := begin(t, chordMethod(), spec, stepper.Options{})
	run.Seek(2)
	fork := run.Fork()
	if err := fork.Set("slope", "1"); err == nil || len(fork.Edits()) > 0 {
		t.Errorf("a derived variable was set: %v", err)
	}
	if err := fork.Set("x", "-3"); err != nil {
		t.Fatal(err)
	}
	fork.Seek(0)
	replayed := begin(t, chordMethod(), spec, stepper.Options{Edits: fork.Edits()})
	for want, r := range map[float64]*stepper.Run{2: run, -2: fork, -2.0000001: replayed} {
		r.Finish()
		if math.Abs(r.Record().X[0]-want) > 1e-6 || r.Record().Error.Float() > 1e-7 {
			t.Errorf("%s ends at %+v, want %v", r.Label(), r.Record(), want)
		}
	}
}

func TestBadOptionsAreRefused(t *testing.T) {
	p, _ := functions.Spec{Root: "x", X0: "1"}.Problem()
	for _, o := range []stepper.Options{{Tol: -1}, {Tol: math.NaN()}, {MaxIter: -1}, {MaxIter: 1_000_001}} {
		if _, err := stepper.New(chordMethod(), p, o); err == nil {
			t.Errorf("%+v was accepted", o)
		}
	}
	if _, err := stepper.New(chordMethod(), &functions.Problem{}, stepper.Options{}); err == nil {
		t.Error("a problem with no function was accepted")
	}
}
