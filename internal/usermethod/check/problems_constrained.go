package check

import (
	"slices"

	"example.org/optstep/functions"
	"example.org/optstep/internal/lang/script"
)

// constrainedProblems are convex, with curvatures that the default steps of uzawa and projected-gradient suit.
func constrainedProblems() []Problem {
	const bowl, smooth = "(x - 2)^2 + 2(y - 1)^2 + x*y/2", "exp(x/2) + x^2 + 2y^2 + x*y/2 - 3y"
	problem := func(name, f, relations, start string, only ...string) Problem {
		return Problem{Name: name, Spec: functions.Spec{Min: f, SubjectTo: []string{relations}, X0: start}, For: only}
	}
	// A method file cannot solve a quadratic programme, so sqp gets equalities alone. A projection would refuse a curve.
	const projection, penalty, barrier, augmented, uzawa, sqp = "projected-gradient", "penalty", "barrier", "augmented-lagrangian", "uzawa", "sqp"
	return []Problem{
		problem("box", bowl, "0 <= x <= 1; -1 <= y <= 2", "0.3, -0.6", projection, penalty, barrier, augmented, uzawa),
		problem("corner", smooth, "x >= 0.5; y <= 0.25", "2.1, -1.3", projection, penalty, barrier, augmented, uzawa),
		problem("disc", bowl, "x^2 + y^2 <= 1", "-0.4, 0.3", projection, penalty, barrier, augmented, uzawa),
		problem("idle constraint", smooth, "x + y >= 1; x - y <= 3", "1.7, 0.9", projection, penalty, barrier, augmented, uzawa),
		problem("from outside", bowl, "x <= 1; y >= 0.9", "3.2, -1.1", projection, penalty, augmented, uzawa),
		problem("line", smooth, "x + y = 1.5", "0.9, 0.2", projection, penalty, augmented, uzawa, sqp),
		problem("two planes", "x^2 + 2y^2 + 1.5z^2 + x*y/2 + cosh(z)", "x + y + z = 1; x - y/2 = 0.4", "0.5, 0.1, 0.2", projection, penalty, augmented, uzawa, sqp),
		problem("circle", bowl, "x^2 + y^2 = 1", "0.9, 0.6", penalty, augmented, uzawa, sqp),
		problem("both sorts", smooth, "x + y = 1.5; y <= 0.6", "0.2, -0.4", projection, penalty, augmented, uzawa),
		// The violation falls slowly at first, so the weight must grow.
		problem("steep bowl", "40(x - 2)^2 + 25(y - 1)^2", "x + y <= 1", "1.9, 1.2", augmented),
		problem("steep bowl on a line", "40(x - 2)^2 + 25(y - 1)^2", "x + y = 1", "1.9, 1.2", augmented),
	}
}

// skipUnreadConstraints leaves out the problems with a sort of constraint that a file is plainly not written for, unless none would be left.
func (s subject) skipUnreadConstraints(suite []*trial) {
	if !slices.ContainsFunc(suite, func(t *trial) bool { return s.takesConstraintsOf(t.problem) }) {
		return
	}
	for _, t := range suite {
		if !s.takesConstraintsOf(t.problem) {
			t.skipped = "it has a sort of constraint that the method never reads"
		}
	}
}

func (s subject) readsConstraints() bool {
	return slices.ContainsFunc(s.Calls, script.Call.IsOfConstraints)
}

func (s subject) takesConstraintsOf(p *functions.Problem) bool {
	uses := func(calls ...script.Call) bool { return script.CallsAny(s.Calls, calls...) }
	bounds := uses(script.CallLower, script.CallUpper)
	equalities, inequalities := uses(script.CallEqualities, script.CallEqualityJacobian), uses(script.CallInequalities, script.CallInequalityJacobian)
	if uses(script.CallProjection) || !bounds && !equalities && !inequalities {
		return true
	}
	return !slices.ContainsFunc(p.Constraints, func(c functions.Constraint) bool {
		if c.Equality {
			return !equalities
		}
		return !inequalities && (!bounds || !c.Bound)
	})
}
