package algo

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"example.org/optstep/functions"
	"example.org/optstep/internal/numeric/kind"
	"example.org/optstep/internal/numeric/linalg"
	"example.org/optstep/stepper"
)

// flatCurvature, times the largest on the path, is a curvature that counts as 0.
const flatCurvature = 1e-10

// hessianAt is that of the function that is minimised.
func hessianAt(p *functions.Problem, x []float64) *mat.Dense {
	h := mat.NewDense(len(x), len(x), nil)
	kind.Of(p.Goal).Standard(p).Jacobian(entries(h), x)
	return h
}

// hessianEigenvalues gives them without their vectors, which cost ten times as much.
func hessianEigenvalues(p *functions.Problem, x []float64) (s spectrum, ok bool) {
	if x != nil {
		s.values, ok = linalg.SymmetricEigenvalues(hessianAt(p, x))
	}
	return s, ok
}

// curvatures gives the least and the greatest eigenvalue that the error depends on at a minimum, or NaN. An eigenvalue of 0
// counts only if the error lies along it, as for x² + y⁴. Along a line of minima there is no error to remove.
func curvatures(p *functions.Problem, outlook stepper.Outlook, steepest float64) (least, greatest float64) {
	solution := referenceSolution(outlook)
	s, ok := hessianEigenvalues(p, solution)
	if !ok {
		return unset(), unset()
	}
	x, zero := lastIterate(outlook), flatCurvature*max(steepest, s.size())
	if !slices.ContainsFunc(s.values, func(value float64) bool { return math.Abs(value) <= zero }) {
		return s.least(), s.greatest()
	}
	if s, ok = decompose(hessianAt(p, solution)); !ok {
		return unset(), unset()
	}
	if x == nil || outlook.Solution == nil {
		x = outlook.Path[0]
	}
	parts := product(s.vectors.T(), plus(x, -1, solution))
	var curved, flatParts []float64
	for i, value := range s.values {
		if math.Abs(value) > zero {
			curved = append(curved, value)
		} else {
			flatParts = append(flatParts, parts[i])
		}
	}
	switch {
	case curved == nil && steepest == 0: // f is made of straight pieces
		return unset(), unset()
	case curved == nil:
		return 0, 0
	case norm(flatParts) > norm(parts)/2:
		return min(0, curved[0]), curved[len(curved)-1]
	}
	return curved[0], curved[len(curved)-1]
}

// withoutRate is the theory of a gradient method where the least curvature l is not positive.
func withoutRate(l float64, outlook stepper.Outlook) stepper.Theory {
	switch {
	case l == 0:
		return stepper.Theory{Text: string(stepper.Sublinear)}
	case math.IsNaN(l) && referenceSolution(outlook) != nil:
		return stepper.Theory{Text: "none: f has no curvature at x*"}
	}
	return stepper.Theory{}
}

func predictGradient(p *functions.Problem, params stepper.Params, outlook stepper.Outlook) stepper.Theory {
	solution, alpha, steepest := referenceSolution(outlook), params.Get("alpha").Float(), largestCurvature(p, outlook.Path)
	l, L := curvatures(p, outlook, steepest)
	rate, best, limit := max(math.Abs(1-alpha*l), math.Abs(1-alpha*L)), 2/(l+L), 2/L
	if !(l > 0) {
		best = unset()
	}
	if !(l >= 0 && L > 0) { // where L is 0, only the start limits alpha
		limit = unset()
	}
	theory := withoutRate(l, outlook)
	if l > 0 || alpha >= limit {
		theory = rateTheory(rate, "alpha > "+stepper.FormatNumber(limit, 3))
	}
	var v stepper.View
	v.Number("predicted_rate", rate)
	v.Number("best_alpha", best)
	v.Number("max_alpha", limit)
	theory.Vars = v.Vars

	if outlook.Solution != nil && l >= 0 && alpha*steepest < 2 {
		start := outlook.Path[0]
		gap, distance := math.Abs(p.Value(start)-p.Value(solution)), norm(plus(start, -1, solution))
		c := alpha * (1 - alpha*steepest/2) * gap / (distance * distance)
		theory.Bound = func(k int) float64 { return gap / (1 + c*float64(k)) }
		theory.BoundLabel = "1/k bound if convex, L ≈ " + stepper.FormatNumber(steepest, 3) + " (estimate)"
	}
	return theory
}

