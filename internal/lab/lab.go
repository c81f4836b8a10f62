// Package lab reads and writes the one TOML format of exercise sheets and saved sessions.
package lab

import (
	"errors"
	"fmt"
	"io"

	"example.org/optstep/internal/files"
	"example.org/optstep/internal/session"
	"example.org/optstep/stepper"
)

const (
	// Format is the newest version of the file format.
	Format = 2

	maxSize      = 1 << 20
	maxExercises = 500
)

var errTooLarge = errors.New("it is larger than the limit of 1 MB")

// Load reads a file. Its errors give the line.
func Load(store files.Store, name string, methods stepper.Methods) (session.Session, error) {
	f, err := store.Open(name)
	if err != nil {
		return session.Session{}, err
	}
	defer f.Close()
	data, err := io.ReadAll(io.LimitReader(f, maxSize+1))
	if err != nil {
		return session.Session{}, fmt.Errorf("cannot read %s: %w", name, files.Cause(err))
	}
	s, err := Decode(data, methods)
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
