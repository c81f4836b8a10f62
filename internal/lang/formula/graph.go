package formula

import (
	"math"
	"slices"

	"example.org/optstep/internal/lang/syntax"
)

// Node is one value in a Graph.
type Node int32

type node struct {
	op       syntax.Op
	function syntax.Func
	args     [3]Node
	bits     uint64 // of a number, since a float would not do as a map key; of an OpLinear, its place in the list of sums
}

// Graph holds formulas and their derivatives, with equal parts shared. A node
// always comes after its arguments.
type Graph struct {
	nodes   []node
	index   map[node]Node
	numbers map[uint64]Node
	inputs  int
	slopes  map[syntax.Func][]*syntax.Expr

	sums       []linearSum
	sumsByHash map[uint64]Node
	arrays     map[string]array // the constant ones, once they have been entered
}

// NewGraph returns a graph whose first nodes are its inputs.
func NewGraph(inputs int) *Graph {
	g := &Graph{index: map[node]Node{}, numbers: map[uint64]Node{}, inputs: inputs, slopes: map[syntax.Func][]*syntax.Expr{}}
	g.sumsByHash, g.arrays = map[uint64]Node{}, map[string]array{}
	for range inputs {
		g.newInput()
	}
	return g
}

// Add enters e, which is a number. names[i] stands for input i.
func (g *Graph) Add(e *Expr, names []string) Node { return g.AddAll([]*Expr{e}, names)[0] }

// AddAll enters formulas, and lists the entries of them all.
func (g *Graph) AddAll(formulas []*Expr, names []string) (entries []Node) {
	input := inputsNamed(names)
	for _, e := range formulas {
		b := builder{Graph: g, reading: &reading{scope: e.scope}, input: input}
		entries = append(entries, b.value(e.tree).entries...)
	}
	return entries
}

func inputsNamed(names []string) func(name string, _ int) Node {
	inputs := make(map[string]Node, len(names))
	for i, name := range slices.Backward(names) {
		inputs[name] = Node(i)
	}
	return func(name string, _ int) Node { return inputs[name] }
}

func (g *Graph) newInput() Node {
	g.nodes = append(g.nodes, node{op: syntax.OpName})
	return Node(len(g.nodes) - 1)
}

func (g *Graph) number(v float64) Node {
	bits := math.Float64bits(v)
	id, ok := g.numbers[bits]
	if !ok {
		id = g.newNumber(v)
		g.numbers[bits] = id
	}
	return id
}

func (g *Graph) newNumber(v float64) Node {
	g.nodes = append(g.nodes, node{op: syntax.OpNumber, bits: math.Float64bits(v)})
	return Node(len(g.nodes) - 1)
}

// call applies a unary or binary function of the table.
func (g *Graph) call(f syntax.Func, args ...Node) Node {
	last := args[len(args)-1]
	return g.fold(node{op: syntax.OpCall, function: f, args: [3]Node{args[0], last, last}})
}

func (g *Graph) callNamed(name string, args ...Node) Node {
	return g.call(syntax.FuncNamed(name), args...)
}

// valueOf is NaN for a node that is not a number.
func (g *Graph) valueOf(n Node) float64 {
	if g.nodes[n].op != syntax.OpNumber {
		return math.NaN()
	}
	return math.Float64frombits(g.nodes[n].bits)
}

func (g *Graph) isNumber(n Node) bool { return g.nodes[n].op == syntax.OpNumber }

func (g *Graph) is(n Node, v float64) bool { return g.valueOf(n) == v }

func (g *Graph) apply(o syntax.Op, args ...Node) Node {
	a, b := args[0], args[min(1, len(args)-1)]
	switch {
	case o == syntax.OpChain && (g.is(a, 0) || g.is(b, 0)):
		return g.number(0)
	case o == syntax.OpAdd && g.is(a, 0), o == syntax.OpChain && g.is(a, 1):
		return b
	case o == syntax.OpAdd && g.is(b, 0), (o == syntax.OpChain || o == syntax.OpPow) && g.is(b, 1):
		return a
	case o == syntax.OpPow && g.is(b, 2):
		return g.apply(syntax.OpMul, a, a)
	case o == syntax.OpPow && g.is(a, math.E):
		return g.callNamed("exp", b)
	}
	return g.fold(node{op: o, args: [3]Node{a, b, args[len(args)-1]}})
}

// fold replaces an operation on numbers by its result.
func (g *Graph) fold(n node) Node {
	var values [3]float64
	for i, arg := range n.args {
		if g.nodes[arg].op != syntax.OpNumber {
			return g.intern(n)
		}
		values[i] = math.Float64frombits(g.nodes[arg].bits)
	}
	return g.number(n.eval(values[0], values[1], values[2]))
}

func (g *Graph) intern(n node) Node {
	id, ok := g.index[n]
	if !ok {
		id = Node(len(g.nodes))
		g.nodes, g.index[n] = append(g.nodes, n), id
	}
	return id
}

func (n *node) isLeaf() bool { return n.op == syntax.OpNumber || n.op == syntax.OpName }
