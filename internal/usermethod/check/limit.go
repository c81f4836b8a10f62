package check

import "slices"

// leastLimit is the smallest number of iterations that passes for a safeguard.
const leastLimit = 20

func (f finding) mayBeLimit() bool {
	return f.mismatch != nil && f.mismatch.cause == stopsEarly && f.mismatch.k >= leastLimit
}

func isCertain(f finding) bool { return f.counts() && !f.mayBeLimit() }

// judgeLimit finds a stop that comes from counting the iterations, and decides whether it is held against the candidate.
func (j judgement) judgeLimit(m *candidate) {
	j.markFixedCount()
	j.excuseLimit(m)
}

// markFixedCount finds a count that ends most runs and that no run passes. It is an early
// stop wherever the reference needs more, however near the solution it happens to leave x.
func (j judgement) markFixedCount() {
	const fewest = 3 // runs of one length that are no coincidence
	compared := j.compared()
	longest, runs := 0, 0
	for _, f := range compared {
		if f.comparison == nil || isCertain(f) {
			return
		}
		if k := f.comparison.mine.recorded(); k > longest {
			longest, runs = k, 1
		} else if k == longest {
			runs++
		}
	}
	if longest < leastLimit || runs < fewest || 2*runs <= len(compared) {
		return
	}
	for i, f := range j.findings {
		c := f.comparison
		if c != nil && f.mismatch == nil && !f.AnyEnding && c.mine.recorded() == longest && c.mine.at(longest).stops() && c.theirs.reaches(longest+1) {
			j.findings[i].mismatch = &mismatch{cause: stopsEarly, k: longest, branch: c.theirs.branch}
		}
	}
}

// excuseLimit tells a limit on iterations from a stop after a fixed count. No run passes either,
// but with a limit there is also a real stopping rule, which ends a run that starts near the solution sooner.
func (j judgement) excuseLimit(m *candidate) {
	at := slices.IndexFunc(j.findings, func(f finding) bool { return f.counts() && f.mayBeLimit() })
	if at < 0 {
		return
	}
	const enough = 2 // one may be a chance hit on the solution
	limit, sooner, solved := j.findings[at].mismatch.k, 0, 0
	for _, f := range j.compared() {
		if f.comparison == nil || f.comparison.mine.reaches(limit+1) {
			return
		}
		if f.comparison.theirs.last().stops() {
			solved++
		}
		if sooner < enough && (f.mismatch == nil && !f.comparison.mine.reaches(limit) || !f.isGiven && m.stopsNearSolution(f, limit)) {
			sooner++
		}
	}
	// If the reference itself stops nowhere, nothing can show a stopping rule.
	hasRule := sooner >= enough || solved == 0 && !j.findings[at].isGiven
	for i, f := range j.findings {
		j.findings[i].isLimit = hasRule && f.mayBeLimit() && f.mismatch.k == limit
	}
}

// stopsNearSolution starts a candidate where the reference ends, or on a narrow interval there, and reports that it stops before a limit.
func (m *candidate) stopsNearSolution(f finding, limit int) bool {
	const below, above = 1.1e-6, 1.3e-6 // unequal, so that no midpoint is the solution
	end, p := f.comparison.theirs.last(), *f.problem
	if p.X0 = end.X; p.Interval != nil {
		p.Interval = []float64{end.X[0] - below, end.X[0] + above}
	}
	mine, err := newTape(m.start, &p, f.meter, nil)
	return end.stops() && err == nil && !mine.reaches(limit) && mine.last().stops()
}
