package check

import (
	"slices"

	"example.org/optstep/functions"
)

// Problem is one that a method is tried on.
type Problem struct {
	Name        string
	Spec        functions.Spec
	SpecialCase string   // advice that is given in place of a difference, which then does not count
	AnyEnding   bool     // the last step and the stop are not compared, unless it stops at once
	For         []string // the only references that it is for; nil for all that suit it
}

// problems between them take every branch of the built-in methods that a textbook gives. None has a tie.
// A method that these do not exercise adds its own, with For.
func problems() []Problem {
	type spec = functions.Spec
	example := func(name string) Problem { return Problem{Name: name, Spec: spec{Example: name}} }
	fast := []string{"newton", "secant", "halley", "fd-newton"}
	sections := []string{"bisection", "bisection-mixed", "golden", "fibonacci"}
	return append([]Problem{
		example("well"), example("steep"), example("cubic"),
		{Name: "lopsided", Spec: spec{Min: "exp(x) - 2x", Interval: "-1.3, 2.1"}},
		{Name: "from the left", Spec: spec{Min: "1 - 1/(5x^2 - 6x + 5)", Interval: "1.9, -1.7"}},
		{Name: "far away", Spec: spec{Min: "sqrt(1 + (x - 7.3)^2) + x/5", Interval: "13.1, -9.4"}},
		{Name: "wavy", Spec: spec{Min: "x^2/7 + sin(1.9x)", Interval: "-2.2, 0.55"}},
		{Name: "narrow", Spec: spec{Min: "ln(1 + 9(x - 0.4)^2) + x/3", Interval: "-0.5, 3.37"}},
		{Name: "gentle", Spec: spec{Min: "cosh(x - 1) + x/4", Interval: "-0.6, 2.3"}},

		example("quadratic"), example("himmelblau"), example("rosenbrock"),
		{Name: "bowl", Spec: spec{Min: "exp(x) - x + 2y^2 + x*y/2 + y^4/3", X0: "1.1, -0.8"}},
		{Name: "shallow", Spec: spec{Min: "sqrt(9 + x^2 + 3y^2)/4 + x/9", X0: "31, -17"}},
		// The first step lowers f by a little more, or less, than Armijo's rule asks.
		{Name: "just enough", Spec: spec{Min: "1.102661 cosh(x)", X0: "2"}},
		{Name: "not quite enough", Spec: spec{Min: "1.102827 cosh(x)", X0: "2"}},
		{Name: "not enough when halved", Spec: spec{Min: "2.205566 cosh(x)", X0: "2"}, For: []string{"gradient-armijo"}},
		{Name: "nearly a cycle", Spec: spec{Min: "sqrt(1 + x^2)", X0: "0.99997"}},
		{Name: "three variables", Spec: spec{Min: "x^2 + 2y^2 + 3z^2 + x*y - y*z + sin(x + z)", X0: "1.3, -0.7, 0.9"}},

		{Name: "wallis", Spec: spec{Root: "x^3 - 2x - 5", Interval: "1, 3"}},
		{Name: "falling", Spec: spec{Root: "cos(x) - x", Interval: "-0.4, 1.7"}},
		{Name: "from the left", Spec: spec{Root: "exp(x) - 3", Interval: "2.6, -0.2"}},
		{Name: "levelling off", Spec: spec{Root: "atan(x - 0.3) + x/20", Interval: "-2.9, 4.3"}},
		{Name: "negative", Spec: spec{Root: "x^2 - 7", Interval: "-1.1, -5.3"}},
		{Name: "root at an end", Spec: spec{Root: "x^2 - 4", Interval: "2, 5"}, SpecialCase: "An end of the interval may be the root itself: test for that before the loop."},
		{Name: "root in the middle", Spec: spec{Root: "x^3 + x", Interval: "-1, 1"}, SpecialCase: "An iterate may be the root exactly: stop if f is 0 there."},

		// These need many iterations, and find out a stop after a fixed count.
		{Name: "long slope", Spec: spec{Min: "exp(x) - 2x", Interval: "61, 60"}, For: fast},
		{Name: "long slope", Spec: spec{Root: "exp(x) - 3", Interval: "61, 60"}, For: fast},
		{Name: "wide", Spec: spec{Min: "sqrt(1 + (x - 0.7)^2) + x/5", Interval: "-3.1, 41000"}, For: sections},
		{Name: "wide", Spec: spec{Root: "atan(x - 0.3) + x/20", Interval: "-2.9, 43000"}, For: sections},
		{Name: "slow", Spec: spec{FixedPoint: "x - (x^2 - 2)/30", X0: "0.3"}},

		// The first variable is right from the start, which finds out a stopping rule that looks only at that one.
		{Name: "x starts right", Spec: spec{Min: "(x - 1)^2 + cosh(y - 1) + z^2 + y*z/2", X0: "1, 2.6, 1.1"}},
		{Name: "x starts right", Spec: spec{Root: "x = 1; y^3 + z = 3; y + 2z = 1", X0: "1, 2.6, 1.1"}},

		// Fibonacci's ratios are the golden one, unless few reductions are needed.
		{Name: "tiny", Spec: spec{Min: "cosh(1e6 x - 0.3)", Interval: "-1.1e-6, 1.3e-6"}, For: []string{"golden", "fibonacci"}, AnyEnding: true},

		// x + f(x) stays near the root.
		{Name: "gentle fall", Spec: spec{Root: "(2 - x^2)/4", Interval: "0.3, 1.7"}, For: []string{"steffensen"}},
		{Name: "gentle rise", Spec: spec{Root: "exp(x/3) - 2", Interval: "0.5, 2.3"}, For: []string{"steffensen"}},
		// The first full step raises the residual, and Newton's method converges all the same.
		{Name: "overshoot", Spec: spec{Root: "x^3 - 2x - 5", X0: "1.3"}},
		{Name: "overshoot", Spec: spec{Min: "exp(x) - 2x", X0: "-0.9"}, For: []string{"newton"}},

		example("spiral"), example("staircase"),
		{Name: "square root", Spec: spec{FixedPoint: "sqrt(2x + 3)", X0: "0.4"}},
		{Name: "two variables", Spec: spec{FixedPoint: "x = cos(y)/2; y = (x^2 + 1)/3", X0: "1.5, -1"}},
		example("decay"),
		{Name: "three residuals", Spec: spec{LeastSquares: "x^2 + y - 2; x - y^2 + 0.5; x*y - 1.2", X0: "1.8, 0.4"}},
		{Name: "saturation", Spec: spec{LeastSquares: "x/(y + 1) - 1.1; 2x/(y + 2) - 1.5; 4x/(y + 4) - 2.1; 8x/(y + 8) - 2.4", X0: "2, 0.8"}},
		{Name: "curved valley", Spec: spec{LeastSquares: "10(y - x^2); 1 - x; (x + y - 2.1)/5", X0: "-1.2, 1"}},
		{Name: "one unknown", Spec: spec{LeastSquares: "exp(x) - 2; exp(2x) - 4.3; exp(3x) - 7.5", X0: "2.5"}},
		{Name: "two curves", Spec: spec{LeastSquares: "x^2 - 2; x^3 - 3", X0: "4.1"}},
		{Name: "sine and line", Spec: spec{LeastSquares: "sin(x) - 0.5; x - 0.6", X0: "1.4"}},

		// The diagonal dominates, so that each equation can be solved for its own unknown.
		linearProblems()[0],
		{Name: "mildly curved", Spec: spec{Root: "4x + sin(y) + x^3/5 = 2; x/2 - 3y + y^2/9 = 1", X0: "1.3, 0.8"}, For: relaxations()},
		// Contractions fail, so the simplex must shrink.
		{Name: "egg box", Spec: spec{Min: "x^2/9 + y^2/5 + sin(4x)*sin(3y)", X0: "0.3, 0.7"}, For: []string{"nelder-mead"}},
		// More variables and steps than the memory holds.
		{Name: "chain", Spec: spec{Min: "sum(i=1..12, i*cosh(x[i] - 1/i)) + sum(i=1..11, 3(x[i+1] - x[i])^2)", X0: "0"}, For: []string{"lbfgs"}},
		// The rows are alike, so the order in which they are drawn makes no difference.
		{Name: "like rows", Spec: spec{Loss: "(y - c - m*t)^2/2 + m^2/4", DataText: "t,y\n1.5,2\n1.5,2\n1.5,2\n", X0: "0.3, -0.8"}, For: []string{"sgd"}, AnyEnding: true},
		{Name: "two features", Spec: spec{Loss: "cosh(y - c*s - m*t) + c^2/3", DataText: "s,t,y\n1,-0.6,0.8\n1,-0.6,0.8\n", X0: "-0.5, 0.4"}, For: []string{"sgd"}, AnyEnding: true},
		{Name: "one row", Spec: spec{Loss: "ln(1 + exp(-y*w*t)) + w^2/2", DataText: "t,y\n0.7,-1\n", X0: "1.4"}, For: []string{"sgd"}, AnyEnding: true},

		{Name: "circle and hyperbola", Spec: spec{Root: "x^2 + y^2 = 4; x*y = 1", X0: "2.3, 0.2"}},
		{Name: "exponential", Spec: spec{Root: "exp(x) + y = 3; x - y^3 + 2y = 1.5", X0: "1.4, -0.3"}},
		{Name: "three equations", Spec: spec{Root: "x + y^2 + z = 4; x^2 - y + z = 1; x*y*z = 1.5", X0: "1.2, 1.7, 0.6"}},
		{Name: "curved valley", Spec: spec{Root: "10(y - x^2); 1 - x + y/10", X0: "-1.2, 1"}},
	}, slices.Concat(thresholdProblems(), constrainedProblems())...)
}

