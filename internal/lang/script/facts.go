package script

import (
	"slices"

	"example.org/optstep/internal/lang/syntax"
)

// LineFacts is what a line of a method does with its variables.
type LineFacts struct {
	Text          string
	Reads, Writes []string
	Parent        int  // the line of the if or the inner loop that it belongs to, or 0
	InSetup       bool // it runs once, before the iterations
	Evaluates     bool // it calls the problem
	Stops         bool // it can end the run
	Copies        bool // it only gives one variable the value of another
}

// Facts describes each line of the file.
func (p *Program) Facts() []LineFacts {
	facts := make([]LineFacts, len(p.Lines))
	for i, text := range p.Lines {
		facts[i].Text, facts[i].InSetup = text, i+1 < p.repeatLine
	}
	var describe func(list []*statement, parent int, inLoop bool)
	describe = func(list []*statement, parent int, inLoop bool) {
		for _, s := range list {
			line := &facts[s.line-1]
			isFirst := line.Reads == nil && line.Writes == nil
			if parent != s.line {
				line.Parent = parent
			}
			p.noteReads(s, line, nil)
			for _, target := range s.targets {
				line.Writes = append(line.Writes, p.names[target.variable().slot])
			}
			line.Stops = line.Stops || s.verb == verbStop || s.verb == verbReturn || s.verb == verbBreak && !inLoop
			line.Copies = (isFirst || line.Copies) && s.verb == verbAssign && !slices.ContainsFunc(s.values, func(e *expr) bool { return e.binding != toVariable })
			describe(slices.Concat(s.body, s.otherwise), s.line, inLoop || s.verb == verbWhile || s.verb == verbFor)
		}
	}
	describe(slices.Concat(p.setup, p.body), 0, false)
	return facts
}

// noteReads includes what the file's functions read when the statement calls them. entered lists those under way.
func (p *Program) noteReads(s *statement, line *LineFacts, entered []*statement) {
	s.reads(func(e *expr) {
		line.Evaluates = line.Evaluates || e.binding == toProblem || e.binding == toWolfe
		if e.binding != toVariable && e.binding != toFunction || slices.Contains(line.Reads, p.names[e.slot]) {
			return
		}
		line.Reads = append(line.Reads, p.names[e.slot])
		for _, f := range p.functions {
			if e.binding == toFunction && f.targets[0].slot == e.slot && !slices.Contains(entered, f) {
				p.noteReads(f, line, append(entered, f))
			}
		}
	})
}

func (p *Program) eachExpr(visit func(*expr)) {
	walk(slices.Concat(p.setup, p.body), func(s *statement) { s.reads(visit) })
}

// Constants lists the numbers that the file writes, its parameters first.
func (p *Program) Constants() (constants []float64) {
	for _, param := range p.Params {
		constants = append(constants, param.Default)
	}
	p.eachExpr(func(e *expr) {
		if e.op == syntax.OpNumber {
			constants = append(constants, e.value.number)
		}
	})
	return constants
}

// ForSeveralVariables reports that the file names grad, hess, F, J or a norm, or has an operation that only vectors need.
// |u| is as likely an absolute value, and residual(x) is there to suit any problem.
func (p *Program) ForSeveralVariables() bool {
	found := p.UsesVectors || CallsAny(p.Calls, CallGradient, CallHessian, CallEquations, CallJacobian)
	p.eachExpr(func(e *expr) {
		if e.function.Name() == "norm" && e.args[0].call != CallResidual {
			typed := []rune(p.Lines[e.where.line-1])
			found = found || typed[e.where.at] != '|' || e.where.at > 0 && typed[e.where.at-1] == '|'
		}
	})
	return found
}
