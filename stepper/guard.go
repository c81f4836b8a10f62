package stepper

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/internal/numeric/num"
)

// A run is diverging if its distance from the start exceeds its first step by one of these factors.
const (
	escapeOnBreakdown = 100   // if it then broke down: that far out a slope soon rounds to 0
	escapeOnStop      = 1e6   // if it then stopped in any other way
	escapeAtLimit     = 1e12  // if it reached the limit on iterations
	escapeAlways      = 1e100 // it is stopped here, before it overflows
)

const divergenceReason = "the iterates grow without bound, and have reached {x}"

// guard stops any method that diverges, cycles or stalls, so that methods need not test for these.
type guard struct {
	start               []float64
	spread              []float64 // the furthest that each coordinate went from it in the first iterations
	firstMove, lastMove float64
	away, farthest      float64 // from the start
	escapes             int     // how often the iterate has been farther out than ever
	tinySteps           int     // moves in a row that changed only the last bits

	cycle      cycleFinder
	stagnation stagnationFinder
}

func newGuard(x []float64) guard { return guard{start: x, cycle: cycleFinder{span: 1}} }

// maxDistance is the largest difference in one coordinate.
func maxDistance(a, b []float64) float64 {
	most := 0.0
	for i, v := range a {
		most = max(most, math.Abs(v-b[i]))
	}
	return most
}

// isDiverging reports that the iterates have gone factor times their first step from the start, and are not settling there.
func (g *guard) isDiverging(factor float64) bool {
	const (
		minEscapes = 2    // one wild step is not yet divergence
		settling   = 1e-3 // of the farthest
	)
	return g.escapes >= minEscapes && g.away > factor*g.firstMove && min(g.away, g.lastMove) >= settling*g.farthest
}

func (g *guard) check(t *Turn, before *state) {
	x := t.state.x
	move := maxDistance(x, before.x)
	if move > 0 {
		g.firstMove, g.lastMove, g.away = cmp.Or(g.firstMove, move), move, maxDistance(x, g.start)
	}
	if g.away > g.farthest {
		g.farthest, g.escapes = g.away, g.escapes+1
	}
	g.noteSpread(x, t.state.k)
	followsPath := before.setup.method.Clock != ""
	switch {
	case t.state.end != nil, before.setup.method.Replays:
	case math.IsNaN(move):
		t.Stop(Breakdown, "the new point is not a number")
	case !num.AllFinite(x), g.away > escapeAlways && g.isDiverging(escapeAlways) && !followsPath:
		t.Stop(Diverged, divergenceReason)
	case followsPath, before.setup.method.Random:
	case move == 0:
		if sameView(before.view(), t.state.view()) {
			t.Stop(Stalled, "the iteration no longer changes anything")
		}
	default:
		g.checkTinySteps(t, before.x, x)
		g.cycle.check(t, before.x, x, move)
		if before.setup.method.From != FromBracket { // a bracket always closes in the end
			g.stagnation.check(t, x, move/max(g.farthest, floats.Norm(x, math.Inf(1))))
		}
	}
}

func (g *guard) noteSpread(x []float64, k int) {
	const firstIterations = 32
	if len(x) == 1 || k > firstIterations || !num.AllFinite(x) {
		return
	}
	spread := make([]float64, len(x)) // the old one belongs to the state before
	copy(spread, g.spread)
	for i := range x {
		spread[i] = max(spread[i], math.Abs(x[i]-g.start[i]))
	}
	g.spread = spread
}

func sameView(a, b View) bool {
	same := func(v, w Var) bool { return v.Name == w.Name && v.Value.Equal(w.Value) }
	return slices.EqualFunc(a.Vars, b.Vars, same) && slices.EqualFunc(a.Shapes, b.Shapes, sameShape)
}

// sameShape compares the shapes as text, so that NaN equals NaN and a curve equals itself. A simplex has too many numbers for that.
func sameShape(a, b Shape) bool {
	if s, ok := a.(Simplex); ok {
		other, ok := b.(Simplex)
		return ok && s.Role == other.Role && slices.EqualFunc(s.Vertices, other.Vertices, floats.Same)
	}
	return fmt.Sprint(a) == fmt.Sprint(b)
}

func (g *guard) checkTinySteps(t *Turn, from, to []float64) {
	const lastBits, maxTinySteps = 4 * num.Epsilon, 8
	for i := range to {
		if math.Abs(to[i]-from[i]) > lastBits*math.Abs(to[i]) {
			g.tinySteps = 0
			return
		}
	}
	g.tinySteps++
	if g.tinySteps >= maxTinySteps {
		t.Stop(Stalled, "the steps change only the last digit of x")
	}
}

// cycleFinder uses Brent's rule: every move is compared with one remembered
// move, which is replaced at doubling intervals.
type cycleFinder struct {
	from, to    []float64
	moves, span int
	period      int // the moves until the remembered one was first nearly repeated
}

func (c *cycleFinder) check(t *Turn, from, to []float64, move float64) {
	const roughly, exactly = 1e-6, 1e-13 // of the move
	c.moves++
	if c.to != nil {
		miss := max(maxDistance(from, c.from), maxDistance(to, c.to))
		if miss <= roughly*move && c.period == 0 {
			c.period = c.moves
		}
		if miss <= exactly*move {
			t.Stop(Cycle, "the iterates go round a cycle of period {}, back to {x}", float64(c.period))
		}
	}
	if c.moves >= c.span {
		*c = cycleFinder{from: from, to: to, span: 2 * c.span}
	}
}

// stagnationFinder stops a run whose moves are only rounding noise.
// While the moves are tiny, it checks at intervals for progress in f or in the residual.
type stagnationFinder struct {
	moves, idle int32
	f, residual float64 // the last f, and the least residual so far
}

func (w *stagnationFinder) check(t *Turn, x []float64, relativeMove float64) {
	const tinyMove, lookEvery, patience = 1e-6, 32, 3
	if relativeMove > tinyMove {
		*w = stagnationFinder{}
		return
	}
	w.moves++
	if w.moves%lookEvery != 0 {
		return
	}
	f, residual := t.problem.Value(x), stationarity(t.problem, x)
	w.idle++
	if w.moves == lookEvery || residual < w.residual {
		w.idle, w.residual = 0, residual
	}
	if w.idle > 0 && math.Abs(f-w.f) > t.Noise(x...) {
		w.idle = 0
	}
	w.f = f
	if w.idle == patience {
		t.Stop(Stalled, "for {} iterations f has changed only by rounding, and {|g|} has not fallen", patience*lookEvery)
	}
}
