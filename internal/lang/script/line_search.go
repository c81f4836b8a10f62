package script

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/internal/lang/syntax"
	"example.org/optstep/internal/numeric/linesearch"
	"example.org/optstep/internal/numeric/num"
)

// bindArgmin leaves one argument, an expression in the newest local.
func (p *parser) bindArgmin(e *expr) {
	switch arg := e.args[0]; {
	case len(e.args) == 1 && arg.op == syntax.OpLambda:
		e.args = arg.args
	case len(e.args) == 1 && arg.binding == toVariable && slices.Contains(p.definedAnywhere, arg.name):
		t := &expr{op: syntax.OpName, binding: toLocal, slot: len(p.locals)}
		e.args[0] = &expr{op: syntax.OpScopeCall, binding: toFunction, slot: p.slot(arg.where, arg.name+"("), args: []*expr{t}, name: arg.name, where: arg.where}
	default:
		p.failAt(e.where, "argmin takes a function of the step length, as in argmin(t -> f(x + t*d))")
	}
	e.binding = toArgmin
}

// bindWolfe leaves two arguments, the point and the direction.
func (p *parser) bindWolfe(e *expr) {
	if len(e.args) > 2 {
		p.failAt(e.where, "wolfe takes a direction, as in alpha = wolfe(d)")
	}
	if len(e.args) == 1 {
		e.args = slices.Insert(e.args, 0, variableX())
	}
	e.binding, p.UsesWolfe = toWolfe, true
	p.noteCall(CallValue)
	p.noteCall(CallGradient)
}

// mostScalings bounds the halvings or doublings of a step length.
const mostScalings = 200

// argmin finds a local minimum over t ≥ 0: it brackets one, narrows the bracket by golden section, and polishes the result.
func (m *machine) argmin(e *expr) Value {
	outer := m.locals
	m.locals = append(slices.Clip(outer), Value{})
	phi := func(t float64) float64 {
		m.locals[len(outer)] = Number(t)
		if v := m.number(e.args[0], "what argmin minimises"); !math.IsNaN(v) {
			return v
		}
		return math.Inf(1)
	}
	atZero, t := phi(0), 1.0
	lowest := phi(t)
	for i := 0; !(lowest < atZero) && i < mostScalings/2; i++ {
		t /= 2
		lowest = phi(t)
	}
	for i := 0; ; i++ {
		if i == mostScalings {
			m.fail("argmin finds no minimum: the value falls without bound as t grows")
		}
		if shorter := phi(t / 2); shorter < lowest {
			t, lowest = t/2, shorter
		} else if longer := phi(2 * t); longer < lowest {
			t, lowest = 2*t, longer
		} else {
			break
		}
	}
	t = max(0, polish(phi, goldenSection(phi, t/2, 2*t)))
	m.locals = outer
	return Number(t)
}

func goldenSection(phi func(float64) float64, a, b float64) float64 {
	const steps = 30 // the bracket shrinks to 5e-7 of its width
	u, v := b-(b-a)/math.Phi, a+(b-a)/math.Phi
	fu, fv := phi(u), phi(v)
	for range steps {
		if fu <= fv {
			b, v, fv = v, u, fu
			u = b - (b-a)/math.Phi
			fu = phi(u)
		} else {
			a, u, fu = u, v, fv
			v = a + (b-a)/math.Phi
			fv = phi(v)
		}
	}
	return (a + b) / 2
}

// polish moves t to the vertex of a parabola. Its three points are spread until the curvature
// is far above rounding, so it works near a solution too, where comparing values no longer does.
func polish(phi func(float64) float64, t float64) float64 {
	const visible = 1e-10 // relative to the value
	middle, h := phi(t), 1e-5*t
	for range mostScalings / 2 {
		left, right := phi(t-h), phi(t+h)
		curvature := left + right - 2*middle
		if !num.Finite(curvature) {
			break
		}
		if curvature > visible*math.Abs(middle) {
			if step := h * (left - right) / (2 * curvature); math.Abs(step) <= h {
				return t + step
			}
			break
		}
		h *= 4
	}
	return t
}

// wolfe finds a step length that meets the strong Wolfe conditions. It tries 1 first.
func (m *machine) wolfe(e *expr) Value {
	x, d, want := m.eval(e.args[0]), m.eval(e.args[1]), m.state.values[slotX]
	if x.size() != want.size() || d.size() != want.size() || !d.isVector() {
		m.fail("wolfe takes a direction that is %s, and is given %s", want.shape(), d.shape())
	}
	f := objective{m, e}
	from := linesearch.Point{X: x.Entries(), F: m.evaluateAt(CallValue, x).Float(), G: f.Residual(x.Entries())}
	switch slope := floats.Dot(from.G, d.Entries()); {
	case slope == 0:
		return Number(0)
	case !(slope < 0):
		m.fail("wolfe needs a direction in which f falls, and the slope along this one is %s", Number(slope))
	}
	found := linesearch.Wolfe{C1: 1e-4, C2: 0.9}.Search(f, from, d.Entries(), 1)
	if found.Unbounded {
		m.fail("wolfe finds no step: f falls without bound along this direction")
	}
	return Number(found.Alpha)
}

// objective is the problem's f, for the line search that call makes.
type objective struct {
	*machine
	call *expr
}

func (o objective) Value(x []float64) float64 {
	o.state.noteProbe(o.call, Vector(x))
	return o.evaluateAt(CallValue, Vector(x)).Float()
}

func (o objective) Residual(x []float64) []float64 {
	return o.evaluateAt(CallGradient, Vector(x)).Entries()
}

func (o objective) Noise(x ...float64) float64 { return o.host.Noise(x...) }
