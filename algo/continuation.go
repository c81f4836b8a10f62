package algo

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"example.org/optstep/functions"
	"example.org/optstep/internal/numeric/linalg"
	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/stepper"
)

func continuationMethod() stepper.Method {
	return stepper.Method{
		Name:    "continuation",
		New:     func() stepper.Stepper { return &continuation{} },
		Summary: "follow the root while an easy problem turns into this one",
		Order:   "no order on a path",
		Fails:   "At a turning point the path bends back, and p cannot be pushed past it.",
		Example: "--root 'atan(x)' --x0 3",
		Solves:  true, Clock: "p",
		Params: []stepper.Param{
			{Name: "param", Default: "none", Help: "the --let constant to move; none follows F(x) − (1 − p)F(x₀)", AtStart: true,
				Words: []string{"none"}, AnyWord: true},
			{Name: "from", Default: "0", Help: "where that constant starts", AtStart: true, Range: between(math.Inf(-1), math.Inf(1))},
			{Name: "steps", Default: "10", Help: "the number of steps, if none fails",
				Range: stepper.Range{Low: 1, High: stepper.IterationLimit, WithLow: true, WithHigh: true, Whole: true}},
		},
		Code: `
predict | y ← x − Δp·J⁻¹∂F/∂p, along the tangent
correct | repeat: a Newton step on F(y, p + Δp)
solved  |   until it is below tol
halve   | if that failed: Δp ← Δp/2
move    | else x ← y, p ← p + Δp
stop    | stop if p has reached its end
`,
	}
}

// continuation follows the roots of F(x, p) as p moves, by Euler's predictor
//
//	y = x − Δp·J⁻¹·∂F/∂p
//
// and Newton's corrector (Allgower and Georg, 1990). It suits a problem with no good start.
type continuation struct {
	corrector
	x, from []float64
	path    homotopy
	onPath  bool    // x solves the equations at p
	p       float64 // the parameter
	share   float64 // of a full step, after halvings

	leastSpeed float64 // of x with respect to p; it grows without bound at a turning point
}

const (
	leastShare   = 1e-7 // of a full step; below it the path is given up
	turningSpeed = 30   // times the least speed, which marks a turning point
)

// homotopy is the family of equations F(x, p) = 0, for p from start to end.
type homotopy struct {
	constant   string    // if empty, the family is F(x) − (1 − p)·offset
	offset     []float64 // F(x₀)
	start, end float64
}

func (h homotopy) at(t *stepper.Turn, p float64) equations {
	if h.constant != "" {
		t = t.On(t.Problem().WithConstant(h.constant, p))
		return equations{t.Residual, t.Jacobian}
	}
	return equations{func(y []float64) []float64 { return plus(t.Residual(y), p-1, h.offset) }, t.Jacobian}
}

// partialP is ∂F/∂p.
func (h homotopy) partialP(t *stepper.Turn, x []float64, p float64) []float64 {
	if h.constant == "" {
		return h.offset
	}
	partialP := make([]float64, len(x))
	t.Problem().WithConstant(h.constant, p).Sensitivity(partialP, x, h.constant)
	return partialP
}

func (m *continuation) Start(t *stepper.Turn) error {
	*m = continuation{corrector: noCorrector(), x: t.Problem().Start(), share: 1, leastSpeed: math.Inf(1)}
	name, constants := t.Param("param").Word(), t.Problem().Constants
	i := slices.IndexFunc(constants, func(c functions.Constant) bool { return c.Name == name })
	switch {
	case name == "none" && t.Param("from").Float() != 0:
		return t.Refuse("from is where a constant starts: name one with param=NAME, or leave from out")
	case name == "none":
		m.path = homotopy{offset: t.Residual(m.x), end: 1}
		t.Say("The start solves F(x) = (1 − p)F(x₀) at p = 0; the path leads to p = 1.")
		if size := norm(m.path.offset); num.Finite(size) {
			stopIfSmall(t, size)
		}
	case i < 0:
		return t.Refuse("param=" + name + " is not a constant of the problem: use it in the formula, and give its last value with --let " + name + "=VALUE")
	default:
		m.path = homotopy{constant: name, start: t.Param("from").Float(), end: constants[i].Value}
		t.Say("The constant "+name+" will move from {} to {}, and the root with it.", m.path.start, m.path.end)
	}
	m.p = m.path.start
	return m.Set(t, "x", m.x)
}

