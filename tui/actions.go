package tui

import (
	tea "github.com/charmbracelet/bubbletea"

	"example.org/optstep/stepper"
)

func (m *model) quit() {
	if m.quitting = true; m.exporting {
		m.inform("Finishing the export first; ctrl+c quits at once.")
		return
	}
	m.later(tea.Quit)
}

func (m *model) step() { m.move(m.dueForward(), (*stepper.Run).Step, false) }

func (m *model) back() { m.move(m.dueBack(), (*stepper.Run).Back, false) }

func (m *model) stepLine() { m.report(m.moveByLine((*stepper.Run).StepLine)) }

func (m *model) backLine() { m.report(m.moveByLine((*stepper.Run).BackLine)) }

func (m *model) move(panes []*pane, move func(*stepper.Run) bool, byLine bool) {
	for _, p := range panes {
		move(p.run)
	}
	m.showCode, m.tableOffset = byLine, 0
}

// moveByLine moves the focused pane alone. Locked panes follow whenever it passes from one iteration to another.
func (m *model) moveByLine(move func(*stepper.Run) bool) error {
	return m.withRun(func(run *stepper.Run) error {
		before := run.K()
		m.move([]*pane{m.focused()}, move, true)
		m.showTable = false
		for _, p := range m.moving() {
			if p.run != run && p.run.K() == before && run.K() != before && !m.exercise.ByEvals {
				p.run.Seek(run.K())
			}
		}
		return nil
	})
}

func (m *model) escape() {
	if m.job == nil {
		m.showCode, m.showTable, m.maximised = false, false, false
		return
	}
	m.stopJob()
	m.inform("Interrupted.")
}

func (m *model) restart() {
	for _, p := range m.moving() {
		if len(p.run.Edits()) > 0 {
			m.inform("The edits are gone; goto 0 would have kept them.")
			m.report(m.replay(p, nil, 0))
		}
	}
	m.showCode = false
	m.goTo(0)
}

// replay starts a pane again with other edits, keeping its breakpoints, and takes it to iteration k.
func (m *model) replay(p *pane, edits []stepper.Edit, k int) error {
	saved, options := p.saved(), m.options(m.config.Methods)
	saved.K, saved.Line, saved.Edits, options.Edits = k, 0, edits, edits
	run, err := stepper.New(p.method, m.problem, options)
	if err == nil {
		p.run, p.pending = run, &saved
		m.restore()
	}
	return err
}
