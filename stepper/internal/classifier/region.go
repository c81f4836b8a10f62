package classifier

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.org/optstep/functions"
	"example.org/optstep/internal/numeric/linalg"
	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/internal/numeric/qp"
)

// A region is a problem with constraints.
type region struct {
	*space
	problem     *functions.Problem
	constraints []functions.Constraint
	query       Query
	unit        []float64 // of each variable, for distances to the constraints

	fixedJacobian *mat.Dense // once it is known, if every constraint is linear
}

func newRegion(q Query) *region {
	r := &region{space: newSpace(standardise(q.Problem), q), problem: q.Problem, constraints: q.Problem.Constraints, query: q}
	for i, size := range r.size {
		r.unit = append(r.unit, min(size, 100*r.scale[i])) // a far origin does not make the constraints close
	}
	return r
}

// A linearisation is the constraints at one point.
type linearisation struct {
	values, errors []float64
	jacobian       *mat.Dense
	lengths        []float64 // the change in each over one unit, so that its own units do not matter
}

func (r *region) linearise(x []float64) linearisation {
	m := len(r.constraints)
	r.spend(4)
	r.work += 4 * m * r.n
	l := linearisation{make([]float64, m), make([]float64, m), r.fixedJacobian, make([]float64, m)}
	r.problem.ConstraintValues(l.values, x)
	r.problem.ConstraintNoise(l.errors, x)
	if l.jacobian == nil {
		l.jacobian = mat.NewDense(m, r.n, nil)
		r.problem.ConstraintJacobian(l.jacobian.RawMatrix().Data, x)
		if linalg.Finite(l.jacobian) && !slices.ContainsFunc(r.constraints, func(c functions.Constraint) bool { return !c.Linear }) {
			r.fixedJacobian = l.jacobian
		}
	}
	resolution := r.resolution(x)
	for i := range m {
		row := l.jacobian.RawRowView(i)
		l.errors[i], l.lengths[i] = noiseMargin*(l.errors[i]+absDot(row, resolution)), absDot(row, r.unit)
	}
	return l
}

// worst is the constraint that is violated most, with its distance in units, or −1 if none is by more than rounding.
func (r *region) worst(l linearisation) (index int, distance float64) {
	index = -1
	for i, value := range l.values {
		if excess := orInf(violation(r.constraints[i], value) - l.errors[i]); excess > 0 && (index < 0 || excess/l.lengths[i] > distance) {
			index, distance = i, excess/l.lengths[i]
		}
	}
	return index, distance
}

// nearestFeasible is the point nearest to x + pull that meets the linearised constraints, less x. It
// also gives the constraints that hold it back, equalities first. It is nil if they contradict each other.
func (r *region) nearestFeasible(l linearisation, pull []float64) (step []float64, binding []int) {
	step, multipliers := project(l, r.constraints, pull, r.unit)
	r.work += r.n * r.n * r.n
	for _, equalities := range []bool{true, false} {
		for i, c := range r.constraints {
			if c.Equality == equalities && (c.Equality || step == nil && l.values[i] > 0 || step != nil && multipliers[i] > 0) {
				binding = append(binding, i)
			}
		}
	}
	return step, binding
}

// project solves the quadratic programme of nearestFeasible, with each variable in its unit.
func project(l linearisation, constraints []functions.Constraint, pull, unit []float64) (step, multipliers []float64) {
	// Each constraint is scaled too, and one that has no slope is left out.
	n, m := len(unit), len(constraints)
	p := qp.Problem{G: floats.DivTo(make([]float64, n), pull, unit), A: make([]float64, m*n), C: make([]float64, m), Noise: make([]float64, m), Equality: make([]bool, m)}
	floats.Scale(-1, p.G)
	for i, c := range constraints {
		row := floats.MulTo(p.A[i*n:(i+1)*n], l.jacobian.RawRowView(i), unit)
		if length := linalg.Norm(row); length > tiny && num.Finite(length) {
			floats.Scale(1/length, row)
			p.C[i], p.Noise[i], p.Equality[i] = l.values[i]/length, l.errors[i]/length, c.Equality
		} else {
			clear(row)
		}
	}
	solution, err := qp.Solve(p)
	if err != nil {
		return nil, nil
	}
	return floats.MulTo(solution.X, solution.X, unit), solution.Multipliers
}

