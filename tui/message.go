package tui

import (
	"fmt"
	"slices"
	"strings"

	"example.org/optstep/internal/printable"
	"example.org/optstep/stepper"
	"example.org/optstep/tui/internal/screen"
)

type lines = [][]screen.Span

// wrapped breaks text into lines, of which the first opens with a lead in its own style.
func wrapped(area screen.Area, lead, text screen.Span) (result lines) {
	for i, line := range area.Wrap(lead.Text + text.Text) {
		spans := []screen.Span{{Style: text.Style, Text: line}}
		if rest, found := strings.CutPrefix(line, printable.Cells(lead.Text, area.ASCII())); i == 0 && found {
			spans = []screen.Span{lead, {Style: text.Style, Text: rest}}
		}
		result = append(result, spans)
	}
	return result
}

// message is what stands under the panes, in at most the given rows.
func (m *model) message(area screen.Area, rows int) lines {
	notice := wrapped(area, screen.Span{}, m.notice)
	if m.job != nil && !m.job.timed {
		return wrapped(area, screen.Span{Style: screen.Accent, Text: m.job.label + " … "}, screen.Span{Text: m.progress()})
	}
	if m.notice.Style == screen.Bad {
		return notice[:min(len(notice), rows)]
	}
	p := m.focused()
	if p.run == nil {
		return notice
	}
	lead := screen.Span{}
	if len(m.panes) > 1 {
		lead = seriesMark(m.exercise.Focus)
	}
	record, v := p.run.Record(), p.run.Verdict()
	story, verdict := wrapped(area, lead, screen.Span{Text: narrate(record)}), verdictLines(area, v)
	if record.K == 0 && p.run.Line() == 0 && m.problem.Lesson != "" && len(story) == 1 && len(notice) == 0 {
		story = append(story, []screen.Span{{Style: screen.Dim, Text: "This example: " + m.problem.Lesson + "."}})
	}
	if len(verdict) > 0 && (len(notice)+len(story)+len(verdict) > 3 || strings.HasPrefix(v.Reason, strings.TrimSuffix(record.Note, "."))) {
		story = nil
	}
	all := slices.Concat(notice, story, verdict)
	return all[:min(len(all), rows)]
}

func (m *model) progress() string {
	for _, p := range m.moving() {
		if record := p.run.Record(); record.K == m.furthest() {
			return fmt.Sprintf("iteration %d, residual %s. Press esc to stop.", record.K, stepper.FormatNumber(record.Residual, 3))
		}
	}
	return ""
}

// narrate gives the iteration's sentence or, inside one, what the last line did.
func narrate(record stepper.Record) string {
	if record.Line == 0 {
		return record.Note
	}
	text := fmt.Sprintf("Line %d: %s", record.Line, record.Note)
	if record.Outcome.Known() {
		return text + ": " + yesOrNo(record.Outcome) + "."
	}
	return text + "."
}

func yesOrNo(outcome stepper.Value) string { return pick(outcome.Word() == "true", "yes", "no") }

func statusStyle(v stepper.Verdict) screen.Style {
	switch {
	case v.Status == stepper.Running:
		return screen.Dim
	case !v.Status.Success():
		return screen.Bad
	case len(v.Warnings) > 0:
		return screen.Changed
	}
	return screen.Good
}

func verdictLines(area screen.Area, v stepper.Verdict) lines {
	if v.Status == stepper.Running {
		return nil
	}
	result := wrapped(area, screen.Span{Style: statusStyle(v), Text: string(v.Status) + ": "}, screen.Span{Text: v.Reason})
	for _, warning := range v.Warnings {
		result = append(result, wrapped(area, screen.Span{Style: screen.Changed, Text: "warning: "}, screen.Span{Text: warning})...)
	}
	return result
}
