package qp

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.org/optstep/internal/numeric/linalg"
)

// randomProblem has small whole numbers, so that dependent rows, degenerate vertices and empty sets are common.
func randomProblem(r *rand.Rand) Problem {
	n, m := 1+r.IntN(4), r.IntN(7)
	whole := func(count, most int) []float64 {
		v := make([]float64, count)
		for i := range v {
			v[i] = float64(r.IntN(2*most+1) - most)
		}
		return v
	}
	root, h := mat.NewDense(n, n, whole(n*n, 2)), mat.NewDense(n, n, nil)
	h.Mul(root, root.T())
	for j := range n {
		h.Set(j, j, h.At(j, j)+1)
	}
	p := Problem{H: h, G: whole(n, 5), A: whole(m*n, 1+r.IntN(2)), C: whole(m, r.IntN(3)), Equality: make([]bool, m)}
	for i := range m {
		p.Equality[i] = r.IntN(5) == 0
	}
	return p
}

// enumerate tries every active set. The minimum is the lowest feasible point among their solutions.
func enumerate(p Problem, among []int) (best []float64) {
	n, lowest := len(p.G), math.Inf(1)
	for set := range 1 << len(among) {
		var active []int
		for k, i := range among {
			if set>>k&1 == 1 {
				active = append(active, i)
			}
		}
		if len(active) > n {
			continue
		}
		kkt, right := mat.NewDense(n+len(active), n+len(active), nil), slices.Clone(p.G)
		kkt.Copy(p.H)
		for k, i := range active {
			right = append(right, p.C[i])
			for j := range n {
				kkt.Set(n+k, j, p.A[i*n+j])
				kkt.Set(j, n+k, p.A[i*n+j])
			}
		}
		x, err := linalg.SolveVec(kkt, right)
		if err != nil || math.Abs(mat.Det(kkt)) < 0.5 {
			continue
		}
		x = x[:n]
		floats.Scale(-1, x)
		violated := slices.ContainsFunc(among, func(i int) bool {
			value := p.C[i] + floats.Dot(p.A[i*n:][:n], x)
			return value > 1e-9 || p.Equality[i] && value < -1e-9
		})
		v := mat.NewVecDense(n, x)
		if f := mat.Inner(v, p.H, v)/2 + floats.Dot(p.G, x); !violated && f < lowest {
			best, lowest = x, f
		}
	}
	return best
}

// inUnits is the same programme for x/variables, with each row multiplied by a factor.
func inUnits(p Problem, variables, rows []float64) Problem {
	n := len(p.G)
	q := Problem{H: &mat.Dense{}, G: slices.Clone(p.G), A: slices.Clone(p.A), C: slices.Clone(p.C), Equality: p.Equality}
	q.H.Apply(func(i, j int, v float64) float64 { return v * variables[i] * variables[j] }, p.H)
	floats.Mul(q.G, variables)
	floats.Mul(q.C, rows)
	for k := range q.A {
		q.A[k] *= rows[k/n] * variables[k%n]
	}
	return q
}

func TestAgreesWithEnumerationInAnyUnits(t *testing.T) {
	seed := rand.Uint64()
	r, infeasible := rand.New(rand.NewPCG(seed, 0)), 0
	const trials = 2000
	for trial := range trials {
		p := randomProblem(r)
		units := func(count int) []float64 {
			v := make([]float64, count)
			for i := range v {
				v[i] = math.Pow(10, float64(trial%2)*(16*r.Float64()-8))
			}
			return v
		}
		n, all := len(p.G), make([]int, len(p.C))
		for i := range all {
			all[i] = i
		}
		variables, rows := units(n), units(len(p.C))
		want := enumerate(p, all)
		got, err := Solve(inUnits(p, variables, rows))
		if empty, ok := errors.AsType[*InfeasibleError](err); ok && want == nil && enumerate(p, empty.Conflict) == nil {
			infeasible++
			continue
		}
		if err != nil || want == nil {
			t.Fatalf("seed %d, trial %d: %+v gives %v, %v; want %v", seed, trial, p, got, err, want)
		}
		floats.Mul(got.X, variables)
		floats.Mul(got.Multipliers, rows)
		residual := slices.Clone(p.G)
		for j := range n {
			residual[j] += floats.Dot(p.H.RawRowView(j), got.X)
		}
		for i, multiplier := range got.Multipliers {
			floats.AddScaled(residual, multiplier, p.A[i*n:][:n])
			slack := p.C[i] + floats.Dot(p.A[i*n:][:n], got.X)
			if multiplier < 0 && !p.Equality[i] || multiplier != 0 && (math.Abs(slack) > 1e-9 || !slices.Contains(got.Active, i)) {
				t.Fatalf("seed %d, trial %d: constraint %d has multiplier %v and value %v", seed, trial, i, multiplier, slack)
			}
		}
		if !floats.EqualApprox(got.X, want, 1e-8) || floats.Norm(residual, 2) > 1e-7 {
			t.Fatalf("seed %d, trial %d: %+v gives %v with residual %v; want %v", seed, trial, p, got, residual, want)
		}
	}
	if infeasible < trials/20 || infeasible > trials/2 {
		t.Errorf("%d of %d programmes were infeasible, so one outcome is hardly tested", infeasible, trials)
	}
}

func TestAVertexIsExactHoweverFarTheFreeMinimum(t *testing.T) {
	got, err := Solve(Problem{H: mat.NewDense(2, 2, []float64{1e-14, 0, 0, 1e-14}), G: []float64{-3, -5}, A: []float64{1, 0, 0, 2, 3, 2}, C: []float64{-4, -12, -18}})
	if err != nil || !floats.EqualApprox(got.X, []float64{2, 6}, 1e-14) || !floats.EqualApprox(got.Multipliers, []float64{0, 1.5, 1}, 1e-12) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestNoiseReconcilesARepeatedEquality(t *testing.T) {
	p := Problem{G: []float64{0, 0}, A: []float64{1, 1, 2, 2}, C: []float64{1e-16, -1e-16}, Equality: []bool{true, true}}
	if _, err := Solve(p); err == nil {
		t.Error("exact values that conflict were accepted")
	}
	p.Noise = []float64{2e-16, 2e-16}
	if got, err := Solve(p); err != nil || len(got.Active) != 1 {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestBadProgrammesAreRefused(t *testing.T) {
	for want, p := range map[error]Problem{
		ErrNotConvex: {H: mat.NewDense(2, 2, []float64{1, 2, 2, 1}), G: []float64{1, 1}},
		ErrNotFinite: {G: []float64{1}, A: []float64{math.NaN()}, C: []float64{0}},
	} {
		if _, err := Solve(p); !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}

func TestAConstraintIsImpliedOnlyWhileOthersStayActive(t *testing.T) {
	// x ≤ 0 and y ≤ 0 imply the third to within its noise. The fourth then makes x ≤ 0 inactive.
	s, err := Solve(Problem{
		G: []float64{-3, -0.6, 0}, A: []float64{1, 0, 0, 0, 1, 0, 1, 1, 0, 1, -1, 0.1},
		C: []float64{0, 0, 0.5, 0.2}, Noise: []float64{0, 0, 1, 0},
	})
	if err != nil || s.X[0]+s.X[1] > -0.5+1e-12 {
		t.Errorf("got %+v, %v", s, err)
	}
}
