package usermethod

import (
	"errors"
	"fmt"
	"strconv"

	"example.org/optstep/functions"
	"example.org/optstep/internal/lang/script"
	"example.org/optstep/internal/numeric/eval"
	"example.org/optstep/internal/numeric/kind"
	"example.org/optstep/stepper"
)

// offers refuses a call that makes no sense for the problem.
func offers(p *functions.Problem, call script.Call) error {
	k := kind.Of(p.Goal)
	switch {
	case (call == script.CallGradient || call == script.CallHessian) && !k.Offers(kind.Gradient),
		call == script.CallCurvature && p.Dim() > 1 && !k.Offers(kind.Gradient):
		return fmt.Errorf("it calls %s, which equations do not have: use F(x) and J(x), or give a problem with --min", call)
	case (call == script.CallEquations || call == script.CallJacobian) && !k.Offers(kind.System):
		return fmt.Errorf("it calls %s, which is for equations: use grad(x) and hess(x), or give a problem with --root", call)
	case call == script.CallRows && !k.Offers(kind.Rows):
		return errors.New("it reads rows, which counts the rows of a loss: give a problem with --loss, or set rows yourself")
	case call == script.CallMap && !k.Offers(kind.Map):
		return fmt.Errorf("it calls %s, which is for x = G(x): give a problem with --fixed-point", call)
	case call == script.CallProjection:
		if _, err := p.Project(p.Start()); err != nil {
			return fmt.Errorf("it calls %s, but %w", call, err)
		}
	}
	return nil
}

// host implements script.Host with a stepper.Turn.
type host struct {
	*stepper.Turn
	said bool

	from       []float64           // x before the iteration
	projection *stepper.Projection // it receives the latest
}

func (h *host) Evaluate(call script.Call, x []float64) script.Value {
	if call == script.CallGradient || call == script.CallResidual {
		return script.Vector(h.Residual(x))
	}
	if call.IsOfConstraints() {
		v := evaluateConstraints(h.Problem(), call, x)
		if call == script.CallProjection {
			*h.projection = stepper.Projection{From: h.from, Outside: x, To: v.Entries()}
		}
		return v
	}
	k, n, order := kind.Of(h.Problem().Goal), len(x), orderOf(call)
	switch {
	case call == script.CallMap:
		return script.Vector(h.Map(x))
	case call == script.CallEquations && k.Offers(kind.Misfits):
		return script.Vector(h.Misfits(x))
	case call == script.CallJacobian && k.Offers(kind.Misfits):
		j := h.MisfitJacobian(x).RawMatrix()
		return script.Matrix(j.Rows, j.Cols, j.Data)
	case order == k.HighestOrder():
		return script.Matrix(n, n, h.Jacobian(x).RawMatrix().Data)
	case order == k.ResidualOrder():
		return script.Vector(h.Residual(x))
	case order == 0:
		return script.Number(h.Value(x))
	}
	return script.Vector(h.HessianTimes(x, []float64{1}))
}

func (h *host) Rows() int { return h.Problem().Rows() }

func (h *host) Line(line int, detail string) { h.Turn.Line(strconv.Itoa(line), escaped(detail)) }

func (h *host) Test(line int, holds bool, detail string) {
	h.Turn.Test(strconv.Itoa(line), holds, escaped(detail))
}

func (h *host) Say(text string) {
	h.said = true
	h.Turn.Say(escaped(text))
}

// orderOf says which derivative of the problem's formulas a call asks for.
func orderOf(call script.Call) int {
	switch call {
	case script.CallSlope, script.CallGradient, script.CallJacobian:
		return 1
	case script.CallCurvature, script.CallHessian:
		return 2
	default:
		return 0
	}
}

// uncounted evaluates a problem in one variable for drawing a curve, without counting evaluations.
type uncounted struct {
	script.Host // it runs no statements
	problem     *functions.Problem
}

func newUncounted(p *functions.Problem) script.Host { return uncounted{problem: eval.Lenient(p)} }

func (u uncounted) Spend(operations int) { eval.Of(u.problem).Spend(operations) }

func (u uncounted) Noise(x ...float64) float64 { return u.problem.Noise(nil, x) }

func (u uncounted) Evaluate(call script.Call, x []float64) script.Value {
	if call.IsOfConstraints() {
		return evaluateConstraints(u.problem, call, x)
	}
	k := kind.Of(u.problem.Goal)
	order := orderOf(call)
	if call == script.CallResidual {
		order = k.ResidualOrder()
	}
	if order > k.HighestOrder() { // f″ of an equation
		product := make([]float64, 1)
		u.problem.HessianTimes(product, x, []float64{1})
		return script.Number(product[0])
	}
	v := k.Orient(k.Derivative(u.problem, order)(x[0]))
	if call == script.CallMap {
		v += x[0]
	}
	return script.Number(v)
}
