package algo

import (
	"math"

	"example.org/optstep/functions"
	"example.org/optstep/internal/numeric/kind"
	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/stepper"
)

func fdNewtonMethod() stepper.Method {
	return stepper.Method{
		Name:       "fd-newton",
		New:        func() stepper.Stepper { return &fdNewton{} },
		Summary:    "Newton with centred differences in place of f′ and f″",
		Order:      "order 2, to a floor",
		OrderValue: 2,
		Fails:      "A large eps biases the answer; with a small one the differences are rounding noise.",
		Example:    "--example reciprocal",
		Minimises:  true, OneVariable: true,
		Params: []stepper.Param{{Name: "eps", Default: "1e-5", Help: "the half-width ε of the differences", Range: positive()}},
		Code: `
zero | give up if f₊ + f₋ − 2f = 0
move | x ← x − ε(f₊ − f₋)/(2(f₊ + f₋ − 2f))
diff | f₊ ← f(x + ε), f₋ ← f(x − ε)
stop | stop if |f₊ − f₋|/2ε < tol
`,
	}
}

// fdNewton is [newton] with centred differences for f′ and f″:
//
//	x ← x − ε·(f₊ − f₋)/(2(f₊ + f₋ − 2f)),  f± = f(x ± ε)
//
// Truncation grows with ε and rounding with 1/ε (Nocedal and Wright, 2006, chapter 8).
type fdNewton struct {
	x, eps                float64
	firstDiff, secondDiff float64 // f₊ − f₋ and f₊ + f₋ − 2f

	model             stepper.Tangent
	dfError, d2fError float64
}

func (m *fdNewton) Start(t *stepper.Turn) error {
	*m = fdNewton{x: t.Problem().Start()[0], model: noTangent(), dfError: unset(), d2fError: unset()}
	m.difference(t)
	if !num.Finite(m.firstDiff) || !num.Finite(m.secondDiff) {
		return undefinedAtStart(t, "f, or f within eps of it,")
	}
	t.Say("With ε = {}, the differences at the start give f′ ≈ {~} and f″ ≈ {~}.", m.eps, m.df(), m.d2f())
	m.stopIfSlopeIsSmall(t)
	return nil
}

func (m *fdNewton) difference(t *stepper.Turn) {
	m.eps = t.Param("eps").Float()
	ahead, behind := t.F(m.x+m.eps), t.F(m.x-m.eps)
	m.firstDiff, m.secondDiff = ahead-behind, ahead+behind-2*t.F(m.x)
}

func (m *fdNewton) df() float64  { return m.firstDiff / (2 * m.eps) }
func (m *fdNewton) d2f() float64 { return m.secondDiff / m.eps / m.eps }

func (m *fdNewton) Step(t *stepper.Turn) {
	if m.eps != t.Param("eps").Float() {
		m.difference(t)
	}
	m.compare(t.Problem())
	m.model = stepper.Tangent{Label: "near tangent", At: m.x, Value: m.df(), Slope: m.d2f()}
	if t.Test("zero", m.secondDiff == 0, "f₊ + f₋ − 2f = {~}", m.secondDiff) {
		t.Stop(stepper.Breakdown, "f₊ + f₋ − 2f is 0: either f is straight, or eps = {} is so small that rounding hides its curvature", m.eps)
		return
	}
	m.x -= m.eps * m.firstDiff / (2 * m.secondDiff)
	t.Line("move", "x = {}", m.x)
	t.Say("The differences give f′ ≈ {~} (off by {}) and f″ ≈ {~} (off by {}), and lead to {x}.", m.df(), m.dfError, m.d2f(), m.d2fError)
	m.difference(t)
	t.Line("diff", "f′ ≈ {~} and f″ ≈ {~}", m.df(), m.d2f())
	if !num.Finite(m.firstDiff) || !num.Finite(m.secondDiff) {
		leftDomain(t)
		return
	}
	m.stopIfSlopeIsSmall(t)
}

// compare measures the differences against the exact derivatives, which the method itself never uses.
func (m *fdNewton) compare(p *functions.Problem) {
	x, exact := []float64{m.x}, kind.Of(p.Goal).Standard(p)
	df, d2f := exact.Residual(make([]float64, 1), x)[0], exact.Jacobian(make([]float64, 1), x)[0]
	m.dfError, m.d2fError = math.Abs(m.df()-df), math.Abs(m.d2f()-d2f)
}

// stopIfSlopeIsSmall does not stop on three equal values of f, which show only that ε is too small.
func (m *fdNewton) stopIfSlopeIsSmall(t *stepper.Turn) {
	size := math.Abs(m.df())
	if t.Test("stop", size < t.Tol() && (m.firstDiff != 0 || m.secondDiff != 0), "|f′| ≈ {}, tol is {}", size, t.Tol()) {
		t.Stop(stepper.Converged, "the differenced |f′| = {} is below tol", size)
	}
}

func (m *fdNewton) X() []float64 { return []float64{m.x} }

func (m *fdNewton) Show(v *stepper.View) {
	v.Number("step", m.x-m.model.At)
	v.Number("df_error", m.dfError)
	v.Number("d2f_error", m.d2fError)
	v.Draw(m.model, at(stepper.Kept, "", m.model.At))
}

func (m *fdNewton) Clone() stepper.Stepper { c := *m; return &c }
