package tui

import (
	"fmt"
	"slices"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"example.org/optstep/stepper"
)

// A job is movement that goes on by itself. It works in slices between frames,
// so the screen stays alive and esc can stop it.
type job struct {
	label   string
	advance func() (done bool)
	finish  func() // if not nil, it runs when the job ends or is stopped
	timed   bool   // one advance to each tick of the autoplay clock
}

type jobTick struct{ job *job }

const jobSlice = 8 * time.Millisecond

func (m *model) start(j *job) {
	m.stopJob()
	m.job, m.tableOffset = j, 0
	m.work()
}

func (m *model) stopJob() {
	j := m.job
	if m.job = nil; j != nil && j.finish != nil {
		j.finish()
	}
}

func (m *model) work() {
	j, pace := m.job, m.config.Pace
	for began := time.Now(); ; {
		if j.advance() {
			m.stopJob()
			return
		}
		if j.timed || time.Since(began) > jobSlice {
			break
		}
	}
	if j.timed {
		m.later(tea.Tick(time.Duration(float64(time.Second)/m.speed), func(time.Time) tea.Msg { return jobTick{j} }))
		return
	}
	m.later(func() tea.Msg {
		if pace != nil {
			pace()
		}
		return jobTick{j}
	})
}

func (m *model) restore() {
	panes := m.panes
	m.start(&job{
		label: "Returning to the saved place",
		advance: func() bool {
			return !slices.ContainsFunc(panes, func(p *pane) bool { return !p.restoreStep() })
		},
		finish: func() {
			for _, p := range panes {
				m.report(p.settle())
			}
			m.showCode = m.focused().run != nil && m.focused().run.Line() > 0
		},
	})
}

// toBreakpoint moves until a breakpoint is hit or no pane is due.
func (m *model) toBreakpoint(due func() []*pane, move func(*stepper.Run) (stepper.Breakpoint, bool)) func() bool {
	return func() bool {
		panes := due()
		hit := travel(panes, move)
		if hit == nil {
			return len(panes) == 0
		}
		m.exercise.Focus = slices.Index(m.panes, hit.pane)
		m.showCode = hit.breakpoint.Line > 0
		m.inform("Stopped at the breakpoint: %s.", describeBreakpoint(hit.breakpoint))
		return true
	}
}

func (m *model) runForward() {
	m.showCode = false
	m.start(&job{label: "Running", advance: m.toBreakpoint(m.dueForward, (*stepper.Run).Advance)})
}

func (m *model) runBack() {
	m.showCode = false
	if !slices.ContainsFunc(m.moving(), func(p *pane) bool { return len(p.run.Breakpoints()) > 0 }) {
		m.goTo(0)
		return
	}
	m.start(&job{label: "Rewinding", advance: m.toBreakpoint(m.dueBack, (*stepper.Run).Retreat)})
}

func (m *model) toggleAutoplay() {
	if m.job != nil && m.job.timed {
		m.stopJob()
		return
	}
	m.showCode = false
	m.start(&job{label: "Autoplay", advance: m.toBreakpoint(m.dueForward, (*stepper.Run).Advance), timed: true})
}

const slowest, fastest = 0.25, 64

func (m *model) setSpeed(speed float64) {
	m.speed = min(max(speed, slowest), fastest)
	m.inform("Autoplay makes %s iterations a second.", stepper.FormatNumber(m.speed, 3))
}

func (m *model) goTo(k int) { m.bring(m.moving(), k) }

func (m *model) bring(panes []*pane, k int) {
	m.stopJob()
	for _, p := range panes {
		p.run.Seek(min(k, p.run.K()))
	}
	m.start(&job{label: fmt.Sprint("Going to iteration ", k), advance: func() bool {
		moved := false
		for _, p := range panes {
			moved = p.run.K() < k && p.run.Step() || moved
		}
		return !moved
	}})
}
