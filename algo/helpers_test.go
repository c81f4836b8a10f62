package algo_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"example.org/optstep/algo"
	"example.org/optstep/functions"
	"example.org/optstep/stepper"
)

func problem(t testing.TB, s functions.Spec) *functions.Problem {
	t.Helper()
	p, err := s.Problem()
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func start(t testing.TB, method string, p *functions.Problem, o stepper.Options) *stepper.Run {
	t.Helper()
	m, err := algo.Parse(method)
	if err != nil {
		t.Fatal(err)
	}
	run, err := stepper.New(m, p, o)
	if err != nil {
		t.Fatal(err)
	}
	return run
}

// variants is every method, and again with each parameter that changes its course.
func variants(t testing.TB) stepper.Methods {
	t.Helper()
	all := algo.All()
	for _, text := range []string{
		"false-position:illinois=true", "newton:refresh=3", "newton:lipschitz=1", "newton-inexact:eta=auto",
		"newton-modified:fix=cholesky", "trust-region:step=dogleg", "trust-region:step=cauchy", "trust-region:step=exact",
		"trust-region:grow=boundary", "momentum:nesterov=true", "conjugate-gradient:formula=fletcher-reeves", "fixed-point:relax=0.5", "sqp:hessian=exact",
	} {
		m, err := all.Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, m)
	}
	return all
}

// eachRun starts every variant that accepts the problem.
func eachRun(t testing.TB, p *functions.Problem, maxIter int, visit func(*stepper.Run)) {
	t.Helper()
	for _, m := range variants(t) {
		if run, err := stepper.New(m, p, stepper.Options{MaxIter: maxIter}); err == nil {
			visit(run)
		}
	}
}

func uniform(r *rand.Rand, low, high float64) float64 { return low + (high-low)*r.Float64() }

// bumpy is a smooth function with several minima and roots.
func bumpy(r *rand.Rand) string {
	return fmt.Sprintf("%.3f*(x - %.3f)^%d + %.3f*sin(%.3f*x + %.3f) + %.3f", uniform(r, 0.1, 2), uniform(r, -2, 2), 1+r.IntN(4),
		uniform(r, 0, 3), uniform(r, 0.5, 6), uniform(r, 0, 6), uniform(r, -1, 1))
}

// fingerprint has every number of a record, to the last bit. A curve is known by its value at x.
func fingerprint(r stepper.Record) string {
	var shapes []string
	for _, shape := range r.Shapes {
		if curve, ok := shape.(stepper.Curve); ok && curve.F != nil {
			shapes = append(shapes, fmt.Sprint(curve.Label, curve.F(r.X[0])))
		} else {
			shapes = append(shapes, fmt.Sprintf("%T%v", shape, shape))
		}
	}
	return fmt.Sprintf("%d %x %x %v %v %q %v", r.K, r.X, r.F, r.Vars, r.Evals, r.Note, shapes)
}

func describe(run *stepper.Run) string {
	p := run.Problem()
	return fmt.Sprintf("%s --%s '%s' x0 %v interval %v, at k = %d, x = %v, %+v", run.Label(), p.Goal, p.Formula, p.X0, p.Interval, run.K(), run.Record().X, run.Verdict())
}
