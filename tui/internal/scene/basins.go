package scene

import (
	"fmt"
	"math"
	"slices"
	"time"

	"example.org/optstep/internal/numeric/eval"
	"example.org/optstep/internal/study/basins"
	"example.org/optstep/stepper"
)

// basinJob is the computation of basins, which continues from frame to frame.
type basinJob struct {
	finder  *basins.Finder
	home    *basins.Window // nil until the first runs have chosen it
	grid    *basins.Map
	stopped bool
}

// StopFilling leaves the basins as coarse as they are. It reports whether they were being filled in.
func (c *Camera) StopFilling() bool {
	if c.Mode != Basins || c.basinJob == nil || c.basinJob.stopped || c.basinJob.grid != nil && c.basinJob.grid.Done() {
		return false
	}
	c.basinJob.stopped = true
	return true
}

// ShowBasins switches to the basins of runs with these options.
func (c *Camera) ShowBasins(o stepper.Options) { c.Mode, c.options, c.basinJob = Basins, o, nil }

func (s builder) basins() Scene {
	c, method := s.camera, s.run.Method()
	if c.basinJob == nil || c.basinJob.finder.Method.String() != method.String() {
		i, j := s.plane()
		finder, err := basins.NewFinder(s.run.Problem(), method, c.options, [2]int{i, j})
		if err != nil {
			return Scene{Title: string(Basins), Remark: err.Error(), X: newAxis("", 0, 1), Y: newAxis("", 0, 1)}
		}
		c.basinJob = &basinJob{finder: finder}
	}
	v, evaluator := c.basinJob, eval.Of(s.problem)
	if v.home == nil && (v.stopped || !evaluator.Try(func() { v.home = new(v.finder.Window()) })) {
		return Scene{Title: string(Basins), Remark: "no start has been tried yet", X: newAxis("", 0, 1), Y: newAxis("", 0, 1)}
	}
	home := window{centre: XY{v.home.Left/2 + v.home.Right/2, v.home.Bottom/2 + v.home.Top/2}}
	home.half = min(max((v.home.Right-v.home.Left)/2, (v.home.Top-v.home.Bottom)/2*s.size.aspect()), maxCoordinate)
	sc := s.runForBasins(home)
	w := basins.Window{Left: sc.X.Min, Right: sc.X.Max}
	if s.problem.Dim() > 1 {
		w.Bottom, w.Top = sc.Y.Min, sc.Y.Max
	}
	if columns := max(1, s.size.W/cellWidth); v.grid == nil || v.grid.Window != w || v.grid.Columns != columns {
		v.grid, v.stopped = basins.NewMap(v.finder, w, columns, max(1, s.size.H/cellWidth)), false
	}
	sc.Lines = append(basinBoundaries(v.finder, sc, s.size), sc.Lines...) // before fill, which uses up the frame's time
	v.fill(evaluator)
	sc.drawBasins(v.grid, s.problem.Value)
	if tried, all := v.grid.Progress(); v.stopped {
		sc.Remark = fmt.Sprintf("stopped at %d%%", 100*tried/all)
	} else if tried < all {
		sc.Remark = fmt.Sprintf("%d%%, esc stops", 100*tried/all)
	}
	return sc
}

// runForBasins draws the run in a fixed window, to be shown with the basins.
func (s builder) runForBasins(home window) (sc Scene) {
	w := home
	if s.camera.manual != nil {
		w = *s.camera.manual
	}
	if s.problem.Dim() == 1 {
		fixed := s
		fixed.camera, fixed.mode = &Camera{manual: &w}, Graph
		sc = fixed.build()
		sc.Remark, sc.FullX = "", Axis{}
	} else {
		i, j := s.plane()
		sc.X, sc.Y = s.size.axes(w, s.problem.Variables[i], s.problem.Variables[j])
		s.drawPath(&sc, Path, "", s.project)
		sc.mark(Current, "", s.project(s.record.X))
	}
	s.camera.shown, s.camera.focus = w, s.project(s.record.X)
	sc.Title = string(Basins)
	return sc
}

func (v *basinJob) fill(evaluator *eval.Evaluator) {
	if v.stopped {
		return
	}
	// Less than the frame allows, so that the first picture comes at once and later ones keep coming.
	const shortest, longest = time.Millisecond, 160 * time.Millisecond
	for until := time.Now().Add(min(max(evaluator.Left()/3, shortest), longest)); !v.grid.Done() && time.Now().Before(until); {
		if !evaluator.Try(v.grid.Step) {
			break
		}
	}
	if !v.grid.Done() {
		evaluator.Postpone()
	}
}

