package scene

import (
	"math"
	"slices"
	"strings"

	"example.org/optstep/internal/numeric/eval"
	"example.org/optstep/internal/numeric/kind"
	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/internal/numeric/role"
	"example.org/optstep/stepper"
)

// Compared is one of the runs on an error plot.
type Compared struct {
	Run   *stepper.Run
	Label string
	Index int // chooses its ink
}

// ErrorView says what an error plot has on its axes.
type ErrorView struct {
	ByEvals bool
	OfF     bool   // |f − f*| in place of the distance to x*
	Of      string // an expression to plot in place of either
	Scale   Scale
}

// Scale says which axes are logarithmic.
type Scale string

// The scales. With none, an error has a logarithmic axis, and so has an expression that spans decades.
const (
	Linear Scale = "linear"
	Log    Scale = "log"
	LogLog Scale = "loglog"
)

// values returns what is plotted for a run, and its name.
func (v ErrorView) values(run *stepper.Run, samples []stepper.Sample) (name string, values []float64) {
	values = make([]float64, len(samples))
	if v.Of == "" {
		name, of := v.measure(run)
		for i, sample := range samples {
			values[i] = of(sample)
		}
		return name, values
	}
	num.FillNaN(values)
	found, _ := run.EvalOver(v.Of, samples) // a method that lacks one of its names has no curve
	for i, value := range found {
		values[i] = value.Float()
	}
	return v.Of, values
}

// measure returns the best measure of the error that a run allows, and its name.
func (v ErrorView) measure(run *stepper.Run) (name string, of func(stepper.Sample) float64) {
	p, solution := eval.Lenient(run.Problem()), run.Outlook().Solution
	toSolution := func(s stepper.Sample) float64 { return run.ErrorAt(s.X).Float() }
	switch {
	case solution != nil && v.OfF:
		best := p.Value(solution)
		return "|f − f*|", func(s stepper.Sample) float64 { return math.Abs(p.Value(s.X) - best) }
	case solution != nil && p.Dim() == 1:
		return "|x − x*|", toSolution
	case solution != nil:
		return "‖x − x*‖", toSolution
	case run.Record().Var(role.Width.Name()).Known():
		return role.Width.Name(), func(s stepper.Sample) float64 { return s.Var(role.Width.Name()).Float() }
	case len(p.Constraints) > 0: // ∇f need not vanish at a solution
		return "KKT residual", func(s stepper.Sample) float64 { return run.RecordAt(s.K).Residual }
	}
	k := kind.Of(p.Goal)
	return k.Words(p.Dim()).Norm, func(s stepper.Sample) float64 { return k.Standard(p).Stationarity(s.X) }
}

// cost is what the horizontal axis counts.
func (v ErrorView) cost() (name string, of func(stepper.Sample) int) {
	if v.ByEvals {
		return "evaluations", func(s stepper.Sample) int { return s.Evals }
	}
	return "iteration", func(s stepper.Sample) int { return s.K }
}

// Errors plots the runs' errors, or an expression, against iterations or evaluations.
func Errors(runs []Compared, view ErrorView, size Size) Scene {
	var sc Scene
	var names []string
	costName, cost := view.cost()
	for _, c := range runs {
		samples := subsampleTrail(c.Run.Trail(), max(size.W, 1))
		if view.Scale == LogLog || len(runs) > 1 { // a logarithmic axis needs the early ones
			samples = c.Run.Trail()
		}
		name, values := view.values(c.Run, samples)
		points := make([]XY, len(samples))
		for i, sample := range samples {
			points[i] = XY{float64(cost(sample)), values[i]}
		}
		sc.Lines, names = append(sc.Lines, Line{Ink: Series + Ink(c.Index), Label: c.Label, Points: points}), append(names, name)
	}
	name := commonName(names, sc.Lines)
	sc.Title = name
	if view.Of == "" {
		sc.Remark = solutionRemark(runs)
	}
	if view.Of == "" && strings.Contains(name, "*") {
		sc.Title = "error " + name
	}
	if other := slices.IndexFunc(names, func(n string) bool { return n != name }); other >= 0 {
		sc.Title = name + " or " + names[other]
	}

	logY := view.Scale == Log || view.Scale == LogLog || view.Scale == "" && (view.Of == "" || spansDecades(sc.Lines))
	sc.scaleCost(costName, view.Scale == LogLog || view.Scale == "" && lengthsDiffer(sc.Lines), size)
	sc.scaleValues(name, logY, size)
	if view.Scale == LogLog {
		sc.addSlopes()
	}
	for i := range sc.Lines {
		sc.markSeries(&sc.Lines[i], size)
	}
	if len(runs) == 1 && view.OfF && view.Of == "" && !view.ByEvals && logY {
		sc.drawBound(runs[0].Run.Theory(), size)
	}
	return sc
}

func solutionRemark(runs []Compared) string {
	remark := "not heading for an x*"
	for _, c := range runs {
		evaluator := eval.Of(c.Run.Problem())
		skipped := evaluator.Skipped()
		if c.Run.Hides(stepper.HideSolution) {
			return "x* hidden"
		}
		if c.Run.Outlook().Solution != nil {
			return "x* computed"
		}
		if evaluator.Skipped() > skipped {
			remark = "looking for x*"
		}
	}
	return remark
}

// commonName returns the first run's quantity, and adds to the label of any run that plots a different one.
func commonName(names []string, lines []Line) string {
	if len(names) == 0 {
		return "error"
	}
	for i, name := range names {
		if name != names[0] {
			lines[i].Label += " (" + name + ")"
		}
	}
	return names[0]
}

// markSeries draws an exact 0 at the bottom of the axis, and marks every point if there is room, or else only the last.
func (sc *Scene) markSeries(line *Line, size Size) {
	line.Marked = !sc.X.Log && sc.X.Max <= float64(size.W)/3 || len(line.Points) <= size.W/12
	for i, p := range line.Points {
		last, zero := i == len(line.Points)-1, math.IsInf(p.Y, -1)
		if zero {
			line.Points[i].Y = sc.Y.Min
		}
		if zero && last {
			sc.mark(line.Ink, "0", line.Points[i])
		} else if line.Marked || last {
			sc.mark(line.Ink, "", line.Points[i])
		}
	}
}

func (sc *Scene) drawBound(theory stepper.Theory, size Size) {
	bound := func(k float64) float64 {
		if sc.X.Log {
			k = math.Pow(10, k)
		}
		return math.Log10(theory.Bound(int(k)))
	}
	if theory.Bound != nil {
		sc.line(ModelLevel, theory.BoundLabel, sampleEvenly(nanOnPanic(bound), sc.X, max(size.W/2, 1))...)
	}
}

// subsampleTrail keeps about as many samples as there are dots to draw them on, and always the last.
func subsampleTrail(trail []stepper.Sample, dots int) []stepper.Sample {
	last := trail[len(trail)-1]
	spacing := last.K / (2 * dots)
	if spacing < 2 {
		return trail
	}
	kept := make([]stepper.Sample, 0, 2*dots+2)
	for _, sample := range trail[:len(trail)-1] {
		if len(kept) == 0 || sample.K >= kept[len(kept)-1].K+spacing {
			kept = append(kept, sample)
		}
	}
	return append(kept, last)
}
