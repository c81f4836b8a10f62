package stepper_test

import (
	"math"
	"strings"
	"testing"

	"example.org/optstep/functions"
	"example.org/optstep/stepper"
)

// scripted does whatever a test asks of it, and otherwise halves x.
type scripted struct {
	x, radius float64
	step      func(*scripted, *stepper.Turn)
	show      func(*scripted, *stepper.View)
}

func (m *scripted) Start(t *stepper.Turn) error {
	m.x, m.radius = t.Problem().Start()[0], 1
	return nil
}

func (m *scripted) Step(t *stepper.Turn) {
	if m.step != nil {
		m.step(m, t)
		return
	}
	m.x /= 2
	if math.Abs(t.G(m.x)) < t.Tol() {
		t.Stop(stepper.Converged, "it is small")
	}
}

func (m *scripted) Show(v *stepper.View) {
	if m.show != nil {
		m.show(m, v)
	}
}

func (m *scripted) X() []float64           { return []float64{m.x} }
func (m *scripted) Clone() stepper.Stepper { c := *m; return &c }

func (m scripted) method() stepper.Method {
	return stepper.Method{
		Name: "scripted", New: func() stepper.Stepper { return new(m) }, Code: "move | x ← x/2",
		Params: []stepper.Param{{Name: "alpha", Default: "1", Range: stepper.Range{High: 2}}},
	}
}

var square = functions.Spec{Min: "x^2", X0: "1"}

func TestAMethodsOwnMistakesAreNamed(t *testing.T) {
	run := begin(t, scripted{step: func(m *scripted, t *stepper.Turn) { m.x -= t.Param("alpah").Float() }}.method(), square, stepper.Options{})
	run.Finish()
	if v := run.Verdict(); v.Status != stepper.Breakdown || v.Reason != `The method asks for an unknown parameter "alpah": did you mean alpha?` {
		t.Errorf("got %+v", v)
	}
	run = begin(t, scripted{step: func(_ *scripted, t *stepper.Turn) { t.Line("mvoe", "moved") }}.method(), square, stepper.Options{})
	run.StepLine()
	if note := run.Record().Note; !strings.Contains(note, `a line "mvoe", which its pseudo-code lacks`) {
		t.Errorf("got %q", note)
	}
}

func TestARegionThatShrinksIsProgress(t *testing.T) {
	run := begin(t, scripted{
		step: func(m *scripted, _ *stepper.Turn) { m.radius = max(m.radius/2, 1.0/32) },
		show: func(m *scripted, v *stepper.View) {
			v.Draw(stepper.Region{Centre: m.X(), Radius: m.radius}, stepper.Tangent{At: math.NaN()}, stepper.Curve{F: math.Sin})
		},
	}.method(), square, stepper.Options{})
	run.Finish()
	if run.K() != 6 || run.Verdict().Status != stepper.Stalled {
		t.Errorf("it ends at %d with %+v", run.K(), run.Verdict())
	}
}

func fragileSquare(t *testing.T, panics func(x float64) bool) *functions.Problem {
	t.Helper()
	check := func(x []float64) float64 {
		if panics(x[0]) {
			panic("out of {x} range")
		}
		return x[0]
	}
	p, err := functions.Funcs{
		X0:       []float64{1},
		F:        func(x []float64) float64 { return check(x) * x[0] },
		Gradient: func(dst, x []float64) { dst[0] = 2 * check(x) },
	}.Problem()
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestAPanicIsABreakdownOnlyOnTheMethodsOwnPath(t *testing.T) {
	for want, panics := range map[stepper.Status]func(float64) bool{
		stepper.Converged: func(x float64) bool { return x < 0 || x > 1 }, // only the verdict and f″ go there
		stepper.Breakdown: func(x float64) bool { return x < 0.2 },
	} {
		run, err := stepper.New(scripted{}.method(), fragileSquare(t, panics), stepper.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if first := run.Record(); first.F != 1 || math.IsNaN(first.D2F) != (want == stepper.Converged) {
			t.Errorf("the start is %+v", first)
		}
		run.Finish()
		run.Convergence()
		v := run.Verdict()
		if v.Status != want || strings.Contains(v.Reason, "out of {x} range") != (want == stepper.Breakdown) {
			t.Errorf("got %+v, want %s", v, want)
		}
	}
}

func TestAPanicInShowOrPredictIsReported(t *testing.T) {
	m := scripted{show: func(*scripted, *stepper.View) { panic("no view") }}.method()
	m.Predict = func(*functions.Problem, stepper.Params, stepper.Outlook) stepper.Theory { panic("no theory") }
	run := begin(t, m, square, stepper.Options{})
	run.Finish()
	if !strings.Contains(run.Record().Note, "no view") || !strings.Contains(run.Theory().Text, "no theory") || run.Verdict().Status != stepper.Converged {
		t.Errorf("got %+v, %+v and %+v", run.Record(), run.Theory(), run.Verdict())
	}
}

func TestTheLookAheadGivesUpOnAnEndlessStep(t *testing.T) {
	run := begin(t, scripted{step: func(m *scripted, t *stepper.Turn) {
		for {
			t.F(m.x)
		}
	}}.method(), square, stepper.Options{})
	if got := run.Record().Error.Float(); got != 1 {
		t.Errorf("the error at the start is %v", got)
	}
}
