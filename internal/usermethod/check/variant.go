package check

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"example.org/optstep/internal/numeric/num"
	"example.org/optstep/stepper"
)

// setting is a value for one of the reference's parameters.
type setting struct{ name, text string }

// with returns a target with one more parameter changed, or nil if it does not take that value.
func (j *judge) with(g *target, changed setting) *target {
	changes := slices.DeleteFunc(slices.Clone(g.changes), func(s setting) bool { return s.name == changed.name })
	if !j.isDefault(changed) {
		changes = append(changes, changed)
	}
	method := j.named.method
	var texts []string
	for _, p := range method.Params {
		if i := slices.IndexFunc(changes, func(s setting) bool { return s.name == p.Name }); i >= 0 {
			texts = append(texts, p.Name+"="+changes[i].text)
		}
	}
	method, err := method.With(strings.Join(texts, ","))
	if err != nil {
		return nil
	}
	variant := newTarget(method, j.named.options)
	if variant.steered = g.steered; texts != nil {
		variant.changes = changes
	}
	return variant
}

func (j *judge) isDefault(s setting) bool {
	return slices.ContainsFunc(j.named.method.Params, func(p stepper.Param) bool {
		if p.Name != s.name {
			return false
		}
		value, err := strconv.ParseFloat(p.Default, 64)
		return p.Default == s.text || err == nil && numberText(value) == s.text
	})
}

func numberText(v float64) string { return stepper.FormatNumber(v, 12) }

// freeParams lists the parameters that the reference was not given.
func (j *judge) freeParams() []stepper.Param {
	given := settingsOf(j.named.method)
	return slices.DeleteFunc(slices.Clone(j.named.method.Params), func(p stepper.Param) bool { return strings.Contains(","+given, ","+p.Name+"=") })
}

func takesNumbers(p stepper.Param) bool { return p.Range.Low < p.Range.High }

// likelyValues lists the numbers that a candidate writes or holds at first, and then those that are simply derived from them.
func likelyValues(m *candidate, t *trial) (texts []string) {
	const most = 16
	values := slices.Clone(m.Constants)
	if mine, err := m.tape(t); err == nil {
		for _, v := range mine.run.VarsAt(0) {
			values = append(values, v.Value.Float())
		}
	}
	add := func(v float64) {
		if text := numberText(v); v != 0 && num.Finite(v) && !slices.Contains(texts, text) && len(texts) < 3*most {
			texts = append(texts, text)
		}
	}
	for _, v := range values {
		add(v)
	}
	for _, v := range values[:min(len(values), most)] {
		add(1 / v)
		add(1 - v)
	}
	return texts
}

// fitted finds the value of a parameter that brings the first wrong iterate nearest to mine, by the secant method.
// It is rounded as a person would write it, since some value with many digits may fit by chance.
func (j *judge) fitted(g *target, p stepper.Param, lead finding) []string {
	const steps, nudge = 6, 0.99
	k := max(1, lead.mismatch.k)
	iterate := func(value float64) []float64 {
		if other := j.with(g, setting{p.Name, numberText(value)}); other != nil && other.on(lead.trial) != nil {
			return other.on(lead.trial).at(k).X
		}
		return nil
	}
	mine, a := lead.comparison.mine.at(k).X, g.on(lead.trial).run.Params().Get(p.Name).Float()
	b, atA := nudge*a, iterate(a)
	for range steps {
		atB := iterate(b)
		if atA == nil || atB == nil || slices.Equal(atA, atB) {
			break
		}
		change := difference(atB, atA)
		a, atA, b = b, atB, b+(b-a)*floats.Dot(difference(mine, atB), change)/floats.Dot(change, change)
	}
	if b == 0 || !num.Finite(b) {
		return nil
	}
	return []string{stepper.FormatNumber(b, 2), stepper.FormatNumber(b, 3), numberText(1 / math.Round(1/b))}
}

