package algo

import (
	"math"

	"example.org/optstep/functions"
	"example.org/optstep/internal/numeric/kind"
	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/stepper"
)

// point is x with the values computed there.
type point struct {
	x []float64
	g []float64 // ∇f or F
	f float64   // only for a method that compares values
}

// iterate is the state common to the methods that move one point.
type iterate struct {
	point
	from []float64 // where the last step began; nil at the start
	kind *kind.Kind
}

func (it *iterate) X() []float64 { return it.x }

// place puts the iterate at x, as a start or an edit.
func (it *iterate) place(t *stepper.Turn, x []float64) error {
	*it = iterate{point: point{x: x, g: t.Residual(x)}, kind: kind.Of(t.Problem().Goal)}
	if !num.Finite(norm(it.g)) {
		return undefinedAtStart(t, "{g}")
	}
	return nil
}

// begin starts at the problem's own start, which may already be a solution.
func (it *iterate) begin(t *stepper.Turn) error {
	if err := it.place(t, t.Problem().Start()); err != nil {
		return err
	}
	t.Say("At the start, x = {x} and {|g|} = {}.", norm(it.g))
	it.stopIfSolved(t)
	return nil
}

// beginDescent is begin for a method that also needs f.
func (it *iterate) beginDescent(t *stepper.Turn) error {
	if err := it.begin(t); err != nil {
		return err
	}
	it.f = t.Value(it.x)
	if !num.Finite(it.f) {
		return undefinedAtStart(t, "f")
	}
	return nil
}

// beginMap is begin for a method that iterates a map G, and so evaluates nothing at the start.
func (it *iterate) beginMap(t *stepper.Turn) error {
	it.x = t.Problem().Start()
	t.Say("At the start, x = {x}.")
	return nil
}

func (it *iterate) moveTo(t *stepper.Turn, x []float64) { it.accept(t, point{x: x, g: t.Residual(x)}) }

// accept moves to a point that has been evaluated already.
func (it *iterate) accept(t *stepper.Turn, p point) {
	it.from, it.point = it.x, p
	t.Line("move", "x = {x}")
}

func (it *iterate) stopIfSolved(t *stepper.Turn) { stopIfSmall(t, norm(it.g)) }

// step is the last move: signed in one variable, a length in several.
func (it *iterate) step() float64 {
	return stepSize(it.lastMove())
}

// stepSize is d itself in one variable, with its sign, and ‖d‖ in several.
func stepSize(d []float64) float64 {
	switch len(d) {
	case 0:
		return unset()
	case 1:
		return d[0]
	}
	return norm(d)
}

func (it *iterate) showStep(v *stepper.View) {
	v.Number("step", it.step())
	it.showResidual(v)
	v.Draw(stepper.Arrow{From: it.from, To: it.x})
}

func stopIfSmall(t *stepper.Turn, g float64) {
	if size := math.Abs(g); !num.Finite(size) {
		leftDomain(t)
	} else if t.Test("stop", size <= t.Tol(), "{|g|} = {}, tol is {}", size, t.Tol()) {
		t.Stop(stepper.Converged, "{|g|} = {} is below tol", size)
	}
}

func leftDomain(t *stepper.Turn) {
	t.Stop(stepper.Breakdown, "the step led to {x}, which is outside the domain of f, or where it overflows")
}

func undefinedAtStart(t *stepper.Turn, what string) error {
	return t.Refuse(what + " is not defined, or not finite, at {x}: choose a point inside the domain")
}

// noStep ends a run whose matrix cannot be solved with.
func noStep(t *stepper.Turn, status stepper.Status, entry float64) {
	if t.Problem().Dim() > 1 {
		t.Stop(status, "{h} is singular, or not finite, at {x}, so there is no step to take")
	} else {
		t.Stop(status, "{h} = {~} at {x}, so there is no step to take", entry)
	}
}

func (it *iterate) stopIfStepIsSmall(t *stepper.Turn) {
	if step := math.Abs(it.step()); t.Test("stop", step < t.Tol(), "the step is {}, tol is {}", step, t.Tol()) {
		t.Stop(stepper.Converged, "the step {} is below tol", step)
	}
}

// lastMove is nil at the start.
func (it *iterate) lastMove() []float64 {
	if it.from == nil {
		return nil
	}
	return plus(it.x, -1, it.from)
}

// hasEquations reports that the problem is to solve F = 0, rather than to minimise f.
func hasEquations(p *functions.Problem) bool { return kind.Of(p.Goal).Seeks() == kind.Root }

func solving(t *stepper.Turn) bool { return hasEquations(t.Problem()) }
