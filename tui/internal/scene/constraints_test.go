package scene

import (
	"math"
	"slices"
	"strconv"
	"testing"

	"example.org/optstep/functions"
	"example.org/optstep/stepper"
)

func disc() functions.Spec { return functions.Spec{Example: "disc"} }

func shadedPlot() Size { return Size{W: 120, H: 80, Cells: true, Shaded: true} }

// eachTone visits the middle of each of the raster's cells.
func eachTone(t *testing.T, sc Scene, visit func(XY, Tone)) {
	t.Helper()
	r := sc.Raster
	if len(r.Tones) == 0 {
		t.Fatalf("%s has no raster", sc.Title)
	}
	for i, tone := range r.Tones {
		visit(XY{sc.X.At((float64(i%r.Columns) + 0.5) / float64(r.Columns)), sc.Y.At(1 - (float64(i/r.Columns)+0.5)/float64(r.Rows))}, tone)
	}
}

func labelsOf(sc Scene, ink Ink) (labels []string) {
	for _, m := range sc.Marks {
		if m.Ink == ink && m.Label != "" {
			labels = append(labels, m.Label)
		}
	}
	slices.Sort(labels)
	return labels
}

func headingsOf(sc Scene, ink Ink) (headings []float64) {
	for _, m := range sc.Marks {
		if m.Ink == ink && m.Kind == Arrowhead {
			headings = append(headings, m.Heading)
		}
	}
	return headings
}

func TestTheInfeasibleSideIsVeiledAndTheWholeSetIsInView(t *testing.T) {
	run := runOf(t, disc(), "sqp", 0)
	for _, size := range []Size{shadedPlot(), smallPlot(), {W: 200, H: 200}} {
		sc := new(Camera).Take(run, run.Record(), size)
		eachTone(t, sc, func(p XY, tone Tone) {
			if radius := math.Hypot(p.X, p.Y); math.Abs(radius-1) > 0.01 && (radius > 1) != (tone.Kind == Infeasible) {
				t.Fatalf("at %v, %v has the tone %v", size, p, tone)
			}
		})
		for _, p := range pointsOf(t, sc, Boundary) {
			if math.Abs(math.Hypot(p.X, p.Y)-1) > 0.01 {
				t.Fatalf("%v is not on the circle", p)
			}
		}
		if !sc.contains(XY{-1, -1}) || !sc.contains(XY{1, 1}) {
			t.Errorf("the axes %v and %v cut the disc", sc.X, sc.Y)
		}
	}
}

func TestAnEqualityOrAConstraintOnOtherVariablesVeilsNothing(t *testing.T) {
	for _, spec := range []functions.Spec{{Example: "circle"}, {Min: "x^2 + y^2 + z^2", SubjectTo: []string{"z >= 1"}, X0: "1, 1, 0"}} {
		run := runOf(t, spec, "sqp", 0)
		eachTone(t, new(Camera).Take(run, run.Record(), shadedPlot()), func(p XY, tone Tone) {
			if tone.Kind != Height {
				t.Fatalf("%v has the tone %v", p, tone)
			}
		})
	}
}

func TestBoundariesAreLabelledAndTurnBoldWhenActive(t *testing.T) {
	run, camera := runOf(t, functions.Spec{Example: "linear-programme"}, "sqp", 0), new(Camera)
	if sc := camera.Take(run, run.Record(), shadedPlot()); len(labelsOf(sc, Boundary)) != 5 {
		t.Errorf("at the start the inactive ones are %q", labelsOf(sc, Boundary))
	}
	run.Seek(100)
	sc := camera.Take(run, run.Record(), shadedPlot())
	if got := labelsOf(sc, ActiveBoundary); !slices.Equal(got, []string{"2y ≤ 12", "3x + 2y ≤ 18"}) {
		t.Errorf("at the end the active ones are %q", got)
	}
	// For a maximum the arrow is ∇f, here (3, 5), between the normals (0, 2) and (3, 2).
	got, want := append(headingsOf(sc, Descent), headingsOf(sc, Normal)...), []float64{math.Atan2(5, 3), math.Pi / 2, math.Atan2(2, 3)}
	if !slices.EqualFunc(got, want, near) || !slices.Equal(labelsOf(sc, Descent), []string{"∇f"}) {
		t.Errorf("the arrows %q head for %v, want %v", labelsOf(sc, Descent), got, want)
	}
}

