package algo

import (
	"fmt"
	"math"

	"example.org/optstep/functions"
	"example.org/optstep/stepper"
)

// predictNewton gives the rate |1 − relax/m| at a zero of g of multiplicity m, and the order where that is 0.
// Renewing the derivative every n steps gives order n + 1 over those steps (Shamanskii, 1967).
func predictNewton(p *functions.Problem, params stepper.Params, outlook stepper.Outlook) stepper.Theory {
	relax, refresh, m := params.Get("relax").Float(), params.Get("refresh").Float(), 1.0
	if isDegenerate(p, outlook) {
		if m = multiplicity(p, outlook); math.IsNaN(m) || refresh != 1 {
			return degenerateTheory(p)
		}
	}
	switch {
	case refresh == 0:
		return linearTheory("linear, in general")
	case relax != m:
		return rateTheory(math.Abs(1-relax/m), "relax is too large")
	case refresh > 1:
		return stepper.Theory{Text: fmt.Sprintf("order %v over %v steps", refresh+1, refresh), OrderValue: refresh + 1}
	}
	return stepper.Theory{}
}

// multiplicity is the whole number m for which g ≈ c·(x − x*)ᵐ in one variable, or NaN.
func multiplicity(p *functions.Problem, outlook stepper.Outlook) float64 {
	const slack = 0.05 // for the terms of higher order, and the rounding of x*
	x, g := nearSolution(outlook), make([]float64, 1)
	if len(x) != 1 {
		return unset()
	}
	p.Residual(g, x)
	m := jacobianAt(p, x).At(0, 0) * (x[0] - outlook.Solution[0]) / g[0]
	if whole := math.Round(m); whole >= 2 && math.Abs(m-whole) <= slack {
		return whole
	}
	return unset()
}
