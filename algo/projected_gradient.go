package algo

import (
	"errors"
	"fmt"
	"slices"

	"example.org/optstep/functions"
	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/stepper"
)

func projectedGradientMethod() stepper.Method {
	return stepper.Method{
		Name:       "projected-gradient",
		New:        func() stepper.Stepper { return &projectedGradient{} },
		Summary:    "a fixed step down the gradient, then back to the nearest feasible point",
		Order:      "linear",
		OrderValue: 1,
		Fails:      "It needs bounds, linear constraints or one ball. It may diverge or cycle if alpha exceeds 2/L.",
		Example:    "--example corner",
		Minimises:  true, Constraints: stepper.NeedsConstraints,
		Params: []stepper.Param{{Name: "alpha", Default: "0.1", Help: "the step's factor", Range: positive()}},
		Code: `
step | y ← x {−} alpha·{g}(x)
move | x ← P(y), the feasible point nearest to y
stop | stop if ‖Δx‖/alpha ≤ tol
`,
	}
}

// projectedGradient is x ← P(x − α·∇f(x)), of Goldstein (1964), and Levitin and Polyak (1966).
// ‖Δx‖/α takes the place of ‖∇f‖, and equals it for a step that stays in the set.
type projectedGradient struct {
	iterate
	construction stepper.Projection
}

func (m *projectedGradient) Start(t *stepper.Turn) error {
	if err := m.place(t, t.Problem().Start()); err != nil {
		return err
	}
	nearest, err := t.Problem().Project(m.x)
	switch {
	case errors.Is(err, functions.ErrEmptySet):
		t.Stop(stepper.Breakdown, asFormat(err.Error()))
	case err != nil:
		return fmt.Errorf("%w: try sqp", err)
	case slices.Equal(nearest, m.x):
		t.Say("At the start, x = {x}, which is feasible.")
	default:
		t.Say("At the start, x = {x}, which is {} away from the feasible set.", norm(plus(nearest, -1, m.x)))
	}
	return nil
}

func (m *projectedGradient) Step(t *stepper.Turn) {
	alpha, slope := t.Param("alpha").Float(), norm(m.g)
	y := plus(m.x, -alpha, m.g)
	m.from, m.construction = nil, stepper.Projection{From: m.x, Outside: y}
	t.Line("step", "the step has length {}", alpha*slope)

	nearest, err := t.Problem().Project(y)
	if err != nil {
		t.Stop(stepper.Breakdown, "the projection failed: "+asFormat(err.Error()))
		return
	}
	m.construction.To = nearest
	m.moveTo(t, nearest)
	back, moved := norm(plus(nearest, -1, y)), norm(m.lastMove())
	if back > 0 {
		// One number to a sentence: Say adds digits to tell numbers apart, and these are often equal but for rounding.
		t.Say("A step of {} {downhill} leaves the feasible set.", alpha*slope)
		t.Say("The projection takes it back by {}.", back)
		t.Say("In all, x moves by {}.", moved)
	} else {
		slope, moved = norm(m.g), alpha*slope // the step may be lost in the rounding of x
		t.Say("A step of {} {downhill} stays in the feasible set, and now {|g|} = {}.", moved, slope)
	}
	if !num.AllFinite(m.g) {
		leftDomain(t)
	} else if t.Test("stop", moved/alpha <= t.Tol(), "it is {}, tol is {}", moved/alpha, t.Tol()) {
		t.Stop(stepper.Converged, "‖Δx‖/alpha = {} is below tol", moved/alpha)
	}
}

func (m *projectedGradient) Show(v *stepper.View) {
	m.showStep(v)
	v.Draw(m.construction)
}

func (m *projectedGradient) Clone() stepper.Stepper { c := *m; return &c }
