package quiz

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"

	"example.org/optstep/internal/files"
)

const (
	bookFormat  = 2 // the version of a book's file
	maxBookSize = 64 << 20
)

type bookFile struct {
	Format int `json:"format"`
	Book
	Answers []format1Reply `json:"answers,omitempty"`
}

// Load reads a book, which is empty if there is no such file.
func Load(store files.Store, name string) (Book, error) {
	data, err := files.Read(store, name, maxBookSize)
	if errors.Is(err, fs.ErrNotExist) {
		return Book{}, nil
	} else if err != nil {
		return Book{}, err
	}
	var f bookFile
	if err := json.Unmarshal(data, &f); err != nil || f.Format < 1 || f.Format > bookFormat {
		return Book{}, fmt.Errorf("%s is damaged, or was written by a newer optstep: restore it, or move it away to start afresh", name)
	}
	if f.Format == 1 {
		return fromFormat1(f.Answers), nil
	}
	return f.Book, nil
}

// Save writes a book, but only one that Load would read back.
func Save(store files.Store, name string, b Book) error {
	data, err := json.MarshalIndent(bookFile{Format: bookFormat, Book: b}, "", " ")
	if err != nil {
		return err
	}
	if len(data) >= maxBookSize {
		return errors.New("your answers have reached the limit of 64 MB")
	}
	return store.Write(name, true, files.Bytes(append(data, '\n')))
}
