package server

import (
	"fmt"
	"reflect"
	"slices"

	"example.org/optstep/internal/exercise/session"
)

// A terminal is one open debugger of a user. Only terminals change the saved session, by one rule: it is replaced only
// by a later state of itself, or after it has been backed up among the user's files.
type terminal struct {
	user    *user
	command string
	notices chan string
	touched chan struct{}

	// The rest is guarded by user.mu.
	base       *savedSession    // the saved session that this terminal continues, or nil
	opening    bool             // the next session is newly opened, and continues the saved one only if it contains its work
	unsaved    *session.Session // work that is neither the saved session nor in a backup
	backup     string           // the file with its work, after another terminal replaced the saved session
	ownsBackup bool             // no other terminal relies on that file
}

// openTerminal registers a new terminal.
func (u *user) openTerminal(command string) *terminal {
	defer u.lock()()
	t := &terminal{user: u, command: command, notices: make(chan string, 8), touched: make(chan struct{}, 1), opening: true}
	u.terminals = append(u.terminals, t)
	return t
}

func (t *terminal) notify(text string) {
	select {
	case t.notices <- text:
	default: // the connection is stalled
	}
}

// markActive makes this the user's most recently used terminal.
func (t *terminal) markActive() {
	u := t.user
	defer u.lock()()
	if i := slices.Index(u.terminals, t); i >= 0 {
		u.terminals = append(slices.Delete(u.terminals, i, i+1), t)
	}
}

// reopen notes that a file is about to replace the session.
func (t *terminal) reopen() {
	defer t.user.lock()()
	if t.unsaved != nil {
		_ = t.backUpUnsaved() // a failure has already been reported
	}
	t.opening, t.base, t.backup, t.ownsBackup = true, nil, "", false
}

// update makes s the saved session, after backing up any work that this would overwrite.
func (t *terminal) update(s session.Session) {
	u := t.user
	defer u.lock()()
	if t.opening && u.saved != nil && u.saved.readErr == nil && contains(s, u.saved.session) {
		t.base = u.saved
		if reflect.DeepEqual(s, u.saved.session) {
			t.opening = false
			return
		}
	}
	inUse := t.opening || u.terminals[len(u.terminals)-1] == t
	t.opening, t.unsaved = false, &s
	if u.saved != nil && u.saved != t.base {
		if !inUse { // probably autoplay on a dead connection
			return
		}
		if err := u.backUpSaved(); err != nil {
			u.log.Error("cannot back up a session", "error", err.Error())
			t.notify(notSaved(err))
			return
		}
	}
	if t.ownsBackup {
		u.obsolete = append(u.obsolete, t.backup)
	}
	u.saved = &savedSession{session: s, command: t.command, interrupted: true}
	t.base, t.unsaved, t.backup, t.ownsBackup = u.saved, nil, "", false
	u.scheduleSave()
}

// backUpSaved backs up the saved session if it holds any work, and tells the user the file's name. It needs u.mu.
func (u *user) backUpSaved() error {
	p := u.saved
	if p.readErr == nil && !slices.ContainsFunc(p.session.Exercises, hasUserWork) && !slices.ContainsFunc(p.session.Files, hasDraft) && draftAnswers(p.session) == nil {
		return nil
	}
	name, made, err := u.backUp(p)
	if err != nil {
		return err
	}
	holders := slices.DeleteFunc(slices.Clone(u.terminals), func(t *terminal) bool { return t.base != p })
	for _, t := range holders {
		t.backup, t.ownsBackup = name, made && len(holders) == 1
	}
	switch {
	case p.readErr != nil:
		u.notify(fmt.Sprintf("Your saved place is damaged, and could not be opened. It is kept as %s: tell your teacher.", name))
	case len(holders) > 0:
		u.notify(fmt.Sprintf("You are working in two terminals. The work of the one used earlier is kept as %s.", name))
	default:
		u.notify(fmt.Sprintf("Your earlier work is kept. To return to it, type :open %s", name))
	}
	return nil
}

func hasDraft(f session.File) bool { return f.Draft != "" }

// backUpUnsaved writes the terminal's unsaved session to a backup. It needs user.mu.
func (t *terminal) backUpUnsaved() error {
	name, _, err := t.user.backUp(&savedSession{session: *t.unsaved})
	if err == nil {
		t.unsaved, t.backup, t.ownsBackup = nil, name, false
	}
	return err
}

// close unregisters the terminal, and returns once its work is on disk. If that went to a backup, it returns the name.
func (t *terminal) close(quit bool) (backup string, err error) {
	u := t.user
	unlock := u.lock()
	u.terminals = slices.DeleteFunc(u.terminals, func(other *terminal) bool { return other == t })
	switch p := u.saved; {
	case t.unsaved != nil:
		if err = t.backUpUnsaved(); err != nil && len(u.stranded) < maxVisits {
			u.stranded = append(u.stranded, *t.unsaved)
		}
	case quit && p != nil && p == t.base && p.interrupted:
		u.saved = &savedSession{session: p.session}
		for _, other := range u.terminals {
			if other.base == p {
				other.base = u.saved
			}
		}
	}
	unlock()
	if err != nil {
		return "", err
	}
	return t.backup, u.save()
}
