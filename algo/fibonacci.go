package algo

import (
	"math"

	"example.org/optstep/stepper"
)

// maxReductions keeps Fₙ₊₂ within the range of a float.
const maxReductions = 1400

func fibonacciMethod() stepper.Method {
	return stepper.Method{
		Name:       "fibonacci",
		New:        newBracketing[fibonacci],
		Summary:    "the narrowest bracket that n + 1 values of f can give",
		Order:      "linear, rate 0.618",
		OrderValue: 1,
		Fails:      "As golden does; and the number of reductions must be fixed before the first.",
		Example:    "--example cubic --tol 1e-3",
		From:       stepper.FromBracket, Minimises: true, OneVariable: true, ByWidth: true,
		Params: []stepper.Param{
			{Name: "n", Default: "auto", Help: "the number of reductions; auto is the least that meets tol", AtStart: true,
				Range: stepper.Range{Low: 1, High: maxReductions, WithLow: true, WithHigh: true, Whole: true}, Words: []string{"auto"}},
			{Name: "eps", Default: "auto", Help: "the gap between the last two probes", AtStart: true, Range: positive(), Words: []string{"auto"}},
		},
		CodeFor: afterSearch(`
probe | u, v at Fₙ/Fₙ₊₂ and Fₙ₊₁/Fₙ₊₂ of [a, b]`+sectionCode+`
stop  | n ← n − 1; stop if n = 0
`, ""),
	}
}

// fibonacci probes at Fₙ/Fₙ₊₂ and Fₙ₊₁/Fₙ₊₂ of the bracket, with n counting down.
// No method gets a narrower bracket from as many values of f (Kiefer, 1953).
type fibonacci struct {
	section
	n   int // reductions still to make
	eps float64
}

// fibonacciNumber is Fₙ, with F₁ = F₂ = 1.
func fibonacciNumber(n int) float64 {
	previous, current := 1.0, 0.0
	for range n {
		previous, current = current, previous+current
	}
	return current
}

func (m *fibonacci) fraction() float64 { return fibonacciNumber(m.n) / fibonacciNumber(m.n+2) }

func (m *fibonacci) open(t *stepper.Turn, from, to float64) error {
	final := func(n int) float64 { return math.Abs(to/2-from/2) / fibonacciNumber(n+2) * 2 }
	n, eps := t.Param("n").Float(), t.Param("eps").Float()
	room := t.Tol()
	if !math.IsNaN(eps) {
		room -= eps
	}
	switch {
	case !math.IsNaN(n):
		m.n = int(n)
	case room <= 0:
		return t.Refuse("eps = {} leaves no n that meets tol = {}: give a smaller eps, or n", eps, t.Tol())
	default:
		for m.n = 1; final(m.n) >= room && m.n < maxReductions; {
			m.n++
		}
	}
	last := final(m.n)
	switch {
	case eps >= last:
		return t.Refuse("eps = {} must be less than the final width {}: give a smaller eps or n", eps, last)
	case !math.IsNaN(eps):
		m.eps = eps
	case last < room: // the gap must not take the last width past tol
		m.eps = min(last/100, (room-last)/2)
	default:
		m.eps = last / 100
	}
	t.Say("{} reductions, from {} values of f, will leave a width of {}.", float64(m.n), float64(m.n+1), last)
	return m.enclose(t, from, to, m.fraction())
}

func (m *fibonacci) step(t *stepper.Turn) {
	probe := m.opposite(m.fraction())
	if m.n == 1 {
		probe = max(m.kept+m.eps, math.Nextafter(m.kept, m.b))
		t.Say("The last two probes would coincide, so v moves by eps = {}.", m.eps)
	}
	m.reduce(t, probe)
	m.n--
	switch {
	case !t.Test("stop", m.n == 0, "n = {}", float64(m.n)):
	case m.width() < t.Tol() || t.Param("n").Word() == "auto":
		t.Stop(stepper.Converged, "all the reductions are made, leaving a width of {}", m.width())
	default:
		t.Stop(stepper.Finished, "all the reductions are made, leaving [{}, {}]", m.a, m.b)
	}
}

func (m *fibonacci) show(v *stepper.View) {
	m.section.show(v)
	v.Number("remaining", float64(m.n))
}
