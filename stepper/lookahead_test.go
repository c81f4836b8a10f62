package stepper_test

import (
	"context"
	"reflect"
	"slices"
	"testing"
	"time"

	"example.org/optstep/algo"
	"example.org/optstep/functions"
	"example.org/optstep/internal/numeric/eval"
	"example.org/optstep/stepper"
)

func TestAnInterruptedLookAheadResumes(t *testing.T) {
	// outlook is interrupted at these counts of gradients. The method needs 1,900.
	outlook := func(interruptions ...int) (o stepper.Outlook, gradients int) {
		var evaluator eval.Evaluator
		interrupt := func() {}
		p, err := functions.Funcs{X0: []float64{1}, F: func(x []float64) float64 { return x[0] * x[0] }, Gradient: func(dst, x []float64) {
			dst[0] = 2 * x[0]
			if gradients++; slices.Contains(interruptions, gradients) {
				interrupt()
			}
		}}.Problem()
		if err != nil {
			t.Fatal(err)
		}
		method, _ := algo.All().Parse("gradient:alpha=0.005")
		run, err := stepper.New(method, eval.Attach(p, &evaluator), stepper.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for range 20 {
			ctx, cancel := context.WithCancel(t.Context())
			interrupt = cancel
			err := evaluator.Do(ctx, nil, func() { o = run.Outlook() })
			if cancel(); err == nil {
				break
			}
		}
		return o, gradients
	}
	want, needed := outlook()
	if got, taken := outlook(500, 1000, 1500); want.Solution == nil || !reflect.DeepEqual(got, want) || taken > needed+10 {
		t.Errorf("with interruptions it finds %v after %d gradients, and without them %v after %d", got.Solution, taken, want.Solution, needed)
	}
}

// BenchmarkLookAheadOnABusyServer gives a first frame half a millisecond, as if it shared its processor with a hundred others.
func BenchmarkLookAheadOnABusyServer(b *testing.B) {
	p, err := functions.Spec{Example: "rosenbrock"}.Problem()
	if err != nil {
		b.Fatal(err)
	}
	method, _ := algo.All().Parse("gradient:alpha=0.001")
	b.ReportAllocs()
	for b.Loop() {
		var evaluator eval.Evaluator
		run, _ := stepper.New(method, eval.Attach(p, &evaluator), stepper.Options{})
		_ = evaluator.Do(b.Context(), nil, func() { // it is not cancelled
			budget := time.Millisecond / 2
			for !evaluator.Within(budget, func() { run.Outlook() }) {
				budget *= 2
			}
		})
	}
}
