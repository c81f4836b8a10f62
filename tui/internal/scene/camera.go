package scene

import (
	"math"
	"slices"

	"example.org/optstep/stepper"
)

// Camera is one pane's mode, zoom and pan. The zero Camera follows the steps in the usual mode.
type Camera struct {
	Mode  Mode
	Plane [2]int // the variables shown, if there are several; equal ones mean the first two

	// Guess, if not nil, is where the user expected the iterate to be.
	Guess []float64

	manual   *window     // nil while it follows the steps
	shared   *sharedView // nil unless several panes share a window
	shown    window
	focus    XY
	backdrop backdrop
	basinJob *basinJob
	options  stepper.Options // of the runs that make up the basins
}

// Mirror copies another camera's mode, zoom and pan, and keeps this one's caches.
func (c *Camera) Mirror(other *Camera) {
	if other.Mode != Basins || other.Plane != c.Plane {
		c.basinJob = nil
	}
	if c.basinJob != nil && other.basinJob != nil {
		c.basinJob.stopped = other.basinJob.stopped
	}
	c.Mode, c.Plane, c.Guess, c.manual, c.options = other.Mode, other.Plane, other.Guess, other.manual, other.options
}

// NextMode returns the mode after the present one.
func (c *Camera) NextMode(run *stepper.Run) Mode {
	modes := Modes(run)
	return modes[(max(0, slices.Index(modes, c.modeFor(run)))+1)%len(modes)]
}

// Zoom fixes the window at factor times the one last shown, centred on the iterate. 0 returns to following the steps.
func (c *Camera) Zoom(factor float64) {
	if factor == 0 || c.shown.half == 0 {
		c.manual = nil
		return
	}
	c.shown.half = min(max(c.shown.half*factor, minRelativeWidth*math.Abs(c.focus.X), 1e-300), maxCoordinate)
	if factor < 1 && c.focus.finite() {
		c.shown.centre = c.focus
	}
	c.manual = new(c.shown)
}

// Focus is where the iterate was in the last picture.
func (c *Camera) Focus() XY { return c.focus }

// Pan fixes the window, moved by that much of each variable.
func (c *Camera) Pan(by XY) {
	if moved := (XY{c.shown.centre.X + by.X, c.shown.centre.Y + by.Y}); c.shown.half > 0 && moved.finite() {
		c.shown.centre = moved
		c.manual = new(c.shown)
	}
}

// ZoomAt is like Zoom, but keeps a point where it is.
func (c *Camera) ZoomAt(factor float64, p XY) {
	centre, half := c.shown.centre, c.shown.half
	c.focus = p
	c.Zoom(factor)
	if c.manual != nil {
		factor = c.shown.half / half
		c.shown.centre = XY{p.X + factor*(centre.X-p.X), p.Y + factor*(centre.Y-p.Y)}
		c.manual = new(c.shown)
	}
}

// modeFor is the mode that the run is seen in.
func (c *Camera) modeFor(run *stepper.Run) Mode {
	modes := Modes(run)
	switch {
	case slices.Contains(modes, c.Mode), c.Mode == Basins, (c.Mode == NewtonFlow || c.Mode == GradientFlow) && run.Problem().Dim() == 2:
		return c.Mode
	case c.shared != nil && slices.Contains(modes, c.shared.mode):
		return c.shared.mode
	}
	return modes[0]
}

// Wide reports whether the mode shows the whole plane, and so takes the whole screen.
func (c *Camera) Wide() bool {
	return c.Mode == Basins || c.Mode == NewtonFlow || c.Mode == GradientFlow
}

// HasKey reports that the picture will be of heights, whose shades need a key.
func (c *Camera) HasKey(run *stepper.Run) bool {
	mode := c.modeFor(run)
	return mode == Levels || mode == Minimised
}

// HasStrip reports that the picture will have a strip along its x axis.
func (c *Camera) HasStrip(run *stepper.Run) bool { return c.Mode == Basins && run.Problem().Dim() == 1 }

// Point converts plot coordinates to a point of the problem. It is nil if the axes are not the variables.
func (c *Camera) Point(run *stepper.Run, p XY) []float64 {
	if slices.Contains([]Mode{Along, Images, Trajectory, Fit, Residuals, Entries}, c.modeFor(run)) {
		return nil
	}
	x := slices.Clone(run.Record().X)
	if len(x) == 1 {
		return []float64{p.X}
	}
	i, j := c.plane(len(x))
	x[i], x[j] = p.X, p.Y
	return x
}

func (c *Camera) plane(variables int) (i, j int) {
	i, j = c.Plane[0], c.Plane[1]
	if i == j || max(i, j) >= variables {
		return 0, 1
	}
	return i, j
}
