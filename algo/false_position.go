package algo

import (
	"math"

	"example.org/optstep/functions"
	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/stepper"
)

func falsePositionMethod() stepper.Method {
	return stepper.Method{
		Name:       "false-position",
		New:        newBracketing[falsePosition],
		Summary:    "cut the bracket where the chord crosses zero",
		Order:      "linear; order 1.442 with illinois",
		OrderValue: 1,
		Fails:      "Where f is convex or concave one end sticks, and it can be far slower than bisection.",
		Example:    "--root 'x^3 - 2x - 5' --interval 1,3",
		From:       stepper.FromBracket, Solves: true, OneVariable: true,
		Params: []stepper.Param{
			{Name: "illinois", Default: "false", Help: "halve the value at an end that is kept twice", Words: []string{"true", "false"}},
		},
		Predict: func(_ *functions.Problem, params stepper.Params, _ stepper.Outlook) stepper.Theory {
			if params.Get("illinois").Word() == "true" {
				return stepper.Theory{Text: "order 1.442", OrderValue: 1.442}
			}
			return linearTheory("linear")
		},
		CodeFor: afterSearch("", `
chord | x ← zero of the chord through a and b
test  | if f(x) has the sign of f(a)
left  |   a ← x
right | else b ← x
halve | illinois: halve f at an end kept twice
small | stop if |f(x)| < tol
stop  | stop if b − a < tol
`),
	}
}

// falsePosition cuts a bracket at the zero of its chord:
//
//	x = (a·f(b) − b·f(a))/(f(b) − f(a))
//
// The Illinois rule (Dowell and Jarratt, 1971) halves f at an end that is kept twice.
type falsePosition struct {
	bracket
	fa, fb   float64 // Illinois may have halved them
	leftSign float64
	x        float64
	lastSide float64 // -1 if a moved last, 1 if b did
	chord    stepper.Tangent
}

func (m *falsePosition) open(t *stepper.Turn, from, to float64) (err error) {
	*m = falsePosition{bracket: newBracket(from, to), chord: noTangent()}
	m.fa, m.fb, err = enclose(t, m.a, m.b)
	if err != nil {
		return err
	}
	m.x, m.leftSign = m.b, num.Sign(m.fa)
	if math.Abs(m.fa) < math.Abs(m.fb) {
		m.x = m.a
	}
	t.Say("f goes from {} to {} across the bracket, so the chord crosses zero inside it.", m.fa, m.fb)
	m.stopIfNarrowOrSmall(t, min(math.Abs(m.fa), math.Abs(m.fb)))
	return nil
}

func (m *falsePosition) step(t *stepper.Turn) {
	m.forgetCut()
	m.chord = stepper.Tangent{Label: "chord", At: m.a, Value: m.fa, Slope: (m.fb - m.fa) / m.width()}
	m.x = along(m.a, m.b, 1/(1-m.fb/m.fa))
	if !strictlyBetween(m.x, m.a, m.b) {
		m.x = m.middle()
		t.Say("Rounding puts the chord's zero on an end, so the midpoint is used.")
	}
	t.Line("chord", "x = {}", m.x)
	f := t.G(m.x)
	if math.IsNaN(f) {
		undefinedInside(t, m.x)
		return
	}
	side, stuck := 1.0, &m.fa
	if t.Test("test", num.Sign(f) == m.leftSign, "f(x) = {} and f(a) = {}", f, m.fa) {
		m.keep(m.x, m.b)
		m.fa, side, stuck = f, -1, &m.fb
		t.Line("left", "a = {}", m.a)
		t.Say("The cut is at {}, where f = {} has the sign of f(a), so a moves there.", m.x, f)
	} else {
		m.keep(m.a, m.x)
		m.fb = f
		t.Line("right", "b = {}", m.b)
		t.Say("The cut is at {}, where f = {} does not have the sign of f(a), so b moves there.", m.x, f)
	}
	if t.Param("illinois").Word() == "true" && t.Test("halve", side == m.lastSide, "the value at the other end is {}", *stuck) {
		*stuck /= 2
		t.Say("The other end was kept twice, so its value is halved.")
	}
	m.lastSide = side
	m.stopIfNarrowOrSmall(t, f)
}

func (m *falsePosition) point() float64 { return m.x }

func (m *falsePosition) show(v *stepper.View) {
	m.showBracket(v)
	v.Draw(m.chord)
}
