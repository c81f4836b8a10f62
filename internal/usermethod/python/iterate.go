package python

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
)

const newest = "[-1]" // ends the name of the slot that holds a list's newest entry

// iterate says how to read x, and the bracket, from a method's variables.
type iterate struct {
	name  string
	slots []int // one, or one for each coordinate; nil for the middle of the bracket
	ends  []int // nil if there is no bracket
	// early reports that the lines before the loop make the first step, and so count as iteration 1.
	early bool
}

// read gives x in a state, or nil if it has no value there.
func (it *iterate) read(state []value, n int) (x []float64) {
	if it.slots == nil {
		if a, b := it.bracket(state); !math.IsNaN(a + b) {
			return []float64{a/2 + b/2}
		}
		return nil
	}
	for _, slot := range it.slots {
		if state[slot].columns > 0 {
			x = append(x, state[slot].entries...)
		}
	}
	if len(x) != n {
		return nil
	}
	return x
}

func (it *iterate) bracket(state []value) (a, b float64) {
	if it.ends == nil {
		return math.NaN(), math.NaN()
	}
	return state[it.ends[0]].number(), state[it.ends[1]].number()
}

func (v value) number() float64 {
	if len(v.entries) != 1 {
		return math.NaN()
	}
	return v.entries[0]
}

// variables names those that x is read from.
func (it *iterate) variables(d *description) (names []string) {
	slots := it.slots
	if slots == nil {
		slots = it.ends
	}
	for _, slot := range slots {
		names = append(names, strings.TrimSuffix(d.Slots[slot], newest))
	}
	return names
}

// finder looks for the iterate in the first passes of a recording.
type finder struct {
	*description
	passes    []*pass
	evaluated [][]float64
}

// track is the values that a candidate for x has after each pass.
type track struct {
	slots  []int
	values [][]float64 // nil where it has none of the right size
}

func findIterate(p *Program, passes []*pass, start, interval []float64) (*iterate, error) {
	f := finder{description: p.description, passes: passes}
	for _, pass := range passes {
		for _, e := range pass.events {
			for _, at := range e.evaluations {
				if len(f.evaluated) < 5000 && !f.isEvaluated(at.x) {
					f.evaluated = append(f.evaluated, at.x)
				}
			}
		}
	}
	it := &iterate{}
	if p.Bracket {
		it.ends = f.findEnds(interval)
	}
	hinted := p.hints.values()["x"]
	switch {
	case hinted != "" && hinted != "x0" || hinted == "x0" && slices.Contains(p.Slots, "x0"):
		slot := max(slices.Index(p.Slots, hinted), slices.Index(p.Slots, hinted+newest), slices.Index(p.Slots, strings.TrimSuffix(hinted, "_last")+newest))
		if slot < 0 {
			return nil, fmt.Errorf("x=%s names no variable of %s: it has %s", hinted, p.Signature, strings.Join(p.Points, ", "))
		}
		t := f.track([]int{slot}, len(start))
		if len(passes) > 2 && !slices.ContainsFunc(t.values, func(x []float64) bool { return x != nil }) {
			return nil, fmt.Errorf("x=%s names a variable that never holds a point", hinted)
		}
		it.slots, it.early = t.slots, f.stepsEarly(t, start, it)
	case it.ends != nil:
		f.findInBracket(it)
	default:
		t, found := f.findFromStart(start)
		if end := passes[len(passes)-1].ending; !found && (end == nil || end.Fault == "") {
			return nil, fmt.Errorf("which variable of %s is the iterate is not understood: name it, as in %s:%s",
				p.Signature, p.script.Name, p.hints.with("x="+cmp.Or(append(slices.Clone(p.Points), "NAME")...)))
		}
		it.slots, it.early = t.slots, found && f.stepsEarly(t, start, it)
	}
	it.name = f.nameOf(it)
	return it, nil
}

func (f finder) nameOf(it *iterate) string {
	var names []string
	for _, slot := range it.slots {
		names = append(names, f.Slots[slot])
	}
	switch {
	case len(names) > 1:
		return "(" + strings.Join(names, ", ") + ")"
	case len(names) == 1:
		return names[0]
	case it.ends != nil:
		return "the middle of " + f.Slots[it.ends[0]] + " and " + f.Slots[it.ends[1]]
	}
	return "the start"
}

