package tui

import (
	"cmp"
	"errors"
	"strings"

	"example.org/optstep/internal/classroom/room"
	"example.org/optstep/internal/debugger"
)

var errNoClass = errors.New("this needs a class on a server: see optstep serve --help")

// classCommands are the commands that exist only in a classroom.
func (a *app) classCommands() debugger.Commands {
	return debugger.Commands{
		{Name: "hand", Help: "raise your hand, or lower it", Run: withoutArgument(a.toggleHand)},
		{Name: "present", Usage: "[off]", Help: "teacher: everyone follows you", Run: withArgument(a.asTeacher(a.present))},
		{Name: "say", Usage: "TEXT", Help: "teacher: a line on every screen", Run: withArgument(a.asTeacher(a.say))},
		{Name: "close", Usage: "[EXERCISE]", Help: "teacher: take no more answers", Run: withArgument(a.asTeacher(a.setClosed(true))), Words: exerciseNames},
		{Name: "reopen", Usage: "[EXERCISE]", Help: "teacher: take answers again", Run: withArgument(a.asTeacher(a.setClosed(false))), Words: exerciseNames},
		{Name: "mark", Usage: room.MarkUsage, Help: "teacher: your own mark", Run: withArgument(a.asTeacher(a.mark)), Words: exerciseNames},
	}
}

// checkTeacher refuses anyone but a teacher on a server.
func (a *app) checkTeacher() error {
	switch {
	case a.seat == nil:
		return errNoClass
	case !a.seat.Teacher:
		return room.ErrNotTeacher
	}
	return nil
}

func (a *app) asTeacher(act func(string) error) func(string) error {
	return func(text string) error {
		if err := a.checkTeacher(); err != nil {
			return err
		}
		return act(text)
	}
}

func (a *app) toggleHand() {
	raised := !a.state().HandUp
	a.seat.Room().SetHand(a.seat.Member, raised)
	if raised {
		a.inform("Your hand is up. :hand lowers it.")
	} else {
		a.inform("Your hand is down.")
	}
}

func (a *app) present(text string) error {
	if text != "" && text != "off" {
		return errors.New("write present, or present off")
	}
	on := text == "" && !a.state().Presents
	if on {
		a.class.shown = false
		a.announce("Everyone now follows this debugger. :present again ends that.") // a notice would reach them too
	} else {
		a.announce("The presentation is over.")
	}
	return a.seat.Present(on)
}

func (a *app) say(text string) error {
	a.seat.Room().Say(text)
	return nil
}

func exerciseNames(d *debugger.Debugger) (names []string) {
	for _, e := range d.Sheet().Exercises {
		names = append(names, e.Name)
	}
	return names
}

func (a *app) setClosed(closed bool) func(exercise string) error {
	return func(exercise string) error { return a.tellTeacher(a.seat.Room().Close(exercise, closed)) }
}

func (a *app) mark(text string) error {
	m, err := room.ParseMark(strings.Fields(text), a.seat.Name)
	if err != nil {
		return err
	}
	return a.tellTeacher(a.seat.Room().Mark(m))
}

// tellTeacher shows an outcome where the viewers of a presentation do not see it.
func (a *app) tellTeacher(text string, err error) error {
	if err == nil {
		a.announce(text)
	}
	return err
}

// reloadLab extends :reload for a teacher: after the method files, it reloads the lab file.
func (a *app) reloadLab(methodFiles debugger.Command) func(*debugger.Debugger, string) debugger.Result {
	return func(d *debugger.Debugger, _ string) debugger.Result {
		r := methodFiles.Run(d, "")
		text, err := a.seat.Room().Reload()
		if a.state().Presents { // an error may quote an answer, and a notice would reach the class
			if err != nil {
				text = err.Error()
			}
			a.announce(text)
			return r
		}
		r.Message, r.Err = text, cmp.Or(r.Err, err)
		return r
	}
}

func (a *app) followPresentation() {
	err := errNoClass
	if a.seat != nil {
		err = a.seat.Follow()
	}
	a.show(debugger.Result{Err: err})
}
