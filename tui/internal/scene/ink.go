package scene

import "example.org/optstep/stepper"

// Ink is what a line, mark or span stands for.
type Ink uint8

// The inks. Series is the first of one for each run that is compared.
const (
	Function Ink = iota
	Model
	ModelLevel // a level curve of a model
	Connector  // from a model back to the function
	Faded      // an earlier step's construction
	Level
	Zero // the zero curve of the first equation
	OtherZero
	Baseline // where the function is 0
	Flow
	Singular
	Guide
	Path
	Step
	Kept
	Discarded
	Allowed
	Past
	Current
	Trial
	Refused
	Landmark
	Guess
	Solution
	Datum // a measurement
	ErrorBar
	Boundary // where a constraint's function is 0
	ActiveBoundary
	BasinBoundary  // a Boundary over basins, which use every colour
	ActiveBound    // where an entry of a vector is at its bound
	InfeasibleSpan // where an inequality fails
	Projection     // the way back to the feasible set
	Descent        // −∇f
	Normal         // of an active constraint
	Series
)

func inkOf(role stepper.Role) Ink {
	switch role {
	case stepper.Trial:
		return Trial
	case stepper.Refused:
		return Refused
	case stepper.Discarded:
		return Discarded
	case stepper.Allowed:
		return Allowed
	case stepper.Landmark:
		return Landmark
	}
	return Kept
}
