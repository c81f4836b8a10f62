package scene

import (
	"slices"

	"example.org/optstep/stepper"
)

// sharedView is one view for several runs of a problem, so that their pictures can be compared by eye.
type sharedView struct {
	mode         Mode
	window, home window
	ownWindow    bool // this pane has left the common window, and frames its own step
}

// Share makes the cameras, each of which looks at its run, show the same window in the same mode.
// A bracket or a simplex that would be too small to see there keeps its own window.
func Share(cameras []*Camera, runs []*stepper.Run, size Size) {
	shared := &sharedView{mode: Modes(runs[0])[0]}
	if slices.ContainsFunc(runs, func(run *stepper.Run) bool { return Modes(run)[0] != shared.mode }) {
		shared.mode = plainMode(Modes(runs[0]))
	}
	builders, homes := make([]builder, len(runs)), make([]window, len(runs))
	var starts, solved, running, ended []XY
	for i, run := range runs {
		cameras[i].shared = shared
		builders[i] = newBuilder(cameras[i], run, run.Record(), size)
		homes[i] = builders[i].home()
		starts = append(starts, builders[i].corners(homes[i])...)
		if run.Outlook().Solution != nil {
			solved = append(solved, builders[i].corners(homes[i])...)
		}
	}
	if solved != nil {
		starts = solved
	}
	shared.home = builders[0].windowAround(starts)
	own := make([]window, len(runs))
	for i, s := range builders {
		own[i] = s.follow(homes[i])
		const maxDistance = 2 // a run further outside the home window is ignored, or it would shrink the others to a dot
		switch w := own[i]; {
		case s.halfWidthFor(shared.home.centre, s.corners(w)) > maxDistance*shared.home.half:
			running = append(running, s.corners(shared.home)...)
		case s.run.Done():
			ended = append(ended, s.corners(w)...)
		default:
			running = append(running, s.corners(w)...)
		}
	}
	if running == nil {
		running = ended
	}
	shared.window = builders[0].windowAround(running)
	for i, s := range builders {
		const maxShrinking = 4
		if record := s.framedRecord(); (bracketOf(record).width() > 0 || hasSimplex(record)) && maxShrinking*own[i].half < shared.window.half {
			cameras[i].shared = &sharedView{mode: shared.mode, window: own[i], home: shared.home, ownWindow: true}
		}
	}
}

// sharesAxes reports that the camera must show the same axes as others.
func (c *Camera) sharesAxes() bool { return c.shared != nil && !c.shared.ownWindow }

// Alone undoes [Share].
func (c *Camera) Alone() { c.shared = nil }
