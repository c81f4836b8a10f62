package algo

import (
	"math"
	"slices"

	"example.org/optstep/stepper"
)

func barrierMethod() stepper.Method {
	return stepper.Method{
		Name:       "barrier",
		New:        func() stepper.Stepper { return &barrier{} },
		Summary:    "add a log barrier for the constraints, and lower its weight",
		Order:      "linear, at the rate shrink",
		OrderValue: 1,
		Fails:      "It needs a start strictly inside. φ has no minimum if f stays level along a ray of the feasible set.",
		Example:    "--example linear-programme",
		Minimises:  true, Constraints: stepper.NeedsConstraints,
		Params: []stepper.Param{
			{Name: "mu", Default: "1", Help: "μ, the weight of the barrier", Range: positive()},
			{Name: "shrink", Default: "0.1", Help: "the factor by which μ shrinks", Range: between(0, 1)},
		},
		Code: `
phi    | {minimise} φ = f {−} μ·Σ log(−g), keeping h = 0:` + innerCode + `
gap    | gap ← μ·(the number of inequalities)
shrink | μ ← shrink·μ
stop   | stop if gap ≤ tol
`,
	}
}

// barrier is the logarithmic barrier method of Frisch (1955), and Fiacco and McCormick (1968). Its minima trace
// the central path, on which μ/(−g) estimates each multiplier. If the problem is convex, f is within gap of its least value.
type barrier struct {
	outerIterate
	mu, gap float64
	central [][]float64 // the latest minima
}

func (m *barrier) Start(t *stepper.Turn) error {
	m.mu, m.gap = t.Param("mu").Float(), unset()
	m.subproblem(t)
	if err := m.placeInside(t, t.Problem().Start()); err != nil {
		return err
	}
	t.Say("At the start, x = {x}, which is strictly inside the inequalities.")
	return nil
}

func (m *barrier) placeInside(t *stepper.Turn, x []float64) error {
	m.x = x
	for i, c := range t.Constraints(x) {
		if !t.Problem().Constraints[i].Equality && !(c < 0) {
			return t.Refuse("the barrier needs a point strictly inside, and at {x} there is no slack in " + constraintText(t, i) + ": choose another, or use sqp")
		}
	}
	return m.place(t, x)
}

func (m *barrier) subproblem(t *stepper.Turn) subproblem {
	mu, constraints := m.mu, t.Problem().Constraints
	s := subproblem{hasEqualities: true, term: func(i int, g float64) term {
		switch {
		case constraints[i].Equality:
			return term{}
		case g >= 0:
			return term{value: math.Inf(1)}
		}
		return term{-mu * math.Log(-g), mu / -g, mu / g / g}
	}}
	m.minimised = s.shape("f with the barrier", mu)
	return s
}

func (m *barrier) Step(t *stepper.Turn) {
	s, before := m.subproblem(t), m.constrainedPoint
	newton, outcome := m.minimise(t, s)
	switch {
	case outcome == innerUnbounded && m.stopIfUnbounded(t, before):
		return
	case outcome == innerUnbounded:
		t.Stop(stepper.Breakdown, "φ {falls} without bound, though f need not: bound the feasible set, or use sqp")
		return
	case !m.isFeasible(t):
		t.Stop(stepper.Stalled, "Newton's method found no feasible point strictly inside: the equalities are still violated by {}", m.violation)
		return
	case m.stopIfUnsolved(t, outcome):
		return
	}
	const longestPath = 200
	m.multipliers = plus(s.slopes(m.c), 1, newton.equalityMultipliers)
	m.central = slices.Concat(m.central[max(0, len(m.central)-longestPath):], [][]float64{m.x})
	inequalities, slack := m.leastSlack(t)
	m.gap = m.mu * inequalities
	t.Line("gap", "gap = {}", m.gap)
	if inequalities > 0 {
		t.Say("With μ = {}, the barrier holds the {minimum} of φ inside, with a least slack of {}.", m.mu, slack)
	} else {
		t.Say("There are no inequalities, so φ is f, and one minimisation is enough.")
	}
	m.mu *= t.Param("shrink").Float()
	t.Line("shrink", "μ = {}", m.mu)
	if t.Test("stop", m.gap <= t.Tol(), "gap = {}, tol is {}", m.gap, t.Tol()) {
		t.Stop(stepper.Converged, "the gap of {} is below tol", m.gap)
	}
}

func (m *barrier) leastSlack(t *stepper.Turn) (inequalities, slack float64) {
	slack = math.Inf(1)
	for i, c := range t.Problem().Constraints {
		if !c.Equality {
			inequalities, slack = inequalities+1, min(slack, -m.c[i])
		}
	}
	return inequalities, slack
}

func (m *barrier) Show(v *stepper.View) {
	v.Number("mu", m.mu)
	v.Number("gap", m.gap)
	m.show(v)
	v.Draw(stepper.Path{Role: stepper.Kept, Label: "central path", Points: m.central})
}

func (m *barrier) Editable() []string { return []string{"x", "mu"} }

func (m *barrier) Set(t *stepper.Turn, name string, value []float64) error {
	if name == "mu" {
		m.mu = value[0]
		m.subproblem(t)
		return nil
	}
	return m.placeInside(t, value)
}

func (m *barrier) Clone() stepper.Stepper { c := *m; return &c }
