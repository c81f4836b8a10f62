package algo_test

import (
	"fmt"
	"math"
	"testing"

	"example.org/optstep/functions"
	"example.org/optstep/stepper"
)

func TestMomentumConvergesAtItsPredictedRateAndNoFasterThanAtItsBest(t *testing.T) {
	p := problem(t, functions.Spec{Example: "valley"})
	finished := func(nesterov bool, alpha, beta float64) *stepper.Run {
		run := start(t, fmt.Sprintf("momentum:nesterov=%v,alpha=%v,beta=%v", nesterov, alpha, beta), p, stepper.Options{Steps: 300})
		run.Finish()
		return run
	}
	// With curvatures 0.2 and 4, Polyak's best rate is (√20 − 1)/(√20 + 1), and Nesterov's is 1 − 2/√61.
	for nesterov, bestRate := range map[bool]float64{false: 0.634512, true: 0.743926} {
		for _, beta := range []float64{0.1, 0.5, 0.95} {
			run := finished(nesterov, 0.2, beta)
			measured, predicted := math.Pow(run.Record().Error.Float()/run.RecordAt(0).Error.Float(), 1.0/300), run.Record().Var("predicted_rate").Float()
			best := finished(nesterov, run.Record().Var("best_alpha").Float(), run.Record().Var("best_beta").Float()).Record().Var("predicted_rate").Float()
			if !(math.Abs(measured-predicted) < 0.01 && math.Abs(best-bestRate) < 1e-5) {
				t.Errorf("%s: measured %v, predicted %v, at best %v", run.Label(), measured, predicted, best)
			}
		}
	}
}