// neighbours lists the settings that might bring a target nearer to a candidate.
func (j *judge) neighbours(m *candidate, g *target, lead finding) (settings []setting) {
	for _, p := range j.freeParams() {
		texts := append([]string{p.Default}, p.Words...)
		if takesNumbers(p) {
			texts = slices.Concat(texts, likelyValues(m, lead.trial), j.fitted(g, p, lead))
		}
		for _, text := range texts {
			if s := (setting{p.Name, text}); !slices.Contains(settings, s) {
				settings = append(settings, s)
			}
		}
	}
	return settings
}

// progress gives how long a candidate agrees with a target on each problem, up to a horizon. It is 0 for a problem that is left out.
func (j *judge) progress(m *candidate, g *target, horizon int) []float64 {
	all := make([]float64, len(j.trials))
	for i, t := range j.trials {
		if !j.named.counts(t) {
			continue
		}
		if f := j.compare(m, g, t, true, horizon); f.skipped == "" {
			all[i] = min(f.mismatch.progress(), float64(horizon))
			if f.comparison != nil { // a target that ends at once does not agree for long
				all[i] = min(all[i], float64(f.comparison.theirs.upTo(horizon)+1))
			}
		}
	}
	return all
}

// nearer changes one parameter, or failing that two, so that the target agrees for longer where it first differed. It gives nil if none does.
func (j *judge) nearer(m *candidate, g *target, lead finding, b budget) (best *target) {
	const ahead, mostPairs = 4, 4000
	horizon, most := lead.mismatch.k+ahead, math.Inf(-1)
	try := func(other *target) {
		if other == nil || b.isSpent() {
			return
		}
		if f := j.compare(m, other, lead.trial, true, horizon); f.skipped != "" || f.mismatch.progress() <= lead.mismatch.progress() {
			return
		}
		if total := floats.Sum(j.progress(m, other, max(horizon, 2*ahead))); total > most {
			best, most = other, total
		}
	}
	settings := j.neighbours(m, g, lead)
	var valid []setting
	for _, s := range settings {
		if other := j.with(g, s); other != nil {
			valid = append(valid, s)
			try(other)
		}
	}
	if best != nil || len(valid)*len(valid)/2 > mostPairs {
		return best
	}
	for i, first := range valid {
		one := j.with(g, first)
		for _, second := range valid[i+1:] {
			if second.name != first.name && !b.isSpent() && !j.isDefault(first) && !j.isDefault(second) {
				try(j.with(one, second))
			}
		}
	}
	return best
}

// fit changes the parameters of a target until it agrees with a candidate, or comes no nearer.
func (j *judge) fit(m *candidate, g *target, b budget) judgement {
	result := j.quick(m, g)
	if g.steered && g.search == damping { // it has no parameters
		return result
	}
	for range 2 * len(j.freeParams()) {
		lead, differs := result.first()
		if !differs || lead.comparison == nil || lead.mismatch.cause > wrongStep {
			break
		}
		other := j.nearer(m, result.target, lead, b)
		if other == nil {
			break
		}
		result = j.quick(m, other)
	}
	return result
}

// switchesOff reports a changed parameter that might as well be 0, so that the candidate lacks that part of the method.
func (j *judge) switchesOff(m *candidate, g *target) bool {
	return slices.ContainsFunc(g.changes, func(s setting) bool {
		off := cmp.Or(j.with(g, setting{s.name, "0"}), j.with(g, setting{s.name, "1e-300"}))
		return off != nil && j.quick(m, off).agrees()
	})
}

// identify finds the variant that a candidate is. Otherwise it lists those that it is nearest to.
func (j *judge) identify(m *candidate) (variant *target, near []*target) {
	from := []*target{j.named}
	if steered := j.named.steer(); steered != nil && m.Record == nil {
		from = append(from, steered)
	}
	for _, g := range from {
		result := j.fit(m, g, j.meter.allow(variantBudget/work(len(from))))
		switch {
		case result.agrees() && j.switchesOff(m, result.target):
		case result.agrees() && result.target != j.named:
			return result.target, nil
		case result.target != g:
			near = append(near, result.target)
		}
		if g != j.named {
			near = append(near, g)
		}
	}
	return nil, near
}
