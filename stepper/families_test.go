package stepper_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"

	"example.org/optstep/functions"
)

// A family is a function of U, and perhaps V and W, whose solutions are known by construction.
type family struct {
	goal       functions.Goal
	formula    string
	toSolution func(u, v, w float64) float64 // the distance to the nearest root or local minimum
	isolated   bool
}

func families() (all []family) {
	add := func(goal functions.Goal, toSolution func(u, v, w float64) float64, isolated bool, formulas ...string) {
		for _, formula := range formulas {
			all = append(all, family{goal, formula, toSolution, isolated})
		}
	}
	never := func(_, _, _ float64) float64 { return math.Inf(1) }
	origin := func(u, v, w float64) float64 { return math.Sqrt(u*u + v*v + w*w) }
	ring := func(u, v, w float64) float64 { return math.Abs(origin(u, v, w) - 1) }
	disc := func(u, v, w float64) float64 { return max(0, origin(u, v, w)-0.3) }
	axis := func(_, v, _ float64) float64 { return math.Abs(v) }

	// Creases, cusps and an edge that lead downhill.
	add(functions.Min, never, false, "abs(V - U^2) + U/4", "sqrt(abs(V - U^2)) + U", "abs(V - sin(U))^0.4 + U/10", "3abs(V) - U^2",
		"abs(V - U) + abs(W - V^2/4) + U/5", "sqrt(abs(V - U^2 + W)) + W^2 + U", "sqrt(abs(V - U)) + sqrt(abs(W + V)) + U", "sqrt(V - U^2) + U")
	// Tails, flat saddles, jumps whose lower value is never reached, and poles.
	add(functions.Min, never, false, "exp(U)", "atan(U)", "exp(U) + V^2", "(U*V - 1)^2 + V^2", "atan(U) + (V - U)^2", "1/(1 + U^2) + V^2",
		"U^3", "U^3 + V^2", "(V - U^2)*(V - 2U^2)", "if(U <= 0, 3 - U, U)", "if(U <= 0, 3 - U, U) + V^2", "ln(abs(U))", "ln(U^2 + V^2)")
	// Bowls, flat bottoms, creases, cusps and cones.
	add(functions.Min, origin, true, "exp(U) - U", "U^2 + 10V^2 + U^4", "U^8", "U^4 + V^2", "(V - U^2)^2 + U^4 + W^4", "abs(exp(U) - 1)",
		"abs(V - U^2) + U^2", "abs(V - U^2) + U^2 + W^2", "sqrt(abs(U))", "sqrt(abs(V - U^2)) + U^2", "sqrt(U^2 + V^2)", "abs(U) + 2abs(V) + abs(W + U)")
	// Rings, floors and troughs of minima.
	add(functions.Min, ring, false, "(U^2 + V^2 - 1)^2", "abs(U^2 + V^2 - 1)", "(U^2 + V^2 + W^2 - 1)^2")
	add(functions.Min, disc, false, "abs(U + 0.3) + abs(U - 0.3)", "max(0, U^2 + V^2 - 0.09)^2")
	add(functions.Min, axis, false, "V^2 + 0*U", "V^2*(1 + U^2)")
	add(functions.Min, func(u, v, _ float64) float64 { return min(math.Abs(u), math.Abs(v)) }, false, "U^2*V^2")
	add(functions.Min, func(u, v, _ float64) float64 { return math.Abs(v-u*u) / math.Hypot(1, 2*u) }, false, "(V - U^2)^2")
	// Each stair is a minimum in name, so it may be called one or not.
	add(functions.Min, func(_, _, _ float64) float64 { return 0.1 }, false, "floor(U + 0.5)^2 + floor(V + 0.5)^2")

	// Tails, near misses, poles and jumps.
	add(functions.Root, never, false, "exp(-U^2)", "1 - tanh(U)", "exp(U); V", "U*V - 1; V", "U^2 + 1e-9", "U^2 + 1e-9; V", "1/U", "1/U; V", "atan(1/U)")
	// Simple, multiple and steep roots, and whole sets of them.
	add(functions.Root, origin, true, "atan(U)", "atan(U + V/2); U - 2V", "U^5", "exp(U) - 1 - U", "V - U^2; V", "U^2 - V^2; 2U*V", "cbrt(U)", "cbrt(U); V")
	add(functions.Root, disc, false, "abs(U + 0.3) + abs(U - 0.3) - 0.6")
	add(functions.Root, axis, false, "V*(1 + U^2); V^3", "V; 2V + 0*U")
	return all
}

func (f family) dim() int {
	return 1 + min(1, strings.Count(f.formula, "V")) + min(1, strings.Count(f.formula, "W"))
}

// disguise gives the family random units and offsets, and half the time skewed axes. It also returns the way back to U, V and W.
func (f family) disguise(r *rand.Rand) (functions.Spec, func(x []float64) [3]float64) {
	n := f.dim()
	power := func(most float64) float64 { return math.Pow(10, most*(2*r.Float64()-1)) }
	var unit, offset [3]float64
	var mix [3][3]float64
	var start, forms []string
	skew := float64(r.IntN(2)) * 0.4
	for i := range n {
		unit[i] = power(2)
		offset[i] = unit[i] * float64(r.IntN(3)) * r.NormFloat64() * 5
		start = append(start, fmt.Sprint(offset[i]+unit[i]*(0.5+1.5*r.Float64())*float64(1-2*r.IntN(2))))
	}
	for i := range n {
		var terms []string
		for j := range n {
			if mix[i][j] = skew * (2*r.Float64() - 1); i == j {
				mix[i][j] = 1
			}
			if mix[i][j] != 0 {
				terms = append(terms, fmt.Sprintf("%v*(x%d - %v)/%v", mix[i][j], j+1, offset[j], unit[j]))
			}
		}
		forms = append(forms, "UVW"[i:i+1], "("+strings.Join(terms, " + ")+")")
	}
	equations := strings.Split(strings.NewReplacer(forms...).Replace(f.formula), ";")
	for i, equation := range equations {
		if f.goal == functions.Min {
			equation += fmt.Sprint(" + ", float64(r.IntN(2))*10*r.NormFloat64())
		}
		equations[i] = fmt.Sprintf("%v*(%s)", power(3), equation)
	}
	return functions.Spec{X0: strings.Join(start, ";")}.WithFormula(f.goal, strings.Join(equations, ";")), func(x []float64) (u [3]float64) {
		for i := range n {
			for j := range n {
				u[i] += mix[i][j] * (x[j] - offset[j]) / unit[j]
			}
		}
		return u
	}
}
