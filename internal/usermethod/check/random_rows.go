package check

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/functions"
	"example.org/optstep/internal/numeric/eval"
	"example.org/optstep/stepper"
)

// unlikeRows is a loss on which it matters which row a step uses. Two right methods may draw
// their rows differently, so the usual problems have rows that are all alike.
func unlikeRows() Problem {
	return Problem{Name: "unlike rows", Spec: functions.Spec{Loss: "(y - c - m*t)^2/2", DataText: "t,y\n1.5,2\n-0.5,3\n", X0: "0.3, -0.8"}, AnyEnding: true}
}

// ignoresRandomRows reports that the reference's first step depends on the rows that it draws, and
// that mine makes none of its possible steps, as a method that takes all the rows does not.
func (c Check) ignoresRandomRows(reference stepper.Method) bool {
	const seeds = 16
	firstStep := func(m stepper.Method, seed uint64) []float64 {
		p, err := unlikeRows().Spec.Problem()
		if err != nil {
			return nil
		}
		p.Seed = seed
		run, err := stepper.New(m, eval.Attach(p, c.Evaluator), stepper.Options{})
		if err != nil || !run.Step() {
			return nil
		}
		return run.Record().X
	}
	var possible [][]float64
	for seed := range uint64(seeds) {
		if x := firstStep(reference, seed); !slices.ContainsFunc(possible, func(y []float64) bool { return slices.Equal(x, y) }) {
			possible = append(possible, x)
		}
	}
	if len(possible) < 2 {
		return false
	}
	mine := firstStep(c.Mine, 0)
	return !slices.ContainsFunc(possible, func(x []float64) bool { return floats.EqualApprox(x, mine, 1e-9) })
}

// onUnlikeRows shows where a method that ignores the random rows differs. A batch of all the rows would fit it, but is no variant.
func (c Check) onUnlikeRows(s *subject, reference stepper.Method) (Report, error) {
	t, err := c.newTrial(unlikeRows())
	if err != nil {
		return Report{}, err
	}
	c.Reference, c.NoEdits, t.isGiven = reference, true, true
	q := c.newInquiry(s, []*trial{t})
	q.decideWithoutVariants()
	return c.report(q), nil
}
