// Package usermethod makes methods of a user's own files: method files, Python, and recorded runs.
// Each is an ordinary [stepper.Method].
package usermethod

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"example.org/optstep/internal/lang/script"
	"example.org/optstep/internal/text/pattern"
	"example.org/optstep/internal/text/textfile"
	"example.org/optstep/internal/usermethod/python"
	"example.org/optstep/stepper"
)

// The names of files that exist only in a session.
const (
	StandardInput = "-"
	Update        = "update"
)

// MaxRecordBytes is the size of the largest recorded run.
const MaxRecordBytes = 8 << 20

var namePattern = pattern.Lazy(`(?i)^\s*(-|.+?\.(?:step|py|ipynb|csv|tsv|txt))\s*(?::|$)`)

// FileOf gives the file that a METHOD names, or "" if it names none.
func FileOf(method string) string {
	if m := namePattern().FindStringSubmatch(method); m != nil {
		return m[1]
	}
	return ""
}

// IsMethodFile tells a method file from a recorded run.
func IsMethodFile(name string) bool {
	return name == Update || strings.EqualFold(filepath.Ext(name), ".step")
}

// IsCode tells a method file or Python, which have lines to step through, from a recorded run.
func IsCode(name string) bool { return IsMethodFile(name) || python.IsFile(name) }

// Decode makes a file of bytes, in any of the usual encodings.
func Decode(name, path string, data []byte) (File, error) {
	if len(data) > MaxRecordBytes {
		return File{}, fmt.Errorf("%s is larger than the limit of 8 MB", name)
	}
	text, err := textfile.ToUTF8(data)
	if err != nil {
		return File{}, fmt.Errorf("%s: %w", name, err)
	}
	return File{Name: name, Text: text, Path: path}, nil
}

// UpdateFile is the method file that --update stands for.
func UpdateFile(formula string) File {
	formula = regexp.MustCompile(`^\s*x\s*(=|←|<-|:=)\s*`).ReplaceAllString(strings.Trim(strings.Join(strings.Fields(formula), " "), "$"), "")
	return File{Name: Update, Text: "repeat\n    x = " + formula + "\n    stop if norm(residual(x)) <= tol\n"}
}

// Parse reads a method file. A mistake is given as FILE:LINE.
func Parse(f File) (*script.Program, error) {
	program, err := script.Parse(f.Text)
	if mistake, ok := errors.AsType[*script.SyntaxError](err); ok {
		return nil, &Mistake{f.Name, mistake}
	}
	return program, err
}

// Mistake is the syntax errors of a named file.
type Mistake struct {
	File string
	*script.SyntaxError
}

func (m *Mistake) Error() string {
	text := fmt.Sprintf("%s:%d: %v", m.File, m.Line, m.Err)
	for _, later := range m.More {
		text += "\n" + (&Mistake{m.File, later}).Error()
	}
	return text
}

// Method makes the method of a file.
func Method(f File) (stepper.Method, error) {
	if python.IsFile(f.Name) {
		return Script(f).Method(), nil
	}
	if !IsMethodFile(f.Name) {
		return recordedMethod(f), nil
	}
	program, err := Parse(f)
	if err != nil {
		return stepper.Method{}, err
	}
	return ProgramMethod(f.Name, program), nil
}

// Methods adds those of a session's files to a list. A file with a mistake gives a method that reports it.
func Methods(builtin stepper.Methods, all []File) stepper.Methods {
	methods := slices.Clip(builtin)
	for _, f := range all {
		m, err := Method(f)
		if err != nil {
			m = stepper.Method{Name: f.Name, Summary: "it has a mistake", Check: func(stepper.Params) error { return err }}
		}
		methods = append(methods, m)
	}
	return methods
}

// Attach adds to a list the files that some methods name and that it lacks.
func Attach(all []File, methods []string, read func(name string) (File, error)) ([]File, error) {
	for _, method := range methods {
		name := FileOf(method)
		if _, has := FindFile(all, name); name == "" || has {
			continue
		}
		f, err := read(name)
		if err == nil {
			_, err = Method(f)
		}
		if err != nil {
			return all, err
		}
		all = WithFile(all, f)
	}
	return all, nil
}

// Beside completes the hints of each Python method in a list by the first built-in method among the others.
func Beside(methods, others []string, all []File, builtin stepper.Methods) ([]string, error) {
	methods = slices.Clone(methods)
	for _, name := range others {
		other, err := builtin.Parse(name)
		if err != nil {
			continue
		}
		for i, method := range methods {
			if f, _ := FindFile(all, FileOf(method)); f.interpreter != nil {
				hints, err := Script(f).Beside(HintsOf(method), other)
				if err != nil {
					return nil, err
				}
				methods[i] = strings.TrimSuffix(f.Name+":"+hints, ":")
			}
		}
		break
	}
	return methods, nil
}

// HintsOf gives what follows the file's name in a METHOD.
func HintsOf(method string) string {
	_, rest, _ := strings.Cut(method, FileOf(method))
	return strings.TrimPrefix(strings.TrimSpace(rest), ":")
}