func (f finder) isEvaluated(x []float64) bool {
	return slices.ContainsFunc(f.evaluated, func(point []float64) bool { return slices.Equal(point, x) })
}

func (f finder) track(slots []int, n int) track {
	t := track{slots: slots}
	for _, p := range f.passes {
		t.values = append(t.values, (&iterate{slots: slots}).read(p.inLoop, n))
	}
	return t
}

// tracks follows each variable that holds a point, or with n = 1 a coordinate.
func (f finder) tracks(n int) (all []track) {
	for slot, name := range f.Slots {
		if slices.Contains(f.Points, strings.TrimSuffix(name, newest)) {
			all = append(all, f.track([]int{slot}, n))
		}
	}
	return all
}

// firstMove is the first pass that changes the value, or the number of passes.
func (t track) firstMove() int {
	if i := slices.IndexFunc(t.values, func(x []float64) bool { return x != nil && !slices.Equal(x, t.values[0]) }); i >= 0 {
		return i
	}
	return len(t.values)
}

func (t track) moves() bool { return t.firstMove() < len(t.values) }

func (f finder) has(names []string, t track) bool {
	return slices.Contains(names, strings.TrimSuffix(f.Slots[t.slots[0]], newest))
}

// evaluations counts the new values of a track at which the problem is evaluated.
func (f finder) evaluations(t track) (count int) {
	for k, x := range t.values {
		if k > 0 && !slices.Equal(x, t.values[k-1]) && f.isEvaluated(x) {
			count++
		}
	}
	return count
}

// best picks the track that moves first, then one that is returned, then the one that is most often evaluated, and a variable before a list.
func (f finder) best(tracks []track) track {
	rank := func(t track) []int {
		r := []int{t.firstMove(), 1, -f.evaluations(t), strings.Count(f.Slots[t.slots[0]], newest)}
		if f.has(f.Returns, t) && r[3] == 0 {
			r[1] = 0
		}
		if f.has(f.Inputs, t) {
			r[0]++
		}
		return r
	}
	return slices.MinFunc(tracks, func(a, b track) int { return slices.Compare(rank(a), rank(b)) })
}

func filter(tracks []track, holds func(track) bool) []track {
	return slices.DeleteFunc(slices.Clone(tracks), func(t track) bool { return !holds(t) })
}

// findFromStart finds the variable that goes on from the start, and is where the problem is evaluated.
func (f finder) findFromStart(start []float64) (t track, found bool) {
	all := f.tracks(len(start))
	fromStart := filter(all, func(t track) bool { return slices.Equal(t.values[0], start) })
	if moving := filter(fromStart, track.moves); len(moving) > 0 {
		t = f.best(moving)
		// A variable that is always one step further on, and is returned, is the newer iterate.
		for _, other := range filter(all, func(other track) bool { return f.has(f.Returns, other) && !f.has(f.Returns, t) }) {
			if slices.EqualFunc(other.values[:len(other.values)-1], t.values[1:], slices.Equal) {
				return other, true
			}
		}
		return t, true
	}
	if t, found = f.findCoordinates(start); found {
		return t, true
	}
	if evaluated := filter(all, func(t track) bool { return f.evaluations(t) > 0 }); len(evaluated) > 0 {
		carried := filter(fromStart, func(t track) bool { return !f.has(f.Inputs, t) })
		if len(carried) == 0 { // otherwise each step was turned down, or the loop has only one pass
			return slices.MaxFunc(evaluated, func(a, b track) int { return f.evaluations(a) - f.evaluations(b) }), true
		}
		return f.best(carried), true
	}
	const starts = 2
	if len(f.evaluated) > starts && len(f.passes) > 2 {
		return track{}, false
	}
	// The method gets nowhere, as when it forgets to keep its new point.
	if moving := filter(all, func(t track) bool { return t.moves() && t.values[0] == nil }); len(moving) > 0 && len(f.passes) > 2 {
		return f.best(moving), true
	}
	if len(fromStart) > 0 {
		return f.best(fromStart), true
	}
	if set := filter(all, func(t track) bool { return t.values[0] != nil && !f.has(f.Inputs, t) }); len(set) > 0 {
		return f.best(set), true
	}
	return track{}, false
}

