package algo

import (
	"example.org/optstep/functions"
	"example.org/optstep/internal/numeric/linalg"
	"example.org/optstep/stepper"
)

// predictFixedPoint gives the spectral radius of the iteration's derivative, I + relax·(G′ − I).
func predictFixedPoint(p *functions.Problem, params stepper.Params, outlook stepper.Outlook) stepper.Theory {
	solution, rate := referenceSolution(outlook), unset()
	if solution != nil {
		j := jacobianAt(p, solution)
		j.Scale(params.Get("relax").Float(), j)
		rate = linalg.SpectralRadius(shifted(j, 1))
	}
	var v stepper.View
	v.Number("predicted_rate", rate)
	name, theory := "|G′(x*)|", stepper.Theory{}
	if p.Dim() > 1 || params.Get("relax").Float() != 1 {
		name = "rate"
	}
	switch {
	case isNeutral(rate):
		theory.Text = "neutral, " + name + " = 1"
	case rate < vanishingRate && p.Dim() == 1:
		theory = stepper.Theory{Text: "order ≥ 2, as " + name + " = 0", OrderValue: 2}
	case rate < vanishingRate: // G′ itself need not be 0
		theory = rateTheory(rate, "")
	case rate < 1:
		theory = linearTheory(name + " = " + formatRate(rate))
	case rate > 1:
		theory.Text = "repelled, " + name + " = " + formatRate(rate)
	}
	theory.Vars = v.Vars
	return theory
}
