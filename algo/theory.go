package algo

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"example.org/optstep/functions"
	"example.org/optstep/internal/numeric/linalg"
	"example.org/optstep/stepper"
)

// referenceSolution is the x* that a theory is about: the one that the run reaches, or else the nearby one that repels it.
func referenceSolution(outlook stepper.Outlook) []float64 {
	if outlook.Solution == nil {
		return outlook.Nearby
	}
	return outlook.Solution
}

// lastIterate is the last known iterate that is not x* itself, or nil.
func lastIterate(outlook stepper.Outlook) []float64 {
	for _, x := range slices.Backward(outlook.Path) {
		if !slices.Equal(x, outlook.Solution) {
			return x
		}
	}
	return nil
}

func jacobianAt(p *functions.Problem, x []float64) *mat.Dense {
	j := mat.NewDense(len(x), len(x), nil)
	p.Jacobian(entries(j), x)
	return j
}

// nearSolution is a point close to x*, on the side from which the run comes, or nil. It is the last known iterate,
// moved closer if the run is unfinished, since far from x* every function looks like a multiple root.
func nearSolution(outlook stepper.Outlook) []float64 {
	x := lastIterate(outlook)
	if x == nil || outlook.Solution == nil {
		return nil
	}
	offset, near := plus(x, -1, outlook.Solution), max(1, norm(outlook.Solution))/100
	return plus(outlook.Solution, min(1, near/norm(offset)), offset)
}

// isDegenerate reports that the derivative of g is singular or infinite at x*. Its size says nothing without
// units, so it is compared with the derivative beside x*, which at a regular point is about the same.
func isDegenerate(p *functions.Problem, outlook stepper.Outlook) bool {
	const factor = 1000 // a run stops some 1e-4 from a double root, and x* is known to 1e-8
	solution := referenceSolution(outlook)
	if solution == nil {
		return false
	}
	atSolution := jacobianAt(p, solution)
	if _, err := linalg.SolveVec(atSolution, solution); err != nil {
		return true
	}
	x := nearSolution(outlook)
	if x == nil || p.HasConstantJacobian() {
		return false
	}
	ratio, err := linalg.Solve(atSolution, jacobianAt(p, x))
	if err != nil {
		return false
	}
	change := math.Abs(linalg.Det(ratio))
	return change > factor || change < 1.0/factor
}

// assumingRegularSolution withdraws a method's order where the assumption of its theorem fails.
func assumingRegularSolution(m stepper.Method) stepper.Method {
	own := m.Predict
	m.Predict = func(p *functions.Problem, params stepper.Params, outlook stepper.Outlook) stepper.Theory {
		switch {
		case isDegenerate(p, outlook):
			return degenerateTheory(p)
		case own != nil:
			return own(p, params, outlook)
		}
		return stepper.Theory{}
	}
	return m
}

func degenerateTheory(p *functions.Problem) stepper.Theory {
	switch {
	case hasEquations(p) && p.Dim() == 1:
		return stepper.Theory{Text: "none: no simple root"}
	case hasEquations(p):
		return stepper.Theory{Text: "none: J(x*) is singular"}
	}
	return stepper.Theory{Text: "none: x* is flat or a kink"}
}

// neutralBand is how near 1 a rate counts as 1. Rounding leaves a neutral point, which is a multiple root, uncertain by √ε.
const neutralBand = 1e-7

func isNeutral(rate float64) bool { return math.Abs(rate-1) <= neutralBand }

// vanishingRate is a rate that is 0 but for the rounding of x*.
const vanishingRate = 1e-9

// formatRate has enough digits to tell the rate from 1.
func formatRate(rate float64) string {
	return stepper.FormatNumber(rate, max(3, 2+int(-math.Log10(max(math.Abs(1-rate), neutralBand)))))
}

// rateTheory describes an iteration whose derivative at x* has this spectral radius. It is empty for NaN.
func rateTheory(rate float64, unstable string) stepper.Theory {
	switch {
	case isNeutral(rate):
		return stepper.Theory{Text: "neutral: the rate is 1"}
	case rate < vanishingRate:
		return stepper.Theory{Text: "superlinear: the rate is 0"}
	case rate < 1:
		return linearTheory("linear, rate " + formatRate(rate))
	case rate > 1:
		return stepper.Theory{Text: "unstable: " + unstable}
	}
	return stepper.Theory{}
}

func linearTheory(text string) stepper.Theory { return stepper.Theory{Text: text, OrderValue: 1} }
