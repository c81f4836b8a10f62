package scene

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/internal/eval"
	"example.org/optstep/internal/kind"
	"example.org/optstep/internal/num"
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
	OfF     bool // |f − f*| in place of the distance to x*
}

// measure returns what is plotted for a run, and its name.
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
	case run.Record().Var("width").Known():
		return "width", func(s stepper.Sample) float64 { return s.Var("width").Float() }
	}
	residual := make([]float64, p.Dim())
	return kind.Of(p.Goal).Words(p.Dim()).Norm, func(s stepper.Sample) float64 {
		p.Residual(residual, s.X)
		return floats.Norm(residual, 2)
	}
}

// cost is what the horizontal axis counts.
func (v ErrorView) cost() (name string, of func(stepper.Sample) int) {
	if v.ByEvals {
		return "evaluations", func(s stepper.Sample) int { return s.Evals }
	}
	return "iteration", func(s stepper.Sample) int { return s.K }
}

// Errors pictures how the runs close in, on a logarithmic scale.
func Errors(runs []Compared, view ErrorView, size Size) Scene {
	var sc Scene
	y, starts, farthest, hasZero := emptyExtent(), emptyExtent(), 0.0, false
	var names []string
	costName, cost := view.cost()
	for _, c := range runs {
		name, of := view.measure(c.Run)
		var points []XY
		for _, sample := range thin(c.Run.Trail(), max(size.W, 1)) {
			p := XY{float64(cost(sample)), math.Log10(of(sample))}
			points, farthest, hasZero = append(points, p), max(farthest, p.X), hasZero || math.IsInf(p.Y, -1)
			y.take(p.Y)
		}
		starts.take(points[0].Y)
		sc.Lines, names = append(sc.Lines, Line{Series + Ink(c.Index), c.Label, points}), append(names, name)
	}
	name := commonName(names, sc.Lines)
	sc.Title, sc.Remark = name, solutionRemark(runs)
	if strings.Contains(name, "*") {
		sc.Title = "error " + name
	}
	if other := slices.IndexFunc(names, func(n string) bool { return n != name }); other >= 0 {
		sc.Title = name + " or " + names[other]
	}
	if len(runs) > 1 { // one run that diverges must not flatten the others
		y.high = min(y.high, max(starts.high+6, y.low))
	}

	if !num.Finite(y.low) {
		y = extent{-8, 0}
	}
	if hasZero {
		y.low = min(y.low-1, -16)
	}
	sc.Y = newAxis(name, floorFor(y), math.Ceil(4*y.high+0.5)/4)
	sc.X = newAxis(costName, 0, roomFor(farthest))
	sc.Y.Log, sc.X.Whole = true, true
	for _, line := range sc.Lines {
		sc.markSeries(line, size)
	}
	if len(runs) == 1 && view.OfF && !view.ByEvals {
		sc.drawBound(runs[0].Run.Theory(), size)
	}
	return sc
}

func solutionRemark(runs []Compared) string {
	remark := "no x* in sight"
	for _, c := range runs {
		evaluator := eval.Of(c.Run.Problem())
		skipped := evaluator.Skipped()
		if c.Run.Outlook().Solution != nil {
			return "x* computed"
		}
		if evaluator.Skipped() > skipped {
			remark = "looking for x*"
		}
	}
	return remark
}

// commonName names the axis after the first run, and any run that plots something else in its own label.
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

// roomFor grows the axis in round jumps, so that the curve does not slide at every step.
func roomFor(k float64) float64 {
	for power := 10.0; ; power *= 10 {
		for _, factor := range []float64{1, 1.5, 2, 3, 4, 6, 8} {
			if k <= factor*power {
				return factor * power
			}
		}
	}
}

// floorFor lowers the axis in jumps of two decades, and then of four.
func floorFor(y extent) float64 {
	jump := 4.0
	if y.high-y.low < jump {
		jump = 2
	}
	return jump * math.Floor(min(y.low, y.high-1)/jump)
}

// markSeries puts an exact 0 on the floor, and marks every point if there is room, or else the last.
func (sc *Scene) markSeries(line Line, size Size) {
	roomy := sc.X.Max <= float64(size.W)/3 || len(line.Points) <= size.W/12
	for i, p := range line.Points {
		last, zero := i == len(line.Points)-1, math.IsInf(p.Y, -1)
		if zero {
			line.Points[i].Y = sc.Y.Min
		}
		if zero && last {
			sc.mark(line.Ink, "0", line.Points[i])
		} else if roomy || last {
			sc.mark(line.Ink, "", line.Points[i])
		}
	}
}

func (sc *Scene) drawBound(theory stepper.Theory, size Size) {
	if theory.Bound != nil {
		sc.line(Model, theory.BoundLabel, sampleEvenly(contained(func(k float64) float64 { return math.Log10(theory.Bound(int(k))) }), sc.X, max(size.W/2, 1))...)
	}
}
