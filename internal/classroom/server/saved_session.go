package server

import (
	"cmp"
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"time"

	"example.org/optstep/internal/exercise/lab"
	"example.org/optstep/internal/exercise/session"
	"example.org/optstep/internal/files"
)

// savedSession is a user's autosaved session. It is immutable: a change makes a new one.
type savedSession struct {
	session     session.Session
	command     string
	interrupted bool  // they did not quit
	readErr     error // why its file cannot be read; then the rest is empty
}

const (
	sessionFile, interruptedFile = "place.toml", "interrupted"

	saveWithin = 5 * time.Second
)

func (u *user) current() *savedSession {
	defer u.lock()()
	return u.saved
}

func (u *user) loadSaved() *savedSession {
	path := filepath.Join(u.dir, sessionFile)
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	s, err := lab.Load(privateDisk(), path, u.methods)
	if err != nil {
		u.log.Error("cannot read a session", "error", err.Error())
		return &savedSession{readErr: err}
	}
	command, err := os.ReadFile(filepath.Join(u.dir, interruptedFile))
	return &savedSession{session: s, command: string(command), interrupted: err == nil}
}

// autosaveDelay staggers autosaves by user ID. A class presses keys at the same time, and simultaneous saves would
// delay frames.
func (u *user) autosaveDelay() time.Duration {
	phase := time.Duration(crc32.ChecksumIEEE([]byte(u.id))) * time.Microsecond
	return saveWithin - (time.Duration(time.Now().UnixNano())+phase)%saveWithin
}

// scheduleSave starts the autosave timer, unless it is running. It needs u.mu.
func (u *user) scheduleSave() {
	if u.autosave != nil {
		return
	}
	u.autosave = time.AfterFunc(u.autosaveDelay(), func() {
		err := u.save()
		defer u.lock()()
		if err != nil && len(u.terminals) > 0 {
			u.notify(notSaved(err))
			u.scheduleSave()
		}
	})
}

func notSaved(err error) string {
	return fmt.Sprintf("Your place could not be saved (%v): tell your teacher.", rootCause(err))
}

// rootCause returns the innermost error, which contains none of the server's paths.
func rootCause(err error) error {
	for errors.Unwrap(err) != nil {
		err = errors.Unwrap(err)
	}
	return err
}

func (u *user) isSaved() bool {
	u.disk.Lock()
	defer u.disk.Unlock()
	defer u.lock()()
	return u.saved == u.onDisk && len(u.stranded) == 0
}

// save writes all of the user's work that is not on disk.
func (u *user) save() error { return cmp.Or(u.saveSession(), u.backUpStranded()) }

func (u *user) backUpStranded() error {
	defer u.lock()()
	for ; len(u.stranded) > 0; u.stranded = u.stranded[1:] {
		if _, _, err := u.backUp(&savedSession{session: u.stranded[0]}); err != nil {
			u.log.Error("cannot back up a session", "error", err.Error())
			return err
		}
	}
	return nil
}

func (u *user) saveSession() error {
	u.disk.Lock()
	defer u.disk.Unlock()
	unlock := u.lock()
	p, obsolete := u.saved, slices.Clone(u.obsolete)
	if u.autosave != nil {
		u.autosave.Stop()
	}
	u.autosave = nil
	unlock()
	if p == u.onDisk {
		return nil
	}
	if err := u.writeSaved(p); err != nil {
		u.log.Error("cannot save a session", "error", err.Error())
		return err
	}
	u.onDisk = p
	defer u.lock()()
	for _, name := range obsolete {
		if slices.Contains(u.obsolete, name) {
			u.files.RemoveBackup(name)
			u.retainFile(name)
		}
	}
	return nil
}

func (u *user) writeSaved(p *savedSession) error {
	if err := u.MakeDir(); err != nil {
		return err
	}
	if err := u.writeSession(p.session); err != nil {
		return err
	}
	marker := filepath.Join(u.dir, interruptedFile)
	switch old := u.onDisk; {
	case !p.interrupted:
		return os.RemoveAll(marker)
	case old != nil && old.interrupted && old.command == p.command:
		return nil
	}
	return privateDisk().Write(marker, true, files.Bytes([]byte(p.command)))
}

// writeSession replaces the file only with one that can be opened. Checking that compiles every formula, so it is skipped
// if the user has only stepped since the last save.
func (u *user) writeSession(s session.Session) error {
	path := filepath.Join(u.dir, sessionFile)
	if old := u.onDisk; old != nil && old.readErr == nil && reflect.DeepEqual(rewound(old.session), rewound(s)) {
		if data, err := lab.Encode(s); err == nil && len(data) <= lab.MaxSize {
			return privateDisk().Write(path, true, files.Bytes(data))
		}
	}
	return lab.Save(privateDisk(), path, s, true, u.methods)
}

// rewound returns a copy of the session with every pane at its start.
func rewound(s session.Session) session.Session {
	s.Exercises = slices.Clone(s.Exercises)
	for i := range s.Exercises {
		panes := slices.Clone(s.Exercises[i].Panes)
		for j := range panes {
			panes[j].K, panes[j].Line = 0, 0
		}
		s.Exercises[i].Panes = panes
	}
	return s
}
