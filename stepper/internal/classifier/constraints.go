package classifier

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/functions"
	"example.org/optstep/internal/numeric/linalg"
	"example.org/optstep/internal/numeric/num"
)

// FeasibleShare is how far outside the feasible set a point may be, as a share of the size of each variable.
const FeasibleShare = 1e-5

// Standing is how a point stands towards the constraints of its problem.
type Standing struct {
	Values      []float64
	Active      []bool
	Multipliers []float64 // estimates, unless the point is stationary

	Violated int     // the constraint that is furthest from being met, or −1
	Outside  float64 // how far that is, as a share of the size of each variable
}

// StandingOf describes q.X.
func StandingOf(q Query) Standing {
	const touches = 1e-8
	r := newRegion(q)
	l, s := r.linearise(q.X), r.surfaceAt(q.X, r.guessActive(q.X))
	standing := Standing{Values: l.values, Multipliers: s.multipliers(q.X)}
	standing.Violated, standing.Outside = r.worst(l)
	for i, c := range r.constraints {
		if !c.Equality {
			standing.Multipliers[i] = max(0, standing.Multipliers[i])
		}
		standing.Active = append(standing.Active, c.Equality || standing.Multipliers[i] > 0 || l.values[i] >= -touches*l.lengths[i]-l.errors[i])
	}
	return standing
}

// Share is the distance from q.X to another point, as a share of the size of each variable.
func Share(q Query, y []float64) float64 { return newRegion(q).share(q.X, y) }

// Stationarity is the length of the step x − P(x − ∇f), where P projects onto the linearised constraints. It is 0
// just where the conditions of Karush, Kuhn and Tucker hold. If no step meets the constraints, it is their violation.
func Stationarity(p *functions.Problem, x []float64) float64 {
	r := newRegion(Query{Problem: p, X: x, Start: x})
	l, pull := r.linearise(x), r.residual(x)
	if !num.AllFinite(pull) || !num.AllFinite(l.values) {
		return math.NaN()
	}
	floats.Scale(-1, pull)
	if step, _ := project(l, r.constraints, pull, ones(len(x))); step != nil {
		return linalg.Norm(step)
	}
	return Violation(p, l.values)
}

// Violation is the most by which a constraint with one of these values is not met.
func Violation(p *functions.Problem, values []float64) (most float64) {
	for i, value := range values {
		most = max(most, violation(p.Constraints[i], value))
	}
	return most
}

// violation is negative for an inequality that has slack.
func violation(c functions.Constraint, value float64) float64 {
	if c.Equality {
		return math.Abs(value)
	}
	return value
}
