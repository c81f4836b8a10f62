// Package lab reads and writes the one TOML format of exercise sheets and saved sessions.
package lab

import (
	"errors"
	"fmt"

	"example.org/optstep/internal/exercise/session"
	"example.org/optstep/internal/files"
	"example.org/optstep/stepper"
)

const (
	// Format is the newest version of the file format.
	Format = 3

	// unmarkedFormat is that of a file that names none. It must not be raised, or such a file would change its meaning.
	unmarkedFormat = 2

	// MaxSize is the most bytes that a file may have, apart from the files that it carries.
	MaxSize = 1 << 20

	maxExercises = 500
)

var errTooLarge = errors.New("it is larger than the limit of 1 MB")

// Load reads a file. Its errors give the line.
func Load(store files.Store, name string, methods stepper.Methods) (session.Session, error) {
	data, err := files.Read(store, name, MaxSize+MaxDataSize)
	if err != nil {
		return session.Session{}, err
	}
	s, err := decode(data, methods, Beside(store, name))
	if err != nil {
		return s, fmt.Errorf("%s: %w", name, err)
	}
	return s, nil
}

// Save writes a session, but only one that Load would read back.
func Save(store files.Store, name string, s session.Session, replace bool, methods stepper.Methods) error {
	data, err := Encode(s)
	if err != nil {
		return err
	}
	if _, err := Decode(data, methods); err != nil {
		return fmt.Errorf("the session could not be opened again: %w", err)
	}
	return store.Write(name, replace, files.Bytes(data))
}
