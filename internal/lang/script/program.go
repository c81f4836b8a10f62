package script

import (
	"slices"

	"example.org/optstep/internal/lang/syntax"
	"example.org/optstep/internal/numeric/role"
)

// The limits on a file, and on one iteration of it.
const (
	MaxLines        = 500
	MaxBytes        = 50_000
	maxNames        = 100
	maxNesting      = 50
	maxStatements   = 100_000
	maxArithmetic   = 50_000_000
	trialStatements = 3000
	trialArithmetic = 200_000
	maxEntries      = 100 * 100       // in one value, unless the problem's Jacobian has more
	maxStored       = 10 * maxEntries // in all the variables, likewise
)

// Program is a method file that has been read.
type Program struct {
	Lines  []string
	Goal   string // as its goal line says; empty if there is none
	Params []Param
	Taken  []string // the problem's constants that its given lines name

	Calls         []Call // the parts of the problem that it uses
	ReadsInterval bool   // it reads a or b before it sets them
	UsesVectors   bool   // it has an operation that only vectors need
	UsesWolfe     bool   // it calls wolfe(d)

	names       []string             // of the slots; those of functions end in a bracket
	setBy       [][]int              // the lines that set each slot
	meter       func(operations int) // see [Program.Metered]
	isTrial     bool                 // it is an edit of a file, and has lower limits
	repeatLine  int
	setup, body []*statement
	ending      []*statement // what is printed after the main loop
	functions   []*statement
}

// Param is a number that the user can set from outside.
type Param struct {
	Name    string
	Default float64
	slot    int
}

// The slots of the names that every file is given.
const (
	slotX = iota
	slotK
	slotN
	slotTol
	slotA
	slotB
)

func givenNames() []string { return append([]string{"x", "k", "n", "tol"}, role.Ends()...) }

// Call is one of the ways in which a file reaches its problem.
type Call string

// CallsAny reports that any of the calls that a method makes is one of those wanted.
func CallsAny(made []Call, wanted ...Call) bool {
	return slices.ContainsFunc(made, func(call Call) bool { return slices.Contains(wanted, call) })
}

// The calls.
const (
	CallValue     Call = "f"
	CallSlope     Call = "f'"
	CallCurvature Call = "f''"
	CallGradient  Call = "grad"
	CallHessian   Call = "hess"
	CallEquations Call = "F"
	CallJacobian  Call = "J"
	CallMap       Call = "G"
	CallRows      Call = "rows"     // the number of rows of a loss
	CallResidual  Call = "residual" // whichever of grad and F must vanish
)

var calls = map[string]Call{
	"f": CallValue, "f'": CallSlope, "df": CallSlope, "f''": CallCurvature, "d2f": CallCurvature,
	"grad": CallGradient, "∇f": CallGradient, "hess": CallHessian, "∇2f": CallHessian,
	"F": CallEquations, "J": CallJacobian, "G": CallMap, "residual": CallResidual,
}

// Variables lists what the file sets, but for x and k. a and b count if it is given them.
func (p *Program) Variables() (names []string) {
	for slot, name := range p.names {
		given := p.ReadsInterval && (slot == slotA || slot == slotB)
		if slot > slotK && !isFunctionName(name) && (given || len(p.setBy[slot]) > 0) {
			names = append(names, name)
		}
	}
	return names
}

// Metered returns a copy of the program that tells meter of its arithmetic as it runs.
func (p *Program) Metered(meter func(operations int)) *Program {
	metered := *p
	metered.meter = meter
	return &metered
}

// IsRandom reports that an iteration draws random numbers.
func (p *Program) IsRandom() (random bool) {
	walk(slices.Concat(p.body, p.functions), func(s *statement) {
		s.reads(func(e *expr) { random = random || e.function.IsRandom() })
	})
	return random
}

// LinesThatSet lists the lines of the iteration that assign to a variable.
func (p *Program) LinesThatSet(name string) []int {
	slot := slices.Index(p.names, name)
	if slot < 0 {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(p.setBy[slot]), func(line int) bool { return line < p.repeatLine })
}

func isFunctionName(name string) bool { return name[len(name)-1] == '(' }

type verb uint8

const (
	verbAssign verb = iota
	verbDefine
	verbIf
	verbWhile
	verbFor
	verbBreak
	verbStop
	verbReturn // it sets x, and stops
	verbFail
	verbSay
	verbDraw
)

type statement struct {
	verb    verb
	line    int
	targets []*expr // variables, or entries of them
	values  []*expr // also the test, the bounds, or what is said or drawn
	texts   []string
	tokens  []syntax.Token // of the values, for showing them with their numbers

	negated bool // a stop or a while acts if its test does not hold

	body, otherwise []*statement
	arity, index    int // of a function; the index is its place in Program.functions
}
