package panel

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.org/optstep/internal/numeric/role"
	"example.org/optstep/internal/screen"
	"example.org/optstep/stepper"
	"example.org/optstep/tui/internal/scene"
)

// listedConstraints is the most constraints that the state lists.
const listedConstraints = 8

// constraintTable is the layout of the state's list of constraints.
type constraintTable struct{ label, slack, multiplier int }

func newConstraintTable(width int) constraintTable {
	const roomy, widest = 36, 52
	t := constraintTable{slack: 6, multiplier: 5}
	if width >= roomy {
		t.slack, t.multiplier = 10, 10
	}
	t.label = min(width, widest) - t.slack - t.multiplier - 2
	return t
}

// addConstraints lists each constraint with its slack and multiplier, in the order typed. Of many, it lists the active ones first.
func (s *statePanel) addConstraints() {
	const alwaysShown = 3
	states, t := scene.Constraints(s.run, s.Record), newConstraintTable(s.area.W)
	if states == nil {
		return
	}
	order, ranks, active := make([]int, len(states)), make([]int, len(states)), 0
	for i, c := range states {
		order[i], ranks[i] = i, useful
		if c.Active {
			active++
		}
		if c.Active && active <= alwaysShown {
			ranks[i] = essential
		} else if len(states) > listedConstraints {
			ranks[i] = optional
		}
	}
	if len(order) > listedConstraints {
		slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(activeFirst(states[i]), activeFirst(states[j])) })
		order = order[:listedConstraints]
	}
	multiplier := "multiplier"
	if len(multiplier) > t.multiplier {
		multiplier = "mult."
	}
	heading := fmt.Sprintf("%d/%d active", active, len(states))
	if len(heading) > t.label {
		heading = fmt.Sprint(active, " active")
	}
	s.rows = append(s.rows, stateRow{rank: spacing}, t.row(essential, screen.Dim.In(heading), screen.Dim.In("slack"), screen.Dim.In(multiplier)))
	labels := s.constraintLabels(order, t.label)
	for place, i := range order {
		c, label := states[i], screen.Dim.In(labels[place])
		if c.Active {
			label.Style = screen.Accent
		}
		slack := fitNumber(0-c.Value, 4, t.slack) // never −0
		s.rows = append(s.rows, t.row(ranks[i], label, screen.Plain.In(slack), screen.Plain.In(fitNumber(c.Multiplier, 6, t.multiplier))))
	}
}

func activeFirst(c stepper.ConstraintState) int {
	if c.Active {
		return 0
	}
	return 1
}

// constraintLabels gives each constraint the name that its normal has on the plot, and its text. If one is too wide, all lose their spaces.
func (s *statePanel) constraintLabels(order []int, width int) (labels []string) {
	p := s.run.Problem()
	for _, space := range [...]string{" ", ""} {
		labels = labels[:0]
		for _, i := range order {
			label := strings.ReplaceAll(scene.ConstraintText(p.Constraints[i].Text), " ", space)
			if len(p.Constraints) > 1 {
				label = scene.ConstraintName(p, i) + " " + label
			}
			labels = append(labels, label)
		}
		if !slices.ContainsFunc(labels, func(label string) bool { return s.area.Width(label) > width }) {
			break
		}
	}
	return labels
}

// row aligns the two numbers to the right, and gives the label what they leave.
func (t constraintTable) row(rank int, label, slack, multiplier screen.Span) stateRow {
	return stateRow{rank: rank, draw: func(line screen.Area) {
		right := t.label + t.slack + t.multiplier + 2
		line.Spans(right-line.SpansWidth(multiplier), 0, multiplier)
		right -= max(t.multiplier, line.SpansWidth(multiplier)) + 1 + line.SpansWidth(slack)
		line.Spans(right, 0, slack)
		line.Sub(0, 0, right-1, 1).Spans(0, 0, label)
	}}
}

// inConstraintTable reports that the list of constraints already shows all of a variable.
func (s *statePanel) inConstraintTable(v stepper.Var) bool {
	m := len(s.run.Problem().Constraints)
	return role.Multipliers.Is(v.Name) && m <= listedConstraints && scene.OwnMultipliers(s.Record, m) != nil
}