// OfBasins draws a map of basins without a run.
func OfBasins(m *basins.Map, size Size) Scene {
	p := eval.Lenient(m.Problem)
	sc := Scene{Title: "basins of " + m.Method.String(), X: newAxis(p.Variables[m.Plane[0]], m.Window.Left, m.Window.Right)}
	if p.Dim() > 1 {
		sc.Y = newAxis(p.Variables[m.Plane[1]], m.Window.Bottom, m.Window.Top)
		sc.Lines = basinBoundaries(m.Finder, sc, size)
	} else {
		f := func(x float64) float64 { return p.Value([]float64{x}) }
		s := builder{problem: p, size: size, constraints: make([]stepper.ConstraintState, len(p.Constraints))} // none is active
		curve := s.sampleCurve(f, sc.X)
		sc.line(Function, "f", curve...)
		sc.Y = size.fitY(extentOf(curve).axis("f"), atMiddle)
		s.drawInfeasible(&sc, func(x float64) []float64 { return []float64{x} })
	}
	sc.drawBasins(m, p.Value)
	sc.tag(Boundary)
	return sc
}

// basinBoundaries traces the constraints on the plane of the starts. In one variable the graph has them already.
func basinBoundaries(f *basins.Finder, sc Scene, size Size) (lines []Line) {
	p := eval.Lenient(f.Problem)
	if len(p.Constraints) == 0 || p.Dim() == 1 {
		return nil
	}
	s := builder{camera: &Camera{Plane: f.Plane}, problem: p, record: stepper.Record{X: p.Start()}, size: size}
	values := make([]float64, len(p.Constraints))
	grids := s.sampleGrids(sc.X, sc.Y, len(values), func(point []float64) []float64 {
		p.ConstraintValues(values, point)
		return values
	})
	for _, b := range newFeasibleSet(p.Constraints, grids).boundaries {
		lines = append(lines, Line{Ink: BasinBoundary, Label: s.boundaryLabel(b.constraint), Points: b.pieces})
	}
	return lines
}

func (sc *Scene) drawBasins(m *basins.Map, f func([]float64) float64) {
	fastest, slowest := typicalIterations(m.Outcomes)
	r := Raster{Columns: m.Columns, Rows: m.Rows, Tones: make([]Tone, len(m.Outcomes))}
	for i, o := range m.Outcomes {
		switch {
		case o.Status == "":
		case o.Status == stepper.WrongPoint:
			r.Tones[i].Kind = WrongPoint
		case o.Solution == basins.Failed:
			r.Tones[i].Kind = Failed
		case o.Solution == basins.Other:
			r.Tones[i].Kind = Undefined
		default:
			depth := float64(o.Iterations-fastest) / float64(max(1, slowest-fastest))
			r.Tones[i] = Tone{Reached, uint8(o.Solution), float32(min(max(depth, 0), 1))}
		}
	}
	r.Title = fmt.Sprintf("darker from %d to %d iterations", fastest, slowest)
	sc.Marks = slices.DeleteFunc(sc.Marks, func(m Mark) bool { return m.Ink == Solution })
	failed, wrongPoint := 0.0, 0.0
	for _, share := range m.Shares() {
		if share.Status == stepper.WrongPoint {
			wrongPoint += share.Share
		} else if share.Solution == basins.Failed {
			failed += share.Share
		}
		if share.X == nil {
			continue
		}
		r.Key = append(r.Key, Swatch{Tone{Kind: Reached, Basin: uint8(share.Solution)}, share.Name + " " + percent(share.Share)})
		var at XY
		if at.X, at.Y = m.Place(share.X); len(share.X) == 1 {
			at.Y = f(share.X)
		}
		if sc.contains(at) {
			sc.mark(Solution, share.Name, at)
		}
	}
	if wrongPoint > 0 { // these two go first, so that a long key does not hide them
		r.Key = slices.Insert(r.Key, 0, Swatch{Tone{Kind: WrongPoint}, "wrong point " + percent(wrongPoint)})
	}
	if failed > 0 {
		r.Key = slices.Insert(r.Key, 0, Swatch{Tone{Kind: Failed}, "fails " + percent(failed)})
	}
	sc.Raster = r
}

func percent(share float64) string {
	if share < 0.005 {
		return "<1%"
	}
	return fmt.Sprintf("%.0f%%", math.Round(100*share))
}

// typicalIterations is the 2nd to 95th percentile of the iterations of converged runs, so that outliers do not set the shades.
func typicalIterations(outcomes []basins.Outcome) (fastest, slowest int) {
	var counts []int
	for _, o := range outcomes {
		if o.Status == stepper.Converged {
			counts = append(counts, o.Iterations)
		}
	}
	if len(counts) == 0 {
		return 0, 0
	}
	slices.Sort(counts)
	return counts[len(counts)/50], counts[len(counts)*19/20]
}
