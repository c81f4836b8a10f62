package algo

import (
	"math"

	"example.org/optstep/stepper"
)

func adamMethod() stepper.Method {
	return stepper.Method{
		Name:       "adam",
		New:        func() stepper.Stepper { return &adam{} },
		Summary:    "momentum, scaled by the root mean square of the gradients",
		Order:      "linear at best",
		OrderValue: 1,
		Fails:      "Its steps are about alpha long whatever the slope, so it can jitter around the minimum for a long time.",
		Example:    "--example valley",
		Minimises:  true,
		Params: []stepper.Param{
			{Name: "alpha", Default: "0.1", Help: "about the length of a step in each variable", Range: positive()},
			{Name: "beta1", Default: "0.9", Help: "the memory of the mean gradient", Range: fraction()},
			{Name: "beta2", Default: "0.999", Help: "the memory of its mean square", Range: fraction()},
			{Name: "eps", Default: "1e-8", Help: "added to the root of that", Range: positive()},
		},
		Code: `
mean   | m ← beta1·m + (1 − beta1)·{g}(x)
square | v ← beta2·v + (1 − beta2)·{g}(x)²
unbias | M ← m/(1 − beta1^k), V ← v/(1 − beta2^k)
move   | x ← x {−} alpha·M/(√V + eps)
stop   | stop if {|g|} ≤ tol
`,
	}
}

// adam is the method of Kingma and Ba (2015). It keeps running means m of ∇f and
// v of its square, entry by entry, corrects both for having started from 0, and takes
//
//	x ← x − α·m̂/(√v̂ + ε)
type adam struct {
	iterate
	m, v []float64
	k    float64
}

func (a *adam) Start(t *stepper.Turn) error { return a.begin(t) }

func (a *adam) Step(t *stepper.Turn) {
	alpha, beta1, beta2, eps := t.Param("alpha").Float(), t.Param("beta1").Float(), t.Param("beta2").Float(), t.Param("eps").Float()
	if a.m == nil {
		a.m, a.v = make([]float64, len(a.x)), make([]float64, len(a.x))
	}
	a.k++
	a.m = plus(times(beta1, a.m), 1-beta1, a.g)
	t.Line("mean", "m has length {}", norm(a.m))
	v := times(beta2, a.v)
	for i, g := range a.g {
		v[i] += (1 - beta2) * g * g
	}
	a.v = v
	t.Line("square", "v has length {}", norm(a.v))

	bias1, bias2 := 1-math.Pow(beta1, a.k), 1-math.Pow(beta2, a.k)
	t.Line("unbias", "they are divided by {} and {}", bias1, bias2)
	d := make([]float64, len(a.x))
	for i := range d {
		d[i] = -alpha * (a.m[i] / bias1) / (math.Sqrt(a.v[i]/bias2) + eps)
	}
	a.moveTo(t, plus(a.x, 1, d))
	t.Say("Each variable moves by its mean gradient over its usual size: a step of {}, or {} times alpha.", norm(d), norm(d)/alpha)
	a.stopIfSolved(t)
}

func (a *adam) Show(v *stepper.View) {
	a.showStep(v)
	v.Vector("m", a.m)
	v.Vector("v", a.v)
}

func (a *adam) Clone() stepper.Stepper { c := *a; return &c }
