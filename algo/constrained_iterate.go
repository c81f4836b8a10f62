package algo

import (
	"math"
	"strings"

	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/internal/numeric/role"
	"example.org/optstep/stepper"
)

// constrainedIterate is the state common to the methods for constraints.
type constrainedIterate struct {
	constrainedPoint
	from             []float64 // where the last step began; nil at the start
	violation        float64   // ‖(h, max(g, 0))‖
	multipliers      []float64
	divergenceRadius float64 // ‖x‖ beyond this counts as infinite
}

func (it *constrainedIterate) X() []float64 { return it.x }

func (it *constrainedIterate) goTo(t *stepper.Turn, p constrainedPoint) {
	it.constrainedPoint, it.violation = p, norm(violations(t.Problem(), p.c))
}

// place puts the iterate at x, as a start or an edit. It keeps any multipliers.
func (it *constrainedIterate) place(t *stepper.Turn, x []float64) error {
	const farFactor = 1e15
	it.goTo(t, valuesAt(t, x).withDerivatives(t))
	it.from, it.divergenceRadius = nil, farFactor*max(1, norm(x))
	if it.multipliers == nil {
		it.multipliers = make([]float64, len(it.c))
	}
	for i, c := range it.c {
		if !num.Finite(c) || !num.AllFinite(it.normal(i)) {
			return undefinedAtStart(t, constraintText(t, i)+", or its gradient,")
		}
		if length := math.Abs(c) / norm(it.normal(i)); num.Finite(length) { // the distance to a boundary is a length of the problem too
			it.divergenceRadius = max(it.divergenceRadius, farFactor*length)
		}
	}
	if !it.isFinite() {
		return undefinedAtStart(t, "f, or {g},")
	}
	return nil
}

// constraintText is a constraint as part of a format for [stepper.Turn.Say].
func constraintText(t *stepper.Turn, i int) string { return asFormat(t.Problem().Constraints[i].Text) }

func (it *constrainedIterate) begin(t *stepper.Turn) error {
	if err := it.place(t, t.Problem().Start()); err != nil {
		return err
	}
	it.sayStart(t)
	return nil
}

func (it *constrainedIterate) sayStart(t *stepper.Turn) {
	if it.violation == 0 {
		t.Say("At the start, x = {x}, which is feasible.")
	} else {
		t.Say("At the start, x = {x}, which violates the constraints by {}.", it.violation)
	}
}

// setMultipliers is the user's edit of them.
func (it *constrainedIterate) setMultipliers(t *stepper.Turn, values []float64) error {
	if len(values) != len(it.c) {
		return t.Refuse("there is one multiplier for each constraint, so give {} of them", float64(len(it.c)))
	}
	for i, c := range t.Problem().Constraints {
		if admissible(c, values[i]) != values[i] {
			return t.Refuse("the multiplier of " + constraintText(t, i) + " cannot be negative")
		}
	}
	it.multipliers = values
	return nil
}

func (it *constrainedIterate) show(v *stepper.View) {
	v.Number("violation", it.violation)
	if it.from == nil {
		v.Number(role.Step.Name(), unset())
	} else {
		v.Number(role.Step.Name(), stepSize(plus(it.x, -1, it.from)))
	}
	v.Vector(role.Multipliers.Name(), it.multipliers)
	v.Draw(stepper.Arrow{From: it.from, To: it.x})
}

func stopInfeasible(t *stepper.Turn, violation float64) {
	t.Stop(stepper.Stalled, "no step from {x} reduces the violation of {}, so there is no feasible point nearby, and may be none at all", violation)
}

func stopUnbounded(t *stepper.Turn) {
	t.Stop(stepper.Diverged, "f {falls} without bound, and the constraints do not hold x back: it has reached {x}")
}

// asFormat keeps the braces in a user's text from being read as a format.
func asFormat(text string) string { return strings.ReplaceAll(text, "{", "{{}") }
