package debugger

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"example.org/optstep/internal/exercise/session"
	"example.org/optstep/stepper"
)

// Files loads, saves and exports for the debugger. Unless told to replace, Save and Export leave an existing file alone
// and return an error that is [fs.ErrExist].
type Files interface {
	Load(name string) (session.Session, error)
	Save(name string, s session.Session, replace bool) error
	Export(name string, runs []*stepper.Run, replace bool) error
}

// onFile adapts an action that takes a file name to [Command.Run].
func onFile(work func(d *Debugger, name string) Result) func(*Debugger, string) Result {
	return func(d *Debugger, text string) Result {
		if d.config.Files == nil {
			return failure(errors.New("this program has not given the debugger anywhere to keep files"))
		}
		return work(d, unquote(text))
	}
}

// unquote takes off the quotes that a shell would need.
func unquote(text string) string {
	if n := len(text); n > 2 && text[0] == text[n-1] && strings.ContainsAny(text[:1], `'"`) {
		return text[1 : n-1]
	}
	return text
}

func askToReplace(name string, replace func() Result) Result {
	return Result{Question: &Question{name + " exists. Replace it?", replace}}
}

func (d *Debugger) save(name string) Result {
	name = cmp.Or(name, d.config.SavedAs, "session.toml")
	return d.saveAs(name, name == d.config.SavedAs)
}

func (d *Debugger) saveAs(name string, replace bool) Result {
	err := d.config.Files.Save(name, d.Session(), replace)
	switch {
	case errors.Is(err, fs.ErrExist): // also if it has changed since it was last saved here
		d.config.SavedAs = ""
		return askToReplace(name, func() Result { return d.saveAs(name, true) })
	case err != nil:
		return failure(fmt.Errorf("not saved: %w", err))
	}
	d.config.SavedAs = name
	return message("Saved as %s.", name)
}

func (d *Debugger) open(name string) Result {
	s, err := d.config.Files.Load(name)
	if err != nil {
		return failure(err)
	}
	return d.openSession(s)
}
