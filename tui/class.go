package tui

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"example.org/optstep/internal/classroom/room"
	"example.org/optstep/internal/debugger"
)

// roomEvent says that something has happened in the room.
type roomEvent struct{}

// announcement is a line from the teacher. It stays for announceFor, even if keys are pressed.
type announcement struct {
	text  string
	since time.Time
}

const announceFor = 10 * time.Second

// state is this user's state in the classroom, or zero outside one.
func (a *app) state() room.State {
	if a.seat == nil {
		return room.State{}
	}
	return a.seat.State()
}

func (a *app) announce(text string) {
	a.announced, a.viewersStale = announcement{text, time.Now()}, true
}

func (a *app) handleRoomEvent() {
	heard := a.seat.News()
	if heard.Revised {
		revised, text := a.seat.Revise(a.debugger.Session())
		if revised != nil {
			a.revise(*revised)
		}
		if text != "" {
			heard.Lines = append(heard.Lines, text)
		}
	}
	if heard.Lines != nil {
		a.announce(strings.Join(heard.Lines, "  "))
	}
}

func (a *app) revise(s Session) {
	r := a.debugger.Revise(s)
	// The list of exercises is renewed if it is open, and is not forced on anyone.
	r.Choose = a.dialog != nil && a.dialog == a.problems
	a.show(r)
	a.viewersStale = true
}

// reportActivity sends the user's exercise, method, iteration and terminal format to the classroom.
func (a *app) reportActivity(pressed bool) {
	pane, k := a.debugger.Focused(), 0
	if run := pane.Run(); run != nil {
		k = run.K()
	}
	a.seat.Report(cmp.Or(a.debugger.Exercise().Name, a.reported.Current), pane.Method().Name, k, pressed)
	size := Size{min(a.size.W, maxWidth), min(a.size.H, maxHeight)}
	if a.announced.text != "" {
		size.H = a.ownArea(a.blankFrame()).H
	}
	a.seat.SetFormat(room.Format{W: size.W, H: size.H, Colors: a.look.Colors, Light: a.look.Light, ASCII: a.look.ASCII})
}

// topBanner joins the notices for the top line, the most urgent first.
func (a *app) topBanner(state room.State) string {
	var parts []string
	add := func(when bool, text string) {
		if when && text != "" {
			parts = append(parts, text)
		}
	}
	add(state.Viewers > 0 && !state.Presents, "the teacher is watching")
	add(state.Presents, fmt.Sprint("presenting to ", state.Viewers))
	add(state.Hands > 0, fmt.Sprint("T: hands up: ", state.Hands))
	add(state.HandUp, "hand up")
	add(state.Presenter != nil && !state.Presents && state.Viewing == nil, "J: presentation")
	add(len(parts) < 2 && state.Viewing == nil && !a.class.shown, a.questionsBanner())
	add(len(parts) < 2, a.banner)
	return strings.Join(parts, " · ")
}

func (a *app) joinClass(seat *room.Seat) {
	a.seat, a.commands = seat, append(a.commands, a.classCommands()...)
	if !seat.Teacher {
		return
	}
	i := slices.IndexFunc(a.commands, func(c debugger.Command) bool { return c.Name == "reload" })
	a.commands[i].Run, a.commands[i].Help = a.reloadLab(a.commands[i]), "read the lab file again"
	a.class.shown = seat.AtClass
}