// thresholdProblems bring the tests of safeguarded methods close to their thresholds, from either side.
func thresholdProblems() []Problem {
	all := []Problem{
		// At the first midpoint f is falling, but higher than at the left end.
		{Name: "two dips", Spec: functions.Spec{Min: "x^2/20 + sin(2x)", Interval: "-1, 3.4"}, For: []string{"bisection", "bisection-mixed"}},
		// At the cubic's minimum f is falling, but higher than at the left end.
		{Name: "two dips", Spec: functions.Spec{Min: "x^2/20 + sin(2x)", Interval: "-1, 3"}, For: []string{"cubic-bracket", "cubic-safeguarded"}},
		// Interpolation creeps, so the test that the steps keep shrinking decides.
		{Name: "nearly triple", Spec: functions.Spec{Root: "(x - 0.3)^3 + (x - 0.3)/1000", Interval: "-1.1, 2.9"}, For: []string{"brent", "chandrupatla"}},
		// The full step lowers the residual, by far less than Armijo's rule asks.
		{Name: "nearly a cycle", Spec: functions.Spec{Root: "atan(x)", X0: "1.3917"}, For: []string{"newton-inexact"}},
		// Newton's direction goes uphill, and leads to another minimum.
		{Name: "concave start", Spec: functions.Spec{Min: "-cos(x)", X0: "1.8"}, For: []string{"newton"}},
	}
	// The full step, or half of it, lowers the residual by a tenth less or more than Armijo's rule asks.
	for _, start := range []string{"1.391592", "1.391558", "2.886176", "2.88612"} {
		all = append(all, Problem{Name: "atan from " + start, Spec: functions.Spec{Root: "atan(x)", X0: start}, For: []string{"newton-inexact"}})
	}
	for _, start := range []string{"5.2", "9.3", "17.9", "-12.6", "-26.4", "41.7"} { // the ratios vary from step to step
		spec := functions.Spec{Min: "sqrt(1 + x^2) + 0.45 sin(2x)", X0: start}
		all = append(all, Problem{Name: "ripples from " + start, Spec: spec, For: []string{"trust-region"}})
	}
	for _, share := range []string{"0.87", "0.93"} { // of the bracket, that Newton's first step crosses
		name, interval, only := "step of "+share, "-1, 0", []string{"bisection-newton"}
		all = append(all,
			Problem{Name: name, Spec: functions.Spec{Min: "x^2/2 + x^4/40 + " + share + "x", Interval: interval}, For: only},
			Problem{Name: name, Spec: functions.Spec{Root: "x + x^3/10 + " + share, Interval: interval}, For: only})
	}
	return all
}

