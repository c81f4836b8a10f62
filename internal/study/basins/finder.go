// Package basins finds which solution a method reaches from each start in a window.
package basins

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/functions"
	"example.org/optstep/stepper"
)

// Finder runs one method from any start, and numbers the solutions that it reaches.
type Finder struct {
	Problem *functions.Problem
	Method  stepper.Method
	Options stepper.Options
	Plane   [2]int // the variables that vary; the others stay at the problem's start

	needsInterval bool
	solutions     []solution
}

type solution struct {
	x      []float64
	radius float64 // the largest error of a run that converged to x
}

// mostSolutions bounds the work where a whole curve is made of solutions.
const mostSolutions = 200

// Outcome is how the run from one start ended.
type Outcome struct {
	Solution   int // an index, or Failed, or Other
	Iterations int
	Status     stepper.Status
}

// The outcomes that are no numbered solution.
const (
	Failed = -1
	Other  = -2 // a solution beyond the most that are numbered
)

// Refused is the status of a start that the method does not accept.
const Refused stepper.Status = "refused"

// ErrHidden is the refusal for an exercise that hides its solution.
var ErrHidden = errors.New("this exercise hides the solutions, which basins would show")

// NewFinder makes a Finder. It refuses a recorded run, and an exercise that hides its solution.
func NewFinder(p *functions.Problem, m stepper.Method, o stepper.Options, plane [2]int) (*Finder, error) {
	if m.Replays {
		return nil, errors.New("a recorded run cannot be started elsewhere, so it has no basins")
	}
	if slices.Contains(o.Hide, stepper.HideSolution) {
		return nil, ErrHidden
	}
	o.Steps, o.From, o.Edits, o.Watches, o.Hide = 0, "", nil, nil, nil
	f := &Finder{Problem: p, Method: m, Options: o, Plane: plane}
	if p.Interval != nil && m.From == stepper.FromBracket {
		_, refusal := stepper.New(m, f.startingAt(p.Start()), o)
		f.needsInterval = refusal != nil
	}
	return f, m.Suits(p)
}

// startingAt gives the problem from a point. For a method that takes none, the interval is moved along to begin there.
func (f *Finder) startingAt(x []float64) *functions.Problem {
	p := *f.Problem
	p.X0, p.X0Text, p.Interval = x, "", nil
	if f.needsInterval {
		p.X0, p.Interval = nil, []float64{x[0], x[0] + f.Problem.Interval[1] - f.Problem.Interval[0]}
	}
	return &p
}

// Solutions lists those that have been reached so far.
func (f *Finder) Solutions() [][]float64 {
	found := make([][]float64, len(f.solutions))
	for i, s := range f.solutions {
		found[i] = s.x
	}
	return found
}

// Place gives a point's two coordinates in the plane. In one variable the second is 0.
func (f *Finder) Place(point []float64) (x, y float64) {
	if len(point) == 1 {
		return point[0], 0
	}
	return point[f.Plane[0]], point[f.Plane[1]]
}

// From runs the method from one place in the plane.
func (f *Finder) From(x, y float64) Outcome {
	start := f.Problem.Start()
	if len(start) == 1 {
		start[0] = x
	} else {
		start[f.Plane[0]], start[f.Plane[1]] = x, y
	}
	run, err := stepper.New(f.Method, f.startingAt(start), f.Options)
	if err != nil {
		return Outcome{Solution: Failed, Status: Refused}
	}
	run.Finish()
	trail := run.Trail()
	end, o := trail[len(trail)-1].X, Outcome{Iterations: run.K(), Status: stepper.Converged}

	// Skip the costly verdict if this run ends as close to a known solution as an earlier converged run did.
	o.Solution = slices.IndexFunc(f.solutions, func(s solution) bool { return floats.Distance(s.x, end, 2) <= s.radius })
	if o.Solution >= 0 && run.K() < f.limit() {
		return o
	}
	o.Solution, o.Status = Failed, run.Verdict().Status
	if reached := run.Outlook().Solution; o.Status == stepper.Converged && reached != nil {
		o.Solution = f.number(reached, floats.Distance(reached, end, 2))
	}
	return o
}

func (f *Finder) limit() int {
	if f.Options.MaxIter == 0 {
		return stepper.DefaultMaxIter
	}
	return f.Options.MaxIter
}

// number gives the index of a solution. Two solutions are the same if they differ by less than the errors of the runs that found them.
func (f *Finder) number(x []float64, runError float64) int {
	const lastDigits = 1e-9
	for i, s := range f.solutions {
		if floats.Distance(s.x, x, 2) <= s.radius+runError+lastDigits*floats.Norm(x, math.Inf(1)) {
			f.solutions[i].radius = max(s.radius, runError)
			return i
		}
	}
	if len(f.solutions) == mostSolutions {
		return Other
	}
	f.solutions = append(f.solutions, solution{x, runError})
	return len(f.solutions) - 1
}
