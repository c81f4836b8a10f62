package formula

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/internal/lang/syntax"
)

// A block is small enough for its registers to stay in the processor's cache.
const (
	blockRows   = 256
	blockValues = 1 << 18
)

// EvalMatrix writes the matrix M, row by row, of a program whose outputs after the first are M·v.
// Its inputs are the fixed ones, then v, which has n entries, then any others, which are taken as zeros.
// pause is called between blocks of columns, with their number.
func (p *Program) EvalMatrix(dst, fixed []float64, n int, pause func(columns int)) {
	zerosAroundOne := make([]float64, 2*n)
	zerosAroundOne[n] = 1
	identity := make([][]float64, p.inputs-len(fixed))
	for j := range identity {
		identity[j] = zerosAroundOne[n-min(j, n):]
	}
	done := 0
	p.EvalRows(fixed, identity, 0, n, func(outputs [][]float64) {
		for i, row := range outputs[1:] {
			copy(dst[i*n+done:], row)
		}
		done += len(outputs[0])
		pause(len(outputs[0]))
	})
}

// EvalRows runs the program on the rows from one up to another. Its inputs are
// the fixed ones, then one from each column. It gives the outputs a block of
// rows at a time, and use may overwrite them.
func (p *Program) EvalRows(fixed []float64, columns [][]float64, from, to int, use func(outputs [][]float64)) {
	registers := make([][]float64, p.Size()+len(p.outputs))
	block := min(blockRows, to-from, max(1, blockValues/len(registers)))
	memory, _ := p.blocks.Get().(*[]float64)
	if memory == nil || len(*memory) < len(registers)*block {
		memory = new(make([]float64, len(registers)*block))
	}
	defer p.blocks.Put(memory)
	for i := range registers {
		registers[i] = (*memory)[i*block:][:block]
	}
	varies := p.fillFixed(registers, fixed)
	first, outputs := p.Size()-len(p.code), registers[p.Size():]
	for ; from < to; from += block {
		rows := min(block, to-from)
		for i, column := range columns {
			registers[len(fixed)+i] = column[from:]
		}
		for i := range p.code {
			switch n := &p.code[i]; {
			case !varies[first+i]:
			case n.op == syntax.OpLinear:
				p.sums[n.bits].evalRows(registers[first+i][:rows], registers)
			default:
				n.evalRows(registers[first+i][:rows], registers[n.args[0]][:rows], registers[n.args[1]][:rows], registers[n.args[2]][:rows])
			}
		}
		for i, id := range p.outputs {
			outputs[i] = outputs[i][:rows]
			copy(outputs[i], registers[id])
		}
		use(outputs)
	}
}

// fillFixed computes once what is the same in every row, and marks the rest.
func (p *Program) fillFixed(registers [][]float64, fixed []float64) (varies []bool) {
	values := make([]float64, p.Size())
	copy(values[p.inputs:], p.numbers)
	p.run(values, [][]float64{fixed})
	varies = make([]bool, p.Size())
	for i := len(fixed); i < p.inputs; i++ {
		varies[i] = true
	}
	for i := range p.code {
		varies[p.Size()-len(p.code)+i] = slices.ContainsFunc(p.code[i].operands(p.sums), func(arg Node) bool { return varies[arg] })
	}
	for i, v := range values {
		for row := 0; row < len(registers[i]) && !varies[i]; row++ {
			registers[i][row] = v
		}
	}
	return varies
}

func (n *node) evalRows(dst, a, b, c []float64) {
	if f := n.function.Unary(); f != nil {
		for i, v := range a {
			dst[i] = f(v)
		}
		return
	}
	switch n.op {
	case syntax.OpAdd:
		floats.AddTo(dst, a, b)
	case syntax.OpSub:
		floats.SubTo(dst, a, b)
	case syntax.OpMul:
		floats.MulTo(dst, a, b)
	case syntax.OpDiv:
		floats.DivTo(dst, a, b)
	case syntax.OpNeg:
		floats.ScaleTo(dst, -1, a)
	case syntax.OpChain:
		if floats.MulTo(dst, a, b); !math.IsNaN(floats.Sum(dst)) {
			return
		}
		for i := range dst {
			if math.IsNaN(dst[i]) && (a[i] == 0 || b[i] == 0) {
				dst[i] = 0
			}
		}
	default:
		for i := range dst {
			dst[i] = n.eval(a[i], b[i], c[i])
		}
	}
}
