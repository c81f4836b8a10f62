// Package stepper runs iterative methods one iteration at a time, forwards and
// backwards, and judges where they end.
//
// A method is a [Stepper], which holds only its mathematics, and a [Method],
// which describes it. A [Run] adds the rest: history, limits, evaluation
// counts, the error, breakpoints, the measured [Convergence] and the [Verdict].
//
// A Stepper always minimises or solves. For a maximum it is handed the
// negative of f, and what it reports is turned back for the reader.
package stepper

// Stepper is a resumable state machine: a plain struct that holds all the
// state of one method.
type Stepper interface {
	// Start sets up iteration 0. An error means that the start does not suit
	// the method, and should say what to try.
	Start(t *Turn) error

	// Step makes one iteration, and calls t.Stop if it is the last.
	Step(t *Turn)

	// X is the current estimate of the solution.
	X() []float64

	// Show reports the variables and the picture. It is also called between
	// the lines of an iteration, and must name the same variables every time.
	Show(v *View)

	// Clone returns a copy that continues exactly as the original would. A
	// shallow copy will do if Step replaces slices rather than writing to them.
	Clone() Stepper
}

// Editor is a Stepper whose state the user can change in mid-run. One that is
// not an Editor is started afresh when the user sets x.
type Editor interface {
	Stepper

	// Editable lists the names that Set accepts.
	Editable() []string

	// Set changes one variable; value has several entries for x, a vector or a matrix. An error
	// refuses the change, and should name the invariant that it would break.
	Set(t *Turn, name string, value []float64) error
}

// Sizer is a Stepper whose state can be large. A [Run] then keeps fewer copies of it.
type Sizer interface {
	Stepper

	// Size counts the numbers in the state.
	Size() int
}
