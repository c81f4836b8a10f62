package stepper

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/internal/num"
)

const (
	escapeFactor = 1e100 // times the start's size: nothing comes back from here
	escapeStreak = 3     // one wild step is not yet divergence
	creepStreak  = 8

	runaway = "the iterates grow without bound, and have reached {x}"
)

// guard watches any method for the ends that no method should have to notice
// itself: running away, going round in a cycle, and standing still.
type guard struct {
	startSize, farthest float64
	escapes             int // how often the iterate has been farther out than ever
	creeps              int // moves in a row that changed only the last bits

	// Cycles are found by Brent's rule: every move is compared with one
	// remembered move, which is replaced at doubling intervals.
	from, to    []float64
	moves, span int
	period      int // when the remembered move first came round again, roughly
}

func newGuard(x []float64) guard {
	size := max(1, floats.Norm(x, math.Inf(1)))
	return guard{startSize: size, farthest: size, span: 1}
}

func distance(a, b []float64) float64 { return floats.Distance(a, b, 2) }

// gap is a cheaper distance: the largest difference in one coordinate.
func gap(a, b []float64) float64 {
	most := 0.0
	for i, v := range a {
		most = max(most, math.Abs(v-b[i]))
	}
	return most
}

// escaping reports that the iterates have grown, step after step, to factor times the start.
func (g *guard) escaping(x []float64, factor float64) bool {
	size := floats.Norm(x, math.Inf(1))
	return g.escapes >= escapeStreak && size > factor*g.startSize && size >= g.farthest/1e3
}

// thrownOut reports that the last steps threw x far out, each further than the one before.
// Out there a slope soon rounds to 0, which ends the run before it can look like an escape.
func (g *guard) thrownOut(x []float64) bool {
	return g.escapes >= 2 && floats.Norm(x, math.Inf(1)) == g.farthest && g.farthest > 100*g.startSize
}

func (g *guard) check(t *Turn, before *state) {
	x := t.state.x
	size := floats.Norm(x, math.Inf(1))
	if size > g.farthest {
		g.farthest, g.escapes = size, g.escapes+1
	}
	switch move := gap(x, before.x); {
	case t.state.end != nil:
	case math.IsNaN(move):
		t.Stop(Breakdown, "the new point is not a number")
	case math.IsInf(size, 0), size > escapeFactor && g.escaping(x, escapeFactor) && before.setup.method.Clock == "":
		t.Stop(Diverged, runaway)
	case before.setup.method.Clock != "":
	case move == 0:
		if sameView(before.view(), t.state.view()) {
			t.Stop(Stalled, "the iteration no longer changes anything")
		}
	default:
		g.checkCreep(t, before.x, x)
		g.checkCycle(t, before.x, x, move)
	}
}

// sameView compares shapes as text, in which NaN equals NaN and a curve equals itself.
func sameView(a, b View) bool {
	return slices.Equal(a.Vars, b.Vars) && fmt.Sprint(a.Shapes) == fmt.Sprint(b.Shapes)
}

func (g *guard) checkCreep(t *Turn, from, to []float64) {
	for i := range to {
		if math.Abs(to[i]-from[i]) > 4*num.Epsilon*math.Abs(to[i]) {
			g.creeps = 0
			return
		}
	}
	g.creeps++
	if g.creeps >= creepStreak {
		t.Stop(Stalled, "the steps change only the last digit of x")
	}
}

func (g *guard) checkCycle(t *Turn, from, to []float64, move float64) {
	g.moves++
	if g.to != nil {
		miss := max(gap(from, g.from), gap(to, g.to))
		if miss <= 1e-6*move && g.period == 0 {
			g.period = g.moves
		}
		if miss <= 1e-13*move {
			t.Stop(Cycle, "the iterates go round a cycle of period {}, back to {x}", float64(g.period))
		}
	}
	if g.moves >= g.span {
		g.from, g.to, g.moves, g.span, g.period = from, to, 0, 2*g.span, 0
	}
}