func relaxations() []string { return []string{"jacobi", "gauss-seidel"} }

// linearProblems are for a file that is given A and b. They ask for A·x = b, or for the least x'Ax/2 − b'x.
func linearProblems() []Problem {
	system := func(name, a, b, start string) Problem {
		return Problem{Name: name, Spec: functions.Spec{Root: "A*x = b", Let: []string{"A=" + a, "b=" + b}, X0: start}, For: relaxations()}
	}
	quadratic := func(name, a, b, start string) Problem {
		spec := functions.Spec{Min: "x'*A*x/2 - b'*x", Let: []string{"A=" + a, "b=" + b}, X0: start}
		return Problem{Name: name, Spec: spec, For: []string{"gradient", "gradient-optimal", "conjugate-gradient", "momentum"}}
	}
	return []Problem{
		system("dominant diagonal", "[5, 1, -2; 1, 4, 1.5; -1, 2, 6]", "[1, -2, 3]", "0.3, 0.9, -0.4"),
		system("two equations", "[-3, 1.2; 0.7, 2]", "[2, 1]", "1.3, -0.8"),
		system("tridiagonal", "tridiag(-1, 2.6, -0.7, 5)", "[1, 0, 2, -1, 3]", "0.2, 0.5, -1, 2, 0.7"),
		quadratic("two variables", "[3, 1.2; 1.2, 2]", "[2, -1]", "1.3, 0.8"),
		quadratic("three variables", "[5, 1, -2; 1, 4, 1.5; -2, 1.5, 6]", "[1, -2, 3]", "0.3, 0.9, -0.4"),
		quadratic("tridiagonal", "tridiag(-1, 2.6, -1, 5)", "[1, 0, 2, -1, 3]", "0.2, 0.5, -1, 2, 0.7"),
	}
}
