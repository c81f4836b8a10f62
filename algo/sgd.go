package algo

import (
	"math"

	"example.org/optstep/functions"
	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/internal/numeric/random"
	"example.org/optstep/stepper"
)

func sgdMethod() stepper.Method {
	return stepper.Method{
		Name:      "sgd",
		New:       func() stepper.Stepper { return &sgd{factor: unset()} },
		Summary:   "stochastic gradient: step on a few rows of the data at a time",
		Order:     "none: a noise floor, unless the step decays",
		Fails:     "With a fixed step it only wanders around the minimum, the wider the larger alpha is. With decay it gets there slowly.",
		Example:   "--example regression --steps 200",
		Minimises: true,
		Goals:     []functions.Goal{functions.Loss},
		Random:    true,
		Params: []stepper.Param{
			{Name: "alpha", Default: "0.1", Help: "the first step's factor", Range: positive()},
			{Name: "batch", Default: "1", Help: "the rows in one step", Range: stepper.Range{Low: 1, High: math.Inf(1), WithLow: true, Whole: true}},
			{Name: "decay", Default: "0", Help: "the factor after k steps is alpha/(1 + decay·k)", Range: stepper.Range{High: math.Inf(1), WithLow: true}},
		},
		Code: `
shuffle | when a pass begins, shuffle the rows
batch   | g_batch ← the mean gradient of the next batch of rows
move    | x ← x − alpha/(1 + decay·k)·g_batch
stop    | when a pass ends, stop if {|g|} ≤ tol
`,
	}
}

// sgd is the stochastic gradient method of Robbins and Monro (1951), with the rows taken in a new random order for each pass:
//
//	x ← x − α/(1 + decay·k)·(mean gradient of a batch)
//
// Each step is noisy even at the minimum, so with a fixed α the error settles at a floor that rises with α.
type sgd struct {
	iterate
	generator random.Generator
	waiting   []int // the rows that this pass has yet to use
	batch     []int
	estimate  []float64 // of the gradient, from the batch
	k, epoch  float64
	passes    int
	factor    float64 // the factor of the last step
}

func (m *sgd) Start(t *stepper.Turn) error {
	m.generator = random.New(t.Problem().Seed, "method")
	return m.begin(t)
}

func (m *sgd) Step(t *stepper.Turn) {
	rows := t.Problem().Rows()
	if len(m.waiting) == 0 {
		m.waiting, m.passes = m.generator.Permutation(rows), m.passes+1
		t.Line("shuffle", "pass {} begins with row {}", float64(m.passes), float64(m.waiting[0]+1))
	}
	size := int(min(t.Param("batch").Float(), float64(len(m.waiting)))) // the last of a pass may be short
	m.batch, m.waiting = m.waiting[:size], m.waiting[size:]
	m.epoch = float64(m.passes) - float64(len(m.waiting))/float64(rows)
	m.estimate = t.RowsGradient(m.x, m.batch)
	t.Line("batch", "g_batch has length {}; rows used: {}", norm(m.estimate), float64(size))
	if !num.AllFinite(m.estimate) {
		t.Stop(stepper.Breakdown, "the gradient of the batch is not defined, or not finite, at {x}")
		return
	}

	m.factor = t.Param("alpha").Float() / (1 + t.Param("decay").Float()*m.k)
	m.k++
	m.accept(t, point{x: plus(m.x, -m.factor, m.estimate)})
	if size == 1 {
		t.Say("A step of {} follows the gradient of row {} alone, so f itself may rise.", math.Abs(m.step()), float64(m.batch[0]+1))
	} else {
		t.Say("A step of {} goes against the mean gradient of {} of the {} rows.", math.Abs(m.step()), float64(size), float64(rows))
	}
	if len(m.waiting) == 0 {
		m.g = t.Residual(m.x)
		m.stopIfSolved(t)
	}
}

func (m *sgd) Show(v *stepper.View) {
	v.Number("epoch", m.epoch)
	v.Number("factor", m.factor)
	v.Number("step", m.step())
	var rows []float64
	for _, row := range m.batch {
		rows = append(rows, float64(row+1))
	}
	v.Vector("rows", rows)
	v.Vector("g_batch", m.estimate)
	v.Draw(stepper.Arrow{From: m.from, To: m.x})
}

func (m *sgd) Clone() stepper.Stepper { c := *m; return &c }
