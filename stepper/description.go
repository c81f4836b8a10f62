package stepper

// description is what a state shows and says. One frame asks for the same few many times.
type description struct {
	of   *state
	view View
	note string
}

// descriptionOf keeps the descriptions of the last states that were looked at. Their slices must not be changed.
func (r *Run) descriptionOf(s *state) description {
	const kept = 16
	if r.described == nil {
		r.described = make([]description, kept)
	}
	d := &r.described[s.k%kept]
	if d.of != s {
		*d = description{s, s.view(), r.noteOf(s)}
	}
	return *d
}
