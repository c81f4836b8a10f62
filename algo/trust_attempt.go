package algo

import (
	"math"

	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/stepper"
)

// attempt is what one iteration of a trust region tried, and how that went.
type attempt struct {
	used              quadratic
	region            stepper.Region
	d, trial          []float64
	ared, pred, ratio float64
	lostInRounding    bool   // ared and pred both are
	outcome           string // empty until it is decided
}

const accepted, refused = "accepted", "refused"

func noAttempt() attempt { return attempt{ared: unset(), pred: unset(), ratio: unset()} }

func (a *attempt) propose(model quadratic, radius float64, d []float64) {
	a.used, a.region = model, stepper.Region{Role: stepper.Discarded, Centre: model.x, Radius: radius}
	a.d, a.trial = d, plus(model.x, 1, d)
}

// setActualReduction sets ared. A trial point where f is not finite counts as an infinite rise.
func (a *attempt) setActualReduction(f, fTrial float64) {
	a.ared = f - fTrial
	if !num.Finite(fTrial) {
		a.ared = math.Inf(-1)
	}
}

// setRatio sets ratio = ared/pred, or 1 if both are within the noise of f.
func (a *attempt) setRatio(t *stepper.Turn, noise float64) {
	a.ratio, a.lostInRounding = a.ared/a.pred, math.Abs(a.ared) <= noise && a.pred <= noise
	if a.lostInRounding {
		a.ratio = 1
	}
	t.Line("ratio", "{} / {} = {}", a.ared, a.pred, a.ratio)
}

func (a *attempt) showRatio(v *stepper.View, low, high float64) {
	v.Number("ared", a.ared)
	v.Number("pred", a.pred)
	v.Number("ratio", a.ratio)
	if a.outcome == "" {
		v.Number("accepted", unset())
	} else {
		v.Flag("accepted", a.outcome == accepted)
	}
	v.Draw(stepper.Gauge{Name: "ratio", Low: low, High: high, Outcome: a.outcome})
}
