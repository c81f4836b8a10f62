//go:build unix

package acceptance

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestAMethodFileIsWrittenFixedAndReloaded(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	path, cmd := filepath.Join(dir, "mine.step"), command(t, binary, "newton", "--example", "wallis")
	cmd.Dir = dir
	must(t, os.WriteFile(path, nil, 0o600))
	c := newConsole(t).start(cmd).press("", "k = 0").press("nni", "ctrl+s")
	c.press("repeat\rx = x + f(x)/df(y)\rstop if |f(x)| < tol\x13", "mine.step:2: y is never set")
	c.press("\x7f\x7fx)\x13", "mine.step  k = 2").press(":diff\r", "A sign is wrong on line 2")

	text, err := os.ReadFile(path)
	must(t, err)
	must(t, os.WriteFile(path, []byte(strings.Replace(string(text), "+", "-", 1)), 0o600))
	c.press("", "mine.step has changed").press("", "mine.step  k = 1").press(":diff\r", "agree all the way")
	c.press("i#\x1b", "").press("q", "has unsaved edits").press(":save s.toml\r", "Saved").press("q", "")
	must(t, <-c.exited)

	must(t, os.Remove(path))
	cmd = command(t, binary, "--file", filepath.Join(dir, "s.toml"))
	newConsole(t).start(cmd).press("", "mine.step  k = 1").press("i", "repeat#")
}
