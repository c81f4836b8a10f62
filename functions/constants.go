package functions

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/internal/numeric/num"
)

func (p *Problem) constantIndex(name string) int {
	return slices.IndexFunc(p.Constants, func(c Constant) bool { return c.Name == name })
}

// isShapedBy reports a constant whose change needs the problem to be read again: a bound of a sum, a size, or a part of an array.
func (p *Problem) isShapedBy(name string) bool {
	return slices.Contains(p.typed.counts, name) || (p.Arrays != nil || p.typed.counts != nil) && slices.Contains(p.typed.feeding, name)
}

func (s Spec) withConstant(name string, value float64) Spec {
	s.Let = slices.Clone(s.Let)
	for i, let := range s.Let {
		if constantName(let) == name {
			s.Let[i] = name + "=" + strconv.FormatFloat(value, 'g', -1, 64)
		}
	}
	return s
}

// reread reads the constants and the formulas again, with one constant changed.
func (p *Problem) reread(name string, value float64) (*Problem, error) {
	blank := &Problem{Lesson: p.Lesson, link: p.link, typed: typing{forClassroom: p.typed.forClassroom}}
	return blank.read(p.typed.spec.withConstant(name, value))
}

// Rebuilt is like [Problem.WithConstant], but the constant may change the number of variables, as the n of
// tridiag(-1, 2, -1, n) does. Then the start is read again too.
func (p *Problem) Rebuilt(name string, value float64) (*Problem, error) {
	if !p.isShapedBy(name) {
		return p.WithConstant(name, value), nil
	}
	q, err := p.reread(name, value)
	if err != nil {
		return nil, fmt.Errorf("with %s = %v, %w", name, value, err)
	}
	q.X0, q.Interval = p.X0, p.Interval
	if q, err = q.StartedAt(p.X0Text, ""); err != nil {
		return nil, fmt.Errorf("with %s = %v, %w", name, value, err)
	}
	return q, nil
}

// WithConstant returns the problem with another value for one of its constants. It returns p itself if there is no
// constant of that name. The result is undefined everywhere if the value cannot be used, or would change the variables.
func (p *Problem) WithConstant(name string, value float64) *Problem {
	i := p.constantIndex(name)
	if i < 0 {
		return p
	}
	problem := *p
	problem.Constants = slices.Clone(p.Constants)
	problem.Constants[i].Value = value
	problem.typed.spec = p.typed.spec.withConstant(name, value)
	if p.isShapedBy(name) {
		q, err := p.reread(name, value)
		if err != nil || !slices.Equal(q.Variables, p.Variables) || len(q.Constraints) != len(p.Constraints) {
			problem.makeUndefined()
			return &problem
		}
		q.X0, q.X0Text, q.Interval = p.X0, p.X0Text, p.Interval
		return q
	}
	problem.updateConstraints()
	switch typed := p.function.(type) {
	case *fitted:
		function := typed.with(constantValues(problem.Constants), typed.columns)
		problem.Data = p.Data.withObservations(function)
		problem.function, problem.squares = function, function
	case *meanLoss:
		problem.function = typed.with(constantValues(problem.Constants))
	case *compiled:
		problem.use(typed.with(constantValues(problem.Constants)))
	}
	return &problem
}

func (p *Problem) makeUndefined() {
	u := undefined{p.Misfits()}
	p.function = u
	if p.squares != nil {
		p.squares = u
	}
	if p.image != nil {
		p.image = u.residual
	}
	if typed, ok := p.constraints.(*compiledConstraints); ok {
		c := *typed
		c.undefined = true
		p.constraints = &c
	}
}

// undefined is a function that is NaN everywhere.
type undefined struct{ misfitCount int }

func (undefined) value(link, []float64) float64            { return math.NaN() }
func (undefined) residual(_ link, dst, _ []float64)        { num.FillNaN(dst) }
func (undefined) jacobian(_ link, dst, _ []float64)        { num.FillNaN(dst) }
func (undefined) hessianTimes(_ link, dst, _, _ []float64) { num.FillNaN(dst) }
func (undefined) noise(_ link, dst, _ []float64) float64   { clear(dst); return 0 }
func (undefined) cost() int                                { return 1 }
func (u undefined) count() int                             { return u.misfitCount }
func (undefined) misfits(_ link, dst, _ []float64)         { num.FillNaN(dst) }
func (undefined) misfitJacobian(_ link, dst, _ []float64)  { num.FillNaN(dst) }

func (u undefined) linearise(l link, x []float64) Linearisation { return lineariseWhole(u, l, x) }

// Sensitivity writes the derivative of the equations with respect to one of
// the constants. It is for [Root] only, and zero for an unknown name.
// For a constant that is part of an array, it is a central difference.
func (p *Problem) Sensitivity(dst, x []float64, name string) {
	clear(dst)
	typed, ok := p.function.(*compiled)
	i := p.constantIndex(name)
	switch {
	case !ok || !typed.system || i < 0:
	case p.isShapedBy(name) && p.typed.usesArrays:
		value, below := p.Constants[i].Value, make([]float64, len(dst))
		h := math.Cbrt(num.Epsilon) * max(1, math.Abs(value))
		p.WithConstant(name, value+h).Residual(dst, x)
		p.WithConstant(name, value-h).Residual(below, x)
		floats.Scale(1/(2*h), floats.SubTo(dst, dst, below))
	default:
		typed.sensitivity(p.link, dst, x, i)
	}
}
