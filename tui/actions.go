package tui

import (
	"errors"
	"slices"
	"strconv"

	tea "github.com/charmbracelet/bubbletea"

	"example.org/optstep/stepper"
	"example.org/optstep/tui/internal/scene"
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

func (m *model) stepLine() { m.moveByLine((*stepper.Run).StepLine) }

func (m *model) backLine() { m.moveByLine((*stepper.Run).BackLine) }

func (m *model) move(panes []*pane, move func(*stepper.Run) bool, byLine bool) {
	for _, p := range panes {
		move(p.run)
	}
	m.showCode, m.tableOffset = byLine, 0
}

// moveByLine moves the focused pane alone. Locked panes follow whenever it passes from one iteration to another.
func (m *model) moveByLine(move func(*stepper.Run) bool) {
	run, err := m.focusedRun()
	if err != nil {
		m.report(err)
		return
	}
	before := run.K()
	m.move([]*pane{m.focused()}, move, true)
	m.showTable = false
	for _, p := range m.moving() {
		if p.run != run && p.run.K() == before && run.K() != before && !m.exercise.ByEvals {
			p.run.Seek(run.K())
		}
	}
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

func (m *model) toggleBreakpoint() {
	run, err := m.focusedRun()
	if err != nil {
		m.report(err)
		return
	}
	line := run.Record().Line
	onLine := func(b stepper.Breakpoint) bool { return b.Line == line }
	switch {
	case line == 0:
		m.inform("Press s to step to a line first, or type :break with a condition.")
	case slices.ContainsFunc(run.Breakpoints(), onLine):
		run.Delete(onLine)
		m.inform("The breakpoint on line %d is removed.", line)
	default:
		m.report(m.addBreakpoint(strconv.Itoa(line)))
	}
}

func (m *model) moveFocus(by int) {
	m.exercise.Focus = (m.exercise.Focus + by + len(m.panes)) % len(m.panes)
	m.tableOffset = 0
}

func (m *model) toggleLock() {
	if m.exercise.Unlocked = !m.exercise.Unlocked; m.exercise.Unlocked {
		m.inform("The panes are unlocked: the keys move only the focused one.")
	} else {
		m.inform("The panes are locked: the keys move them together.")
	}
}

func (m *model) stepBy(evaluations bool) {
	if m.exercise.ByEvals = evaluations; evaluations {
		m.inform("The panes now keep level in evaluations, and the error is plotted against them.")
	} else {
		m.inform("The panes now step by iterations.")
	}
}

func (m *model) split(name string) error {
	method, err := m.config.Methods.Parse(name)
	if err != nil {
		return err
	}
	k, p := m.furthest(), newPane(method, m.problem, m.options(m.config.Methods))
	if err := m.add(p); err != nil {
		return err
	}
	m.catchUp(p, k)
	return nil
}

func (m *model) changeMethod(name string) error {
	method, err := m.config.Methods.Parse(name)
	if err != nil {
		return err
	}
	p := newPane(method, m.problem, m.options(m.config.Methods))
	if p.run == nil && len(m.running()) == 1 && m.focused().run != nil {
		return p.refusal
	}
	m.panes[m.exercise.Focus] = p
	m.catchUp(p, m.furthest())
	return nil
}

// catchUp brings a new pane level with the locked ones.
func (m *model) catchUp(p *pane, k int) {
	if m.maximised = false; p.run != nil && !m.exercise.Unlocked && !m.exercise.ByEvals {
		m.bring([]*pane{p}, k)
	}
}

func (m *model) nextPlot() {
	if run := m.focused().run; run != nil {
		mode := m.focused().camera.NextMode(run)
		for _, p := range m.moving() {
			p.camera.Mode = mode
		}
	}
}

func (m *model) zoom(factor float64) {
	for _, p := range m.moving() {
		p.camera.Zoom(factor)
	}
}

func (m *model) nextPlane() {
	n, plane := m.problem.Dim(), m.focused().camera.Plane
	i, j := plane[0], max(plane[1], plane[0]+1)+1
	if j >= n && n > 1 {
		i = (i + 1) % (n - 1)
		j = i + 1
	}
	m.report(m.showPlane(i, j))
}

func (m *model) showPlane(i, j int) error {
	if m.problem.Dim() < 2 {
		return errors.New("a plane needs two variables, and this problem has one")
	}
	for _, p := range m.panes {
		p.camera = scene.Camera{Mode: p.camera.Mode, Plane: [2]int{i, j}}
	}
	return nil
}

func (m *model) scrollTable(pages int) {
	if run := m.focused().run; run != nil {
		m.showTable = true
		m.tableOffset = min(max(m.tableOffset+pages*max(1, m.size.H-10), 0), run.K())
	}
}
