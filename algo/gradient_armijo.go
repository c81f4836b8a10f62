package algo

import (
	"example.org/optstep/stepper"
)

func gradientArmijoMethod() stepper.Method {
	return stepper.Method{
		Name:       "gradient-armijo",
		New:        func() stepper.Stepper { return &gradientArmijo{search: noSearch()} },
		Summary:    "gradient descent that shortens its step until f falls enough",
		Order:      "linear",
		OrderValue: 1,
		Predict:    predictArmijo,
		Fails:      "It needs no tuning of alpha, but still zigzags in a narrow valley.",
		Example:    "--example valley",
		Minimises:  true,
		Params:     append([]stepper.Param{{Name: "alpha", Default: "1", Help: "the first step length tried", Range: positive()}}, armijoParams()...),
		Code: `
aim   | d ← {-g}(x)
try   | for α = alpha, beta·alpha, …: evaluate f(x + αd)` + armijoRest,
	}
}

// gradientArmijo is steepest descent with backtracking (Armijo, 1966). Each
// iteration takes the first of t = α, βα, β²α, … with
//
//	f(x − t·∇f) ≤ f(x) − c1·t·‖∇f‖²
type gradientArmijo struct {
	iterate
	search lineSearch
}

func (m *gradientArmijo) Start(t *stepper.Turn) error { return m.beginDescent(t) }

func (m *gradientArmijo) Step(t *stepper.Turn) {
	m.search = m.beginSearch(times(-1, m.g))
	t.Line("aim", "{|g|} = {}", norm(m.g))
	rule := armijoOf(t)
	rule.first, rule.bySlope = t.Param("alpha").Float(), true
	m.descend(t, &m.search, rule)
}

func (m *gradientArmijo) Show(v *stepper.View) {
	m.showSearch(v, &m.search)
}

func (m *gradientArmijo) Clone() stepper.Stepper { c := *m; return &c }
