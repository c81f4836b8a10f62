package stepper

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
)

// Record is everything that there is to show of one position. Its values of f
// are the user's own, also for a maximum. Its slices must not be changed.
type Record struct {
	K        int
	X        []float64
	F        float64 // for a system, ‖F‖
	DF, D2F  float64 // f′ and f″; NaN in several variables, and f″ for an equation
	Residual float64 // ‖∇f‖ or ‖F‖
	Error    Value   // ‖x − x*‖; unknown if the run is not heading for any x*
	Evals    Evals
	Vars     []Var
	Shapes   []Shape
	Note     string // what the iteration did, or what the line did

	// Inside an iteration, Line is the number, from 1, of the pseudo-code line
	// that has just run, and Outcome is the result if that line is a test.
	Line    int
	Outcome Value
}

// Var returns one of the method's variables, which is unknown if there is none of that name.
func (rec Record) Var(name string) Value { return find(rec.Vars, name) }

// Record describes the present position.
func (r *Run) Record() Record { return r.recordAtLine(r.line) }

// Previous describes the position one line earlier or, between iterations, one iteration earlier.
func (r *Run) Previous() Record {
	if r.line == 0 {
		return r.RecordAt(r.K() - 1)
	}
	return r.recordAtLine(r.line - 1)
}

func (r *Run) recordAtLine(line int) Record {
	if line == 0 {
		return r.RecordAt(r.K())
	}
	passed := r.passed()[line-1]
	rec := r.measure(r.state.setup, passed.stepper, passed.stepper.X())
	rec.K, rec.Evals, rec.Outcome = r.K(), passed.evals, passed.outcome
	rec.Line, rec.Note = r.numberOf(line), passed.detail.text(r.problem, rec.X)
	return rec
}

// numberOf gives the place in the pseudo-code of the line that ran at this turn.
func (r *Run) numberOf(line int) int {
	return slices.Index(r.state.setup.labels, r.passed()[line-1].label) + 1
}

// RecordAt describes the end of iteration k, or of the run if that comes first. The position does not move.
func (r *Run) RecordAt(k int) Record {
	s := r.at(max(0, k))
	rec := r.measure(s.setup, s.stepper, s.x)
	for _, v := range s.handedOver {
		if !slices.ContainsFunc(rec.Vars, func(own Var) bool { return own.Name == v.Name }) {
			rec.Vars = append(rec.Vars, v)
		}
	}
	sentences := make([]string, len(s.notes))
	for i, note := range s.notes {
		sentences[i] = note.text(r.problem, s.x)
	}
	rec.K, rec.Evals, rec.Note = s.k, s.evals, strings.Join(sentences, " ")
	if rec.Note == "" && s.end != nil {
		rec.Note = sentence(s.end.reason.text(r.problem, s.x))
	}
	return rec
}

func (r *Run) measure(setup *setup, stepper Stepper, x []float64) Record {
	view := show(stepper, setup.params)
	return Record{
		X: x, F: r.problem.Value(x), DF: r.derivative(1, x), D2F: r.derivative(2, x), Residual: r.residual(x), Error: r.errorAt(x),
		Vars: append(view.Vars, r.theory(setup).Vars...), Shapes: view.Shapes,
	}
}

// derivative is f′ or f″, and NaN where the problem has none.
func (r *Run) derivative(order int, x []float64) float64 {
	if len(x) > 1 {
		return math.NaN()
	}
	return r.kind.Derivative(r.problem, order)(x[0])
}

func (r *Run) residual(x []float64) float64 {
	residual := make([]float64, len(x))
	r.problem.Residual(residual, x)
	if floats.HasNaN(residual) {
		return math.NaN()
	}
	return floats.Norm(residual, 2)
}

func (r *Run) errorAt(x []float64) Value {
	if solution := r.outlook().solution.X; solution != nil {
		return Number(distance(x, solution))
	}
	return Value{}
}

// Exact lists the variables whose every digit matters, as against those
// computed on the way: the ones that can be set, and the points that are drawn.
func (r *Run) Exact() []string {
	names := slices.Clone(r.state.editable())
	for _, shape := range r.state.view().Shapes {
		if p, ok := shape.(Point); ok {
			names = append(names, p.Label)
		}
	}
	return names
}

// EvalsAt counts the evaluations up to the end of iteration k, or of the run if that comes first.
func (r *Run) EvalsAt(k int) Evals { return r.at(max(0, k)).evals }

// sentence ends a clause with a full stop, and capitalises it unless it opens with a symbol such as f.
func sentence(clause string) string {
	first, _, _ := strings.Cut(clause, " ")
	if isWord := strings.Trim(first, "abcdefghijklmnopqrstuvwxyz") == ""; isWord && (len(first) > 1 || first == "a") {
		clause = strings.ToUpper(clause[:1]) + clause[1:]
	}
	return clause + "."
}
