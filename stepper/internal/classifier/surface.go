package classifier

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.org/optstep/internal/numeric/kind"
	"example.org/optstep/internal/numeric/linalg"
	"example.org/optstep/internal/numeric/num"
)

// A surface is f where some constraints hold exactly. They are solved for some of the variables, the basic
// ones, so it is a function of the others with no constraints. Its Hessian is that of the Lagrangian along the surface.
type surface struct {
	region      *region
	active      []int // independent of each other
	basic, free []int
	base        []float64

	lastFree, lastPoint []float64
}

// surfaceAt chooses a basic variable for each constraint by Gaussian elimination, and leaves out those that depend on earlier ones.
func (r *region) surfaceAt(x []float64, candidates []int) *surface {
	const dependent = 1e-11
	s, l := &surface{region: r, base: x}, r.linearise(x)
	var rows [][]float64
	for _, i := range candidates {
		row := times(l.jacobian.RawRowView(i), r.unit)
		for k, earlier := range rows {
			floats.AddScaled(row, -row[s.basic[k]]/earlier[s.basic[k]], earlier)
		}
		if most := largest(row); most > dependent*l.lengths[i] && num.Finite(most) {
			pivot := slices.IndexFunc(row, func(v float64) bool { return math.Abs(v) == most })
			rows, s.active, s.basic = append(rows, row), append(s.active, i), append(s.basic, pivot)
		}
	}
	s.free = slices.DeleteFunc(r.freeAxes(noAxis), func(axis int) bool { return slices.Contains(s.basic, axis) })
	return s
}

func pick(v []float64, indices []int) []float64 {
	picked := make([]float64, len(indices))
	for k, i := range indices {
		picked[k] = v[i]
	}
	return picked
}

// flatten gives the free variables of a point.
func (s *surface) flatten(x []float64) []float64 {
	if x == nil {
		return nil
	}
	return pick(x, s.free)
}

// block is the Jacobian of the active constraints with respect to some variables.
func (s *surface) block(l linearisation, variables []int) *mat.Dense {
	b := mat.NewDense(len(s.active), len(variables), nil)
	for k, i := range s.active {
		b.SetRow(k, pick(l.jacobian.RawRowView(i), variables))
	}
	return b
}

// lift finds the point of the surface that has these free variables, by Newton's method. It is nil if there is none.
func (s *surface) lift(u []float64) []float64 {
	const mostSteps = 100
	if s.lastPoint != nil && slices.Equal(u, s.lastFree) {
		return s.lastPoint
	}
	x := slices.Clone(s.base)
	for k, axis := range s.free {
		x[axis] = u[k]
	}
	for k, last := 0, math.Inf(1); len(s.active) > 0; k++ {
		l := s.region.linearise(x)
		values := pick(l.values, s.active)
		holds, step := withinBound(values, pick(l.errors, s.active), noAxis), linalg.SolveNearSingular(s.block(l, s.basic), values)
		s.region.work += len(values) * len(values) * len(values)
		length := linalg.Norm(step)
		if !holds && (k == mostSteps || !num.AllFinite(values) || k > 3 && !(length < last) || length == 0) {
			return nil
		}
		for k, axis := range s.basic {
			if length < last {
				x[axis] -= step[k]
			}
		}
		if last = length; holds {
			break
		}
	}
	s.lastFree, s.lastPoint = slices.Clone(u), x
	return x
}

// multipliers has one for every constraint. With them, the Lagrangian has no slope along the basic variables.
func (s *surface) multipliers(x []float64) []float64 {
	all, _, _ := s.lagrangian(x)
	return all
}

// lagrangian gives the multipliers, the Lagrangian's gradient, and the sizes of the terms of that gradient.
func (s *surface) lagrangian(x []float64) (multipliers, gradient, terms []float64) {
	l := s.region.linearise(x)
	multipliers, gradient, terms = make([]float64, len(l.values)), s.region.residual(x), make([]float64, len(x))
	if len(s.active) == 0 {
		return multipliers, gradient, terms
	}
	for k, multiplier := range linalg.SolveNearSingular(mat.DenseCopyOf(s.block(l, s.basic).T()), pick(gradient, s.basic)) {
		multipliers[s.active[k]] = 0 - multiplier // never −0
		for j, slope := range l.jacobian.RawRowView(s.active[k]) {
			gradient[j], terms[j] = gradient[j]-multiplier*slope, terms[j]+math.Abs(multiplier*slope)
		}
	}
	return multipliers, gradient, terms
}

