package scene

import (
	"slices"

	"example.org/optstep/internal/numeric/kind"
	"example.org/optstep/stepper"
)

// Mode is a kind of plot.
type Mode string

// The modes.
const (
	Graph      Mode = "f"
	Slope      Mode = "f′"
	Levels     Mode = "level curves"
	Minimised  Mode = "levels of what is minimised"
	Zeros      Mode = "zero curves"
	Along      Mode = "along the step"
	Images     Mode = "images F(x)"
	Trajectory Mode = "trajectory"
	Cobweb     Mode = "cobweb"
	Fit        Mode = "data and model"
	Entries    Mode = "the vector"
	Residuals  Mode = "residuals"

	// These are not among the [Modes]: each has its own key.
	Basins       Mode = "basins"
	NewtonFlow   Mode = "Newton's flow"
	GradientFlow Mode = "gradient flow"
)

// Modes lists the modes that suit the run, the usual one first.
func Modes(run *stepper.Run) []Mode {
	p, m := run.Problem(), run.Method()
	k := kind.Of(p.Goal)
	modes := []Mode{Graph, Slope}
	switch {
	case k.Equations(p.Dim()) == 2:
		modes = []Mode{Zeros, Levels, Along, Images}
	case p.Dim() >= ManyVariables:
		modes = []Mode{Entries, Levels, Along}
	case p.Dim() > 1:
		modes = []Mode{Levels, Along}
	case m.ShowsSlope && k.ResidualOrder() == 1:
		modes = []Mode{Slope, Graph}
	case !m.OneVariable:
		modes = append(modes, Along)
	}
	if i := slices.Index(modes, Levels); i >= 0 && hasSubproblem(run) {
		modes = slices.Insert(modes, i+1, Minimised)
	}
	switch isMap := k.Offers(kind.Map) && p.Dim() == 1; {
	case p.Data != nil && p.Data.Y != nil:
		return slices.Insert(modes, 0, Fit, Residuals)
	case isMap && slices.Contains(m.Goals, p.Goal):
		return slices.Insert(modes, 0, Cobweb)
	case isMap:
		return append(modes, Cobweb)
	case m.Clock != "" && p.Dim() == 1:
		return slices.Insert(modes, 0, Trajectory)
	case m.Clock != "":
		return slices.Insert(modes, 1, Trajectory)
	}
	return modes
}

// hasSubproblem reports a method that meets constraints by minimising another function than f.
func hasSubproblem(run *stepper.Run) bool {
	if len(run.Problem().Constraints) == 0 {
		return false
	}
	_, ok := subproblemOf(run.Record())
	return ok
}

// plainMode is the first that suits any method.
func plainMode(modes []Mode) Mode {
	return modes[slices.IndexFunc(modes, func(m Mode) bool { return m == Graph || m == Zeros || m == Levels || m == Fit || m == Entries })]
}
