package algo

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func TestTheBFGSUpdateIsTheProductFormula(t *testing.T) {
	w := scaledIdentity(3, 2)
	w.addRankOne(1, []float64{1, -2, 3})
	s, y := []float64{1, 2, -1}, []float64{3, 1, 0.5}
	before := slices.Clone(w)
	next := mat.NewDense(3, 3, bfgsUpdate(w, s, y))
	if !slices.Equal(w, before) {
		t.Error("the update changed the W of the state before")
	}

	rho := 1 / dot(y, s)
	var left, want mat.Dense
	left.RankOne(mat.NewDiagDense(3, []float64{1, 1, 1}), -rho, vector(s), vector(y))
	want.Product(&left, mat.NewDense(3, 3, w), left.T())
	want.RankOne(&want, rho, vector(s), vector(s))
	if !mat.EqualApprox(next, &want, 1e-13) {
		t.Errorf("got\n%v\nwant\n%v", mat.Formatted(next), mat.Formatted(&want))
	}
}

func TestPowellsDampingKeepsAFifthOfTheCurvature(t *testing.T) {
	b, s := scaledIdentity(2, 2), []float64{1, 2} // s·B·s = 10
	for _, c := range []struct {
		y                []float64
		theta, curvature float64
	}{{[]float64{1, 1}, 1, 3}, {[]float64{1, 0}, 8.0 / 9, 2}, {[]float64{0, -3}, 0.5, 2}} {
		next, theta := dampedBFGS(b, s, c.y)
		if got := dot(s, next.times(1, s)); math.Abs(theta-c.theta) > 1e-14 || math.Abs(got-c.curvature) > 1e-13 {
			t.Errorf("y = %v gives θ = %v and s·B·s = %v, want %v and %v", c.y, theta, got, c.theta, c.curvature)
		}
	}
}
