package python

import (
	"fmt"
	"math"

	"example.org/optstep/functions"
	"example.org/optstep/internal/numeric/eval"
	"example.org/optstep/internal/numeric/kind"
	"example.org/optstep/stepper"
)

// functionRoles are what a file's names can stand for, in the order of FUNCTION_ROLES in the driver.
var functionRoles = [...]string{"f", "df", "d2f", "g", "residuals", "jacobian"}

// quantity is something that a problem evaluates.
type quantity int

const (
	objective quantity = iota
	residual           // ∇f or F
	jacobian           // of the residual
	curvature          // f″ of one equation
	image              // G
	misfits
	misfitJacobian
)

// supplied is a problem as one method sees it: the quantity behind each of its functions.
type supplied struct {
	problem    *functions.Problem // with no evaluator, since Python is served on a goroutine of its own
	quantities [len(functionRoles)]quantity
	// differentiates reports that a root finder is given f′, since the problem is to find an optimum.
	differentiates bool
}

func supply(p *functions.Problem, d *description) (*supplied, error) {
	s, k := &supplied{problem: eval.Lenient(eval.Attach(p, nil))}, kind.Of(p.Goal)
	f, df, d2f, r, j := objective, residual, jacobian, residual, residual
	switch {
	case k.Seeks() == kind.Root:
		f, df, d2f, j = residual, jacobian, curvature, jacobian
		if d.takes("d2f") && p.Dim() > 1 {
			return nil, fmt.Errorf("it calls %s, which a system of equations does not have: give a problem with --min", d.Functions["d2f"])
		}
	case k.Offers(kind.Misfits) && (d.takes("residuals") || d.takes("jacobian")):
		r, j = misfits, misfitJacobian
		if !d.takes("residuals") {
			f = misfits
		}
	case d.takes("residuals"):
		return nil, fmt.Errorf("it calls %s, which is for least squares: give a problem with --least-squares or --fit", d.Functions["residuals"])
	case d.Goal == "root" && d.takes("f") && !d.takes("d2f"):
		f, df, j, s.differentiates = residual, jacobian, jacobian, true
	}
	g := df // beside f, g is its derivative; alone, it is the function
	switch {
	case k.Offers(kind.Map) && d.takes("g"):
		g = image
	case k.Offers(kind.Map) && !d.takes("df", "jacobian") && !d.takesEnds():
		f = image
	case !d.takes("f") && (k.Seeks() == kind.Root || d.takesEnds() || d.takes("df")):
		g = f
	}
	s.quantities = [...]quantity{f, df, d2f, g, r, j}
	return s, nil
}

// answer evaluates the problem for the driver. A maximum is handed over as the minimum of −f.
func (s *supplied) answer(question []float64) []float64 {
	const scalar, vector, matrix = 0, 1, 2
	p, k := s.problem, kind.Of(s.problem.Goal)
	if len(question) != 1+p.Dim() || !(question[0] >= 0 && question[0] < float64(len(s.quantities))) {
		return []float64{scalar, 1, math.NaN()}
	}
	x, n := question[1:], p.Dim()
	reply := func(rank, size int, fill func(dst, x []float64)) []float64 {
		message := append([]float64{float64(rank), float64(n)}, make([]float64, size)...)
		fill(message[2:], x)
		k.OrientAll(message[2:])
		return message
	}
	switch s.quantities[int(question[0])] {
	case residual:
		return reply(vector, n, p.Residual)
	case jacobian:
		return reply(matrix, n*n, p.Jacobian)
	case curvature:
		return reply(matrix, 1, func(dst, x []float64) { p.HessianTimes(dst, x, []float64{1}) })
	case image:
		return reply(vector, n, p.Map)
	case misfits:
		return reply(vector, p.Misfits(), p.Misfit)
	case misfitJacobian:
		return reply(matrix, n*p.Misfits(), p.MisfitJacobian)
	default:
		return []float64{scalar, 1, k.Standard(p).Value(x)}
	}
}

// repeat makes a recorded evaluation again, so that the run counts it and a check sees it.
func (s *supplied) repeat(t *stepper.Turn, e evaluation) []float64 {
	switch s.quantities[e.role] {
	case residual:
		return t.Residual(e.x)
	case jacobian:
		return t.Jacobian(e.x).RawMatrix().Data
	case curvature:
		return t.HessianTimes(e.x, []float64{1})
	case image:
		return t.Map(e.x)
	case misfits:
		return t.Misfits(e.x)
	case misfitJacobian:
		return t.MisfitJacobian(e.x).RawMatrix().Data
	default:
		return []float64{t.Value(e.x)}
	}
}
