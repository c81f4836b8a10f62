package algo

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/stepper"
)

func lbfgsMethod() stepper.Method {
	return stepper.Method{
		Name:      "lbfgs",
		New:       func() stepper.Stepper { return &lbfgs{search: noSearch(), gamma: unset()} },
		Summary:   "bfgs from the last few steps alone, with no matrix",
		Order:     "at least linear",
		Fails:     "It needs a smooth f, and with a short memory it is slow where f is badly conditioned.",
		Example:   "--example string",
		Minimises: true,
		Params: []stepper.Param{
			{Name: "memory", Default: "8", Help: "how many steps it remembers", Range: stepper.Range{Low: 1, High: math.Inf(1), WithLow: true, Whole: true}},
		},
		Code: `
back    | q ← {g}(x); newest pair first: a ← s·q/s·y, q ← q − a·y
scale   | q ← gamma·q, with gamma = s·y/y·y of the newest
forward | oldest pair first: q ← q + (a − y·q/s·y)·s; d ← −q
try     | repeat: try α, from 1, or ≤ 1/‖d‖ with no pair
good    |   if f(x + αd) {fell} enough
flat    |     until the slope has flattened enough
move    | x ← x + αd
update  | keep s = Δx and y = Δ{g}; forget beyond memory
stop    | stop if {|g|} ≤ tol
`,
	}
}

// lbfgs is limited-memory BFGS (Nocedal, 1980). It applies the W of [bfgs] to ∇f without forming it, by the two-loop
// recursion over the last pairs s = Δx and y = Δ∇f (Nocedal and Wright, 2006, algorithm 7.4). So a step costs memory·n, not n².
type lbfgs struct {
	iterate
	pairs  []curvaturePair // the oldest first
	gamma  float64
	search lineSearch
}

type curvaturePair struct {
	s, y []float64
	sy   float64 // s·y
}

func (m *lbfgs) Start(t *stepper.Turn) error { return m.beginDescent(t) }

func (m *lbfgs) Step(t *stepper.Turn) {
	m.dropOldPairs(t) // memory may have been edited
	d, alpha := m.direction(t), 1.0
	if isSpoilt(d, m.g) && m.pairs != nil {
		t.Say("Rounding has spoilt the pairs, so they are forgotten.")
		d, m.pairs = times(-1, m.g), nil
	}
	if m.pairs == nil { // there is no scale yet
		alpha = unitStep(d)
	}
	m.search = m.beginSearch(d)
	t.Line("forward", "d has length {}", norm(d))

	s, y, ok := m.quasiNewtonMove(t, &m.search, alpha)
	if !ok {
		return
	}

	if sy := dot(s, y); sy > 0 {
		m.pairs = append(slices.Clip(m.pairs), curvaturePair{s, y, sy}) // earlier states share the list
		m.dropOldPairs(t)
		t.Line("update", "s·y = {~}; pairs kept: {}", sy, float64(len(m.pairs)))
	} else {
		t.Say("The step showed no curvature, so its pair is not kept.")
	}
	m.stopIfSolved(t)
}

func (m *lbfgs) dropOldPairs(t *stepper.Turn) {
	if extra := float64(len(m.pairs)) - t.Param("memory").Float(); extra > 0 {
		m.pairs = m.pairs[int(extra):]
	}
}

// direction is −W·∇f, by the two loops.
func (m *lbfgs) direction(t *stepper.Turn) []float64 {
	t.Spend(4 * len(m.pairs) * len(m.x))
	q, a := slices.Clone(m.g), make([]float64, len(m.pairs))
	for i, pair := range slices.Backward(m.pairs) {
		a[i] = dot(pair.s, q) / pair.sy
		floats.AddScaled(q, -a[i], pair.y)
	}
	t.Line("back", "q has length {}; pairs used: {}", norm(q), float64(len(m.pairs)))

	m.gamma = 1
	if len(m.pairs) > 0 {
		newest := m.pairs[len(m.pairs)-1]
		m.gamma = newest.sy / norm(newest.y) / norm(newest.y)
	}
	floats.Scale(m.gamma, q)
	t.Line("scale", "gamma = {}", m.gamma)

	for i, pair := range m.pairs {
		floats.AddScaled(q, a[i]-dot(pair.y, q)/pair.sy, pair.s)
	}
	return times(-1, q)
}

func (m *lbfgs) Show(v *stepper.View) {
	m.showSearch(v, &m.search)
	v.Number("pairs", float64(len(m.pairs)))
	v.Number("gamma", m.gamma)
}

func (m *lbfgs) Clone() stepper.Stepper { c := *m; return &c }
