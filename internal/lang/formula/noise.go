package formula

import (
	"math"

	"example.org/optstep/internal/lang/syntax"
	"example.org/optstep/internal/numeric/num"
)

const (
	smallestNormal = 0x1p-1022
	underflow      = 0x1p-1064
)

// Noise is like Eval, but gives a bound on the rounding error of each output
// in place of its value. The inputs count as exact. A zero with no noise is a
// true zero; one that comes from underflow or cancellation has some.
func (p *Program) Noise(rest []float64, inputs ...[]float64) float64 {
	held := p.registers.Get().(*[]float64)
	defer p.registers.Put(held)
	r := *held
	p.run(r, inputs)

	noise := make([]float64, len(r))
	for i, v := range p.numbers {
		if v != math.Trunc(v) {
			noise[p.inputs+i] = num.Epsilon * math.Abs(v)
		}
	}
	first := len(r) - len(p.code)
	for i := range p.code {
		n := &p.code[i]
		if n.op == syntax.OpLinear {
			noise[first+i] = p.sums[n.bits].noise(r, noise)
			continue
		}
		var values, errors [3]float64
		for j, arg := range n.args {
			values[j], errors[j] = r[arg], noise[arg]
		}
		noise[first+i] = n.noise(r[first+i], values, errors)
	}
	for i := range rest {
		rest[i] = noise[p.outputs[i+1]]
	}
	return noise[p.outputs[0]]
}

func (n *node) noise(result float64, values, errors [3]float64) float64 {
	a, b := values[0], values[1]
	switch {
	case n.op == syntax.OpIf && a != 0:
		return errors[1]
	case n.op == syntax.OpIf:
		return errors[2]
	case n.op.IsTest(), n.function.IsStep():
		return 0
	case !num.Finite(result):
		return 0
	}
	total := num.Epsilon * math.Abs(result)
	switch {
	case n.function.Name() == "mod": // as with floor, a jump is no rounding
		return num.Epsilon*math.Abs(a) + errors[0] + math.Abs(a/b)*errors[1]
	case n.op == syntax.OpAdd, n.op == syntax.OpSub:
		return total + errors[0] + errors[1]
	case n.op == syntax.OpNeg:
		return errors[0]
	case n.op == syntax.OpMul:
		total += errors[0] * errors[1] // all that is left when both factors have cancelled to 0
		fallthrough
	default:
		total += propagatedError(result, errors[0], func(e float64) float64 { return n.eval(a+e, b, 0) })
		total += propagatedError(result, errors[1], func(e float64) float64 { return n.eval(a, b+e, 0) })
	}
	trueZero := a == 0 && errors[0] == 0 || b == 0 && errors[1] == 0
	if math.Abs(result) < smallestNormal && !trueZero && n.function.Name() != "min" && n.function.Name() != "max" {
		total += underflow
	}
	return total
}

// propagatedError is how far result moves when one argument is off by up to e.
func propagatedError(result, e float64, shifted func(float64) float64) float64 {
	most := 0.0
	if e > 0 {
		for _, v := range [...]float64{shifted(e), shifted(-e)} {
			if d := math.Abs(v - result); d > most && !math.IsInf(d, 0) {
				most = d
			}
		}
	}
	return most
}
