package check

// traits is what a comparison must know of a built-in method, beside what [stepper.Method] says.
type traits struct {
	search search
	// needsExactSearch is set if any other search would make it another method.
	needsExactSearch bool
	// solvesSubproblem is set if its iterate is the solution of a subproblem, by whatever means that is found.
	solvesSubproblem bool
	// magnifiesRounding is set if its first step already does, as finite differences do.
	magnifiesRounding bool
	// constants are those of its rule that are not parameters, for an edit to try.
	constants []string
}

// search is the kind of line search that a reference has.
type search int

const (
	noSearch     search = iota // or one that is the method itself, as in gradient-armijo
	damping                    // it takes full steps, and a search that starts from the full step makes a variant
	backtracking               // any other search makes a variant
	wolfeSearch                // likewise, but wolfe(d) is the same search
	exactSearch                // likewise, but any exact search is the same one
)

func traitsOf(method string) traits {
	switch method {
	case "newton":
		return traits{search: damping}
	case "newton-modified", "newton-truncated", "newton-inexact":
		return traits{search: backtracking}
	case "bfgs", "lbfgs":
		return traits{search: wolfeSearch}
	case "conjugate-gradient":
		return traits{search: exactSearch}
	case "gradient-optimal":
		return traits{search: exactSearch, needsExactSearch: true}
	case "penalty", "barrier", "augmented-lagrangian", "uzawa", "implicit-euler", "continuation":
		return traits{solvesSubproblem: true}
	case "fd-newton":
		return traits{magnifiesRounding: true}
	case "golden":
		return traits{constants: []string{"0.6180339887498949", "0.3819660112501051", "1.618033988749895"}}
	}
	return traits{}
}
