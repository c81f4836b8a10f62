package tui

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
