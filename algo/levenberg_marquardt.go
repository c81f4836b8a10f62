package algo

import (
	"cmp"
	"slices"

	"example.org/optstep/functions"
	"example.org/optstep/stepper"
)

func levenbergMarquardtMethod() stepper.Method {
	return stepper.Method{
		Name:       "levenberg-marquardt",
		New:        func() stepper.Stepper { return &levenbergMarquardt{attempt: noAttempt(), lambda: unset()} },
		Summary:    "Gauss-Newton, damped as much as the last step showed it must be",
		Order:      "linear; order 2 if r = 0",
		OrderValue: 1,
		Fails:      "It finds a local minimum, and a parameter can drift off to where it no longer affects the fit.",
		Example:    "--example decay",
		Goals:      squaresGoals(),
		DefaultFor: func(*functions.Problem) bool { return true },
		Code: `
damp   | λ ← the least that keeps ‖D·d‖ ≤ limit
solve  | solve (JᵀJ + λD²)·d = −Jᵀr
ratio  | ratio ← ared/pred
low    | if ratio < 0.25: limit ← ‖D·d‖/4
high   | if ratio > 0.75: limit ← 2‖D·d‖
move   | if ratio ≥ 0.25: x ← x + d` + squaresStopCode,
	}
}

// levenbergMarquardt damps the Gauss-Newton step (Levenberg, 1944; Marquardt, 1963):
//
//	(JᵀJ + λD²)·d = −Jᵀr
//
// As in Moré (1978), D holds the largest norms that the columns of J have had,
// and λ follows from a limit on ‖D·d‖, which the ratio ared/pred adjusts.
//
// D and the limit are a memory of earlier points. When a column of J changes by many orders, that
// memory can push a variable, or the whole step, below rounding. The method then restarts from x.
type levenbergMarquardt struct {
	fitting
	attempt
	damped        linearModel // scaled by D
	limit, lambda float64
	shrinking     bool    // the last change of the limit was a cut
	fAtRestart    float64 // f when D and the limit were last set afresh
}

const lowRatio, highRatio = 0.25, 0.75

func (m *levenbergMarquardt) Start(t *stepper.Turn) error {
	if err := m.begin(t); err != nil || m.model.scale == nil {
		return err
	}
	m.restart()
	return nil
}

// restart takes D from the present J, and lets the next step be as large as x.
// A larger one can throw a parameter to where it has no effect.
func (m *levenbergMarquardt) restart() {
	m.damped, m.shrinking, m.fAtRestart = m.model, false, m.f
	m.limit = cmp.Or(m.model.length(m.x), m.model.length(m.full))
}

func (m *levenbergMarquardt) Step(t *stepper.Turn) {
	m.attempt, m.from = noAttempt(), nil
	noise := t.Noise(m.x...)
	m.lambda = m.damped.dampingFor(m.limit)
	if m.isStepNegligible(noise) {
		if m.shrinking && m.fAtRestart-m.f <= noise { // a restart would repeat the same refusals
			m.stopAtRounding(t)
			return
		}
		t.Say("The damped step is lost in rounding, so D and the limit start afresh.")
		m.restart()
		m.lambda = m.damped.dampingFor(m.limit)
	}
	t.Line("damp", "λ = {}", m.lambda)
	m.d, m.pred = m.damped.step(m.lambda)
	m.trial = plus(m.x, 1, m.d)
	t.Line("solve", "d = {}, and pred = {}", stepSize(m.d), m.pred)
	if slices.Equal(m.trial, m.x) {
		t.Stop(stepper.Stalled, "the damped step is too short to change x")
		return
	}

	f := t.Value(m.trial)
	m.setActualReduction(m.f, f)
	m.setRatio(t, noise)

	if t.Test("low", !(m.ratio >= lowRatio), "ratio = {}", m.ratio) {
		m.outcome, m.limit, m.shrinking = refused, m.damped.length(m.d)/4, true
		t.Say("With λ = {}, the model promised {} but f went to {}: step refused, and the next is damped more.", m.lambda, m.pred, f)
		return
	}
	if t.Test("high", m.ratio > highRatio, "ratio = {}", m.ratio) {
		m.limit, m.shrinking = max(m.limit, 2*m.damped.length(m.d)), false
	}
	m.outcome, m.from, m.point = accepted, m.x, point{x: m.trial, f: f}
	t.Line("move", "x = {x}")
	m.sayTaken(t)
	if m.linearise(t) {
		m.rescale(t)
	}
}

// rescale raises D to the columns of the new J. If D then hides a direction that J has, it restarts.
func (m *levenbergMarquardt) rescale(t *stepper.Turn) {
	damped, ok := newLinearModel(m.linearisation, m.damped.scale)
	if m.damped = damped; !ok || damped.rank < m.model.rank {
		t.Say("A column of J has shrunk to rounding beside D, so D and the limit start afresh.")
		m.restart()
	}
}

// isStepNegligible reports that the next step would not change x, or that refusals have cut it to where f cannot judge it.
func (m *levenbergMarquardt) isStepNegligible(noise float64) bool {
	if m.lambda == 0 {
		return false
	}
	d, pred := m.damped.step(m.lambda)
	return slices.Equal(plus(m.x, 1, d), m.x) || m.shrinking && pred <= noise
}

// stopAtRounding ends a run in which no step lowers f visibly. That is how it arrives where the full step
// stays long, because r is large or J is singular at the minimum. Then r is orthogonal to the columns of J.
func (m *levenbergMarquardt) stopAtRounding(t *stepper.Turn) {
	const why = "longer steps are refused, and shorter ones change f only by rounding"
	if share := m.model.bestSingleDecrease() / m.f; t.Test("stop", share <= t.Tol(), "one variable promises at most {} of f, tol is {}", share, t.Tol()) {
		t.Stop(stepper.Converged, why)
	} else {
		t.Stop(stepper.Stalled, why)
	}
}

func (m *levenbergMarquardt) sayTaken(t *stepper.Turn) {
	switch {
	case m.lostInRounding:
		t.Say("ared and pred are both lost in the rounding of f, so the ratio is taken as 1: step taken.")
	case m.lambda == 0:
		t.Say("The undamped step promised {} and f fell by {}: step taken.", m.pred, m.ared)
	default:
		t.Say("With λ = {}, the model promised {} and f fell by {}: step taken.", m.lambda, m.pred, m.ared)
	}
}

func (m *levenbergMarquardt) Show(v *stepper.View) {
	v.Number("step", stepSize(m.d))
	m.showRatio(v, lowRatio, highRatio)
	v.Number("lambda", m.lambda)
	m.showDirection(v, m.d)
	v.Draw(stepper.Arrow{From: m.from, To: m.x})
	if m.outcome != accepted {
		v.Draw(stepper.Arrow{From: m.x, To: m.trial}, at(trialRole(m.outcome == refused), "trial", m.trial...))
	}
}

func (m *levenbergMarquardt) Clone() stepper.Stepper { c := *m; return &c }
