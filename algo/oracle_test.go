package algo_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/functions"
)

// The oracle uses values of the function alone, and none of the verdict's own code.

// isSolution reports whether there is a solution within radius of x, in one variable or two.
func isSolution(p *functions.Problem, x []float64, radius float64) bool {
	switch {
	case p.Goal == functions.Min:
		return hasMinimum(p, x, radius)
	case len(x) == 1:
		return hasSignChange(p, x[0], radius)
	}
	return hasZero(p, x, radius)
}

// zoom follows the lowest point of ever finer meshes, and returns the lowest value of each.
// It reports false if the first mesh is lowest only on its edge.
func zoom(f func([]float64) float64, centre []float64, radius float64, meshes int) (lows []float64, inside bool) {
	const half = 20
	rows := half * (len(centre) - 1)
	for mesh := range meshes {
		low, lowInside, best := math.Inf(1), math.Inf(1), centre
		for i := -half; i <= half; i++ {
			for j := -rows; j <= rows; j++ {
				y := slices.Clone(centre)
				y[0] += radius * float64(i) / half
				y[len(y)-1] += radius * float64(j) / half
				v := f(y)
				if v < low {
					low, best = v, y
				}
				if v < lowInside && max(i, -i, j, -j) < half {
					lowInside = v
				}
			}
		}
		if mesh == 0 {
			inside = lowInside <= low+4e-16*math.Abs(low)
		}
		lows, centre, radius = append(lows, low), best, radius/(half/2)
	}
	return lows, inside
}

// hasMinimum tells a minimum from a pole, even a logarithm's, by the falls from one mesh to the next dying away.
func hasMinimum(p *functions.Problem, x []float64, radius float64) bool {
	lows, inside := zoom(p.Value, x, radius, 7)
	early, late := lows[0]-lows[3], lows[3]-lows[6]
	return inside && !math.IsInf(lows[6], 0) && late <= early/4+1e-3*max(1, math.Abs(lows[6]))
}

// hasZero asks that ‖F‖ falls by far below its values on the edge of the mesh.
func hasZero(p *functions.Problem, x []float64, radius float64) bool {
	r, sizes := make([]float64, 2), []float64{0, 0}
	for _, corner := range [][]float64{{1, 1}, {1, -1}, {-1, 1}, {-1, -1}} {
		p.Residual(r, floats.AddScaledTo(make([]float64, 2), x, radius, corner))
		for i := range r {
			if math.Abs(r[i]) > sizes[i] {
				sizes[i] = math.Abs(r[i])
			}
		}
	}
	lows, _ := zoom(func(y []float64) float64 { // each equation in its own units
		p.Residual(r, y)
		return math.Hypot(r[0]/sizes[0], r[1]/sizes[1])
	}, x, radius, 5)
	return lows[4] < 1e-3
}

func hasSignChange(p *functions.Problem, x, radius float64) bool {
	const points = 400
	at := func(i float64) float64 { return f(p, x+radius*(2*i/points-1)) }
	for i := 1.0; i < points; i++ {
		here, after := at(i), at(i+1)
		if here == 0 {
			return true
		}
		if here < 0 == (after < 0) || math.IsNaN(here+after) {
			continue
		}
		// Halving towards a root makes |f| small; towards a pole or a jump it does not.
		low, high := i, i+1
		for range 30 {
			if middle := (low + high) / 2; at(middle) < 0 == (here < 0) {
				low = middle
			} else {
				high = middle
			}
		}
		if math.Abs(at(low)) <= math.Abs(here-after)/10 {
			return true
		}
	}
	return false
}

func TestTheOracleTellsSolutionsFromLookalikes(t *testing.T) {
	for _, c := range []struct {
		spec functions.Spec
		want bool
	}{
		{functions.Spec{Min: "x^2 + ln(2 + x^4)"}, true}, {functions.Spec{Min: "sqrt(abs(x))"}, true}, {functions.Spec{Min: "x^2 + y^2"}, true},
		{functions.Spec{Min: "ln(abs(x))"}, false}, {functions.Spec{Min: "x^3"}, false}, {functions.Spec{Min: "-1/x^2"}, false},
		{functions.Spec{Min: "x^2 - y^2"}, false}, {functions.Spec{Min: "ln(abs(x)) + y^2"}, false},
		{functions.Spec{Root: "cbrt(x)"}, true}, {functions.Spec{Root: "x + y; 1e-9(x - y)"}, true},
		{functions.Spec{Root: "1/x"}, false}, {functions.Spec{Root: "1/x; y"}, false}, {functions.Spec{Root: "x^2 + 1e-9; y"}, false},
	} {
		c.spec.X0 = "1.234567e-7"
		if strings.Contains(c.spec.Min+c.spec.Root, "y") {
			c.spec.X0 += "; 2.3456e-7"
		}
		if p := problem(t, c.spec); isSolution(p, p.X0, 1e-5) != c.want {
			t.Errorf("%+v: want %v", c.spec, c.want)
		}
	}
}
