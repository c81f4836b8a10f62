package algo

import (
	"math"

	"example.org/optstep/stepper"
)

func findIntervalMethod() stepper.Method {
	return stepper.Method{
		Name:      "find-interval",
		New:       func() stepper.Stepper { return &findInterval{} },
		Summary:   "walk downhill in equal steps until a minimum is enclosed",
		Order:     "no order for a search",
		Fails:     "It never ends if f is unbounded below, and a long step can pass over a minimum or a pole.",
		Example:   "--example parabola",
		Minimises: true, OneVariable: true,
		Params: []stepper.Param{
			{Name: "delta", Default: "0.5", Help: "the length of a step", Range: positive()},
			{Name: "bound", Default: "1e6", Help: "give up when |x| passes this", Range: positive()},
		},
		Code: `
walk   | x₊ ← x {−} delta·sign f′(x)
passed | stop if f {rose} or f′ changed sign
on     | x ← x₊
bound  | give up if |x| > bound
`,
	}
}

// findInterval walks x ← x − δ·sign f′(x) until f rises or f′ changes sign. It is
// the bracketing phase of a line search (Nocedal and Wright, 2006, chapter 3), with equal steps.
type findInterval struct {
	walk
	bracket
}

func (m *findInterval) Start(t *stepper.Turn) error {
	m.bracket = newBracket(unset(), unset())
	if err := m.start(t, t.Problem().Start()[0]); err != nil {
		return err
	}
	t.Say("At the start, f′({x}) = {~}; the walk goes {downhill} from there.", m.g)
	return nil
}

func (m *findInterval) Step(t *stepper.Turn) {
	bound := t.Param("bound").Float()
	if found, ok := m.step(t, t.Param("delta").Float(), false); ok {
		m.bracket = found
		t.Stop(stepper.Finished, "the interval [{}, {}] holds a {minimum}, if f is continuous there", m.a, m.b)
	} else if t.Test("bound", math.Abs(m.x) > bound, "|x| = {}, bound is {}", math.Abs(m.x), bound) {
		t.Stop(stepper.Diverged, "f is still {falling} at {x}, past the bound {}, so it may be unbounded", bound)
	}
}

func (m *findInterval) X() []float64 { return []float64{m.x} }

func (m *findInterval) Show(v *stepper.View) {
	m.showBracket(v)
	m.draw(v)
}

func (m *findInterval) Clone() stepper.Stepper { c := *m; return &c }
