package lab

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"example.org/optstep/functions"
	"example.org/optstep/internal/datafile"
	"example.org/optstep/internal/exercise/session"
	"example.org/optstep/internal/files"
	"example.org/optstep/internal/text/textfile"
	"example.org/optstep/internal/usermethod"
)

// MaxDataSize is the most bytes that a file of data may have.
const MaxDataSize = 200 << 20

// fileSectionStart marks the embedded files, which come last and have a separate size limit.
const fileSectionStart = "\n[[file]]\n"

// Reader reads a file that a session names but does not embed. It is nil if there is nowhere to look.
type Reader func(name string, limit int64) (data []byte, path string, err error)

func noFile(name string) error { return fmt.Errorf("there is no file %.60q here", name) }

// Beside reads names in a store, relative to the folder of a file.
func Beside(store files.Store, file string) Reader {
	return func(name string, limit int64) ([]byte, string, error) {
		path := name
		if !filepath.IsAbs(name) && !strings.HasPrefix(name, "~/") {
			path = filepath.Join(filepath.Dir(file), name)
		}
		data, err := files.Read(store, path, limit)
		return data, path, err
	}
}

// MethodFile reads a method file or a recorded run.
func (read Reader) MethodFile(name string) (session.File, error) {
	if read == nil || name == usermethod.StandardInput {
		return session.File{}, noFile(name)
	}
	data, path, err := read(name, usermethod.MaxRecordBytes)
	if err != nil && usermethod.IsMethodFile(name) {
		err = fmt.Errorf("%w (optstep new %s makes one)", err, name)
	}
	if err != nil {
		return session.File{}, err
	}
	return usermethod.Decode(name, path, data)
}

// FilesOf gives the contents of every file that a problem has, by name.
func FilesOf(s functions.Spec) map[string]string {
	texts := map[string]string{}
	maps.Copy(texts, s.Files)
	if s.DataText != "" {
		texts[s.Data] = s.DataText
	}
	return texts
}

// Or returns a reader that falls back on files that are held already.
func (read Reader) Or(held map[string]string) Reader {
	return func(name string, limit int64) (data []byte, path string, err error) {
		if err = noFile(name); read != nil {
			data, path, err = read(name, limit)
		}
		if text, found := held[name]; err != nil && found {
			return []byte(text), name, nil
		}
		return data, path, err
	}
}

// WithData returns the problem with the contents of its data file and of those that its constants name, if it lacks them.
func (read Reader) WithData(s functions.Spec) (functions.Spec, error) {
	held := s.Files
	s.Files = nil
	for _, let := range s.Let {
		name := functions.ConstantFile(let)
		if name == "" {
			continue
		}
		text, found := held[name]
		if !found {
			var err error
			if text, err = read.data(name); err != nil {
				return s, &functions.FieldError{Field: "let", Err: err}
			}
		}
		if s.Files == nil {
			s.Files = map[string]string{}
		}
		s.Files[name] = text
	}
	if s.Data == "" || s.DataText != "" {
		return s, nil
	}
	var err error
	s.DataText, err = read.data(s.Data)
	if err != nil {
		return s, &functions.FieldError{Field: "data", Err: err}
	}
	return s, nil
}

func (read Reader) data(name string) (string, error) {
	if read == nil {
		return "", noFile(name)
	}
	data, _, err := read(name, MaxDataSize)
	switch {
	case err != nil:
		return "", err
	case len(data) > MaxDataSize:
		return "", fmt.Errorf("%s is larger than the limit of 200 MB", name)
	}
	text, err := datafile.Text(data, datafile.Options{MaxRows: functions.MaxRows}) // so a session carries the table of a workbook
	if err != nil {
		return "", fmt.Errorf("%s: %w", name, err)
	}
	return text, nil
}

func addFile(all *[]session.File, n *node) error {
	var f session.File
	verbatim := func(to *string) reader {
		return func(n *node) error {
			*to = textfile.Tidy(n.text)
			return nil
		}
	}
	if err := readTable(n, map[string]reader{"name": text(&f.Name), "text": verbatim(&f.Text), "draft": verbatim(&f.Draft)}); err != nil {
		return err
	}
	if _, exists := usermethod.FindFile(*all, f.Name); exists || f.Name == "" {
		return n.errorf("each file needs a name of its own")
	}
	*all = append(*all, f)
	return nil
}

// embeddedFiles lists the files to embed in a session, including its data. If two exercises have different data under
// one name, the later is renamed.
func embeddedFiles(s *session.Session) []session.File {
	all := slices.Clone(s.Files)
	embed := func(wanted, text string) (name string) {
		name = wanted
		for n := 2; ; n++ {
			if old, taken := usermethod.FindFile(all, name); !taken || old.Text == text {
				all = usermethod.WithFile(all, session.File{Name: name, Text: text})
				return name
			}
			name = fmt.Sprintf("%d-%s", n, filepath.Base(wanted))
		}
	}
	s.Exercises = slices.Clone(s.Exercises)
	for i := range s.Exercises {
		p := &s.Exercises[i].Problem
		if p.DataText != "" {
			p.Data = embed(cmp.Or(p.Data, "data.csv"), p.DataText)
		}
		p.Let = slices.Clone(p.Let)
		for j, let := range p.Let {
			if name := functions.ConstantFile(let); p.Files[name] != "" {
				p.Let[j] = let[:strings.LastIndex(let, name)] + embed(name, p.Files[name])
			}
		}
	}
	return all
}
