package algo

import (
	"math"
	"slices"

	"example.org/optstep/functions"
	"example.org/optstep/internal/numeric/role"
	"example.org/optstep/stepper"
)

func sqpMethod() stepper.Method {
	const code = `
solve   | d, λ ← the {minimiser} and the multipliers of
        |   {g}·d + ½d·B·d, with the constraints linearised
weights | raise the merit function's weights above |λ|
try     | for α = 1, ½, ¼, …: evaluate x + αd
good    |   until f {+} Σ weight·violation {fell} enough
move    | x ← x + αd`
	const stop = `
stop    | stop if the KKT conditions hold to tol
`
	return stepper.Method{
		Name:      "sqp",
		New:       func() stepper.Stepper { return &sqp{search: noSearch(), restoredViolation: math.Inf(1)} },
		Summary:   "sequential quadratic programming: Newton's idea, with the constraints linearised",
		Order:     "superlinear, or order 2 with hessian=exact",
		Fails:     "It can stop on a saddle that it meets head on, or where the violation is least but not 0. It is slow where no multipliers exist.",
		Example:   "--example circle",
		Minimises: true, Constraints: stepper.NeedsConstraints,
		DefaultFor: func(*functions.Problem) bool { return true },
		Params: []stepper.Param{
			{Name: "hessian", Default: "bfgs", Help: "B is learnt by damped BFGS from the identity, or is the Lagrangian's own Hessian", Words: []string{"bfgs", "exact"}},
		},
		Code: code + "\nupdate  | update B by damped BFGS, from the change in ∇L" + stop,
		CodeWith: func(_ *functions.Problem, params stepper.Params) string {
			if params.Get("hessian").Word() == "exact" {
				return code + "\nupdate  | B ← the Hessian of the Lagrangian at x and λ" + stop
			}
			return ""
		},
	}
}

// sqp is the method of Wilson (1963), Han (1977) and Powell (1978), as in Nocedal and Wright (2006, chapter 18).
// The step solves
//
//	minimise ∇f·d + ½d·B·d   subject to   h + ∇h·d = 0 and g + ∇g·d ≤ 0
//
// and its length comes from a search on the ℓ₁ merit function.
type sqp struct {
	constrainedIterate
	b       symmetric
	updates int       // of B, since it was a multiple of the identity
	weights []float64 // of each violation in the merit function
	search  lineSearch
	model   stepper.Linearised

	curvature   float64 // of B along the last step
	convexified bool    // B is the exact Hessian after a change

	origin            point   // of the run, or where it last started afresh
	shortSteps        int     // in a row, outside the feasible set
	restoredViolation float64 // after the last restoreFeasibility

	kkt            float64 // how far x is from meeting the first-order conditions
	leastKKT       float64
	idleIterations int // in a row, that changed the merit function only by rounding and did not lower leastKKT
}

func (m *sqp) Start(t *stepper.Turn) error {
	if err := m.begin(t); err != nil {
		if m.place(t, insideBounds(t, t.Problem().Start())) != nil {
			return err
		}
		t.Say("A function or a derivative is undefined at the start, so x moves inside its bounds, to {x}.")
	}
	m.restart(t)
	return nil
}

// restart forgets all that was learnt on the way to x.
func (m *sqp) restart(t *stepper.Turn) {
	m.b, m.updates, m.weights = scaledIdentity(len(m.x), 1), 0, make([]float64, len(m.c))
	m.origin, m.leastKKT, m.idleIterations = m.point, math.Inf(1), 0
	m.multipliers = m.updateKKT(t, nil)
	if isExact(t) {
		m.b = m.exactHessian(t)
	}
	m.stopIfSolved(t, m.multipliers)
}

func (m *sqp) Step(t *stepper.Turn) {
	step, next, ok := m.solveAndSearch(t)
	if !ok && m.updates > 0 {
		t.Say("B gives no useful step, so it starts again from a multiple of the identity.")
		m.resetHessian()
		step, next, ok = m.solveAndSearch(t)
	}
	if !ok {
		m.restoreFeasibility(t)
		return
	}
	before := m.constrainedPoint
	m.from = m.x
	m.goTo(t, next)
	t.Line("move", "x = {x}")
	m.sayStep(t, step)

	best := m.updateKKT(t, step.active)
	m.updateHessian(t, before, step, best)
	m.stopIfSolved(t, best)
	m.stopIfUnboundedOrStalled(t, step)
}

