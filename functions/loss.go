package functions

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/internal/lang/formula"
	"example.org/optstep/internal/numeric/eval"
	"example.org/optstep/internal/numeric/num"
)

// Rows is the number of rows that a [Loss] is the mean over, and 0 for any other goal.
func (p *Problem) Rows() int {
	if f, ok := p.function.(*meanLoss); ok {
		return f.rows()
	}
	return 0
}

// RowsGradient writes the gradient of the mean [Loss] over some rows, which are counted from 0.
func (p *Problem) RowsGradient(dst, x []float64, rows []int) {
	f, ok := p.function.(*meanLoss)
	if !ok {
		num.FillNaN(dst)
		return
	}
	columns := make([][]float64, len(f.columns))
	room := make([]float64, len(columns)*len(rows))
	for j, column := range f.columns {
		columns[j] = room[j*len(rows):][:len(rows)]
		for i, row := range rows {
			columns[j][i] = column[row]
		}
	}
	f.derivatives(p.link, dst, f.slopes, f.fixed(x, nil), columns)
}

// meanLoss is the mean of a formula over the rows of a table. The inputs of its
// programs are the variables, the constants, a direction, and the columns.
type meanLoss struct {
	n           int
	constants   []float64
	columns     [][]float64
	isQuadratic bool

	// The first output of each is the loss of a row.
	loss, slopes, curvature *formula.Program

	model *formula.Program // of the variables, the constants and the one feature; nil if there is none to draw
}

func newMeanLoss(loss *formula.Expr, variables, constants, columns []string) *meanLoss {
	n, fixed := len(variables), len(variables)+len(constants)
	names := slices.Concat(variables, constants, make([]string, n), columns)
	g := formula.NewGraph(len(names))
	node := g.Add(loss, names)
	gradient := g.Gradient(node, n)
	f := &meanLoss{n: n, isQuadratic: g.Degree([]formula.Node{node}, n) <= 2, loss: g.Compile(node), slopes: compileAfter(g, node, gradient)}
	f.curvature = compileAfter(g, node, g.Gradient(g.Dot(gradient, fixed), n))
	return f
}

func (f *meanLoss) with(constants []float64) *meanLoss {
	changed := *f
	changed.constants = constants
	return &changed
}

func (f *meanLoss) rows() int { return len(f.columns[0]) }

func (f *meanLoss) cost() int { return f.rows() * f.loss.Cost() / blockSpeedup }

// blockSpeedup is about how much faster an operation is when it is done for many rows at once.
const blockSpeedup = 4

// fixed lists the inputs that are the same for every row. The direction may be nil.
func (f *meanLoss) fixed(x, direction []float64) []float64 {
	inputs := make([]float64, 2*f.n+len(f.constants))
	copy(inputs, x)
	copy(inputs[f.n:], f.constants)
	copy(inputs[f.n+len(f.constants):], direction)
	return inputs
}

// means gives the mean of each output over the rows.
func (f *meanLoss) means(l link, outputs int, p *formula.Program, fixed []float64, columns [][]float64) []float64 {
	totals, rows := make([]float64, outputs), len(columns[0])
	p.EvalRows(fixed, columns, 0, rows, func(out [][]float64) {
		eval.Spend(l, len(out[0])*p.Cost()/blockSpeedup)
		for i, values := range out {
			totals[i] += floats.Sum(values)
		}
	})
	for i := range totals {
		totals[i] /= float64(rows)
	}
	return totals
}

// derivatives are undefined wherever the loss is.
func (f *meanLoss) derivatives(l link, dst []float64, p *formula.Program, fixed []float64, columns [][]float64) {
	means := f.means(l, 1+f.n, p, fixed, columns)
	if copy(dst, means[1:]); math.IsNaN(means[0]) {
		num.FillNaN(dst)
	}
}

func (f *meanLoss) value(l link, x []float64) float64 {
	return f.means(l, 1, f.loss, f.fixed(x, nil), f.columns)[0]
}

func (f *meanLoss) residual(l link, dst, x []float64) {
	f.derivatives(l, dst, f.slopes, f.fixed(x, nil), f.columns)
}

func (f *meanLoss) hessianTimes(l link, dst, x, v []float64) {
	f.derivatives(l, dst, f.curvature, f.fixed(x, v), f.columns)
}

func (f *meanLoss) jacobian(l link, dst, x []float64) {
	unit := make([]float64, f.n)
	for i := range f.n {
		unit[i] = 1
		f.hessianTimes(l, dst[i*f.n:(i+1)*f.n], x, unit)
		unit[i] = 0
	}
}

// noise is estimated from a sample of the rows. Their errors are independent, so they add as squares.
// The sum adds its own rounding, in proportion to the size of its terms.
func (f *meanLoss) noise(l link, dst, x []float64) float64 {
	const sample = 32
	step, fixed := max(1, f.rows()/sample), f.fixed(x, nil)
	program := f.slopes
	if dst == nil {
		program = f.loss
	}
	eval.Spend(l, 10*sample*program.Cost())
	values, errors := make([]float64, 1+len(dst)), make([]float64, 1+len(dst))
	sizes, noise, row, taken := make([]float64, len(values)), make([]float64, len(values)), make([]float64, len(f.columns)), 0.0
	for i := 0; i < f.rows(); i, taken = i+step, taken+1 {
		for j, column := range f.columns {
			row[j] = column[i]
		}
		values[0], errors[0] = program.Eval(values[1:], fixed, row), program.Noise(errors[1:], fixed, row)
		for j := range values {
			sizes[j], noise[j] = sizes[j]+math.Abs(values[j]), math.Hypot(noise[j], errors[j])
		}
	}
	for j := range noise {
		noise[j] = noise[j]/math.Sqrt(taken*float64(f.rows())) + 4*num.Epsilon*sizes[j]/taken
	}
	copy(dst, noise[1:])
	return noise[0]
}
