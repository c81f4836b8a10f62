package stepper_test

import (
	"fmt"
	"log"
	"math"

	"example.org/optstep/functions"
	"example.org/optstep/stepper"
)

// chord solves f(x) = 0 with the slope at the start, which it never renews.
type chord struct{ x, slope float64 }

func (m *chord) Start(t *stepper.Turn) error {
	m.x = t.Problem().Start()[0]
	m.slope = t.H(m.x)
	return nil
}

func (m *chord) Step(t *stepper.Turn) {
	d := -t.G(m.x) / m.slope
	m.x += d
	t.Line("move", "d = {}", d)
	t.Say("A step of {} leads to {x}.", d)
	if t.Test("stop", math.Abs(d) < t.Tol(), "d = {}", d) {
		t.Stop(stepper.Converged, "the step is below tol")
	}
}

func (m *chord) X() []float64           { return []float64{m.x} }
func (m *chord) Show(v *stepper.View)   { v.Number("slope", m.slope) }
func (m *chord) Clone() stepper.Stepper { c := *m; return &c }

func chordMethod() stepper.Method {
	return stepper.Method{
		Name: "chord", New: func() stepper.Stepper { return &chord{} }, OneVariable: true,
		Code: "move | x ← x − f(x)/slope\nstop | stop if the step is below tol",
	}
}

func ExampleStepper() {
	p, err := functions.Spec{Root: "x^2 = 2", X0: "1.5"}.Problem()
	if err != nil {
		log.Fatal(err)
	}
	run, err := stepper.New(chordMethod(), p, stepper.Options{})
	if err != nil {
		log.Fatal(err)
	}
	run.Step()
	fmt.Println(run.Record().Note)
	run.Finish()
	fmt.Println(run.Verdict().Status, run.Convergence())
	// Output:
	// A step of -0.08333 leads to 1.416666667.
	// converged linear, rate 0.0572
}

func ExampleRun_Break() {
	p, _ := functions.Spec{Root: "x^2 = 2", X0: "1.5"}.Problem()
	run, _ := stepper.New(chordMethod(), p, stepper.Options{})
	if _, err := run.Break("error < 1e-5"); err != nil {
		log.Fatal(err)
	}
	for hit := false; !hit && !run.Done(); {
		_, hit = run.Advance()
	}
	fmt.Println(run.K())
	// Output: 3
}
