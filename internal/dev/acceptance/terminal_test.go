//go:build unix

package acceptance

import (
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"syscall"
	"testing"

	"github.com/charmbracelet/x/term"
	"github.com/creack/pty"
)

func TestItStepsAndLeavesTheTerminalAsItWas(t *testing.T) {
	t.Parallel()
	for name, leave := range map[string]func(*console){
		"q":       func(c *console) { c.press("q", "") },
		"ctrl+c":  func(c *console) { c.press("e\x03", "") },
		"SIGTERM": func(c *console) { must(t, c.cmd.Process.Signal(syscall.SIGTERM)) },
	} {
		c := newConsole(t)
		before, err := term.GetState(c.keyboard.Fd())
		must(t, err)
		c.start(command(t, binary)).press("", "bisection-newton  k = 0")
		// The wait is for an answer to this query, so a start without the query is a start without the wait.
		if strings.Contains(c.Raw(), "\x1b]11;?") {
			t.Fatal("it asked for the background colour")
		}
		c.press(" ", "k = 1").press(" nn\x1b[C\x1b[D", "k = 4")
		c.resize(50, 10)
		c.press("", "needs 60×16")
		c.resize(120, 40)
		c.press("", "pseudo-code")
		leave(c)
		must(t, <-c.exited)
		_, _ = c.tty.WriteString("done") // marks the end of its output, where the terminal outlives it
		c.press("", "done")
		after, err := term.GetState(c.keyboard.Fd())
		if raw := c.Raw(); err != nil || !reflect.DeepEqual(before, after) ||
			strings.LastIndex(raw, "\x1b[?1049l") < strings.LastIndex(raw, "\x1b[?1049h") || strings.LastIndex(raw, "\x1b[?25h") < strings.LastIndex(raw, "\x1b[?25l") {
			t.Errorf("after %s the terminal is not restored: %v", name, err)
		}
	}
}

func TestUnusualTerminals(t *testing.T) {
	t.Parallel()
	c := newConsole(t)
	must(t, pty.Setsize(c.keyboard, &pty.Winsize{}))
	c.start(command(t, binary)).press("", "bisection-newton  k = 0").press("т", "switch your keyboard")
	c.press("e\x15\x1b[200~x^2 - q\x1b[201~\x1bOH\x1bOr\x1bOF\x1b\x7f\x1bOw\x1bb-", "2x^2 - -7").press("\r", "min 2x² - -7")
}

func TestSuspendingGivesTheTerminalToTheShell(t *testing.T) {
	t.Parallel()
	if _, err := exec.LookPath("bash"); err != nil {
		t.Skip("there is no bash")
	}
	c := newConsole(t).start(command(t, "bash", "--norc", "-i")).press("optstep\r", "k = 0").press("nn", "k = 2")
	c.press("\x1a", "Stopped").press("echo $((6*7))\r", "42").press("fg\r", "k = 2").press("n", "k = 3")
}

func TestASavedSessionReopens(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "my session.toml")
	newConsole(t).start(command(t, binary, "trust-region", "newton", "--example", "well")).press("", "k = 0").
		press("n:set radius 0.5\rnn:save "+path+"\r", "Saved as")
	other := newConsole(t).start(command(t, binary, "--file", path)).press("", "k = 3")
	newConsole(t).start(command(t, binary, "--file", path)).press("", "radius=0.5 @1  k = 3").press("n:save\r", "Saved as")
	other.press(":save\r", "y yes").press("n", "Nothing was changed")
	out, _ := command(t, binary, "run", "--file", path).Output()
	if data, _ := os.ReadFile(path); !strings.Contains(string(data), "k = 4") || !strings.Contains(string(out), "trust-region radius=0.5 @1") {
		t.Errorf("the file is\n%s\nand it runs as\n%s", data, out)
	}
}

func TestWithoutATerminal(t *testing.T) {
	t.Parallel()
	for line, want := range map[string]string{
		"optstep; echo $?": "use `optstep run` with the same arguments for a table\n2\n",
		"optstep run gradient:alpha=1e-6 --example rosenbrock --max-iter 1e6 --format csv | head -c 6": "method",
		"optstep serve --listen 0.0.0.0:2222; echo $?":                                                 "or --open to admit anyone\n2\n",
	} {
		if out, _ := command(t, "sh", "-c", line).CombinedOutput(); !strings.HasSuffix(string(out), want) {
			t.Errorf("%s: got %q", line, out)
		}
	}
}
