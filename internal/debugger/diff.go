package debugger

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.org/optstep/internal/usermethod"
	"example.org/optstep/internal/usermethod/check"
)

// diff runs the focused pane and its neighbour to their first difference.
func (d *Debugger) diff() Result {
	d.startPostponed(d.panes...)
	panes := d.running()
	at := slices.Index(panes, d.Focused())
	if len(panes) < 2 || at < 0 {
		return failure(errors.New("diff compares two panes: add the other with v"))
	}
	mine, other := panes[at], panes[(at+1)%len(panes)]
	if usermethod.FileOf(mine.method.Name) == "" && usermethod.FileOf(other.method.Name) != "" {
		mine, other = other, mine
	}
	f, _ := usermethod.FindFile(d.session.Files, mine.method.Name)
	report, err := check.Runs(f, mine.run, other.run)
	if err != nil {
		return failure(err)
	}
	switch report.Outcome {
	case check.Agrees:
		return message("%s", strings.TrimSpace(fmt.Sprintf("%s and %s agree all the way, apart from rounding. %s", mine.run.Label(), other.run.Label(), report.Results[0].Alignment)))
	case check.Variant:
		return message("On this problem %s is %s.", mine.run.Label(), report.VariantName())
	case check.Differs:
	}
	d.exercise.Focus = slices.Index(d.panes, mine)
	difference, place := report.First.Difference, report.Place
	r := Result{Message: difference.Summary, Unit: Iteration}
	if place.Code != "" {
		mine.differsOn = place.Line
		r.Message = fmt.Sprintf("%s: %s. %s", strings.TrimSuffix(place.Finding(), "."), place.Code, difference.Summary)
	}
	return r.then(d.seekPanes([]*Pane{mine, other}, difference.K))
}

// MarkDifferences notes which variables of a user's own method differ from those of the same name in another pane, at the same iteration.
func MarkDifferences(panes []*Pane, readings []Reading) {
	mark := func(r *Reading, name string) {
		if !slices.Contains(r.Differing, name) {
			r.Differing = append(r.Differing, name)
		}
	}
	for i, p := range panes {
		for j := range panes {
			mine, other := &readings[i], &readings[j]
			if usermethod.FileOf(p.method.Name) == "" || i == j || mine.Inside || other.Inside || mine.Record.K != other.Record.K {
				continue
			}
			for _, v := range mine.Record.Vars {
				if check.Differ(v.Value, other.Record.Var(v.Name)) {
					mark(mine, v.Name)
					mark(other, v.Name)
				}
			}
		}
	}
}

// IsMethodFile reports that the pane runs a method file.
func (p *Pane) IsMethodFile() bool { return usermethod.IsMethodFile(p.method.Name) }
