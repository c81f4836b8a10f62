package tui

import (
	"context"
	"slices"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"example.org/optstep/tui/internal/screen"
)

// model is the Bubble Tea model. It computes nothing: it queues events, gives
// the app one at a time on another goroutine, and shows the last frame. So esc
// and ctrl+c work whatever a method or a function is doing.
type model struct {
	ctx        context.Context
	app        *app
	changed    func(Session)
	canSuspend bool

	queue []tea.Msg
	next  tea.Msg // what the app asked to do when the queue is empty
	turn  *turn   // nil while the app is idle
	frame frame
	drawn time.Time
}

// turn is the app's work on one event.
type turn struct {
	stop  context.CancelCauseFunc
	done  chan outcome
	event tea.Msg
	slow  bool
}

// slowTurn says that a turn has taken so long that the user should be told.
type slowTurn struct{ turn *turn }

const (
	slowAfter = 200 * time.Millisecond

	// Keys that come faster than this share one frame.
	frameEvery = 50 * time.Millisecond
)

func newModel(ctx context.Context, c Config, size Size) (*model, error) {
	a, err := newApp(ctx, c)
	if err != nil {
		return nil, err
	}
	a.size = size
	return &model{ctx: ctx, app: a, changed: c.Changed, canSuspend: c.Terminal == nil, next: refine{firstAllowance}}, nil
}

func (m *model) Init() tea.Cmd { return m.advance() }

func (m *model) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	var cmds []tea.Cmd
	switch msg := msg.(type) {
	case tea.KeyMsg:
		if msg.Type == tea.KeyCtrlZ && m.canSuspend {
			return m, tea.Suspend
		}
		for _, key := range separate(msg) {
			m.queue = append(m.queue, key)
		}
	case tea.WindowSizeMsg, jobTick, taskDone:
		m.queue = append(m.queue, msg)
	case slowTurn:
		msg.turn.slow = true
		cmds = append(cmds, func() tea.Msg { return <-msg.turn.done })
	case outcome:
		cmds = m.finish(msg)
	}
	return m, tea.Batch(append(cmds, m.advance())...)
}

// advance starts the next turn or, if one is under way, stops it when it should give way.
func (m *model) advance() tea.Cmd {
	if m.turn != nil {
		return m.interrupt()
	}
	event := m.next
	if len(m.queue) > 0 {
		event, m.queue = m.queue[0], m.queue[1:]
	}
	switch {
	case event == nil:
		return nil
	case isKey(event, "ctrl+c"):
		m.queue, m.next = nil, nil
		return tea.Quit
	}
	return m.start(event, len(m.queue) == 0 || time.Since(m.drawn) > frameEvery)
}

func (m *model) start(event tea.Msg, draw bool) tea.Cmd {
	ctx, stop := context.WithCancelCause(m.ctx)
	t, a := &turn{stop: stop, done: make(chan outcome, 1), event: event}, m.app
	m.turn = t
	return func() tea.Msg {
		go func() { t.done <- a.turn(ctx, event, draw) }()
		select {
		case o := <-t.done:
			return o
		case <-time.After(slowAfter):
			return slowTurn{t}
		}
	}
}

func (m *model) interrupt() tea.Cmd {
	t := m.turn
	_, refining := t.event.(refine) // that only improves the picture, so any event stops it
	switch {
	case len(m.queue) == 0:
		return nil
	case t.slow && slices.ContainsFunc(m.queue, func(event tea.Msg) bool { return isKey(event, "ctrl+c") }):
		return tea.Quit
	case refining, t.slow && isKey(m.queue[0], "q"):
		t.stop(errEscape)
	case t.slow:
		m.escape()
	}
	return nil
}

// escape stops the turn if esc is waiting, and drops the keys that were typed ahead of it.
func (m *model) escape() {
	i := slices.IndexFunc(m.queue, func(event tea.Msg) bool { return isKey(event, "esc") })
	if i < 0 {
		return
	}
	m.turn.stop(errEscape)
	others := slices.DeleteFunc(slices.Clone(m.queue[:i]), func(event tea.Msg) bool {
		_, key := event.(tea.KeyMsg)
		return key
	})
	m.queue = slices.Concat([]tea.Msg{interrupted{errEscape}}, others, m.queue[i+1:])
}

func (m *model) finish(o outcome) []tea.Cmd {
	m.turn.stop(nil)
	m.turn, m.next = nil, o.next
	if o.session != nil && m.changed != nil {
		m.changed(*o.session)
	}
	if o.frame != nil {
		m.frame, m.drawn = *o.frame, time.Now()
	}
	if o.quit {
		m.queue, m.next = nil, nil
		return []tea.Cmd{tea.Quit}
	}
	for _, task := range o.tasks {
		o.later = append(o.later, func() tea.Msg { return taskDone{task(m.ctx)} })
	}
	return o.later
}

func isKey(event tea.Msg, name string) bool {
	key, ok := event.(tea.KeyMsg)
	return ok && key.String() == name
}

// separate undoes what a slow link does to keys: letters arrive as one word,
// and esc followed by a key arrives as alt with that key.
func separate(msg tea.KeyMsg) (keys []tea.KeyMsg) {
	if msg.Paste {
		return []tea.KeyMsg{msg}
	}
	if msg.Alt {
		keys, msg.Alt = append(keys, tea.KeyMsg{Type: tea.KeyEsc}), false
	}
	if msg.Type == tea.KeyCtrlJ {
		msg.Type = tea.KeyEnter
	}
	if msg.Type != tea.KeyRunes {
		return append(keys, msg)
	}
	for _, r := range msg.Runes {
		keys = append(keys, tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{r}})
	}
	return keys
}

// keyIsSlow reports a wait that the last frame does not explain, as it does a job's.
func (m *model) keyIsSlow() bool {
	if m.turn == nil || !m.turn.slow {
		return false
	}
	_, key := m.turn.event.(tea.KeyMsg)
	return key
}

func (m *model) View() string {
	if !m.keyIsSlow() {
		return m.frame.text
	}
	cells := m.frame.cells.Clone()
	_, footer := cells.CutBottom(1)
	footer.Clear()
	footer.Padded().Hints(screen.Hint{Key: "Working …"}, screen.Hint{Key: "esc", What: "stop"}, screen.Hint{Key: "ctrl+c", What: "quit"})
	return cells.String()
}