func (m *continuation) Editable() []string { return []string{"x"} }

func (m *continuation) Set(t *stepper.Turn, _ string, x []float64) error {
	m.x, m.from, m.share, m.corrector = x, nil, 1, noCorrector()
	size := norm(m.path.at(t, m.p).residual(x))
	m.onPath = size <= t.Tol()
	if !num.Finite(size) {
		return undefinedAtStart(t, "F")
	}
	return nil
}

func (m *continuation) Step(t *stepper.Turn) {
	m.from, m.corrector = nil, noCorrector()
	if !m.onPath {
		m.joinPath(t)
		return
	}
	j := m.path.at(t, m.p).jacobian(m.x)
	tangent, ok := newtonStep(j, m.path.partialP(t, m.x, m.p))
	if !ok {
		t.Stop(stepper.Stalled, "J is singular at {x}: the path has a turning point, or branches, at p = {}", m.p)
		return
	}
	if speed := norm(tangent); speed > 0 {
		m.leastSpeed = min(m.leastSpeed, speed)
	}
	full := (m.path.end - m.path.start) / t.Param("steps").Float()
	p := m.p + m.share*full
	if (m.path.end-p)*num.Sign(full) < endTolerance*math.Abs(full) {
		p = m.path.end
	}
	m.predicted = plus(m.x, p-m.p, tangent)
	t.Line("predict", "Δp = {}", p-m.p)

	next := m.path.at(t, p)
	if m.correct(t, next, m.predicted, true) && (p == m.path.end || sameOrientation(j, next.jacobian(m.corrected))) {
		m.from, m.x, m.p, m.share = m.x, m.corrected, p, min(1, 2*m.share)
		t.Line("move", "p = {}", p)
		t.Say("At p = {}, the tangent's prediction is corrected to {x} (Newton steps: {}).", p, m.inner)
		m.stopAtEnd(t)
		return
	}
	m.share /= 2
	t.Line("halve", "Δp = {}", m.share*full)
	t.Say("Newton does not find the path at p = {}, so the step in p is halved.", p)
	if m.share < leastShare {
		m.giveUp(t, norm(tangent))
	}
}

// sameOrientation is false once the corrector has crossed a fold, where det J changes sign.
func sameOrientation(a, b *mat.Dense) bool {
	if !linalg.Finite(b) {
		return false
	}
	return linalg.DetSign(a) == linalg.DetSign(b)
}

func (m *continuation) joinPath(t *stepper.Turn) {
	if !m.correct(t, m.path.at(t, m.p), m.x, false) {
		t.Stop(stepper.Breakdown, "Newton does not find a root near {x} at p = {}, so there is no path to follow: start nearer to one", m.p)
		return
	}
	m.from, m.x, m.onPath = m.x, m.corrected, true
	t.Line("move", "x = {x}")
	t.Say("x was not a root at p = {}, so Newton first takes it to {x}.", m.p)
	m.stopAtEnd(t)
}

func (m *continuation) stopAtEnd(t *stepper.Turn) {
	if t.Test("stop", m.p == m.path.end, "p = {}, and it ends at {}", m.p, m.path.end) {
		t.Stop(stepper.Converged, "the path has reached p = {}", m.p)
	}
}

func (m *continuation) giveUp(t *stepper.Turn, speed float64) {
	if speed > turningSpeed*m.leastSpeed {
		t.Stop(stepper.Stalled, "the path has a turning point near p = {} and x = {x}, or runs off there: J becomes singular", m.p)
	} else {
		t.Stop(stepper.Stalled, "the path cannot be followed past p = {}, at {x}, however short the step", m.p)
	}
}

func (m *continuation) X() []float64 { return m.x }

func (m *continuation) Show(v *stepper.View) {
	v.Number("p", m.p)
	v.Number("dp", m.share*(m.path.end-m.path.start)/v.Params.Get("steps").Float())
	m.show(v)
	v.Draw(stepper.Arrow{From: m.from, To: m.x})
}

func (m *continuation) Clone() stepper.Stepper { c := *m; return &c }
