package debugger_test

import (
	"io/fs"
	"testing"

	"example.org/optstep/algo"
	"example.org/optstep/functions"
	"example.org/optstep/internal/debugger"
	"example.org/optstep/internal/exercise/session"
	"example.org/optstep/internal/usermethod"
)

type memoryTexts map[string]string

func (m memoryTexts) Read(name string, _ int64) ([]byte, error) {
	if text, found := m[name]; found {
		return []byte(text), nil
	}
	return nil, fs.ErrNotExist
}

func (m memoryTexts) Write(name string, data []byte) error {
	m[name] = string(data)
	return nil
}

func (memoryTexts) List() []string { return nil }

func TestAChangeByAnotherProgramIsNoticedBeforeSaving(t *testing.T) {
	texts := memoryTexts{"mine.step": usermethod.Skeleton}
	sheet := session.Session{Exercises: []session.Exercise{{Problem: functions.Spec{Example: "well"}}}}
	d, opened := debugger.Open(t.Context(), debugger.Config{Methods: algo.All(), Texts: texts}, sheet)
	if opened.Err != nil {
		t.Fatal(opened.Err)
	}
	f, err := d.FileToEdit("mine.step")
	if err != nil || d.ChangedElsewhere(f) {
		t.Fatalf("a file that was just read counts as changed, or: %v", err)
	}
	texts["mine.step"] += "# from another editor\n"
	if !d.ChangedElsewhere(f) {
		t.Error("the change was not noticed")
	}
}
