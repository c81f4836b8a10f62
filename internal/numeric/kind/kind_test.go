package kind_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/functions"
	"example.org/optstep/internal/numeric/kind"
)

func TestEveryKindIsDescribedAndCanBeTyped(t *testing.T) {
	derivatives := map[string][]float64{"min": {8, 12, 12}, "max": {8, 12, 12}, "root": {8, 12, math.NaN()},
		"fixed-point": {6, 11, math.NaN()}, "least-squares": {32, 96, 240}, "fit": {32, 96, 240}, "loss": {8, 12, 12},
	}
	for _, goal := range kind.Goals() {
		k := kind.Of(goal)
		spec := functions.Spec{X0: "2"}.WithFormula(functions.Goal(goal), "x^3")
		if spec.Fit != "" {
			spec.Fit, spec.DataText = "y = x^3", "y\n0"
		}
		if spec.Loss != "" {
			spec.Loss, spec.DataText = "y*x^3", "y\n0\n2"
		}
		p, err := spec.Problem()
		if err != nil || string(p.Goal) != goal {
			t.Fatalf("%s: got %+v, %v", goal, p, err)
		}
		var got []float64
		for order := range 3 {
			got = append(got, k.Derivative(p, order)(2))
		}
		if !floats.Same(got, derivatives[goal]) {
			t.Errorf("%s: the derivatives of x^3 at 2 are %v", goal, got)
		}
		if k.Features(1)[0] == "" || k.Usage == "" || k.Words(1).Norm == k.Words(2).Norm {
			t.Errorf("%s is described as %+v", goal, k)
		}
	}
}

func TestEachKindAnswersInStandardForm(t *testing.T) {
	x, none := []float64{1, 2}, math.NaN()
	for _, c := range []struct {
		spec                                             functions.Spec
		height, stationarity, merit, better, improvement float64 // the last two are of the values 3 and 1
		downhill                                         []float64
		statement                                        string
		offers                                           []kind.Quantity
	}{
		{functions.Spec{Min: "3x + y^2"}, 7, 5, 7, 1, 2, []float64{-3, -4}, "e", []kind.Quantity{kind.Gradient}},
		{functions.Spec{Max: "3x + y^2"}, -7, 5, 7, 3, -2, []float64{3, 4}, "e", []kind.Quantity{kind.Gradient}},
		{functions.Spec{Root: "x + y; 2y"}, 5, 5, 12.5, 1, none, []float64{-3, -11}, "e = 0", []kind.Quantity{kind.System}},
		{functions.Spec{FixedPoint: "2x + y; 3y"}, 5, 5, 12.5, 1, none, []float64{-3, -11}, "e", []kind.Quantity{kind.System, kind.Map}},
		{functions.Spec{LeastSquares: "x + 2; y + 2"}, 12.5, 5, 12.5, 1, 2, []float64{-3, -4}, "e", []kind.Quantity{kind.Gradient, kind.System, kind.Misfits}},
	} {
		c.spec.X0 = "1,2"
		p, err := c.spec.Problem()
		if err != nil {
			t.Fatal(err)
		}
		k := kind.Of(p.Goal)
		s := k.Standard(p)
		got := []float64{s.Height(make([]float64, k.Equations(2)), x), s.Stationarity(x), k.Merit(p, x), k.Better(3, 1), k.Improvement(3, 1)}
		got = append(got, s.Downhill(x)...)
		want := append([]float64{c.height, c.stationarity, c.merit, c.better, c.improvement}, c.downhill...)
		if !slices.EqualFunc(got, want, func(g, w float64) bool { return math.Abs(g-w) < 1e-13 || math.IsNaN(g) && math.IsNaN(w) }) {
			t.Errorf("%s: got %v, want %v", p.Goal, got, want)
		}
		offers := slices.DeleteFunc([]kind.Quantity{kind.Gradient, kind.System, kind.Misfits, kind.Map}, func(q kind.Quantity) bool { return !k.Offers(q) })
		if !slices.Equal(offers, c.offers) || k.Statement("e") != c.statement {
			t.Errorf("%s: offers %v, and states %q", p.Goal, offers, k.Statement("e"))
		}
	}
}

func TestAnUnknownGoalIsAnError(t *testing.T) {
	typed, err := functions.Spec{Min: "x^2", X0: "1"}.Problem()
	if err != nil {
		t.Fatal(err)
	}
	typed.Goal = "saddle"
	_, inGo := functions.Funcs{Goal: "saddle", F: func([]float64) float64 { return 0 }, X0: []float64{1}}.Problem()
	for _, err := range []error{typed.Check(), inGo} {
		if err == nil || !strings.Contains(err.Error(), `unknown goal "saddle"`) {
			t.Errorf("got %v", err)
		}
	}
}

func TestTheSlopeOfAMapIsThatOfG(t *testing.T) {
	p, err := functions.Spec{X0: "2"}.WithFormula(functions.FixedPoint, "x^3").Problem()
	if err != nil {
		t.Fatal(err)
	}
	k := kind.Of(p.Goal)
	if got := k.Slope(k.Derivative(p, 1)(2)); got != 12 || k.SlopeName() != "G′" {
		t.Errorf("%s = %v", k.SlopeName(), got)
	}
}
