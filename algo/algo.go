// Package algo holds the built-in methods, one to a file.
//
// Each follows its textbook rule, so that a computation by hand agrees with
// it. A safeguard acts only where that rule is undefined or defeated by
// rounding, and the step's sentence says when it does. Throughout, g is f′ for
// a minimum and f itself for a root, and h is g′. The type of each method has
// its formula and its source.
package algo

import "example.org/optstep/stepper"

// All lists the built-in methods.
func All() stepper.Methods {
	return stepper.Methods{
		findIntervalMethod(),
		bisectionMethod(),
		bisectionMixedMethod(),
		goldenMethod(),
		fibonacciMethod(),
		assumingRegularSolution(falsePositionMethod()),
		newtonMethod(),
		assumingRegularSolution(secantMethod()),
		assumingRegularSolution(parabolicMethod()),
		assumingRegularSolution(cubicMethod()),
		assumingRegularSolution(cubicBracketMethod()),
		assumingRegularSolution(cubicSafeguardedMethod()),
		assumingRegularSolution(fdNewtonMethod()),
		assumingRegularSolution(bisectionNewtonMethod()),
		assumingRegularSolution(trustRegionMethod()),
		assumingRegularSolution(brentMethod()),
		assumingRegularSolution(chandrupatlaMethod()),
		assumingRegularSolution(halleyMethod()),
		fixedPointMethod(),
		assumingRegularSolution(steffensenMethod()),
		gradientMethod(),
		gradientOptimalMethod(),
		gradientArmijoMethod(),
		conjugateGradientMethod(),
		momentumMethod(),
		adamMethod(),
		sgdMethod(),
		nelderMeadMethod(),
		assumingRegularSolution(newtonInexactMethod()),
		assumingRegularSolution(newtonModifiedMethod()),
		assumingRegularSolution(newtonTruncatedMethod()),
		assumingRegularSolution(broydenMethod()),
		assumingRegularSolution(bfgsMethod()),
		assumingRegularSolution(lbfgsMethod()),
		assumingRegularSolution(gaussNewtonMethod()),
		assumingRegularSolution(levenbergMarquardtMethod()),
		assumingRegularSolution(pseudoTransientMethod()),
		jacobiMethod(),
		gaussSeidelMethod(),
		continuationMethod(),
		implicitEulerMethod(),
		projectedGradientMethod(),
		penaltyMethod(),
		barrierMethod(),
		augmentedLagrangianMethod(),
		uzawaMethod(),
		sqpMethod(),
	}
}

// Parse finds the built-in method that NAME[:PARAM=VALUE,...] stands for.
func Parse(text string) (stepper.Method, error) { return All().Parse(text) }
