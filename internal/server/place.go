package server

import (
	"errors"
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"example.org/optstep/internal/files"
	"example.org/optstep/internal/lab"
	"example.org/optstep/stepper"
	"example.org/optstep/tui"
)

// user is one person's place and files.
type user struct {
	id, dir string
	methods stepper.Methods
	log     *slog.Logger
	visits  int // guarded by users.mu

	mu     sync.Mutex // guards place, and is never held while writing to the disk
	place  *place
	load   sync.Once
	disk   sync.Mutex // guards onDisk
	onDisk *place
	store  sync.Mutex // makes checking the quota and writing a file one act
}

// place is where a user was last. It is replaced, never changed.
type place struct {
	session     tui.Session
	command     string
	interrupted bool // they did not quit
}

const (
	placeFile, interruptedFile = "place.toml", "interrupted"
	asideFile                  = "previous-session.toml"

	// ownExercises is how many problems of their own a user's place keeps beside the lab's.
	ownExercises = 20
)

func (u *user) current() *place {
	u.load.Do(u.read)
	u.mu.Lock()
	defer u.mu.Unlock()
	return u.place
}

func (u *user) set(p *place) {
	u.load.Do(u.read)
	u.mu.Lock()
	defer u.mu.Unlock()
	u.place = p
}

func (u *user) read() {
	path := filepath.Join(u.dir, placeFile)
	session, err := lab.Load(private(), path, u.methods)
	if err == nil {
		command, err := os.ReadFile(filepath.Join(u.dir, interruptedFile))
		u.place = &place{session, string(command), err == nil}
		u.onDisk = u.place
	} else if !errors.Is(err, fs.ErrNotExist) {
		// Moved out of the way of the next save, for someone to mend.
		u.log.Error("cannot read a place", "error", errors.Join(err, os.Rename(path, path+".unreadable")).Error())
	}
}

func (u *user) hasPlace() bool { return u.current() != nil }

func (u *user) keep(s tui.Session, command string) { u.set(&place{s, command, true}) }

func (u *user) quit() {
	if p := u.current(); p != nil {
		u.set(&place{session: p.session})
	}
}

// interrupted returns the place, if the same command was cut off in it: running it again means "go on".
func (u *user) interrupted(command string) (tui.Session, bool) {
	if p := u.current(); p != nil && p.interrupted && p.command == command && command != "" {
		return p.session, true
	}
	return tui.Session{}, false
}

// sheet is what the user's commands open: their place, brought up to date with the lab.
func (u *user) sheet(sheet *tui.Session) *tui.Session {
	p := u.current()
	if p == nil {
		return sheet
	}
	s := p.session
	var set []tui.Exercise
	if sheet != nil {
		set = sheet.Exercises
		if sheet.Title != s.Title { // another week, another lab
			u.setAside()
			return sheet
		}
	}
	own := slices.Clone(s.Exercises)
	s.Exercises = nil
	for _, e := range set {
		if i := slices.IndexFunc(own, func(o tui.Exercise) bool { return o.Name == e.Name }); i >= 0 {
			if len(own[i].Panes) > 0 { // one not yet begun takes the teacher's corrections
				e = own[i]
			}
			own = slices.Delete(own, i, i+1)
		}
		s.Exercises = append(s.Exercises, e)
	}
	for i, e := range own {
		if i >= len(own)-ownExercises || e.Name == s.Current {
			s.Exercises = append(s.Exercises, e)
		}
	}
	return &s
}

// setAside puts the place among the user's files before another session replaces it.
func (u *user) setAside() {
	if p := u.current(); p != nil {
		if err := lab.Save(u, asideFile, p.session, true, u.methods); err != nil {
			u.log.Warn("cannot set a place aside", "error", err.Error())
		}
	}
}

func (u *user) save() (err error) {
	u.disk.Lock()
	defer u.disk.Unlock()
	p := u.current()
	if p == u.onDisk {
		return nil
	}
	if err = u.write(p); err != nil {
		u.log.Error("cannot save a place", "error", err.Error())
		return err
	}
	u.onDisk = p
	return nil
}

func (u *user) write(p *place) error {
	if err := u.makeDir(); err != nil {
		return err
	}
	if err := lab.Save(private(), filepath.Join(u.dir, placeFile), p.session, true, u.methods); err != nil {
		return err
	}
	marker := filepath.Join(u.dir, interruptedFile)
	switch old := u.onDisk; {
	case !p.interrupted:
		return os.RemoveAll(marker)
	case old != nil && old.interrupted && old.command == p.command:
		return nil
	}
	return private().Write(marker, true, files.Bytes([]byte(p.command)))
}
