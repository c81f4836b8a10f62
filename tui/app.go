package tui

import (
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"example.org/optstep/functions"
	"example.org/optstep/internal/classroom/room"
	"example.org/optstep/internal/debugger"
	"example.org/optstep/internal/screen"
	"example.org/optstep/stepper"
	"example.org/optstep/tui/internal/dialog"
	"example.org/optstep/tui/internal/panel"
)

// app turns keys into the debugger's commands, and its state into cells. It
// works on one goroutine at a time, which is never the event loop's.
type app struct {
	debugger *debugger.Debugger
	look     Look
	theme    *screen.Theme
	size     Size
	banner   string

	bindings []binding
	commands debugger.Commands
	notice   screen.Span // shown until the next key

	layout
	plots   map[*debugger.Pane]*panel.Plot
	overlay panel.Plot
	errors  panel.Errors
	table   panel.Table
	mouse   mouse

	dialog   dialog.Dialog // takes the keys while it is open
	prompt   dialog.Prompt
	problems dialog.Dialog // the list of exercises, as it was last opened
	editor   *dialog.Editor
	editorOf *functions.Problem // the problem that the editor was filled in from

	prediction predictionState

	seat      *room.Seat // nil outside a class
	class     classView
	announced announcement
	audience

	reported  Session // as last reported to the event loop
	quitting  bool
	forceQuit bool            // quit without waiting for an export
	warned    bool            // the user has been warned of unsaved edits
	ticking   *debugger.Job   // the autoplay job whose next tick is scheduled
	tasks     []debugger.Task // for the event loop to start
}

// The events other than keys and resizes.
type (
	jobSlice    struct{}                    // the job may do its next slice
	jobTick     struct{ job *debugger.Job } // autoplay's next iteration is due
	taskDone    struct{ finish func() debugger.Result }
	notice      string                // a line from Config.Notices
	fileChanged struct{}              // a file may have changed
	interrupted struct{ cause error } // the work before this was abandoned
)

func newApp(ctx context.Context, c Config) (*app, error) {
	d, opened := debugger.Open(ctx, debugger.Config{
		Methods: c.Methods, Problem: c.Problem, Files: c.Files, Texts: c.Texts, SavedAs: c.SavedAs, Admit: c.Admit, Pace: c.Pace, RunTime: c.RunTime, Grader: c.Grader,
		Classroom: c.Seat != nil,
	}, c.Session)
	if d == nil {
		return nil, opened.Err
	}
	a := &app{debugger: d, look: c.Look, theme: c.Look.theme(), banner: c.Banner, plots: map[*debugger.Pane]*panel.Plot{}}
	a.bindings, a.commands = bindings(), slices.Concat(debugger.Builtin(), a.screenCommands())
	if c.Seat != nil {
		a.joinClass(c.Seat)
		opened.Choose = opened.Choose && !a.class.shown
	}
	a.prompt = dialog.Prompt{
		Commands: a.commands,
		Words:    func(c debugger.Command) []string { return c.Words(d) },
		Run:      func(line string) { a.show(a.commands.Execute(d, line)) },
	}
	a.show(opened)
	if c.Diff && opened.Err == nil {
		return a, d.Do(ctx, func() { a.show(a.commands.Execute(d, "diff")) })
	}
	return a, nil
}

func (a *app) handle(event tea.Msg) {
	switch event := event.(type) {
	case tea.WindowSizeMsg:
		a.size = Size{event.Width, event.Height}
	case tea.KeyMsg:
		a.press(event)
	case tea.MouseMsg:
		a.handleMouse(event)
	case jobSlice:
		a.show(a.debugger.Work())
	case jobTick:
		if event.job == a.debugger.Job() {
			a.ticking = nil
			a.show(a.debugger.Work())
		}
	case taskDone:
		a.show(event.finish())
	case notice:
		a.notice = screen.Warning.In(string(event))
	case roomEvent:
		a.handleRoomEvent()
	case classTick:
		a.class.ticking = false
	case fileChanged:
		a.show(a.debugger.FollowFiles())
	case interrupted:
		a.abandon(event.cause)
	}
}

func (a *app) press(key tea.KeyMsg) {
	a.notice = screen.Span{}
	a.forgetGuesses()
	if time.Since(a.announced.since) > announceFor || key.Type == tea.KeyEsc {
		a.announced = announcement{}
	}
	switch open, state := a.dialog, a.state(); {
	case key.Type == tea.KeyCtrlC:
		a.dialog, a.forceQuit = nil, true
		a.quit()
	case key.Type == tea.KeyCtrlZ && !dialog.HandlesUndo(open): // the event loop takes it, if it can suspend
		a.inform("A remote debugger cannot be suspended. Your place is kept if you quit with q.")
	case state.Viewing != nil:
		a.handleKeyWhileViewing(key, state)
	case open != nil:
		a.dialog = nil // its action may open another
		if open.Key(key) {
			a.dialog = open
		}
	case a.class.shown:
		a.handleClassKey(key)
	case key.Alt: // with no field to edit, it is esc and then a key
		key.Alt = false
		a.escape()
		a.runBinding(key)
	case key.Paste:
		a.inform("Pasted text is not taken as keys. Press e to paste a formula, or : for a command.")
	default:
		a.runBinding(key)
	}
}

// errEscape is the cause of work that the user stopped.
var errEscape = errors.New("interrupted")

func (a *app) abandon(cause error) {
	a.debugger.Stop()
	if errors.Is(cause, errEscape) {
		a.inform("Interrupted.")
	} else {
		a.show(debugger.Result{Err: cause})
	}
}

func (a *app) inform(text string) { a.notice = screen.Plain.In(text) }

// show puts the result of a command on the screen.
func (a *app) show(r debugger.Result) {
	if r.Message != "" {
		a.inform(r.Message)
	}
	if r.Err != nil {
		a.notice = screen.Bad.In(r.Err.Error())
	}
	a.follow(r)
	if r.Original != nil {
		*a.plotOf(r.Added) = *a.plotOf(r.Original)
	}
	if r.Choose {
		a.pickProblem()
	}
	if r.Question != nil {
		a.ask(*r.Question)
	}
	if r.Task != nil {
		a.tasks = append(a.tasks, r.Task)
	}
}

func (a *app) ask(q debugger.Question) {
	a.dialog = dialog.Confirmation{Question: q.Text, Answer: func(yes bool) {
		if yes {
			a.show(q.Yes())
		} else {
			a.inform("Nothing was changed.")
		}
	}}
}

func (a *app) plotOf(p *debugger.Pane) *panel.Plot {
	if a.plots[p] == nil {
		maps.DeleteFunc(a.plots, func(old *debugger.Pane, _ *panel.Plot) bool { return !slices.Contains(a.debugger.Panes(), old) })
		a.plots[p] = &panel.Plot{}
	}
	return a.plots[p]
}

func (a *app) methods() (methods []stepper.Method) {
	for _, p := range a.debugger.Panes() {
		methods = append(methods, p.Method())
	}
	return methods
}
