package server

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"example.org/optstep/internal/files"
	"example.org/optstep/internal/session"
	"example.org/optstep/stepper"
)

// stateFormat is the version of the state folder's layout:
//
//	format, host_key
//	users/ID/place.toml    where the user was last
//	users/ID/interrupted   the command that opened it, unless they quit
//	users/ID/files/        what they saved or exported, and places set aside
const stateFormat = "1"

// users holds those who are connected, or not yet saved. The rest are on disk.
type users struct {
	dir     string
	methods stepper.Methods
	log     *slog.Logger
	sheet   func() *session.Session

	mu      sync.Mutex
	present map[string]*user
}

func openUsers(stateDir string, methods stepper.Methods, log *slog.Logger, sheet func() *session.Session) (*users, error) {
	us := &users{dir: filepath.Join(stateDir, "users"), methods: methods, log: log, sheet: sheet, present: map[string]*user{}}
	marker := filepath.Join(stateDir, "format")
	format, err := os.ReadFile(marker)
	if err == nil && strings.TrimSpace(string(format)) != stateFormat {
		return nil, fmt.Errorf("the state in %s has format %.10q, and this optstep reads format %s: install a newer one", stateDir, format, stateFormat)
	}
	if err := makeWritable(us.dir); err != nil {
		return nil, fmt.Errorf("cannot keep the server's state: %w: give another --state DIR", err)
	}
	if errors.Is(err, fs.ErrNotExist) {
		err = private().Write(marker, false, files.Bytes([]byte(stateFormat+"\n")))
	}
	return us, err
}

// makeWritable finds out now, and not at the first save, that a folder is read-only.
func makeWritable(dir string) error {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return err
	}
	probe, err := os.MkdirTemp(dir, ".probe")
	if err != nil {
		return fmt.Errorf("%s cannot be written to: %w", dir, files.Cause(err))
	}
	return os.Remove(probe)
}

// idOf names a user's folder. It is a hash, so the disk holds no resume code.
func idOf(identity string) string {
	sum := sha256.Sum256([]byte(identity))
	return hex.EncodeToString(sum[:16])
}

// newCode has 60 random bits.
func newCode() string { return tidyCode(rand.Text()[:12]) }

// tidyCode forgives case, dashes, and the digits that look like letters.
// Its result can never be a key's fingerprint, which has capitals.
func tidyCode(typed string) string {
	code := strings.NewReplacer("-", "", "0", "o", "1", "l").Replace(strings.ToLower(typed))
	if len(code) != 12 {
		return code
	}
	return code[:4] + "-" + code[4:8] + "-" + code[8:]
}

func (us *users) knows(identity string) bool {
	us.mu.Lock()
	defer us.mu.Unlock()
	_, err := os.Stat(filepath.Join(us.dir, idOf(identity)))
	return err == nil || us.present[idOf(identity)] != nil
}

// enter shares one user between all their sessions, so that a new connection
// finds the place of an old one that has not yet noticed it is dead.
func (us *users) enter(identity string) *user {
	us.mu.Lock()
	defer us.mu.Unlock()
	id := idOf(identity)
	if us.present[id] == nil {
		us.present[id] = &user{id: id, dir: filepath.Join(us.dir, id), methods: us.methods, sheet: us.sheet, log: us.log.With("user", id[:12])}
	}
	us.present[id].visits++
	return us.present[id]
}

func (us *users) leave(u *user) {
	err := u.save()
	us.mu.Lock()
	defer us.mu.Unlock()
	u.visits--
	if u.visits == 0 && (err == nil || errors.Is(err, errNoRoom)) {
		delete(us.present, u.id)
	}
}

func (us *users) saveAll() (err error) {
	us.mu.Lock()
	all := slices.Collect(maps.Values(us.present))
	us.mu.Unlock()
	for _, u := range all {
		err = errors.Join(err, u.save())
	}
	return err
}
