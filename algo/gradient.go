package algo

import "example.org/optstep/stepper"

func gradientMethod() stepper.Method {
	return stepper.Method{
		Name:       "gradient",
		New:        func() stepper.Stepper { return &gradient{} },
		Summary:    "gradient descent with a fixed step",
		Order:      "linear",
		OrderValue: 1,
		Fails:      "It diverges if alpha exceeds 2/L, crawls in a narrow valley, and is sublinear at a flat minimum.",
		Example:    "--example quadratic",
		Minimises:  true,
		Params:     []stepper.Param{{Name: "alpha", Default: "0.1", Help: "the step's factor", Range: positive()}},
		Code: `
move | x ← x {−} alpha·{g}(x)
stop | stop if {|g|} ≤ tol
`,
		Predict: predictGradient,
	}
}

// gradient is the descent of Cauchy (1847) with a fixed step: x ← x − α·∇f(x). Near
// a minimum with curvatures from l to L, its rate is max(|1 − αl|, |1 − αL|).
type gradient struct{ iterate }

func (m *gradient) Start(t *stepper.Turn) error { return m.begin(t) }

func (m *gradient) Step(t *stepper.Turn) {
	alpha, slope := t.Param("alpha").Float(), norm(m.g)
	m.moveTo(t, plus(m.x, -alpha, m.g))
	t.Say("A step of alpha·{|g|} = {} {downhill} takes {|g|} from {} to {}.", alpha*slope, slope, norm(m.g))
	m.stopIfSolved(t)
}

func (m *gradient) Show(v *stepper.View) { m.showStep(v) }

func (m *gradient) Clone() stepper.Stepper { c := *m; return &c }
