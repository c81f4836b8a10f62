package functions

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/internal/lang/formula"
	"example.org/optstep/internal/numeric/eval"
	"example.org/optstep/internal/numeric/num"
)

// fitted is a model and its data: one misfit for each row. The inputs of its
// programs are the variables, then the constants, then the columns.
type fitted struct {
	n         int
	constants []float64
	columns   [][]float64

	// Each has the outputs of the one before it: r, then ∇r, then the upper triangle of its Hessian.
	misfit, slopes *formula.Program
	curvatures     func() *formula.Program

	model, observed, sigma *formula.Program // sigma is nil if none was given

	// The sums over all rows are slow, so they go through the evaluator's cache and budget.
	sumValue, sumGradient, sumHessian, sumTriangle *eval.Callback
}

func newFitted(formulas fitFormulas, names []string, n int) *fitted {
	g := formula.NewGraph(len(names))
	r := g.Add(formulas.misfit, names)
	gradient := g.Gradient(r, n)
	f := &fitted{n: n, misfit: g.Compile(r), slopes: compileAfter(g, r, gradient)}
	f.model, f.observed = g.Compile(g.Add(formulas.model, names)), g.Compile(g.Add(formulas.observed, names))
	if formulas.sigma != nil {
		f.sigma = g.Compile(g.Add(formulas.sigma, names))
	}
	f.curvatures = sync.OnceValue(func() *formula.Program {
		outputs := slices.Clone(gradient)
		for i, slope := range gradient {
			outputs = append(outputs, g.Gradient(slope, n)[i:]...)
		}
		return compileAfter(g, r, outputs)
	})
	return f
}

// with returns the function for these constants and columns.
func (f *fitted) with(constants []float64, columns [][]float64) *fitted {
	g := *f
	g.constants, g.columns = constants, columns
	g.sumValue, g.sumGradient = &eval.Callback{Vector: g.addValue}, &eval.Callback{Vector: g.addGradient}
	g.sumHessian, g.sumTriangle = &eval.Callback{Vector: g.addHessian}, &eval.Callback{Vector: g.addTriangle}
	return &g
}

func (f *fitted) count() int { return len(f.columns[0]) }

func (f *fitted) cost() int { return f.count() * f.misfit.Cost() }

// sumByHalves runs a program over each half of the rows. add accumulates the outputs of a block in the total of its half.
// Many rows are done on two goroutines. The halves are the same on any machine, and so is the rounding.
func (f *fitted) sumByHalves(p *formula.Program, x []float64, size int, add func(total []float64, outputs [][]float64)) (first, second []float64) {
	const worthSharing = 10_000
	first, second = make([]float64, size), make([]float64, size)
	fixed, middle := slices.Concat(x, f.constants), f.count()
	var other sync.WaitGroup
	if middle >= worthSharing {
		middle /= 2
		other.Go(func() {
			p.EvalRows(fixed, f.columns, middle, f.count(), func(outputs [][]float64) { add(second, outputs) })
		})
	}
	p.EvalRows(fixed, f.columns, 0, middle, func(outputs [][]float64) { add(first, outputs) })
	other.Wait()
	return first, second
}

func (f *fitted) sum(dst []float64, p *formula.Program, x []float64, add func(total []float64, outputs [][]float64)) {
	first, second := f.sumByHalves(p, x, len(dst), add)
	floats.AddTo(dst, first, second)
}

func (f *fitted) addValue(dst, x []float64) {
	f.sum(dst, f.misfit, x, func(total []float64, out [][]float64) { total[0] += floats.Dot(out[0], out[0]) / 2 })
}

func (f *fitted) addGradient(dst, x []float64) {
	f.sum(dst, f.slopes, x, func(total []float64, out [][]float64) {
		for i := range total {
			total[i] += floats.Dot(out[0], out[1+i])
		}
	})
}

// addHessian is JᵀJ + Σ r·∇²r.
func (f *fitted) addHessian(dst, x []float64) {
	n := f.n
	f.sum(dst, f.curvatures(), x, func(total []float64, out [][]float64) {
		second := out[1+n:]
		for i := range n {
			for j := i; j < n; j++ {
				total[i*n+j] += floats.Dot(out[1+i], out[1+j]) + floats.Dot(out[0], second[0])
				total[j*n+i], second = total[i*n+j], second[1:]
			}
		}
	})
}

