package stepper

import "slices"

// mostMisfits is the most rows for which a fit's own r and J are offered.
const mostMisfits = 1000

// derivativeNames are the vectors and matrices that any run in several variables can show at
// its iterate. A method's own variable of the same name comes first.
func (r *Run) derivativeNames() []string {
	switch {
	case r.kind.Equations:
		return []string{"F", "J"}
	case r.kind.Squares && r.problem.Misfits() <= mostMisfits:
		return []string{"g", "H", "r", "J"}
	}
	return []string{"g", "H"}
}

func (r *Run) derivativeAt(name string, x []float64) Value {
	rows, columns, fill := len(x), len(x), r.seen.Jacobian
	switch {
	case name == "F" || name == "g":
		columns, fill = 1, r.seen.Residual
	case name == "r":
		rows, columns, fill = r.problem.Misfits(), 1, r.seen.Misfit
	case name == "J" && r.kind.Squares:
		rows, fill = r.problem.Misfits(), r.seen.MisfitJacobian
	}
	entries := make([]float64, rows*columns)
	fill(entries, x)
	return arrayValue(columns, entries)
}

// isUsers reports a variable or constant of the problem. It keeps its name, even if a vector or a matrix has the same.
func (r *Run) isUsers(name string) bool {
	return slices.Contains(r.problem.Variables, name) || slices.Contains(constantNames(r.problem), name)
}