// findCoordinates finds a variable for each coordinate of x.
func (f finder) findCoordinates(start []float64) (track, bool) {
	if len(start) == 1 {
		return track{}, false
	}
	var slots []int
	for _, coordinate := range start {
		free := filter(f.tracks(1), func(t track) bool {
			return slices.Equal(t.values[0], []float64{coordinate}) && !slices.Contains(slots, t.slots[0])
		})
		if len(free) == 0 {
			return track{}, false
		}
		slots = append(slots, f.best(free).slots[0])
	}
	return f.track(slots, len(start)), true
}

// stepsEarly reports that a track has left the start before the loop, for a point that the method goes on from.
func (f finder) stepsEarly(t track, start []float64, it *iterate) bool {
	first := t.values[0]
	if first == nil || slices.Equal(first, start) || !f.isEvaluated(first) && len(f.passes) > 1 {
		return false
	}
	a, b := it.bracket(f.passes[0].inLoop)
	isGiven := slices.ContainsFunc(f.passes[0].entry().changes, func(c change) bool { return slices.Equal(c.entries, first) })
	return !isGiven && first[0] != a && first[0] != b && !isMiddle(first[0], a, b)
}

func isMiddle(x, a, b float64) bool { return math.Abs(x-(a/2+b/2)) <= 1e-9*math.Abs(b-a) }

// findEnds finds the two variables that begin as the interval's ends, and close in for longest. It gives nil if there are none.
func (f finder) findEnds(interval []float64) (ends []int) {
	from := func(end float64) []track {
		return filter(f.tracks(1), func(t track) bool { return slices.Equal(t.values[0], []float64{end}) })
	}
	best := math.MinInt
	for _, lower := range from(interval[0]) {
		for _, upper := range from(interval[1]) {
			it, score := &iterate{ends: []int{lower.slots[0], upper.slots[0]}}, 0
			for k := 1; k < len(f.passes); k++ {
				a, b := it.bracket(f.passes[k-1].inLoop)
				c, d := it.bracket(f.passes[k].inLoop)
				if width := math.Abs(d - c); width > 0 && width < math.Abs(b-a) && min(a, b) <= min(c, d) && max(c, d) <= max(a, b) {
					score++
				}
			}
			for _, end := range []track{lower, upper} {
				if f.has(f.Inputs, end) {
					score -= len(f.passes)
				}
			}
			if score > best {
				ends, best = it.ends, score
			}
		}
	}
	return ends
}

// findInBracket takes for x the variable whose value becomes the new end, in the same pass or the next. If there is none, x is the middle.
func (f finder) findInBracket(it *iterate) {
	becomesEnd := func(delay int) func(track) bool {
		return func(t track) bool {
			moves := 0
			for k := 1; k < len(f.passes); k++ {
				a, b := it.bracket(f.passes[k-1].inLoop)
				c, d := it.bracket(f.passes[k].inLoop)
				if a == c && b == d {
					continue
				}
				if x := t.values[k-delay]; x == nil || (x[0] != c || c == a) && (x[0] != d || d == b) {
					return false
				}
				moves++
			}
			return moves > 0 || f.isEvaluated(t.values[len(t.values)-1]) && f.has(f.Returns, t)
		}
	}
	inner := filter(f.tracks(1), func(t track) bool { return !slices.Contains(it.ends, t.slots[0]) && !f.has(f.Inputs, t) })
	if same := filter(inner, becomesEnd(0)); len(same) > 0 && !f.hasTwoProbes(it) {
		it.slots = f.best(same).slots
	} else if next := filter(inner, becomesEnd(1)); len(next) > 0 && !f.hasTwoProbes(it) {
		t := f.best(next)
		it.slots, it.early = t.slots, f.stepsEarly(t, nil, it)
	}
}

// hasTwoProbes reports that the first cut is chosen by two points inside the bracket, of which neither is the estimate.
func (f finder) hasTwoProbes(it *iterate) bool {
	a, b := it.bracket(f.passes[0].inLoop)
	var inside []float64
	for _, p := range f.passes[:min(2, len(f.passes))] {
		for _, e := range p.events {
			for _, at := range e.evaluations {
				if min(a, b) < at.x[0] && at.x[0] < max(a, b) && !slices.Contains(inside, at.x[0]) {
					inside = append(inside, at.x[0])
				}
			}
			if p != f.passes[0] && slices.ContainsFunc(e.changes, func(c change) bool { return slices.Contains(it.ends, c.slot) }) {
				return len(inside) > 1
			}
		}
	}
	return len(inside) > 1
}