// nearest classifies f on the surface, near its base.
func (s *surface) nearest() Point {
	u, q := s.flatten(s.base), s.region.query
	var p Point
	switch {
	case len(u) == 0:
		p = Point{Kind: Minimum, Evidence: SecondOrder, X: u}
		if linalg.ScaledCond(s.block(s.region.linearise(s.lift(u)), s.basic))*softBelow > 1 {
			p.Evidence = Searched
		}
	case s.isConstant(u):
		p = Point{Kind: Minimum, Evidence: Searched, X: u, Flat: true}
	default:
		p = nearest(s, Query{X: u, Start: s.flatten(q.Start), Spread: s.flatten(q.Spread)})
	}
	if p.Solves() && p.Evidence == Bracketed {
		around := newSpace(s, Query{X: p.X, Start: s.flatten(q.Start)})
		z, found := around.refine(p.X, 1)
		if p.Evidence = Searched; found && z.regular && around.distance(p.X, z.x) < closeBy {
			p.Evidence = SecondOrder
		}
	}
	if p.Stretch != nil { // x is on it, or the nearest end is
		p.X, p.Stretch = []float64{min(max(u[0], p.Stretch[0]), p.Stretch[1])}, nil
	}
	for _, point := range []*[]float64{&p.X, &p.Lower} {
		if *point != nil {
			*point = s.lift(*point)
		}
	}
	return p
}

// isConstant reports that f has no slope on the surface around u, as on an edge of a linear programme that is all optimal.
func (s *surface) isConstant(u []float64) bool {
	scale, gradient, noise := s.flatten(s.region.scale), make([]float64, len(u)), make([]float64, len(u))
	for _, signs := range signPatterns(len(u), 3) {
		for _, share := range []float64{1e-2, -1e-2} {
			near := moved(u, share, times(signs, scale))
			s.Noise(noise, near)
			floats.Scale(noiseMargin, noise)
			if !withinBound(s.Residual(gradient, near), noise, noAxis) || underflows(largest(noise)) {
				return false
			}
		}
	}
	return true
}

func (s *surface) Seeks() kind.Target { return kind.Optimum }

func (s *surface) Value(u []float64) float64 {
	if x := s.lift(u); x != nil {
		return s.region.f(x)
	}
	return math.NaN()
}

func (s *surface) Residual(dst, u []float64) []float64 {
	num.FillNaN(dst)
	if x := s.lift(u); x != nil {
		_, gradient, _ := s.lagrangian(x)
		copy(dst, s.flatten(gradient))
	}
	return dst
}

// Jacobian is ZᵀHZ, where H is the Hessian of the Lagrangian and the columns of Z are tangent to the surface.
func (s *surface) Jacobian(dst, u []float64) []float64 {
	num.FillNaN(dst)
	x, n := s.lift(u), s.region.n
	if x == nil {
		return dst
	}
	h, z := mat.NewDense(n, n, nil), mat.NewDense(n, len(u), nil)
	s.region.problem.ConstraintHessian(h.RawMatrix().Data, x, s.multipliers(x))
	h.Add(h, s.region.jacobian(x))
	for k, axis := range s.free {
		z.Set(axis, k, -1)
	}
	if l := s.region.linearise(x); len(s.active) > 0 {
		slopes, err := linalg.Solve(s.block(l, s.basic), s.block(l, s.free))
		if err != nil {
			return dst
		}
		for k, axis := range s.basic {
			z.SetRow(axis, slopes.RawRowView(k))
		}
	}
	mat.NewDense(len(u), len(u), dst).Product(z.T(), h, z)
	return dst
}

func (s *surface) HessianTimes(dst, u, v []float64) []float64 {
	h := s.Jacobian(make([]float64, len(u)*len(u)), u)
	for i := range dst {
		dst[i] = floats.Dot(h[i*len(u):][:len(u)], v)
	}
	return dst
}

// Noise adds the effect of rounding the basic variables to that of the formulas.
func (s *surface) Noise(dst, u []float64) float64 {
	clear(dst)
	x := s.lift(u)
	if x == nil {
		return 0
	}
	multipliers, gradient, terms := s.lagrangian(x)
	own, l := make([]float64, len(x)), s.region.linearise(x)
	noise := s.region.function.Noise(own, x) + absDot(multipliers, l.errors)
	if dst == nil || len(s.active) == 0 {
		copy(dst, own)
		return noise
	}
	off := slices.Clone(x)
	for k, by := range linalg.SolveNearSingular(s.block(l, s.basic), pick(l.errors, s.active)) {
		off[s.basic[k]] += by
	}
	_, there, _ := s.lagrangian(off)
	worst := 0.0 // the relative error of f's slopes along the basic variables, which the multipliers inherit
	for _, axis := range s.basic {
		if terms[axis] > 0 {
			worst = max(worst, min(1, own[axis]/terms[axis]))
		}
	}
	for k, axis := range s.free {
		dst[k] = own[axis] + (8*num.Epsilon+worst)*terms[axis] + math.Abs(there[axis]-gradient[axis])
	}
	return noise
}

func (s *surface) ValueAtJump(_, _ []float64) float64 { return math.NaN() }

func (s *surface) Cost() int {
	m, k := len(s.region.constraints), len(s.active)
	return 10*s.region.function.Cost() + 10*m*s.region.n + k*k*k + 2000
}

func (s *surface) IsDifferenced() bool { return s.region.function.IsDifferenced() }