// solveAndSearch solves the subproblem, and searches along its step.
func (m *sqp) solveAndSearch(t *stepper.Turn) (step sqpStep, next constrainedPoint, ok bool) {
	m.from, m.search = nil, lineSearch{stepper.Search{From: m.x}, unset()}
	m.model = stepper.Linearised{At: m.x, Values: m.c, Jacobian: m.a}
	if step, ok = m.solveSubproblem(t); !ok {
		return step, next, false
	}
	m.search.Direction, m.model.Active = step.d, step.active
	if !step.elastic {
		m.multipliers = step.multipliers
	}
	t.Line("solve", "d has length {}, with {} of the constraints active", norm(step.d), float64(len(step.active)))

	m.weights = meritWeights(m.weights, step.multipliers)
	t.Line("weights", "the largest is {}", slices.Max(m.weights))

	next, ok = m.searchMerit(t, &step)
	return step, next, ok
}

func (m *sqp) sayStep(t *stepper.Turn, step sqpStep) {
	switch {
	case step.elastic:
		t.Say("The linearised constraints contradict each other, so d only reduces their violation.")
	case len(step.active) == 0:
		t.Say("No linearised constraint holds d back.")
	case len(step.active) == 1:
		t.Say("d ends on the linearisation of " + constraintText(t, step.active[0]) + ".")
	default:
		t.Say("d ends on {} of the linearised constraints.", float64(len(step.active)))
	}
	switch {
	case step.corrected:
		t.Say("Their curvature spoils the full step, so a second-order correction bends it back, to a violation of {}.", m.violation)
	case m.search.alpha == 1:
		t.Say("The full step is taken, and the violation is {}.", m.violation)
	default:
		t.Say("The search settles on alpha = {}, and the violation is {}.", m.search.alpha, m.violation)
	}
}

// updateKKT sets kkt to the largest of ‖∇L‖, the violation and Σ|λ·c|. It uses and returns the multipliers that
// fit best at x, for the constraints that are active there or were so in the subproblem.
func (m *sqp) updateKKT(t *stepper.Turn, active []int) (multipliers []float64) {
	multipliers = m.bestMultipliers(t, func(i int) bool {
		return t.Problem().Constraints[i].Equality || m.c[i] >= -t.Tol() || slices.Contains(active, i)
	})
	slackness, noise := 0.0, m.noise(t)
	for i, multiplier := range multipliers {
		slackness += math.Abs(multiplier) * max(math.Abs(m.c[i])-noise[i], 0)
	}
	m.kkt = max(norm(m.lagrangianGradient(multipliers)), m.violation, slackness)
	return multipliers
}

func (m *sqp) stopIfSolved(t *stepper.Turn, multipliers []float64) {
	if t.Test("stop", m.kkt <= t.Tol(), "they hold to {}, tol is {}", m.kkt, t.Tol()) {
		m.multipliers = multipliers
		t.Stop(stepper.Converged, "the KKT conditions hold to {}, which is below tol", m.kkt)
	}
}

// stopIfUnboundedOrStalled ends a run that has gone to infinity, or whose steps are only rounding.
func (m *sqp) stopIfUnboundedOrStalled(t *stepper.Turn, step sqpStep) {
	m.idleIterations++
	if !step.belowNoise || m.kkt < m.leastKKT {
		m.idleIterations, m.leastKKT = 0, m.kkt
	}
	switch patience := 10 + len(m.x)/2; {
	case norm(m.x) > m.divergenceRadius && m.isEvidenceOfUnbounded(t, m.origin):
		stopUnbounded(t)
	case m.idleIterations >= patience:
		t.Stop(stepper.Stalled, "for {} iterations the merit function has changed only by rounding", float64(m.idleIterations))
	}
}

func (m *sqp) Show(v *stepper.View) {
	v.Number("alpha", m.search.alpha)
	v.Number("kkt", m.kkt)
	m.show(v)
	if len(m.x) > 1 {
		v.Vector("d", m.search.Direction)
	}
	v.Matrix("B", len(m.x), m.b)
	v.Draw(m.model)
	if d := m.search.Direction; d != nil && (m.from == nil || !slices.Equal(m.x, plus(m.from, 1, d))) {
		v.Draw(at(trialRole(m.from != nil), "x + d", plus(m.search.From, 1, d)...))
	}
}

func (m *sqp) Editable() []string { return []string{"x", role.Multipliers.Name()} }

func (m *sqp) Set(t *stepper.Turn, name string, value []float64) error {
	if name != "x" {
		err := m.setMultipliers(t, value)
		if err == nil && isExact(t) {
			m.b = m.exactHessian(t)
		}
		return err
	}
	m.search, m.model = noSearch(), stepper.Linearised{}
	if err := m.place(t, value); err != nil {
		return err
	}
	m.restart(t)
	return nil
}

func (m *sqp) Size() int { return len(m.b) + 2*len(m.a) }

func (m *sqp) Clone() stepper.Stepper { c := *m; return &c }
