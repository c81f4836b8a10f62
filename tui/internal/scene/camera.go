package scene

import (
	"math"
	"slices"

	"example.org/optstep/functions"
	"example.org/optstep/internal/eval"
	"example.org/optstep/internal/kind"
	"example.org/optstep/stepper"
)

// Mode is one way of looking at a run.
type Mode string

// The modes.
const (
	Graph      Mode = "f"
	Slope      Mode = "f′"
	Levels     Mode = "level curves"
	Along      Mode = "along the step"
	Images     Mode = "images F(x)"
	Trajectory Mode = "trajectory"
	Cobweb     Mode = "cobweb"
	Fit        Mode = "data and model"
	Residuals  Mode = "residuals"
)

// Modes lists the modes that suit the run, the usual one first.
func Modes(run *stepper.Run) []Mode {
	p, m := run.Problem(), run.Method()
	equations := kind.Of(p.Goal).Equations
	modes := []Mode{Graph, Slope}
	switch {
	case p.Dim() == 2 && equations:
		modes = []Mode{Levels, Along, Images}
	case p.Dim() > 1:
		modes = []Mode{Levels, Along}
	case m.ShowsSlope && !equations:
		modes = []Mode{Slope, Graph}
	case !m.OneVariable:
		modes = append(modes, Along)
	}
	switch isMap := kind.Of(p.Goal).Map && p.Dim() == 1; {
	case p.Data != nil:
		return slices.Insert(modes, 0, Fit, Residuals)
	case isMap && slices.Contains(m.Goals, p.Goal):
		return slices.Insert(modes, 0, Cobweb)
	case isMap:
		return append(modes, Cobweb)
	case m.Clock != "" && p.Dim() == 1:
		return slices.Insert(modes, 0, Trajectory)
	case m.Clock != "":
		return slices.Insert(modes, 1, Trajectory)
	}
	return modes
}

// Camera is how one pane looks at its run. The zero Camera follows the action in the usual mode.
type Camera struct {
	Mode  Mode
	Plane [2]int // the variables shown, if there are several; equal ones mean the first two

	manual *window // nil while it follows the action
	shown  window
	focus  XY
	levels contours
}

// NextMode returns the mode after the present one.
func (c *Camera) NextMode(run *stepper.Run) Mode {
	modes := Modes(run)
	return modes[(max(0, slices.Index(modes, c.Mode))+1)%len(modes)]
}

// Zoom fixes the window at factor times the one last shown, about the iterate. 0 sets it free again.
func (c *Camera) Zoom(factor float64) {
	if factor == 0 || c.shown.half == 0 {
		c.manual = nil
		return
	}
	c.shown.half = min(max(c.shown.half*factor, narrowest*math.Abs(c.focus.X), 1e-300), largest)
	if factor < 1 && c.focus.finite() {
		c.shown.centre = c.focus
	}
	fixed := c.shown
	c.manual = &fixed
}

// shot is everything that one picture is made from.
type shot struct {
	camera  *Camera
	run     *stepper.Run
	problem *functions.Problem // lenient: NaN where f panics, or while it is too slow to wait for
	kind    *kind.Kind
	record  stepper.Record
	size    Size
	whole   bool // the picture is of the whole run, so it does not zoom in on the last step
}

// Take pictures the run at its present position, of which record is the record.
func (c *Camera) Take(run *stepper.Run, record stepper.Record, size Size) Scene {
	s := newShot(c, run, record, size)
	sc := s.take()
	if s.behind() {
		sc.Remark = "still drawing"
	}
	return sc
}

func newShot(c *Camera, run *stepper.Run, record stepper.Record, size Size) shot {
	p := run.Problem()
	return shot{camera: c, run: run, problem: eval.Lenient(p), kind: kind.Of(p.Goal), record: record, size: size}
}

// behind reports that this frame has run out of time for some of the function's values.
func (s shot) behind() bool { return eval.Of(s.problem).Behind() }

func (s shot) words() kind.Words { return s.kind.Words(s.problem.Dim()) }

func (s shot) take() Scene {
	s.size = Size{max(s.size.W, 2), max(s.size.H, 2)}
	mode := s.camera.Mode
	if modes := Modes(s.run); !slices.Contains(modes, mode) {
		mode = modes[0]
	}
	switch mode {
	case Levels:
		return s.levels()
	case Along:
		return s.along()
	case Images:
		return s.images()
	case Cobweb:
		return s.cobweb()
	case Fit:
		return s.fit()
	case Residuals:
		return s.residuals()
	case Trajectory:
		return s.trajectory()
	default:
		return s.graph(mode == Slope)
	}
}

func (s shot) plane() (i, j int) {
	i, j = s.camera.Plane[0], s.camera.Plane[1]
	if i == j || max(i, j) >= s.problem.Dim() {
		return 0, 1
	}
	return i, j
}

// project puts a point of the problem on the plot's floor.
func (s shot) project(x []float64) XY {
	switch i, j := s.plane(); {
	case len(x) != s.problem.Dim():
		return gap()
	case len(x) == 1:
		return XY{x[0], 0}
	default:
		return XY{x[i], x[j]}
	}
}

func inkOf(role stepper.Role) Ink {
	return map[stepper.Role]Ink{
		stepper.Kept: Kept, stepper.Trial: Trial, stepper.Refused: Refused,
		stepper.Discarded: Discarded, stepper.Allowed: Allowed, stepper.Landmark: Landmark,
	}[role]
}