// restore brings a point into the feasible set by the shortest steps, or returns nil.
func (r *region) restore(x []float64) []float64 {
	const mostSteps = 100 // at a cusp they shrink slowly
	for range mostSteps {
		l := r.linearise(x)
		if violated, _ := r.worst(l); violated < 0 {
			return x
		}
		step, _ := r.nearestFeasible(l, make([]float64, r.n))
		if step == nil || largest(step) == 0 || r.exhausted() {
			return nil
		}
		x = moved(x, 1, step)
	}
	return nil
}

// guessActive lists the constraints that stop a short move downhill from x.
func (r *region) guessActive(x []float64) []int {
	const short = 1e-4 // of the unit
	pull := times(r.residual(x), r.unit)
	if floats.Scale(-short/linalg.Norm(pull), pull); !num.AllFinite(pull) {
		clear(pull)
	}
	floats.Mul(pull, r.unit)
	_, binding := r.nearestFeasible(r.linearise(x), pull)
	return binding
}

// nearest finds the point that a method was closing in on. It classifies f on the surface of the
// active constraints, and corrects their list until that point is feasible and their multipliers are positive.
func (r *region) nearest(x []float64) Point {
	active, tried := r.guessActive(x), map[string]bool{}
	for !r.exhausted() && !tried[fmt.Sprint(active)] {
		tried[fmt.Sprint(active)] = true
		s := r.surfaceAt(x, active)
		if on := s.lift(s.flatten(x)); on == nil || !num.AllFinite(r.residual(on)) { // as for √x on x ≥ 0
			break
		}
		p := s.nearest()
		if p.X == nil {
			return r.withoutPoint(x, p, false)
		}
		l := r.linearise(p.X)
		if violated, distance := r.worst(l); violated >= 0 && distance > r.length(slices.Repeat([]float64{p.Blur}, r.n))+num.Epsilon*1e6 {
			active = append(slices.Clone(s.active), violated)
			continue
		}
		p.Multipliers = s.multipliers(p.X)
		if weakest := r.weakest(p.X, l, s.active, p.Multipliers); weakest >= 0 {
			active = slices.Delete(slices.Clone(s.active), weakest, weakest+1)
			continue
		}
		return r.checked(p)
	}
	return r.withoutPoint(x, Point{Kind: Undetermined}, true)
}

// weakest is the place in active of the inequality whose multiplier is furthest from being clearly positive, or −1.
func (r *region) weakest(x []float64, l linearisation, active []int, multipliers []float64) int {
	const clearly = 1e-9
	weakest, least := -1, clearly*absDot(r.residual(x), r.unit)+noiseMargin*absDot(r.noise(x), r.unit)
	for at, i := range active {
		if force := multipliers[i] * l.lengths[i]; !r.constraints[i].Equality && force <= least {
			weakest, least = at, force
		}
	}
	return weakest
}

// checked looks at the feasible set around a stationary point. A multiplier
// means nothing at a kink, and the way down from a saddle may be barred.
func (r *region) checked(p Point) Point {
	if p.Kind == Jump || p.Kind == Pole {
		return p
	}
	radii := []float64{1e-4, 1e-3, 1e-2}
	if p.Evidence == SecondOrder {
		radii = radii[:1]
	}
	switch lower := r.lowerFeasible(p.X, p.Lower, radii); {
	case lower == nil && p.Solves():
		p.Kind = Minimum
	case lower == nil && r.exhausted():
		return Point{Kind: Undetermined}
	case lower == nil:
		p.Kind, p.Evidence, p.Lower = Minimum, Searched, nil
	case p.Solves():
		return Point{Kind: None, Evidence: LowerPoint, Lower: lower}
	default:
		p.Evidence, p.Lower = LowerPoint, lower
	}
	return p
}

