package scene

import (
	"math"
	"testing"

	"example.org/optstep/functions"
	"example.org/optstep/internal/study/basins"
	"example.org/optstep/stepper"
)

func finishedBasins(t *testing.T, run *stepper.Run) Scene {
	t.Helper()
	finder, err := basins.NewFinder(run.Problem(), run.Method(), stepper.Options{}, [2]int{0, 1})
	if err != nil {
		t.Fatal(err)
	}
	m := basins.NewMap(finder, basins.Window{Left: -3, Right: 3, Bottom: -3, Top: 3}, 2, 2)
	for !m.Done() {
		m.Step()
	}
	return OfBasins(m, Size{W: 80, H: 80})
}

func TestBasinsShowTheConstraintsOnThePlaneOfTheStarts(t *testing.T) {
	// The starts have z = 3, wherever the run has gone since.
	run := runOf(t, functions.Spec{Min: "(x - 3)^2 + y^2 + z^2 s.t. x^2 + y^2 + z^2 <= 13", X0: "1, 1, 3"}, "sqp", 2)
	for _, sc := range []Scene{finishedBasins(t, run), sceneOf(run, Basins)} {
		for _, p := range pointsOf(t, sc, BasinBoundary) {
			if math.Abs(math.Hypot(p.X, p.Y)-2) > 0.05 {
				t.Fatalf("%s: %v is not on the circle of radius 2", sc.Title, p)
			}
		}
	}
}

func TestBasinsInOneVariableShowABound(t *testing.T) {
	sc := finishedBasins(t, runOf(t, functions.Spec{Min: "x^2 s.t. x >= 1", X0: "2"}, "sqp", 0))
	if p := pointsOf(t, sc, Boundary)[0]; math.Abs(p.X-1) > 1e-6 {
		t.Errorf("the bound is drawn at %v", p.X)
	}
}
