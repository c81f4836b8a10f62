package tui

import (
	"slices"
	"sync"
	"unicode"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"example.org/optstep/internal/debugger"
	"example.org/optstep/internal/screen"
)

// A binding is one row of the key table, which feeds the keys, the help and the footer.
type binding struct {
	key.Binding
	act      func(*app)
	keepsJob bool // it only changes the view, so a running job goes on

	// hints has the key's place in each footer that offers it.
	hints []hint
}

// A footer is a state of the screen that has its own row of key hints.
type footer int

const (
	single footer = iota
	split
	ended
	inCode
	inTable
	running
	autoplay
	ownFile // added to the others, for the pane of a method file
	everywhere
)

type hint struct {
	footer footer
	place  int // from 1; in a narrow terminal the last are left out
	screen.Hint

	// other replaces What while the setting that the key toggles is on.
	other string
	isOn  func(*app) bool
}

// bind makes a row. keys are as Bubble Tea names them, and shown is how the help does.
func bind(keys []string, shown, help string, act func(*app)) binding {
	return binding{Binding: key.NewBinding(key.WithKeys(keys...), key.WithHelp(shown, help)), act: act}
}

// debuggerAction makes a key's action from a command of the debugger.
func debuggerAction(command func(*debugger.Debugger) debugger.Result) func(*app) {
	return func(a *app) { a.show(command(a.debugger)) }
}

func (b binding) keepingJob() binding {
	b.keepsJob = true
	return b
}

// places gives a key's place in each footer.
type places map[footer]int

func (b binding) hint(shown, what string, in places) binding {
	return b.toggleHint(shown, what, "", nil, in)
}

func (b binding) toggleHint(shown, what, other string, isOn func(*app) bool, in places) binding {
	for footer, place := range in {
		b.hints = append(b.hints, hint{footer, place, screen.Hint{Key: shown, What: what}, other, isOn})
	}
	return b
}

// A task is the keys and commands that the help lists together.
type task struct {
	name     string
	bindings []binding
	commands string
}

// bindings lists the rows of the key table. All debuggers share the list, so it must not be changed.
var bindings = sync.OnceValue(func() (all []binding) {
	for _, t := range keyTable() {
		all = append(all, t.bindings...)
	}
	return all
})

func (a *app) runBinding(pressed tea.KeyMsg) {
	i := slices.IndexFunc(a.bindings, func(b binding) bool { return key.Matches(pressed, b.Binding) })
	if i < 0 {
		a.explainUnbound(pressed)
		return
	}
	if !a.bindings[i].keepsJob {
		a.debugger.Stop()
	}
	a.bindings[i].act(a)
}

func (a *app) explainUnbound(key tea.KeyMsg) {
	switch {
	case key.Type != tea.KeyRunes || !unicode.IsLetter(key.Runes[0]):
	case unicode.Is(unicode.Latin, key.Runes[0]):
		a.inform(key.String() + " does nothing here. Press ? for the keys.")
	default:
		a.inform(key.String() + " does nothing here: the keys are Latin letters, so switch your keyboard's layout. Space and the arrows work in any.")
	}
}