func TestTheArrowsLineUpAtASolutionAndOnTheCentralPath(t *testing.T) {
	reversed := functions.Spec{Min: "x + y", SubjectTo: []string{"2 = x^2 + y^2"}, X0: "1, -2"} // its multiplier is negative
	for name, c := range map[string]struct {
		run     *stepper.Run
		aligned bool
	}{
		"solution": {runOf(t, disc(), "sqp", 50), true}, "equality": {runOf(t, reversed, "sqp", 50), true},
		"central path": {runOf(t, disc(), "barrier", 1), true}, "on the way": {runOf(t, disc(), "projected-gradient", 3), false},
	} {
		sc := sceneOf(c.run, Levels)
		descent, normal := headingsOf(sc, Descent), headingsOf(sc, Normal)
		if len(descent) != 1 || len(normal) != 1 || (math.Abs(descent[0]-normal[0]) < 1e-5) != c.aligned {
			t.Errorf("%s: −∇f heads for %v, and the normal for %v", name, descent, normal)
		}
	}
}

func TestAProjectionShowsTheStepOutAndTheWayBack(t *testing.T) {
	spec := functions.Spec{Min: "(x - 2)^2 + (y - 1)^2", SubjectTo: []string{"x <= 1"}, X0: "0, 0"}
	sc := sceneOf(runOf(t, spec, "projected-gradient:alpha=0.75", 1), Levels)
	wantPoints(t, "the step", pointsOf(t, sc, Model), XY{0, 0}, XY{3, 1.5})
	wantPoints(t, "the way back", pointsOf(t, sc, Projection), XY{3, 1.5}, XY{1, 1.5})
	if !sc.contains(XY{3, 1.5}) {
		t.Error("the step's end is out of view")
	}
}

func TestSQPShowsItsLinearisedConstraint(t *testing.T) {
	sc := sceneOf(runOf(t, functions.Spec{Example: "circle"}, "sqp", 1), Levels)
	// At (1, −2), x² + y² − 2 is 3, and its gradient is (2, −4).
	wantOnCurve(t, "the line", pointsOf(t, sc, Model), func(x float64) float64 { return (3+2*(x-1))/4 - 2 })
}

func TestTheBarrierLeavesItsCentralPath(t *testing.T) {
	run := runOf(t, disc(), "barrier", 3)
	var want []XY
	for k := 1; k <= 3; k++ {
		want = append(want, XY{run.RecordAt(k).X[0], run.RecordAt(k).X[1]})
	}
	wantPoints(t, "the path", pointsOf(t, sceneOf(run, Levels), Kept), want...)
}

func TestAPenaltysValleyNarrowsAndABarrierStaysInside(t *testing.T) {
	run, camera := runOf(t, disc(), "penalty", 0), new(Camera)
	if camera.Mode = camera.NextMode(run); camera.Mode != Minimised || slices.Contains(Modes(runOf(t, disc(), "sqp", 0)), Minimised) {
		t.Fatalf("the second view is %s", camera.Mode)
	}
	lowOutside := func(run *stepper.Run) (cells int) {
		eachTone(t, camera.Take(run, run.Record(), shadedPlot()), func(p XY, tone Tone) {
			if tone.Kind == Height && tone.Depth < 0.9 && math.Hypot(p.X, p.Y) > 1.01 {
				cells++
			}
		})
		return cells
	}
	before := math.MaxInt
	for range 3 {
		run.Step()
		now := lowOutside(run)
		if now == 0 || now > before/2 {
			t.Errorf("at k = %d the valley has %d cells outside, after %d", run.K(), now, before)
		}
		before = now
	}
	if cells := lowOutside(runOf(t, disc(), "barrier", 1)); cells > 0 {
		t.Errorf("the barrier's valley has %d cells outside", cells)
	}
}

