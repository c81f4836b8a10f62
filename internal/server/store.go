package server

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/spf13/cobra"

	"example.org/optstep/internal/files"
)

// The limits on what is stored.
const (
	maxUsers     = 2000
	maxFiles     = 50
	maxUserBytes = 5 << 20
)

var (
	errNoRoom    = errors.New("the server has no room for another user's work")
	errStoreFull = fmt.Errorf("your store holds %d files and %d MB at most: free some with ssh HOST remove NAME", maxFiles, maxUserBytes>>20)

	namePattern = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9._-]{0,63}$`)
)

var _ files.Store = (*user)(nil)

func (u *user) filesDir() string { return filepath.Join(u.dir, "files") }

// path is the only way from a name that a user typed to the disk.
func (u *user) path(name string) (string, error) {
	if !namePattern.MatchString(name) || !filepath.IsLocal(name) {
		return "", fmt.Errorf("%.40q is not a name in your store: on this server, use letters, digits, dots and dashes, and no folders", name)
	}
	return filepath.Join(u.filesDir(), name), nil
}

func (u *user) makeDir() error {
	if _, err := os.Stat(u.filesDir()); err == nil {
		return nil
	}
	if others, _ := os.ReadDir(filepath.Dir(u.dir)); len(others) >= maxUsers {
		return errNoRoom
	}
	return os.MkdirAll(u.filesDir(), 0o700)
}

func (u *user) list() (infos []fs.FileInfo) {
	entries, _ := os.ReadDir(u.filesDir()) // there is no folder until the first file
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && namePattern.MatchString(entry.Name()) {
			infos = append(infos, info)
		}
	}
	return infos
}

// Open opens one of the user's files. Its errors show none of the server's paths.
func (u *user) Open(name string) (io.ReadCloser, error) {
	path, err := u.path(name)
	if err != nil {
		return nil, err
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("there is no %s in your store: ssh HOST files lists it", name)
	}
	return f, nil
}

// Write writes one of the user's files, within their quota.
func (u *user) Write(name string, replace bool, fill func(io.Writer) error) error {
	path, err := u.path(name)
	if err != nil {
		return err
	}
	if !u.store.TryLock() {
		return errors.New("another of your files is still being written: try again in a moment")
	}
	defer u.store.Unlock()
	room, count := int64(maxUserBytes), 0
	for _, other := range u.list() {
		if other.Name() != name {
			room, count = room-other.Size(), count+1
		}
	}
	if count >= maxFiles {
		return errStoreFull
	}
	if err = u.makeDir(); err == nil {
		err = errors.Unwrap(private().Write(path, replace, func(w io.Writer) error { return fill(&boundedWriter{w, room}) }))
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", name, files.Cause(err))
	}
	return nil
}

type boundedWriter struct {
	io.Writer
	room int64
}

func (w *boundedWriter) Write(p []byte) (int, error) {
	w.room -= int64(len(p))
	if w.room < 0 {
		return 0, errStoreFull
	}
	return w.Writer.Write(p)
}

// commands are the ones that exist only over SSH.
func (u *user) commands() []*cobra.Command {
	return []*cobra.Command{
		{Use: "files", Short: "List what you have saved and exported here", Args: cobra.NoArgs, RunE: u.listFiles},
		{Use: "show NAME", Short: "Print one of those files", Args: cobra.ExactArgs(1), RunE: u.showFile},
		{Use: "remove NAME", Short: "Delete one of those files", Args: cobra.ExactArgs(1), RunE: u.removeFile},
		{Use: "resume CODE [ARGUMENTS]", Short: "Return to the work of a visit without a key", RunE: func(*cobra.Command, []string) error {
			return errors.New("resume CODE must be the first words of the command")
		}},
	}
}

func (u *user) listFiles(cmd *cobra.Command, _ []string) error {
	var b strings.Builder
	for _, info := range u.list() {
		fmt.Fprintf(&b, "%s  %8d  %s\n", info.ModTime().Format("2006-01-02 15:04"), info.Size(), info.Name())
	}
	if b.Len() == 0 {
		b.WriteString("You have no files here yet: :save NAME and :export NAME make them.\n")
	}
	_, err := io.WriteString(cmd.OutOrStdout(), b.String())
	return err
}

func (u *user) showFile(cmd *cobra.Command, args []string) error {
	f, err := u.Open(args[0])
	if err != nil {
		return err
	}
	defer f.Close()
	_, err = io.Copy(cmd.OutOrStdout(), f)
	return files.Cause(err)
}

func (u *user) removeFile(_ *cobra.Command, args []string) error {
	path, err := u.path(args[0])
	if err != nil {
		return err
	}
	if err := os.Remove(path); err != nil {
		return fmt.Errorf("cannot remove %s: %w", args[0], files.Cause(err))
	}
	return nil
}
