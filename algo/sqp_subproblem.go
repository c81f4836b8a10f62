package algo

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"example.org/optstep/internal/numeric/qp"
	"example.org/optstep/stepper"
)

// sqpStep is the solution of the quadratic subproblem, and what the search made of it.
type sqpStep struct {
	d, multipliers []float64
	active         []int
	elastic        bool // the linearised constraints could not all be met

	corrected  bool // a second-order correction was applied
	belowNoise bool // its predicted decrease is below the noise of the merit function
}

func (m *sqp) subproblem(t *stepper.Turn) qp.Problem {
	model := m.linearised(t)
	model.H = m.hessian()
	return model
}

func (m *sqp) solveSubproblem(t *stepper.Turn) (sqpStep, bool) {
	model := m.subproblem(t)
	solution, err := qp.Solve(model)
	if _, inconsistent := errors.AsType[*qp.InfeasibleError](err); inconsistent {
		return m.solveElastic(t, model)
	}
	return sqpStep{d: solution.X, multipliers: solution.Multipliers, active: solution.Active}, err == nil
}

// solveElastic is the elastic mode of Gill, Murray and Saunders (2002): each constraint but the bounds gets
// a slack variable with a high cost. It fails unless the step removes a tenth of the violation.
func (m *sqp) solveElastic(t *stepper.Turn, model qp.Problem) (sqpStep, bool) {
	const (
		priceFactor = 100  // over the largest slope that the model has within reach
		softness    = 1e-2 // the price's relative rise over that reach, which keeps the programme strictly convex
		minGain     = 0.1
	)
	v, reach := violations(t.Problem(), m.c), 0.0
	var slacks []slack
	for i, c := range t.Problem().Constraints {
		length := norm(m.normal(i))
		if length == 0 {
			continue
		}
		reach = max(reach, math.Abs(v[i])/length)
		if !c.Bound {
			slacks = append(slacks, slack{i, -length})
		}
		if !c.Bound && c.Equality {
			slacks = append(slacks, slack{i, length})
		}
	}
	price := priceFactor * (norm(m.g) + mat.Norm(model.H, math.Inf(1))*reach)
	model = restricted(model, func(i int) bool { return norm(m.normal(i)) > 0 })
	solution, err := qp.Solve(withSlacks(model, slacks, price, softness*price/reach))
	if err != nil || reach == 0 {
		return sqpStep{}, false
	}
	step := sqpStep{d: solution.X[:len(m.x)], multipliers: solution.Multipliers[:len(v)], elastic: true}
	for i, multiplier := range step.multipliers {
		if multiplier != 0 {
			step.active = append(step.active, i)
		}
	}
	// Far beyond its reach, the linear model of a curved constraint means nothing.
	return step, norm(violations(t.Problem(), m.predicted(step.d))) < (1-minGain)*m.violation
}

// slack is a variable s ≥ 0 that moves the boundary of a constraint by the distance s.
type slack struct {
	constraint  int
	coefficient float64
}

// withSlacks adds them to a programme, each at a cost of price·s + curvature·s²/2.
func withSlacks(model qp.Problem, slacks []slack, price, curvature float64) qp.Problem {
	n, m, size := len(model.G), len(model.C), len(model.G)+len(slacks)
	h, a := mat.NewDense(size, size, nil), mat.NewDense(m+len(slacks), size, nil)
	h.Copy(model.H)
	a.Copy(mat.NewDense(m, n, model.A))
	for k, s := range slacks {
		h.Set(n+k, n+k, curvature)
		a.Set(s.constraint, n+k, s.coefficient)
		a.Set(m+k, n+k, -1)
	}
	zeros := make([]float64, len(slacks))
	return qp.Problem{
		H: h, G: slices.Concat(model.G, slices.Repeat([]float64{price}, len(slacks))), A: entries(a), C: slices.Concat(model.C, zeros),
		Equality: slices.Concat(model.Equality, make([]bool, len(slacks))), Noise: slices.Concat(model.Noise, zeros), Spend: model.Spend,
	}
}

// correction solves the subproblem again, with the constraints shifted by the error of their
// linearisation at x + d. That avoids the Maratos effect (Fletcher, 1982).
func (m *sqp) correction(t *stepper.Turn, d, reached []float64) (corrected []float64, ok bool) {
	model := m.subproblem(t)
	model.C = plus(m.c, 1, plus(reached, -1, m.predicted(d)))
	solution, err := qp.Solve(model)
	return solution.X, err == nil && norm(plus(solution.X, -1, d)) < norm(d)
}