func TestInOneVariableTheAxisIsVeiledAndThePenaltyIsACurve(t *testing.T) {
	sc := sceneOf(runOf(t, functions.Spec{Min: "(x - 2)^2", SubjectTo: []string{"x <= 1"}, X0: "0"}, "penalty:weight=4", 1), Graph)
	if infeasibleMask := sc.Spans[0]; infeasibleMask.Ink != InfeasibleSpan || math.Abs(infeasibleMask.A-1) > 1e-6 || infeasibleMask.B != sc.X.Max || sc.Spans[1].Ink == InfeasibleSpan {
		t.Errorf("the spans are %v", sc.Spans)
	}
	wantOnCurve(t, "the penalised f", pointsOf(t, sc, Model), func(x float64) float64 { return (x-2)*(x-2) + 2*max(x-1, 0)*max(x-1, 0) })
}

func TestTheSectionAlongAStepIsVeiledWhereItLeavesTheSet(t *testing.T) {
	spec := functions.Spec{Min: "(x - 2)^2 + y^2", SubjectTo: []string{"x <= 1"}, X0: "0, 0"}
	if sc := sceneOf(runOf(t, spec, "penalty:weight=2", 1), Along); len(sc.Spans) != 1 || math.Abs(sc.Spans[0].A-1/1.5) > 1e-6 {
		t.Errorf("the step to x = 1.5 has the spans %v", sc.Spans)
	}
}

func TestThePlotOfAVectorDrawsItsBounds(t *testing.T) {
	spec := functions.Spec{Min: "sum((x - [0, 1, 2, 3, 4]).^2)", SubjectTo: []string{"x >= 1.5"}, X0: "3, 3, 3, 3, 3"}
	sc := sceneOf(runOf(t, spec, "sqp", 50), Entries)
	wantOnCurve(t, "the bound", pointsOf(t, sc, Allowed), func(float64) float64 { return 1.5 })
	if contact := pointsOf(t, sc, ActiveBound); math.Round(contact[0].X) != 1 || math.Round(contact[len(contact)-1].X) != 2 {
		t.Errorf("the bound is active along %v", contact)
	}
	eachTone(t, sc, func(p XY, tone Tone) {
		if (p.Y < 1.5) != (tone.Kind == Infeasible) {
			t.Fatalf("%v has the tone %v", p, tone)
		}
	})
}

func TestWithoutASolutionTheErrorPlotShowsTheKKTResidual(t *testing.T) {
	// Along the boundary f falls without bound. ∇f is (1, 1), and the feasible part of −∇f has length 1.
	run := runOf(t, functions.Spec{Min: "x + y", SubjectTo: []string{"y >= 0"}, X0: "0, 0"}, "projected-gradient", 2)
	sc := Errors([]Compared{{Run: run}}, ErrorView{Scale: Linear}, smallPlot())
	wantPoints(t, sc.Title, pointsOf(t, sc, Series), XY{0, 1}, XY{1, 1}, XY{2, 1})
}

func TestThePictureUnderConstraintsDependsOnThePositionAlone(t *testing.T) {
	for _, mode := range []Mode{Levels, Minimised} {
		run, used := runOf(t, disc(), "augmented-lagrangian", 0), Camera{Mode: mode}
		for _, k := range []int{3, 1, 2, 0} {
			run.Seek(k)
			got, want := used.Take(run, run.Record(), shadedPlot()), (&Camera{Mode: mode}).Take(run, run.Record(), shadedPlot())
			if !slices.Equal(got.Raster.Tones, want.Raster.Tones) || !slices.Equal(got.Marks, want.Marks) {
				t.Errorf("%s at k = %d depends on what was shown before", mode, k)
			}
		}
	}
}

func TestTheKeyOfAMaximumsSubproblemHasTheSignOfF(t *testing.T) {
	run := runOf(t, functions.Spec{Example: "linear-programme"}, "barrier", 3)
	key := (&Camera{Mode: Minimised}).Take(run, run.Record(), shadedPlot()).Raster.Key
	if best, _ := strconv.ParseFloat(key[0].Label, 64); best < 25 || best > 36 { // the maximum is 36
		t.Errorf("the key is %v", key)
	}
}
