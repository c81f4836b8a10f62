package functions

import (
	"math"
	"slices"

	"example.org/optstep/internal/lang/formula"
)

// MaxRows is the most rows that the data of a fit may have.
const MaxRows = 1_000_000

// Data is what a [Fit] is fitted to, as it is drawn. For a [Loss], X and Y are nil unless it has one feature and shows its model.
type Data struct {
	Name           string // of the file
	XLabel, YLabel string // a column's is its heading, with the unit

	// X is the column that the model depends on or, if there are several, the number of the row. Y is the left side of the formula.
	X, Y []float64

	// Sigma is the standard uncertainty of each Y. It is nil if none was given.
	Sigma []float64

	// Skipped has the lines of the file that were left out for a missing value.
	Skipped []int

	// Unread has the lines above and below the table that could be taken for rows.
	Unread []int

	// Summary says which lines and columns were read, and which names are left as unknowns.
	Summary string

	choices    string   // the columns, as they can be typed
	predictors []string // the columns that the model uses
}

// Model is the curve of a [Fit] or a [Loss] for the parameters x. It is nil if the model uses several columns, or none.
func (p *Problem) Model(x []float64) func(float64) float64 {
	if loss, ok := p.function.(*meanLoss); ok && loss.model != nil {
		return func(t float64) float64 { return loss.model.Eval(nil, x, loss.constants, []float64{t}) }
	}
	f, ok := p.function.(*fitted)
	if !ok || len(p.Data.predictors) != 1 {
		return nil
	}
	row := make([]float64, len(f.columns))
	return func(t float64) float64 {
		for i := range row { // the model reads only one of them
			row[i] = t
		}
		return f.model.Eval(nil, x, f.constants, row)
	}
}

// Predicted is the model of a [Fit] at one row of its data, from 0.
func (p *Problem) Predicted(x []float64, row int) float64 {
	f, ok := p.function.(*fitted)
	if !ok {
		if model := p.Model(x); model != nil {
			return model(p.Data.X[row])
		}
		return math.NaN()
	}
	return f.model.Eval(nil, x, f.constants, f.row(row))
}

// withObservations returns the data with Y and Sigma computed, since they may depend on the constants.
func (d Data) withObservations(f *fitted) *Data {
	d.Y, d.Sigma = f.atRows(f.observed), f.atRows(f.sigma)
	return &d
}

// atRows evaluates a formula that has no unknowns at each row. It returns nil for a nil program.
func (f *fitted) atRows(p *formula.Program) []float64 {
	if p == nil {
		return nil
	}
	values := make([]float64, 0, f.count())
	p.EvalRows(slices.Concat(make([]float64, f.n), f.constants), f.columns, 0, f.count(), func(out [][]float64) { values = append(values, out[0]...) })
	return values
}
