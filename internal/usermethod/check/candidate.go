package check

import (
	"cmp"

	"example.org/optstep/internal/lang/script"
	"example.org/optstep/internal/usermethod"
	"example.org/optstep/stepper"
)

// candidate is a method that is being judged: mine, or an edit of it.
type candidate struct {
	*subject
	start  starter
	cutOff func() bool // see [tape]
	tapes  map[*trial]*tape
	errors map[*trial]error
}

// newCandidate gives a method twice the reference's iterations, so that it can stop by a stricter rule.
func (j *judge) newCandidate(s *subject, m stepper.Method) *candidate {
	options := j.named.options
	options.MaxIter = min(2*cmp.Or(options.MaxIter, stepper.DefaultMaxIter), stepper.IterationLimit)
	return &candidate{subject: s, start: starterOf(m, options), tapes: map[*trial]*tape{}, errors: map[*trial]error{}}
}

// methodOf makes a metered method of a program, with the name and the parameter values of mine.
func (j *judge) methodOf(program *script.Program, mine stepper.Method) (stepper.Method, error) {
	method := usermethod.ProgramMethod(mine.Name, program.Metered(j.meter.spendOperations))
	if settings := settingsOf(mine); settings != "" {
		return method.With(settings)
	}
	return method, nil
}

// tape starts the candidate on a problem, once.
func (m *candidate) tape(t *trial) (*tape, error) {
	if m.tapes[t] == nil && m.errors[t] == nil {
		if m.tapes[t], m.errors[t] = newTape(m.start, t.problem, t.meter, nil); m.errors[t] == nil {
			m.tapes[t].cutOff = m.cutOff
		}
	}
	return m.tapes[t], m.errors[t]
}
