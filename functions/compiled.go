package functions

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/internal/eval"
	"example.org/optstep/internal/formula"
	"example.org/optstep/internal/kind"
	"example.org/optstep/internal/num"
)

// compiled is a typed function. The inputs of its programs are the variables,
// then the constants, then the vector of a Hessian product.
type compiled struct {
	constants []float64
	system    bool

	// The first output of each is f, or the first equation.
	values, residuals, derivatives *formula.Program

	sensitivities []*formula.Program // ∂F/∂c for each constant c

	source source
	counts []string // the constants that shape the formula, as n does a sum
}

func compile(goal Goal, formulas []*formula.Expr, variables []string, constants []Constant) *compiled {
	c := &compiled{system: kind.Of(goal).Equations}
	names := slices.Clone(variables)
	for _, constant := range constants {
		names, c.constants = append(names, constant.Name), append(c.constants, constant.Value)
	}
	n := len(variables)
	if c.system {
		c.compileSystem(formulas, names, n)
		return c
	}
	g := formula.NewGraph(len(names) + n)
	f := g.Add(formulas[0], names)
	gradient := g.Gradient(f, n)
	c.values = compileAfter(g, f, nil)
	c.residuals = compileAfter(g, f, gradient)
	c.derivatives = compileAfter(g, f, g.Gradient(g.Dot(gradient, len(names)), n))
	return c
}

func (c *compiled) compileSystem(formulas []*formula.Expr, names []string, n int) {
	g := formula.NewGraph(len(names))
	var equations, jacobian []formula.Node
	columns := make([][]formula.Node, len(c.constants))
	for _, e := range formulas {
		f := g.Add(e, names)
		row := g.Gradient(f, len(names))
		equations, jacobian = append(equations, f), append(jacobian, row[:n]...)
		for j := range columns {
			columns[j] = append(columns[j], row[n+j])
		}
	}
	first := equations[0]
	c.values = compileAfter(g, first, equations)
	c.residuals = c.values
	c.derivatives = compileAfter(g, first, jacobian)
	for _, column := range columns {
		c.sensitivities = append(c.sensitivities, compileAfter(g, first, column))
	}
}

func compileAfter(g *formula.Graph, first formula.Node, rest []formula.Node) *formula.Program {
	return g.Compile(append([]formula.Node{first}, rest...)...)
}

func (c *compiled) value(l link, x []float64) float64 {
	if !c.system || len(x) == 1 {
		eval.Spend(l, c.values.Size())
		return c.values.Eval(nil, x, c.constants)
	}
	f := make([]float64, len(x))
	c.residual(l, f, x)
	return floats.Norm(f, 2)
}

// eval runs a program of derivatives. They are undefined wherever f is, even
// if their own formula is not: 1/x is no derivative of ln x at -1.
func (c *compiled) eval(l link, p *formula.Program, dst, x, v []float64) {
	eval.Spend(l, p.Size())
	if math.IsNaN(p.Eval(dst, x, c.constants, v)) {
		num.FillNaN(dst)
	}
}

func (c *compiled) residual(l link, dst, x []float64) { c.eval(l, c.residuals, dst, x, nil) }

func (c *compiled) hessianTimes(l link, dst, x, v []float64) { c.eval(l, c.derivatives, dst, x, v) }

func (c *compiled) jacobian(l link, dst, x []float64) {
	if c.system {
		c.eval(l, c.derivatives, dst, x, nil)
		return
	}
	n := len(x)
	unit := make([]float64, n)
	for i := range n {
		unit[i] = 1
		c.hessianTimes(l, dst[i*n:(i+1)*n], x, unit)
		unit[i] = 0
	}
}

func (c *compiled) noise(l link, dst, x []float64) float64 {
	eval.Spend(l, c.residuals.Size())
	if !c.system && dst == nil {
		return c.values.Noise(nil, x, c.constants)
	}
	if dst == nil {
		dst = make([]float64, len(x))
	}
	noise := c.residuals.Noise(dst, x, c.constants)
	if c.system {
		return floats.Norm(dst, 2)
	}
	return noise
}

func (c *compiled) cost() int { return c.values.Size() }

func (p *Problem) constantIndex(name string) int {
	return slices.IndexFunc(p.Constants, func(c Constant) bool { return c.Name == name })
}

// WithConstant returns the problem with another value for one of its
// constants. It returns p itself if there is no constant of that name.
func (p *Problem) WithConstant(name string, value float64) *Problem {
	typed, ok := p.function.(*compiled)
	i := p.constantIndex(name)
	if !ok || i < 0 {
		return p
	}
	problem, function := *p, *typed
	problem.Constants, function.constants = slices.Clone(p.Constants), slices.Clone(typed.constants)
	problem.Constants[i].Value, function.constants[i] = value, value
	problem.function = &function
	if slices.Contains(typed.counts, name) {
		problem.function = typed.reread(&problem)
	}
	return &problem
}

// reread gives the function for other counts. It is undefined if they are not whole, or change the variables.
func (c *compiled) reread(p *Problem) *compiled {
	f, err := c.source.read(p.Constants)
	if err != nil || !slices.Equal(f.Variables, p.Variables) {
		undefined, _ := formula.Parse("0/0", formula.Scope{})
		f.Formulas = slices.Repeat([]*formula.Expr{undefined}, p.Dim())
	}
	function := compile(p.Goal, f.Formulas, p.Variables, p.Constants)
	function.source, function.counts = c.source, c.counts
	return function
}

// Sensitivity writes the derivative of the equations with respect to one of
// the constants. It is for [Root] only, and zero for an unknown name.
func (p *Problem) Sensitivity(dst, x []float64, name string) {
	clear(dst)
	if typed, ok := p.function.(*compiled); ok && typed.system && p.constantIndex(name) >= 0 {
		typed.eval(p.link, typed.sensitivities[p.constantIndex(name)], dst, x, nil)
	}
}
