package stepper

// Sample is one past iterate, for plotting.
type Sample struct {
	K     int
	Evals int
	X     []float64

	state *state
	run   *Run
}

// Var returns one of the method's variables at that iteration.
func (s Sample) Var(name string) Value { return find(s.run.descriptionOf(s.state).view.Vars, name) }

// Trail lists the iterates up to the present one. Of a long run it gives the
// first and the latest in full, and fewer and fewer between them.
func (r *Run) Trail() []Sample {
	first := max(0, r.K()-recentStates/2)
	states := r.history.upTo(first - 1)
	trail := make([]Sample, 0, min(len(states), 600)+r.K()-first+1)
	add := func(s *state) { trail = append(trail, Sample{s.k, s.evals.Total(), s.x, s, r}) }
	for i, s := range states {
		// Enough for a plot that is 256 wide, and for the early part of a path, where it moves most.
		if i <= 128 || s.k-trail[len(trail)-1].K >= min(s.k/8, r.K()/256) {
			add(s)
		}
	}
	for k := first; k <= r.K(); k++ {
		add(r.at(k))
	}
	return trail
}
