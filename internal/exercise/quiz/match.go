package quiz

import (
	"cmp"
	"slices"

	"example.org/optstep/internal/exercise/session"
)

// matching pairs the questions of two outlines, one to one.
type matching struct {
	old, now outline
	became   map[position]position
	taken    map[position]bool
}

// match finds what became of each old question: the one with its id, else with its text, else the only changed one in
// its position.
func match(old, now outline) map[position]position {
	m := matching{old, now, map[position]position{}, map[position]bool{}}
	exercises := pairExercises(old, now)
	for _, same := range []func(q, now outlineQuestion) bool{sameID, sameText} {
		for i, j := range exercises {
			if j >= 0 {
				m.pairInOrder(i, j, same)
			}
		}
		m.pairUnique(unmatched(old, m.isMatched), unmatched(now, m.isTaken), same) // moved to another exercise
	}
	for i, j := range exercises {
		if j >= 0 {
			m.pairChanged(i, j)
		}
	}
	return m.became
}

func (m matching) pair(from, to position) { m.became[from], m.taken[to] = to, true }

func (m matching) isTaken(p position) bool { return m.taken[p] }

func (m matching) isMatched(p position) bool {
	_, matched := m.became[p]
	return matched
}

func unmatched(o outline, isMatched func(position) bool) (left []position) {
	for i, e := range o {
		for n := range e.Questions {
			if p := (position{i, n}); !isMatched(p) {
				left = append(left, p)
			}
		}
	}
	return left
}

// pairInOrder pairs within one exercise, so that questions with the same text keep their order.
func (m matching) pairInOrder(i, j int, same func(q, now outlineQuestion) bool) {
	for n, q := range m.old[i].Questions {
		for k, now := range m.now[j].Questions {
			if from, to := (position{i, n}), (position{j, k}); same(q, now) && !m.isMatched(from) && !m.taken[to] {
				m.pair(from, to)
			}
		}
	}
}

// pairUnique pairs the questions that pass the test with each other and with no other.
func (m matching) pairUnique(old, now []position, same func(q, now outlineQuestion) bool) {
	candidates, claims := map[position][]position{}, map[position]int{}
	for _, from := range old {
		for _, to := range now {
			if same(m.old.at(from), m.now.at(to)) {
				candidates[from] = append(candidates[from], to)
				claims[to]++
			}
		}
	}
	for from, to := range candidates {
		if len(to) == 1 && claims[to[0]] == 1 {
			m.pair(from, to[0])
		}
	}
}

// pairChanged pairs the changed questions of an exercise. A position is counted from the unchanged question before it,
// so that an insertion further up does not disturb it. Where several changed in one place, their texts must resemble.
func (m matching) pairChanged(i, j int) {
	const top = -1
	old, now := map[int][]position{}, map[int][]position{} // by the question of now that they follow
	after := top
	for n := range m.old[i].Questions {
		if to, matched := m.became[position{i, n}]; !matched {
			old[after] = append(old[after], position{i, n})
		} else if to.exercise == j {
			after = to.question
		}
	}
	after = top
	for n := range m.now[j].Questions {
		if m.taken[position{j, n}] {
			after = n
		} else {
			now[after] = append(now[after], position{j, n})
		}
	}
	for after, from := range old {
		switch to := now[after]; {
		case len(from) == 1 && len(to) == 1:
			m.pairUnique(from, to, outlineQuestion.canBecome)
		case len(from) == len(to):
			for k := range from {
				m.pairUnique(from[k:k+1], to[k:k+1], resembles)
			}
		default:
			m.pairUnique(from, to, resembles)
		}
	}
}

// WithDrafts copies the draft answers of the old questions to what became of them in a corrected exercise.
func WithDrafts(questions, old []session.Question) []session.Question {
	questions = slices.Clone(questions)
	if !slices.ContainsFunc(old, func(q session.Question) bool { return q.Draft != "" }) {
		return questions
	}
	only := func(questions []session.Question) outline {
		return outlineOf(session.Session{Exercises: []session.Exercise{{Questions: questions}}})
	}
	for from, to := range match(only(old), only(questions)) {
		questions[to.question].Draft = cmp.Or(questions[to.question].Draft, old[from.question].Draft)
	}
	return questions
}
