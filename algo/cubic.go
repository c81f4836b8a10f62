package algo

import (
	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/stepper"
)

func cubicMethod() stepper.Method {
	return stepper.Method{
		Name:       "cubic",
		New:        func() stepper.Stepper { return &cubic{} },
		Summary:    "the minimum of the cubic that matches f and f′ at two points",
		Order:      "order 2",
		OrderValue: 2,
		Fails:      "Far from a minimum the cubic may have none: its discriminant is negative.",
		Example:    "--min 'exp(x(x - 1))' --interval -1,1",
		From:       stepper.FromTwoPoints, Minimises: true, OneVariable: true,
		Code: `
fit  | c ← cubic matching f and f′ at x and p
real | give up if z² − f′(x)f′(p) < 0
move | p ← x, x ← the {minimum} of c
stop | stop if |f′(x)| < tol
`,
	}
}

// cubic moves to the minimum of the cubic that matches f and f′ at the last two
// points (Davidon, 1959). With s = p − x:
//
//	z = 3(f(x) − f(p))/s + f′(x) + f′(p),  w = sign(s)·√(z² − f′(x)·f′(p))
//	x ← x + s·(w + z − f′(x))/(f′(p) − f′(x) + 2w)
type cubic struct {
	x, p  sample
	model hermite
}

func (m *cubic) Start(t *stepper.Turn) error {
	p, x := twoPoints(t)
	m.x, m.p, m.model = sampleAt(t, x), sampleAt(t, p), noHermite()
	for _, s := range []sample{m.x, m.p} {
		if !num.Finite(s.f) || !num.Finite(s.g) {
			return undefinedAtStartPoint(t, s.x)
		}
	}
	t.Say("The first cubic matches f and f′ at {} and {}.", p, x)
	stopIfSmall(t, m.x.g)
	return nil
}

func (m *cubic) Step(t *stepper.Turn) {
	m.model = newHermite(m.x, m.p, t.Noise(m.x.x))
	t.Line("fit", "z = {~}", m.model.Z)
	next, discriminant := m.model.Minimum(), m.model.Z*m.model.Z-m.x.g*m.p.g
	if t.Test("real", !num.Finite(next), "the discriminant is {}", discriminant) {
		t.Stop(stepper.Breakdown, "the cubic through {} and {} has no {minimum}: its discriminant is {}", m.p.x, m.x.x, discriminant)
		return
	}
	if next == m.x.x {
		t.Stop(stepper.Stalled, "the cubic's {minimum} is x itself")
		return
	}
	m.p, m.x = m.x, sampleAt(t, next)
	t.Line("move", "x = {}", next)
	t.Say("The cubic through {} and {} has its {minimum} at {}, where f′ = {~}.", m.model.B.X, m.p.x, next, m.x.g)
	m.model.sayIfSlopesOnly(t)
	stopIfSmall(t, m.x.g)
}

func (m *cubic) X() []float64 { return []float64{m.x.x} }

func (m *cubic) Show(v *stepper.View) {
	v.Number("p", m.p.x)
	v.Number("step", m.x.x-m.model.A.X)
	v.Draw(m.model.shape(), at(stepper.Kept, "p", m.p.x), at(stepper.Kept, "", m.model.B.X))
}

func (m *cubic) Clone() stepper.Stepper { c := *m; return &c }
