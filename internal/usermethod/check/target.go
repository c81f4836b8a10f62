package check

import (
	"strings"

	"example.org/optstep/functions"
	"example.org/optstep/stepper"
)

// target is a method that a candidate may turn out to be: the reference, or a variant of it.
type target struct {
	method stepper.Method
	traits
	options stepper.Options
	start   starter
	changes []setting // from the reference's parameters
	steered bool      // it takes the candidate's step lengths

	references map[*trial]*reference // with its own step lengths
	skipped    map[*trial]string     // see [target.whySkipped]
}

func newTarget(method stepper.Method, options stepper.Options) *target {
	return &target{
		method: method, traits: traitsOf(method.Name), options: options, start: starterOf(method, options),
		references: map[*trial]*reference{}, skipped: map[*trial]string{},
	}
}

func starterOf(m stepper.Method, o stepper.Options) starter {
	return func(p *functions.Problem) (*stepper.Run, error) { return stepper.New(m, p, o) }
}

// settingsOf gives the alpha=0.1 of gradient:alpha=0.1.
func settingsOf(m stepper.Method) string {
	return strings.TrimPrefix(strings.TrimPrefix(m.String(), m.Name), ":")
}

// steer returns the same method, with the candidate's step lengths. It gives nil if a line search makes no variant of it.
func (g *target) steer() *target {
	if g.search == noSearch || g.search == damping && settingsOf(g.method) != "" {
		return nil
	}
	steered := *g
	steered.steered = true
	return &steered
}

// on starts the target, once. It gives nil if the target refuses the problem.
func (g *target) on(t *trial) *reference {
	r, known := g.references[t]
	if !known {
		r, _ = newReference(g.start, t, nil) // whySkipped reports a refusal
		g.references[t] = r
	}
	return r
}

// steeredOn starts the target on a problem that it is known to take, with a candidate's step lengths.
func (g *target) steeredOn(t *trial, s *steering) *reference {
	start := g.start
	if g.search == damping {
		start = starterOf(withDamping(g.method), g.options)
	}
	r, _ := newReference(start, t, s.stepLength)
	return r
}

// whySkipped says why a problem cannot be held against a candidate, or is empty.
func (g *target) whySkipped(t *trial) string {
	why, known := g.skipped[t]
	if known || t.isGiven && g.on(t) != nil {
		return why
	}
	if t.skipped != "" {
		return t.skipped
	}
	switch r := g.on(t); {
	case r == nil:
		why = g.method.String() + " cannot start on it"
	case r.last().Claim == stepper.Running: // it is only slow, and the iterations so far can be compared
	case !r.last().stops() || !r.status().Success():
		why = g.method.String() + " does not solve it"
	}
	g.skipped[t] = why
	return why
}

// counts reports that a difference on this problem is held against a candidate.
func (g *target) counts(t *trial) bool { return t.SpecialCase == "" && g.whySkipped(t) == "" }
