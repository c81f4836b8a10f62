package stepper

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/functions"
)

// Class is a kind of convergence.
type Class string

// The classes. Quadratic stands for order 2 or better.
const (
	Sublinear    Class = "sublinear"
	Linear       Class = "linear"
	Superlinear  Class = "superlinear"
	Quadratic    Class = "quadratic"
	UnknownClass Class = "unknown"
)

// Convergence is measured from e₊ ≈ rate·e^order on the last errors above rounding noise.
type Convergence struct {
	Class Class `json:"class"`
	Order Value `json:"order"`
	Rate  Value `json:"rate"` // known only for Linear
}

// String gives the class with its telling figure.
func (c Convergence) String() string {
	switch c.Class {
	case Linear:
		return "linear, rate " + FormatNumber(c.Rate.Float(), rateDigits(c.Rate.Float()))
	case Superlinear, Quadratic:
		return string(c.Class) + ", order " + c.Order.Text(3)
	default:
		return string(c.Class)
	}
}

// rateDigits keeps a rate such as 0.9996 from being shown as 1.
func rateDigits(rate float64) int { return max(3, 2+int(-math.Log10(1-rate))) }

// Convergence measures the run up to the present position.
func (r *Run) Convergence() Convergence {
	found := r.outlook().site
	if found.X == nil || r.Method().Clock != "" {
		return Convergence{Class: UnknownClass}
	}
	size := func(s *state) float64 { return distance(s.x, found.X) }
	floor := max(16*epsilon*floats.Norm(found.X, 2), 2*found.Blur)
	if r.Method().ByWidth {
		size = func(s *state) float64 { return find(s.view().Vars, "width").Float() }
		floor = 64 * epsilon * math.Abs(found.X[0])
	} else if r.problem.Goal != functions.Root && r.state.evals.DF == r.EvalsAt(r.K()-2).DF { // it goes by f alone
		floor = max(floor, r.resolutionOfF(found.X))
	}

	var logs []float64
	last, since := r.K(), r.state.setup.since
	for k := r.K(); k >= max(since, r.K()-recentStates/2); k-- {
		e := size(r.at(k))
		if !(e > floor) || !finite(e) {
			if len(logs) > 0 {
				break
			}
			last--
		} else if log := math.Log(e); len(logs) == 0 || log != logs[len(logs)-1] { // a refused step says nothing
			logs = append(logs, log)
		}
	}
	slices.Reverse(logs)
	if last-since >= 32 && r.slowsDown(last, size) {
		return Convergence{Class: Sublinear, Order: Number(1)}
	}
	return classify(logs)
}

// resolutionOfF is how close to a minimum the values of f can still tell points apart.
func (r *Run) resolutionOfF(x []float64) float64 {
	h, ok := r.jacobian(x)
	if resolution := 4 * math.Sqrt(r.problem.Noise(nil, x)/floats.Norm(h, math.Inf(1))); ok && resolution < 1e-3*sizeOf(x) {
		return resolution
	}
	return 0
}

// slowsDown recognises e ~ k^-p, which gains the same from k/2 to k as from
// k/4 to k/2. Linear convergence gains twice as much.
func (r *Run) slowsDown(k int, size func(*state) float64) bool {
	since := r.state.setup.since
	earlier := func(divisor int) *state {
		checkpoints := r.history.upTo(since + (k-since)/divisor)
		return checkpoints[len(checkpoints)-1]
	}
	quarter, half, whole := earlier(4), earlier(2), r.at(k)
	before, after := math.Log(size(quarter)/size(half)), math.Log(size(half)/size(whole))
	lately := math.Log(size(r.at(k-16))/size(whole)) / 16
	return after > 0.01 && lately > 0 && after < 1.35*before && after > 0.7*before && lately < after/float64(k-half.k) && lately < 0.1
}

// classify reads the logarithms of successive errors. What the error gains in
// a step, -log(e₊/e), is steady for linear convergence and grows by the factor
// p for order p.
func classify(logs []float64) Convergence {
	n := len(logs)
	// gain is over the given number of steps, ending some steps before the last.
	gain := func(steps, ago int) float64 { return logs[n-1-ago-steps] - logs[n-1-ago] }
	faster := func(order float64) Convergence {
		if order > 4 { // a lucky step, not an order
			return Convergence{Class: UnknownClass}
		}
		return Convergence{Class: pick(order >= 1.8, Quadratic, Superlinear), Order: Number(order)}
	}
	if n < 4 {
		return Convergence{Class: UnknownClass}
	}
	if a, b, c := gain(1, 2), gain(1, 1), gain(1, 0); a > 0 && b > 1.1*a && c > 1.1*b && c > 2 {
		return faster((c + b) / (b + a))
	}
	// Zigzags and other short patterns even out over several steps.
	for _, steps := range []int{12, 6, 4, 2} {
		if n <= 2*steps {
			continue
		}
		before, after := gain(steps, steps), gain(steps, 0)
		repeats := steps > 2 || math.Abs(gain(1, 0)-gain(1, 2)) < 0.1*after // so few steps can also agree by chance
		if before > 0 && math.Abs(after/before-1) < 0.12 && repeats {
			return Convergence{Class: Linear, Order: Number(math.Pow(after/before, 1/float64(steps))), Rate: Number(math.Exp(-after / float64(steps)))}
		}
	}
	for _, steps := range []int{2, 3} {
		if n <= 2*steps {
			continue
		}
		if before, after := gain(steps, steps), gain(steps, 0); before > 1 && after > 1.5*before && after > 2*float64(steps) {
			return faster(math.Pow(after/before, 1/float64(steps)))
		}
	}
	return Convergence{Class: UnknownClass}
}