// largestCurvature estimates L from the path: all of it in few variables, its start in many.
func largestCurvature(p *functions.Problem, path [][]float64) float64 {
	const entries = 300 // of all the Hessians together
	most := 0.0
	for _, x := range path[:min(len(path), 1+entries/(p.Dim()*p.Dim()))] {
		if s, ok := hessianEigenvalues(p, x); ok {
			most = max(most, s.greatest())
		}
	}
	return most
}

// predictOptimalStep gives the worst rate of exact line searches, (L − l)/(L + l).
func predictOptimalStep(p *functions.Problem, _ stepper.Params, outlook stepper.Outlook) stepper.Theory {
	switch l, L := curvatures(p, outlook, largestCurvature(p, outlook.Path)); {
	case p.Dim() == 1:
		return stepper.Theory{Text: "one exact line search"}
	case L == 0: // the zigzag depends on terms beyond the second order
		return degenerateTheory(p)
	case l > 0 && (L-l)/(L+l) < vanishingRate:
		return rateTheory(0, "")
	case l > 0:
		return linearTheory("linear, rate ≤ " + formatRate((L-l)/(L+l)))
	default:
		return withoutRate(l, outlook)
	}
}

// predictArmijo has no rate to give, since that depends on which steps pass.
func predictArmijo(p *functions.Problem, _ stepper.Params, outlook stepper.Outlook) stepper.Theory {
	l, _ := curvatures(p, outlook, largestCurvature(p, outlook.Path))
	return withoutRate(l, outlook)
}

// predictMomentum gives the rate near a minimum with curvatures from l to L. Along a direction of curvature λ the error
// follows e₊ = p·e − q·e₋, so its rate is the larger root of z² − pz + q. The best parameters are Polyak's, and for
// Nesterov's form those of Lessard, Recht and Packard (2016).
func predictMomentum(p *functions.Problem, params stepper.Params, outlook stepper.Outlook) stepper.Theory {
	alpha, beta, nesterov := params.Get("alpha").Float(), params.Get("beta").Float(), params.Get("nesterov").Float() == 1
	rateAt := func(curvature float64) float64 {
		p, q := 1+beta-alpha*curvature, beta
		if nesterov {
			p, q = (1+beta)*(1-alpha*curvature), beta*(1-alpha*curvature)
		}
		if p*p < 4*q { // the roots are complex, and the error oscillates
			return math.Sqrt(q)
		}
		return (math.Abs(p) + math.Sqrt(p*p-4*q)) / 2
	}
	l, L := curvatures(p, outlook, largestCurvature(p, outlook.Path))
	theory := withoutRate(l, outlook)
	if l > 0 || l == 0 && rateAt(L) > 1+neutralBand {
		theory = rateTheory(max(rateAt(l), rateAt(L)), "alpha is too large")
	}
	if !(l > 0) {
		l, L = unset(), unset()
	}
	rate, sum, difference := max(rateAt(l), rateAt(L)), math.Sqrt(L)+math.Sqrt(l), math.Sqrt(L)-math.Sqrt(l)
	bestAlpha, bestBeta := 4/(sum*sum), difference*difference/(sum*sum)
	if nesterov {
		root := math.Sqrt(3*L/l + 1)
		bestAlpha, bestBeta = 4/(3*L+l), (root-2)/(root+2)
	}
	var v stepper.View
	v.Number("predicted_rate", rate)
	v.Number("best_alpha", bestAlpha)
	v.Number("best_beta", bestBeta)
	theory.Vars = v.Vars
	return theory
}
