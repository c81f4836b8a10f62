package tui

import (
	"fmt"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"example.org/optstep/internal/session"
	"example.org/optstep/tui/internal/scene"
	"example.org/optstep/tui/internal/screen"
)

// model is the Bubble Tea model: the desk, and how it is being looked at.
type model struct {
	config Config
	theme  *screen.Theme
	size   Size

	session Session
	current int // the exercise on the desk
	*desk

	dialog  dialog      // takes the keys while it is open
	notice  screen.Span // shown until the next key
	job     *job
	speed   float64 // of autoplay, in iterations a second
	history []string
	draft   *editor // kept, so that esc loses nothing typed

	showCode    bool // on a screen too small to show it always
	showTable   bool
	tableOffset int // rows scrolled back from the present iteration
	maximised   bool
	errorOfF    bool

	exporting, quitting bool

	commands []tea.Cmd // collected during one update
}

// A dialog is a prompt or a window over the panes.
type dialog interface {
	key(m *model, key tea.KeyMsg)
	draw(m *model, whole screen.Area)
}

func newModel(c Config) (*model, error) {
	m := &model{config: c, theme: c.Look.theme(), speed: 2}
	return m, m.openSession(c.Session)
}

func (m *model) openSession(s Session) error {
	s.Exercises = slices.Clone(s.Exercises)
	if len(s.Exercises) == 0 {
		s.Exercises = []Exercise{{}}
	}
	current, err := s.Find(s.Current)
	if err != nil {
		return err
	}
	d, err := openDesk(s.Exercises[current], m.config)
	if err != nil {
		return err
	}
	m.session = s
	m.use(current, d)
	if s.Current == "" && len(s.Exercises) > 1 {
		m.pickProblem()
	}
	return nil
}

// use puts a desk on the screen, and takes its panes back to where they were saved.
func (m *model) use(exercise int, d *desk) {
	m.current, m.desk, m.draft, m.tableOffset = exercise, d, nil, 0
	m.restore()
}

func (m *model) snapshot() Session {
	s := m.session
	s.Exercises = slices.Clone(s.Exercises)
	e := m.saved()
	if e.Name == "" {
		e.Name = session.NameFor(s, e)
	}
	s.Exercises[m.current], s.Current = e, e.Name
	return s
}

func (m *model) Init() tea.Cmd { return m.flush() }

func (m *model) later(cmd tea.Cmd) { m.commands = append(m.commands, cmd) }

func (m *model) flush() tea.Cmd {
	cmd := tea.Batch(m.commands...)
	m.commands = nil
	return cmd
}

func (m *model) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	m.guarded(func() { m.update(msg) })
	return m, m.flush()
}

// guarded keeps a fault in someone's method or function from ending the session.
func (m *model) guarded(work func()) {
	defer func() {
		if fault := recover(); fault != nil {
			m.job, m.dialog = nil, nil
			m.report(fmt.Errorf("internal error: %v", fault))
		}
	}()
	work()
}

func (m *model) update(msg tea.Msg) {
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		m.size = Size{msg.Width, msg.Height}
		return
	case tea.KeyMsg:
		for _, key := range separate(msg) {
			m.press(key)
		}
	case jobTick:
		if msg.job == m.job {
			m.work()
		}
	case exported:
		m.finishExport(msg)
	default:
		return
	}
	if m.config.Changed != nil {
		m.config.Changed(m.snapshot())
	}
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

func (m *model) press(key tea.KeyMsg) {
	m.notice = screen.Span{}
	switch {
	case key.Type == tea.KeyCtrlC:
		m.later(tea.Quit)
	case key.Type == tea.KeyCtrlZ:
		m.suspend()
	case m.dialog != nil:
		m.dialog.key(m, key)
	case key.Paste:
		m.inform("Pasted text is not taken as keys. Press e to paste a formula, or : for a command.")
	default:
		m.runBinding(key.String())
	}
}

func (m *model) suspend() {
	if m.config.Terminal != nil { // it would stop the server, and everyone on it
		m.inform("A remote debugger cannot be suspended. Your place is kept if you quit with q.")
		return
	}
	m.later(tea.Suspend)
}

func (m *model) inform(format string, args ...any) {
	m.notice = screen.Span{Style: screen.Plain, Text: fmt.Sprintf(format, args...)}
}

func (m *model) report(err error) {
	if err != nil {
		m.notice = screen.Span{Style: screen.Bad, Text: err.Error()}
	}
}

func (m *model) errorView() scene.ErrorView {
	return scene.ErrorView{ByEvals: m.exercise.ByEvals, OfF: m.errorOfF}
}

func (m *model) View() string {
	whole := screen.New(min(m.size.W, maxWidth), min(m.size.H, maxHeight), m.theme)
	drawn := false
	m.guarded(func() {
		m.draw(whole)
		drawn = true
	})
	if !drawn {
		whole.Clear()
		whole.Paragraph(0, screen.Bad, m.notice.Text+"\nPress ← to go back, or q to quit.")
	}
	return whole.String()
}
