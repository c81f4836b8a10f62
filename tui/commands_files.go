package tui

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"example.org/optstep/stepper"
)

var errNoFiles = errors.New("this program has not given the debugger anywhere to keep files")

// fileName takes off the quotes that a shell would need.
func fileName(text string) string {
	if n := len(text); n > 2 && text[0] == text[n-1] && strings.ContainsAny(text[:1], `'"`) {
		return text[1 : n-1]
	}
	return text
}

func (m *model) save(text string) error {
	if m.config.Files == nil {
		return errNoFiles
	}
	name := cmp.Or(fileName(text), m.config.SavedAs, "session.toml")
	return m.saveAs(name, name == m.config.SavedAs)
}

func (m *model) saveAs(name string, replace bool) error {
	switch err := m.config.Files.Save(name, m.snapshot(), replace); {
	case errors.Is(err, fs.ErrExist) && !replace:
		m.askToReplace(name, func() error { return m.saveAs(name, true) })
	case err != nil:
		return fmt.Errorf("not saved: %w", err)
	default:
		m.config.SavedAs = name
		m.inform("Saved as %s.", name)
	}
	return nil
}

func (m *model) askToReplace(name string, replace func() error) {
	m.dialog = &confirmation{name + " exists. Replace it?", replace}
}

func (m *model) openFile(text string) error {
	if m.config.Files == nil {
		return errNoFiles
	}
	s, err := m.config.Files.Load(fileName(text))
	if err != nil {
		return err
	}
	if err := m.openSession(s); err != nil {
		return err
	}
	m.config.SavedAs = ""
	return nil
}

// exported is the outcome of an export, which runs apart because a long run makes a long table.
type exported struct {
	name string
	err  error
}

func (m *model) export(text string) error {
	if m.config.Files == nil {
		return errNoFiles
	}
	return m.exportAs(fileName(text), false)
}

func (m *model) exportAs(name string, replace bool) error {
	if m.exporting {
		return errors.New("an export is still being written: wait for it")
	}
	var runs []*stepper.Run
	for _, p := range m.running() {
		runs = append(runs, p.run.Fork())
	}
	files := m.config.Files
	m.exporting = true
	m.inform("Writing %s …", name)
	m.later(func() (msg tea.Msg) {
		defer func() {
			if fault := recover(); fault != nil {
				msg = exported{name, fmt.Errorf("internal error: %v", fault)}
			}
		}()
		return exported{name, files.Export(name, runs, replace)}
	})
	return nil
}

func (m *model) finishExport(msg exported) {
	m.exporting = false
	switch {
	case m.quitting:
		m.quit()
	case errors.Is(msg.err, fs.ErrExist):
		m.askToReplace(msg.name, func() error { return m.exportAs(msg.name, true) })
	case msg.err != nil:
		m.report(fmt.Errorf("not exported: %w", msg.err))
	default:
		m.inform("Exported to %s.", msg.name)
	}
}
