package algo

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/stepper"
)

// corrector runs the inner Newton iterations of a path-following method.
type corrector struct {
	predicted, corrected []float64
	inner, defect        float64 // its iterations, and the residual that they left
}

func noCorrector() corrector { return corrector{inner: unset(), defect: unset()} }

const (
	maxCorrections = 10
	contraction    = 0.75 // what each correction must shrink by, if it must
	endTolerance   = 1e-9 // of a step; what is left of a path after it is only rounding
)

// equations is a system whose Jacobian is evaluated only if it is needed.
type equations struct {
	residual func(y []float64) []float64
	jacobian func(y []float64) *mat.Dense
}

// correct reports whether Newton's method, from the prediction, solved the
// equations. It always takes one step, since a prediction can meet an absolute
// tol by being small. With mustShrink it gives up when its steps stop
// shrinking, which is how it would stray to another branch.
func (c *corrector) correct(t *stepper.Turn, e equations, prediction []float64, mustShrink bool) bool {
	c.predicted, c.corrected, c.inner = prediction, prediction, 0
	r, last := e.residual(prediction), math.Inf(1)
	for c.defect = norm(r); c.inner < maxCorrections && num.Finite(c.defect); {
		if norm(r) == 0 {
			return true
		}
		d, ok := newtonStep(e.jacobian(c.corrected), r)
		if !ok || mustShrink && norm(d) > contraction*last {
			return !ok && norm(r) <= t.Tol()
		}
		c.corrected, last = plus(c.corrected, 1, d), norm(d)
		r = e.residual(c.corrected)
		c.inner, c.defect = c.inner+1, norm(r)
		t.Line("correct", "correction {} has length {}", c.inner, last)
		solved := norm(r) <= t.Tol() || last <= 4*num.Epsilon*norm(c.corrected) && num.Finite(norm(r))
		if t.Test("solved", solved, "the residual is {}, tol is {}", norm(r), t.Tol()) {
			return true
		}
	}
	return false
}

func (c *corrector) show(v *stepper.View) {
	v.Number("inner", c.inner)
	v.Number("defect", c.defect)
	v.Draw(at(stepper.Landmark, "predicted", c.predicted...), at(stepper.Trial, "", c.corrected...))
}
