package stepper

import "math"

// errorLogs are the logarithms of successive errors. What the error gains in a
// step, -log(e₊/e), is steady for linear convergence and grows by the factor p for order p.
type errorLogs []float64

// gain is over the given number of steps, ending some steps before the last.
func (logs errorLogs) gain(steps, ago int) float64 {
	last := len(logs) - 1 - ago
	return logs[last-steps] - logs[last]
}

func (logs errorLogs) classify() Convergence {
	if len(logs) < 4 {
		return Convergence{Class: UnknownClass}
	}
	if before := logs.gain(1, 1); before > 3 && logs.gain(1, 0) < before/100 && logs[len(logs)-1] < -9 {
		return logs[:len(logs)-1].classify() // the error has levelled off
	}
	if order, ok := logs.quadratic(); ok {
		return Convergence{Class: Quadratic, Order: Number(order)}
	}
	a, b, c := logs.gain(1, 2), logs.gain(1, 1), logs.gain(1, 0)
	// The last step may have met a floor, such as the bias of a finite difference.
	if order, ok := logs[:len(logs)-1].quadratic(); ok && c < 1.5*b && c > 1 {
		return Convergence{Class: Quadratic, Order: Number(order)}
	}
	if a > 0 && b > 1.1*a && c > 1.1*b && c > 2 {
		return superlinear((c + b) / (b + a))
	}
	// Zigzags and other short patterns even out over several steps.
	for _, steps := range []int{12, 6, 4, 2, 3} {
		if len(logs) <= 2*steps {
			continue
		}
		before, after := logs.gain(steps, steps), logs.gain(steps, 0)
		repeats := steps > 3 || math.Abs(c-a) < 0.1*after || after < 2 // so few large gains can also agree by chance
		if before > 0 && math.Abs(after/before-1) < 0.12 && repeats {
			return Convergence{Class: Linear, Order: Number(math.Pow(after/before, 1/float64(steps))), Rate: Number(math.Exp(-after / float64(steps)))}
		}
	}
	for _, steps := range []int{2, 3} {
		if len(logs) <= 2*steps {
			continue
		}
		if before, after := logs.gain(steps, steps), logs.gain(steps, 0); before > 1 && after > 1.2*before && after > 2.5*float64(steps) {
			return superlinear(math.Pow(after/before, 1/float64(steps)))
		}
	}
	return Convergence{Class: UnknownClass}
}

// quadratic needs the last gain to be twice the one before, or two in a row to
// grow about as much. One large gain may be luck.
func (logs errorLogs) quadratic() (order float64, ok bool) {
	if len(logs) < 4 {
		return 0, false
	}
	a, b, c := logs.gain(1, 2), logs.gain(1, 1), logs.gain(1, 0)
	if b > 1.5 && a < b && math.Abs(c/b-2) < 0.06 {
		return c / b, true
	}
	even := a > 0 && b > 1.65*a && c > 1.65*b
	if !even && len(logs) > 4 && c > 1.15*b && b > 2 {
		// In several variables the gains are uneven, but those of two steps still grow fourfold.
		order = math.Sqrt(logs.gain(2, 0) / logs.gain(2, 2))
		return order, order >= 1.85 && order < 3
	}
	order = (c + b) / (b + a)
	return order, even && c > 2 && order >= 1.8 && order < 4
}

// superlinear gives no order that only uneven steps could have produced.
func superlinear(order float64) Convergence {
	if order >= 1.8 {
		return Convergence{Class: Superlinear}
	}
	return Convergence{Class: Superlinear, Order: Number(order)}
}