// withoutPoint judges x when no stationary point was found. If the constraints
// are degenerate, as at a cusp, a minimum need not be one, and a search decides.
func (r *region) withoutPoint(x []float64, onSurface Point, isDegenerate bool) Point {
	feasible := r.restore(x)
	if feasible == nil || r.share(x, feasible) > FeasibleShare {
		return Point{Kind: Infeasible}
	}
	switch lower := r.lowerFeasible(feasible, onSurface.Lower, []float64{1e-4, 1e-3, 1e-2}); {
	case lower != nil:
		return Point{Kind: None, Evidence: LowerPoint, Lower: lower}
	case isDegenerate && !r.exhausted():
		return Point{Kind: Minimum, Evidence: Searched, X: feasible}
	}
	return Point{Kind: Undetermined}
}

// share is the distance between two points, in units.
func (r *region) share(x, y []float64) float64 {
	return largest(floats.DivTo(make([]float64, r.n), moved(x, -1, y), r.unit))
}

// face is the part of the set on which the inequalities that hold x back are equalities, or nil if there are none.
// A fall along a curved boundary shows only there, since a move away from it raises f to first order.
func (r *region) face(x []float64) *region {
	face := *r
	face.constraints = slices.Clone(r.constraints)
	s, l := r.surfaceAt(x, r.guessActive(x)), r.linearise(x)
	multipliers := s.multipliers(x)
	for _, i := range s.active {
		if r.weakest(x, l, []int{i}, multipliers) < 0 {
			face.constraints[i].Equality = true
		}
	}
	if slices.Equal(face.constraints, r.constraints) {
		return nil
	}
	return &face
}

// lowerFeasible looks for a feasible point that is lower than x, or returns nil. It tries the hint, and moves
// downhill, along the axes and at random, each brought back into the set. The radii are shares of the scale.
func (r *region) lowerFeasible(x, hint, radii []float64) []float64 {
	g := r.residual(x)
	downhill := times(g, r.unit)
	floats.Mul(downhill, r.unit)
	floats.Scale(-1, downhill)
	directions, patterns := [][]float64{downhill}, 2
	if r.n <= fewVariables {
		patterns = 8
		for axis := range r.n {
			directions = append(directions, shifted(make([]float64, r.n), axis, 1))
		}
	}
	for _, signs := range signPatterns(r.n, patterns) {
		directions = append(directions, floats.MulTo(signs, signs, r.scale))
	}
	// A point is feasible only to rounding, and f may gain that much by cheating.
	l, cheat := r.linearise(x), 0.0
	for i, length := range l.lengths {
		if math.Abs(l.values[i]) <= 1e-6*length {
			cheat = max(cheat, l.errors[i]/length)
		}
	}
	ceiling := r.f(x) - r.valueError(x) - 1e3*cheat*absDot(g, r.unit)
	sets := []*region{r}
	if face := r.face(x); face != nil {
		sets = append(sets, face)
	}
	try := func(y []float64) []float64 {
		// One that has fallen back to x shows only how exactly x is known.
		for _, set := range sets {
			if back := set.restore(y); back != nil && r.distance(x, back) > r.distance(x, y)/20 && r.f(back) < ceiling-r.valueError(back) {
				return back
			}
		}
		return nil
	}
	if hint != nil {
		directions = append([][]float64{moved(hint, -1, x)}, directions...)
		if violated, _ := r.worst(r.linearise(hint)); violated < 0 && try(hint) != nil {
			return hint
		}
	}
	for _, radius := range radii {
		for _, direction := range directions {
			for _, side := range sides() {
				if length := r.length(direction); length > 0 && num.Finite(length) && !r.exhausted() {
					if lower := try(moved(x, side*radius/length, direction)); lower != nil {
						return lower
					}
				}
			}
		}
	}
	return nil
}
