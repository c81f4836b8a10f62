package cli_test

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.org/optstep/algo"
	"example.org/optstep/internal/cli"
	"example.org/optstep/internal/files"
	"example.org/optstep/tui"
)

func TestSaveAsksOnceBeforeReplacingAnotherProgramsChanges(t *testing.T) {
	name := filepath.Join(t.TempDir(), "session.toml")
	var outcomes []error
	debug := func(_ context.Context, c tui.Config) error {
		save := func() { outcomes = append(outcomes, c.Files.Save(name, c.Session, true)) }
		save()
		save()
		err := os.WriteFile(name, []byte("# edited by hand\n"), 0o600)
		save()
		save()
		return err
	}
	var out strings.Builder
	if status := cli.Execute(t.Context(), []string{"--example", "well"}, cli.Host{Methods: algo.All(), Out: &out, Err: &out, Files: files.Disk{}, Debug: debug}); status != 0 {
		t.Fatal(out.String())
	}
	if outcomes[0] != nil || outcomes[1] != nil || !errors.Is(outcomes[2], fs.ErrExist) || outcomes[3] != nil {
		t.Errorf("got %v", outcomes)
	}
}