func (f *fitted) addTriangle(dst, x []float64) {
	first, second := f.sumByHalves(f.slopes, x, len(dst), func(total []float64, out [][]float64) {
		triangle(total).addRows(append(out[1:len(out):len(out)], out[0]))
	})
	columns := make([][]float64, f.n+1)
	for at, entry := range second {
		columns[at%(f.n+1)] = append(columns[at%(f.n+1)], entry)
	}
	triangle(first).addRows(columns)
	copy(dst, first)
}

func (f *fitted) value(l link, x []float64) float64 { return eval.Value(l, f.sumValue, x) }

func (f *fitted) residual(l link, dst, x []float64) { eval.Call(l, f.sumGradient, dst, x) }

func (f *fitted) jacobian(l link, dst, x []float64) { eval.Call(l, f.sumHessian, dst, x) }

// hessianTimes is Jᵀ(Jv) + Σ r·∇²r·v. Forming JᵀJ first would square the condition number.
func (f *fitted) hessianTimes(l link, dst, x, v []float64) {
	eval.Spend(l, f.n*f.cost())
	f.sum(dst, f.curvatures(), x, func(total []float64, out [][]float64) {
		jv, second := make([]float64, len(out[0])), out[1+f.n:]
		for j := range v {
			floats.AddScaled(jv, v[j], out[1+j])
		}
		for i := range v {
			total[i] += floats.Dot(out[1+i], jv) + floats.Dot(out[0], second[0])*v[i]
			for j := i + 1; j < f.n; j++ {
				entry := floats.Dot(out[0], second[j-i])
				total[i], total[j] = total[i]+entry*v[j], total[j]+entry*v[i]
			}
			second = second[f.n-i:]
		}
	})
}

func (f *fitted) linearise(l link, x []float64) Linearisation {
	t := make(triangle, f.n*(f.n+1))
	eval.Call(l, f.sumTriangle, t, x)
	return t.linearisation(f.n)
}

func (f *fitted) misfits(l link, dst, x []float64) {
	eval.Spend(l, f.cost())
	f.misfit.EvalRows(slices.Concat(x, f.constants), f.columns, 0, f.count(), func(out [][]float64) { dst = dst[copy(dst, out[0]):] })
}

func (f *fitted) misfitJacobian(l link, dst, x []float64) {
	eval.Spend(l, f.n*f.cost())
	f.slopes.EvalRows(slices.Concat(x, f.constants), f.columns, 0, f.count(), func(out [][]float64) {
		for j, column := range out[1:] {
			for i, entry := range column {
				dst[i*f.n+j] = entry
			}
		}
		dst = dst[len(out[0])*f.n:]
	})
}

func (f *fitted) row(i int) []float64 {
	values := make([]float64, len(f.columns))
	for j, column := range f.columns {
		values[j] = column[i]
	}
	return values
}

// noise is estimated from a sample of the rows. Their errors are independent, so they add as squares.
func (f *fitted) noise(l link, dst, x []float64) float64 {
	const sample = 64
	step := max(1, f.count()/sample)
	eval.Spend(l, 10*sample*f.slopes.Cost())
	clear(dst)
	slopes, slopeNoise, total, value := make([]float64, f.n), make([]float64, f.n), 0.0, 0.0
	for i := 0; i < f.count(); i += step {
		row := f.row(i)
		r := math.Abs(f.slopes.Eval(slopes, x, f.constants, row))
		noise := f.slopes.Noise(slopeNoise, x, f.constants, row)
		total, value = math.Hypot(total, (r+noise)*noise), value+r*r/2
		for j := range dst {
			dst[j] = math.Hypot(dst[j], math.Abs(slopes[j])*noise+r*slopeNoise[j])
		}
	}
	floats.Scale(math.Sqrt(float64(step)), dst)
	return math.Sqrt(float64(step))*total + 4*num.Epsilon*float64(step)*value
}

// timesHessian forms the Hessian, for a function that has no cheaper way.
func timesHessian(f function, l link, dst, x, v []float64) {
	n := len(x)
	hessian := make([]float64, n*n)
	f.jacobian(l, hessian, x)
	for i := range dst {
		dst[i] = floats.Dot(hessian[i*n:(i+1)*n], v)
	}
}
