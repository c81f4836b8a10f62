package stepper

import (
	"fmt"
	"math"
	"strings"

	"example.org/optstep/functions"
	"example.org/optstep/internal/numeric/kind"
	"example.org/optstep/stepper/internal/classifier"
)

// ConstraintState is one constraint at an iterate.
type ConstraintState struct {
	Text   string
	Value  float64 // of its function: the slack, negated
	Active bool

	// Multiplier is the λ or μ of ∇f + Σλ∇h + Σμ∇g = 0, where a maximum has −f. Away from a solution it is an estimate.
	Multiplier float64
}

func (r *Run) isConstrained() bool { return len(r.problem.Constraints) > 0 }

// Constraints describes each of the problem's constraints at this position, or is nil if there are none.
func (r *Run) Constraints() (states []ConstraintState) {
	if !r.isConstrained() {
		return nil
	}
	standing := r.standing(r.moment().x)
	for i, c := range r.problem.Constraints {
		states = append(states, ConstraintState{c.Text, standing.Values[i], standing.Active[i], standing.Multipliers[i]})
	}
	return states
}

// Violation is the most by which a constraint is not met at this position, in its own units.
func (r *Run) Violation() float64 {
	values := make([]float64, len(r.problem.Constraints))
	r.seen.ConstraintValues(values, r.moment().x)
	return classifier.Violation(r.problem, values)
}

func (r *Run) standing(x []float64) classifier.Standing {
	return classifier.StandingOf(classifier.Query{Problem: r.seen, X: x, Start: r.state.guard.start, Spread: r.state.guard.spread})
}

// residualName is for a format of [Run.say].
func (r *Run) residualName() string {
	if r.isConstrained() {
		return "KKT residual"
	}
	return "{|g|}"
}

// stationarity is how far x is from meeting the first-order conditions.
func stationarity(p *functions.Problem, x []float64) float64 {
	if len(p.Constraints) > 0 {
		return classifier.Stationarity(p, x)
	}
	return kind.Of(p.Goal).Standard(p).Stationarity(x)
}

// gradeConstrained measures each variable against its own size. There is no rough grade, and
// a point outside the feasible set is near a solution only if it has all the digits of one.
func (r *Run) gradeConstrained(s *state, f finding) finding {
	f.distance, f.length = f.Distance(s.x), r.extent(f.Point)
	switch share := classifier.Share(r.query(s, 0), f.X); {
	case share <= classifier.FeasibleShare || f.distance <= f.Blur:
		f.nearness, f.length = accurate, max(f.length, f.distance/accurateShare)
	case r.standing(s.x).Outside > classifier.FeasibleShare:
		return finding{Point: classifier.Point{Kind: classifier.Infeasible}}
	case share <= nearShare && !r.fitsWorse(s.x, f.Point):
		f.nearness = near
	}
	return f
}

// withFeasibility makes any verdict on a point outside the feasible set say so.
func (r *Run) withFeasibility(s *state, v Verdict) Verdict {
	if v.Status.Success() && v.Status != Finished || v.Status == Diverged {
		return v
	}
	standing := r.standing(s.x)
	if standing.Violated < 0 || v.Point != Infeasible && standing.Outside <= classifier.FeasibleShare {
		return v
	}
	link, amount := "; ", math.Abs(standing.Values[standing.Violated])
	if v.Status == WrongPoint && v.Point == Infeasible {
		link = ", but "
	}
	how := "is violated by " + FormatNumber(amount, 4)
	if math.IsNaN(amount) {
		how = "is undefined there"
	}
	clause := r.say(s, "x = {x} is not feasible: ") + fmt.Sprintf("%.60s %s", r.problem.Constraints[standing.Violated].Text, how)
	v.Reason, v.Evidence = strings.TrimSuffix(v.Reason, ".")+link+clause+".", NoEvidence
	if v.Status != Finished {
		v.Point = Infeasible
	}
	return v
}

// stateConstrainedEvidence names the active constraints, with their multipliers.
func (r *Run) stateConstrainedEvidence(s *state, found finding) string {
	const mostNamed = 3
	var active []string
	for i, isActive := range r.standing(found.X).Active {
		if !isActive {
			continue
		}
		text := fmt.Sprintf("%.40s", r.problem.Constraints[i].Text)
		if found.Evidence == classifier.SecondOrder && found.Multipliers != nil { // at a kink the gradient does not give them
			text += " with multiplier " + FormatNumber(found.Multipliers[i], 4)
		}
		active = append(active, text)
	}
	where := "active: " + strings.Join(active, ", ")
	switch {
	case len(active) == 0:
		where = "no constraint is active"
	case len(active) > mostNamed:
		where = fmt.Sprintf("%d of the %d constraints are active", len(active), len(r.problem.Constraints))
	}
	switch {
	case found.Evidence != classifier.SecondOrder:
		return " (" + where + r.say(s, "; a search found no {lower} feasible point)")
	case len(active) == 0:
		return " (" + where + "; H is definite)"
	}
	return " (" + where + r.say(s, "; f {rises} along every feasible direction)")
}
