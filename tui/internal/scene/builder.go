package scene

import (
	"example.org/optstep/functions"
	"example.org/optstep/internal/numeric/eval"
	"example.org/optstep/internal/numeric/kind"
	"example.org/optstep/stepper"
)

// builder holds the inputs of one scene.
type builder struct {
	camera  *Camera
	run     *stepper.Run
	problem *functions.Problem // lenient: NaN where f panics, or while it is too slow to wait for
	kind    *kind.Kind
	record  stepper.Record
	mode    Mode
	size    Size
	whole   bool // shows the whole run, so it does not zoom in on the last step

	constraints []stepper.ConstraintState // at the iterate; set only for drawing, and nil if there are none
}

// Take builds the scene for the run's current position. record must be that position's record.
func (c *Camera) Take(run *stepper.Run, record stepper.Record, size Size) Scene {
	s := newBuilder(c, run, record, size)
	sc := s.build()
	s.drawGuess(&sc)
	if s.outOfTime() {
		sc.Remark = "still drawing"
	}
	return sc
}

func (s builder) drawGuess(sc *Scene) {
	guess := s.camera.Guess
	switch {
	case guess == nil || s.camera.Point(s.run, XY{}) == nil:
	case s.mode == Cobweb:
		sc.mark(Guess, "you", XY{guess[0], guess[0]})
	default:
		sc.mark(Guess, "you", s.placeOf(guess))
	}
}

func newBuilder(c *Camera, run *stepper.Run, record stepper.Record, size Size) builder {
	p := run.Problem()
	size.W, size.H = max(size.W, 2), max(size.H, 2)
	return builder{camera: c, run: run, problem: eval.Lenient(p), kind: kind.Of(p.Goal), record: record, mode: c.modeFor(run), size: size}
}

// outOfTime reports that this frame has run out of time for some of the function's values.
func (s builder) outOfTime() bool { return eval.Of(s.problem).Behind() }

func (s builder) standard() kind.Standard { return s.kind.Standard(s.problem) }

func (s builder) words() kind.Words { return s.kind.Words(s.problem.Dim()) }

func (s builder) build() Scene {
	s.constraints = Constraints(s.run, s.record)
	switch s.mode {
	case Levels, Minimised, Zeros, NewtonFlow, GradientFlow:
		return s.planeView()
	case Basins:
		return s.basins()
	case Along:
		return s.along()
	case Images:
		return s.images()
	case Cobweb:
		return s.cobweb()
	case Fit:
		return s.fit()
	case Entries:
		return s.entries()
	case Residuals:
		return s.residuals()
	case Trajectory:
		return s.trajectory()
	default:
		return s.graph(s.mode == Slope)
	}
}

func (s builder) plane() (i, j int) { return s.camera.plane(s.problem.Dim()) }

// project maps a point to the plotted plane, or to the x axis in one variable.
func (s builder) project(x []float64) XY {
	switch i, j := s.plane(); {
	case len(x) != s.problem.Dim():
		return gap()
	case len(x) == 1:
		return XY{x[0], 0}
	default:
		return XY{x[i], x[j]}
	}
}
