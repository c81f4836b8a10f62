package tui

import (
	"slices"
	"unicode"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"example.org/optstep/internal/debugger"
	"example.org/optstep/tui/internal/screen"
)

// A binding is one row of the key table, which feeds the keys, the help and the footer.
type binding struct {
	key.Binding
	act      func(*app)
	keepsJob bool // it only changes the view, so a running job goes on

	// hints has the key's place in each footer that offers it.
	hints []hint
}

// A footer is a situation, in which certain keys are the likely ones.
type footer int

const (
	single footer = iota
	split
	ended
	inCode
	inTable
	running
	autoplay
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

// does makes an action of one of the debugger's commands.
func does(command func(*debugger.Debugger) debugger.Result) func(*app) {
	return func(a *app) { a.show(command(a.debugger)) }
}

func (b binding) keepingJob() binding {
	b.keepsJob = true
	return b
}

// at gives a key's place in each footer.
type at map[footer]int

func (b binding) hint(shown, what string, places at) binding {
	return b.toggleHint(shown, what, "", nil, places)
}

func (b binding) toggleHint(shown, what, other string, isOn func(*app) bool, places at) binding {
	for footer, place := range places {
		b.hints = append(b.hints, hint{footer, place, screen.Hint{Key: shown, What: what}, other, isOn})
	}
	return b
}

func bindings() []binding {
	keys := func(names ...string) []string { return names }
	one := func(name, help string, act func(*app)) binding { return bind(keys(name), name, help, act) }
	return []binding{
		bind(keys(" ", "n", "right"), "space n →", "one iteration forward", does((*debugger.Debugger).Next)).
			hint("space", "step", at{single: 1, split: 1, inTable: 1}).hint("space", "finish iteration", at{inCode: 3}),
		bind(keys("p", "left"), "← p", "one iteration back", does((*debugger.Debugger).Back)).
			hint("←", "back", at{single: 2, split: 2, inTable: 2, ended: 1}),
		bind(keys("s", "down"), "s ↓", "one line forward", does((*debugger.Debugger).NextLine)).
			hint("s", "into", at{single: 3, split: 8}).hint("s ↓", "next line", at{inCode: 1}),
		bind(keys("up"), "↑", "one line back", does((*debugger.Debugger).BackLine)).
			hint("↑", "back", at{inCode: 2}),
		one("c", "continue to a breakpoint", does((*debugger.Debugger).Continue)).
			hint("c", "continue", at{single: 4, split: 3, inTable: 5, inCode: 5}),
		one("C", "continue backwards", does((*debugger.Debugger).Rewind)),
		one("esc", "stop running; close a view", (*app).escape).keepingJob().
			hint("esc", "stop", at{running: 1, autoplay: 1}),
		one("a", "autoplay", does((*debugger.Debugger).ToggleAutoplay)).keepingJob(),
		one("<", "autoplay slower", func(a *app) { a.show(a.debugger.ScaleSpeed(0.5)) }).keepingJob().
			hint("<", "slower", at{autoplay: 2}),
		one(">", "autoplay faster", func(a *app) { a.show(a.debugger.ScaleSpeed(2)) }).keepingJob().
			hint(">", "faster", at{autoplay: 3}),
		one("r", "restart, without edits", does((*debugger.Debugger).Restart)).
			hint("r", "restart", at{single: 12, ended: 2}),
		one("b", "breakpoint on this line", does((*debugger.Debugger).ToggleBreakpoint)).
			hint("b", "break", at{inCode: 4}),
		one("v", "split: add a method", func(a *app) { a.pickMethod("Add a method", a.debugger.Split) }).
			hint("v", "split", at{single: 5, split: 9, ended: 8}),
		one("m", "change this pane's method", func(a *app) { a.pickMethod("Change the method", a.debugger.ChangeMethod) }).
			hint("m", "method", at{single: 7, split: 11, ended: 3}),
		one("x", "close this pane", does((*debugger.Debugger).Close)).
			hint("x", "close", at{split: 10}),
		one("tab", "next pane", func(a *app) { a.debugger.MoveFocus(1) }).
			hint("tab", "pane", at{split: 4}),
		one("shift+tab", "previous pane", func(a *app) { a.debugger.MoveFocus(-1) }),
		one("L", "lock or unlock the panes", does((*debugger.Debugger).ToggleLock)).
			toggleHint("L", "unlock", "lock", func(a *app) bool { return a.debugger.Exercise().Unlocked }, at{split: 6}),
		one("E", "step by evaluations", does((*debugger.Debugger).ToggleLevel)).
			toggleHint("E", "by evaluations", "by iterations", func(a *app) bool { return a.debugger.Exercise().ByEvals }, at{split: 7}),
		one("z", "this pane alone, in full", func(a *app) { a.maximised = !a.maximised }).keepingJob().
			toggleHint("z", "full", "all", func(a *app) bool { return a.maximised }, at{split: 5}),
		one("e", "edit the problem", (*app).openEditor).
			hint("e", "edit", at{single: 8, ended: 4}),
		one("i", "write a method of your own", func(a *app) { a.show(debugger.Result{Err: a.editFile("")}) }).
			hint("i", "edit code", at{inCode: 7}),
		one("o", "open another problem", (*app).pickProblem).
			hint("o", "open", at{single: 9, ended: 5}),
		one("f", "next view: f, f′, ...", (*app).nextView).keepingJob().
			hint("f", "view", at{single: 10}),
		one("g", "plot the error in x or f", func(a *app) { a.errors.Toggle() }).keepingJob(),
		one("P", "next pair of variables", (*app).nextPlane).keepingJob(),
		one("t", "the table of iterations", (*app).toggleTable).keepingJob().
			hint("t", "table", at{single: 11, ended: 6}).hint("t", "plots", at{inTable: 4}),
		one("pgup", "scroll the table back", func(a *app) { a.scrollTable(1) }).keepingJob().
			hint("pgup pgdown", "scroll", at{inTable: 3}),
		one("pgdown", "scroll it forward", func(a *app) { a.scrollTable(-1) }).keepingJob(),
		bind(keys("+", "="), "+", "zoom in", func(a *app) { a.zoom(0.5) }).keepingJob(),
		one("-", "zoom out", func(a *app) { a.zoom(2) }).keepingJob(),
		one("0", "zoom automatically", func(a *app) { a.zoom(0) }).keepingJob(),
		one(":", "a command", (*app).openPrompt).
			hint(":", "command", at{single: 6, split: 12, ended: 7, inCode: 6}),
		one("?", "this help", (*app).openHelp).keepingJob().
			hint("?", "help", at{everywhere: 1}),
		bind(keys("q"), "q ctrl+c", "quit", (*app).quit).keepingJob().
			hint("q", "quit", at{everywhere: 2}),
		bind(nil, "ctrl+z", "suspend", nil),
		bind(nil, "ctrl+l", "draw the screen afresh", nil),
	}
}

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
