package algo

import (
	"math"

	"example.org/optstep/stepper"
)

func goldenMethod() stepper.Method {
	return stepper.Method{
		Name:       "golden",
		New:        newBracketing[golden],
		Summary:    "golden section: shrink a bracket on values of f alone",
		Order:      "linear, rate 0.618",
		OrderValue: 1,
		Fails:      "With several minima in the interval it finds any one, and values of f fix x to only half of the digits.",
		Example:    "--example steep",
		From:       stepper.FromBracket, Minimises: true, OneVariable: true, ByWidth: true,
		CodeFor: afterSearch(`
probe | u ← a + width/τ², v ← a + width/τ`+sectionCode+`
stop  | stop if b − a < tol
`, ""),
	}
}

const goldenCut = 1 / (math.Phi * math.Phi)

// golden is golden-section search (Kiefer, 1953). With τ = (1 + √5)/2 it compares
//
//	u = a + (b − a)/τ²  and  v = a + (b − a)/τ
//
// and drops the part beyond the higher. One probe is reused, so an iteration costs one value of f.
type golden struct{ section }

func (m *golden) open(t *stepper.Turn, from, to float64) error {
	if err := m.enclose(t, from, to, goldenCut); err != nil {
		return err
	}
	t.Say("Each iteration compares two probes and keeps 1/τ = 0.618 of the bracket; the first probe is {}.", m.u)
	m.stopIfNarrow(t)
	return nil
}

func (m *golden) step(t *stepper.Turn) {
	m.reduce(t, m.opposite(goldenCut))
	m.stopIfNarrow(t)
}
