package algo

import (
	"cmp"
	"math"
	"slices"

	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/stepper"
)

func nelderMeadMethod() stepper.Method {
	return stepper.Method{
		Name:      "nelder-mead",
		New:       func() stepper.Stepper { return &nelderMead{} },
		Summary:   "reflect, expand and contract a simplex, using only f",
		Order:     "none, but often linear",
		Fails:     "The simplex can flatten and stop short of a minimum, above all in many variables.",
		Example:   "--example kink",
		Minimises: true,
		Params:    []stepper.Param{{Name: "size", Default: "1", Help: "the edges of the first simplex", Range: positive(), AtStart: true}},
		Code: `
reflect  | r ← the worst vertex, reflected in the rest
best     | if r beats the best
expand   |   take r, or twice as far if that is better
second   | else if r beats the second worst: take r
contract | else try half as far, outside or inside
shrink   |   if that fails too, shrink towards the best
stop     | stop if the simplex is within tol
`,
	}
}

// nelderMead is the simplex method of Nelder and Mead (1965), with the rules for
// ties of Lagarias, Reeds, Wright and Wright (1998). With c the centroid of all
// but the worst vertex w, it tries c + μ·(c − w) for μ = 1, then 2, ½ or −½.
type nelderMead struct {
	vertices []point // from the best to the worst
	before   []point
	trials   []stepper.Point
	kind     string
}

func (m *nelderMead) Start(t *stepper.Turn) error {
	x := t.Problem().Start()
	m.vertices = []point{vertex(t, x)}
	if !num.Finite(m.vertices[0].f) {
		return undefinedAtStart(t, "f")
	}
	for i := range x {
		y := slices.Clone(x)
		y[i] += t.Param("size").Float()
		if y[i] == x[i] {
			return t.Refuse("size is too small to change a variable of {}: raise it", x[i])
		}
		m.vertices = append(m.vertices, vertex(t, y))
	}
	m.vertices = sorted(m.vertices)
	t.Say("The first simplex has the start, and a step of {} along each axis; x is its best vertex.", t.Param("size").Float())
	return nil
}

// vertex counts a point where f is not defined as worse than any other.
func vertex(t *stepper.Turn, x []float64) point {
	p := point{x: x, f: t.Value(x)}
	if math.IsNaN(p.f) {
		p.f = math.Inf(1)
	}
	return p
}

func sorted(vertices []point) []point {
	slices.SortStableFunc(vertices, func(a, b point) int { return cmp.Compare(a.f, b.f) })
	return vertices
}

func (m *nelderMead) Step(t *stepper.Turn) {
	n := len(m.vertices) - 1
	best, second, worst := m.vertices[0], m.vertices[n-1], m.vertices[n]
	centroid := make([]float64, n)
	for _, v := range m.vertices[:n] {
		centroid = plus(centroid, 1, v.x)
	}
	centroid = times(1/float64(n), centroid)
	try := func(label string, factor float64) point {
		p := vertex(t, plus(times(1+factor, centroid), -factor, worst.x))
		m.trials = append(slices.Clip(m.trials), at(stepper.Trial, label, p.x...))
		return p
	}
	m.before, m.trials, m.kind = m.vertices, nil, ""

	reflected := try("r", 1)
	t.Line("reflect", "f(r) = {~}, and the worst has {~}", reflected.f, worst.f)
	switch {
	case t.Test("best", reflected.f < best.f, "the best has {~}", best.f):
		if expanded := try("e", 2); expanded.f < reflected.f {
			m.replaceWorst(expanded, "expand")
			t.Say("The reflection beats every vertex, and twice as far is better still: the simplex expands.")
		} else {
			m.replaceWorst(reflected, "reflect")
			t.Say("The reflection beats every vertex, but twice as far is no better: the reflection is kept.")
		}
		t.Line("expand", "the best now has {~}", m.vertices[0].f)
	case t.Test("second", reflected.f < second.f, "the second worst has {~}", second.f):
		m.replaceWorst(reflected, "reflect")
		t.Say("The worst vertex (f = {~}) is reflected through the others, to f = {~}.", worst.f, reflected.f)
	case reflected.f < worst.f:
		contracted := try("c", 0.5)
		m.contract(t, contracted, contracted.f <= reflected.f, "outside")
	default:
		contracted := try("c", -0.5)
		m.contract(t, contracted, contracted.f < worst.f, "inside")
	}
	if t.Test("stop", m.size() <= t.Tol(), "its size is {}, tol is {}", m.size(), t.Tol()) {
		t.Stop(stepper.Converged, "the simplex is down to {}", m.size())
	}
}

func (m *nelderMead) contract(t *stepper.Turn, contracted point, better bool, side string) {
	if better {
		m.replaceWorst(contracted, side)
		t.Line("contract", "f = {~} "+side, contracted.f)
		t.Say("The reflection would still be the worst, so the simplex contracts, "+side+" the old one, to f = {~}.", contracted.f)
		return
	}
	t.Line("contract", "f = {~} "+side+" is no better", contracted.f)
	shrunk := slices.Clone(m.vertices)
	for i, v := range shrunk[1:] {
		shrunk[i+1] = vertex(t, plus(shrunk[0].x, 0.5, plus(v.x, -1, shrunk[0].x)))
	}
	m.vertices, m.kind = sorted(shrunk), "shrink"
	m.markTrials(nil)
	t.Line("shrink", "its size is {}", m.size())
	t.Say("Neither reflecting nor contracting helps, so the simplex shrinks by half towards its best vertex.")
}

func (m *nelderMead) replaceWorst(with point, kind string) {
	m.vertices, m.kind = sorted(append(slices.Clone(m.vertices[:len(m.vertices)-1]), with)), kind
	m.markTrials(with.x)
}

// markTrials draws every trial point as refused, except the one taken.
func (m *nelderMead) markTrials(taken []float64) {
	m.trials = slices.Clone(m.trials)
	for i, trial := range m.trials {
		m.trials[i].Role = trialRole(!slices.Equal(trial.X, taken))
	}
}

// size is the largest difference in one variable from the best vertex.
func (m *nelderMead) size() (most float64) {
	for _, v := range m.vertices[1:] {
		for i, x := range v.x {
			most = max(most, math.Abs(x-m.vertices[0].x[i]))
		}
	}
	return most
}

func (m *nelderMead) X() []float64 { return m.vertices[0].x }

func simplex(role stepper.Role, vertices []point) stepper.Simplex {
	s := stepper.Simplex{Role: role}
	for _, v := range vertices {
		s.Vertices = append(s.Vertices, v.x)
	}
	return s
}

func (m *nelderMead) Show(v *stepper.View) {
	v.Word("kind", m.kind, "reflect", "expand", "outside", "inside", "shrink")
	v.Number("width", m.size())
	v.Draw(simplex(stepper.Discarded, m.before), simplex(stepper.Kept, m.vertices))
	for _, trial := range m.trials {
		v.Draw(trial)
	}
}

func (m *nelderMead) Clone() stepper.Stepper { c := *m; return &c }
