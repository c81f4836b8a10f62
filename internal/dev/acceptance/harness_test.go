//go:build unix

package acceptance

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"syscall"
	"testing"

	"github.com/creack/pty"

	"example.org/optstep/internal/dev/termtest"
)

const root = "../../.."

// quickLink leaves out the debugging information, which takes much of the time to link.
const quickLink = "-ldflags=-s -w"

var binary string

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "optstep")
	if err == nil {
		binary = filepath.Join(dir, "optstep")
		build := exec.CommandContext(context.Background(), "go", "build", quickLink, "-o", binary, root)
		build.Stderr = os.Stderr
		err = build.Run()
	}
	status := 1
	if err == nil {
		status = m.Run()
	} else {
		fmt.Println("cannot build optstep:", err)
	}
	_ = os.RemoveAll(dir)
	os.Exit(status)
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// command has an environment of its own: with CI set, the terminal libraries would skip their queries.
func command(t testing.TB, name string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(t.Context(), name, args...)
	cmd.Env = []string{"TERM=xterm-256color", "LANG=C.UTF-8", "HOME=" + t.TempDir(), "PATH=" + filepath.Dir(binary) + ":" + os.Getenv("PATH")}
	return cmd
}

// console is a program in a pseudo-terminal that answers no queries.
type console struct {
	*termtest.Terminal
	t        testing.TB
	cmd      *exec.Cmd
	keyboard *os.File
	tty      *os.File
	exited   chan error
}

func newConsole(t testing.TB) *console {
	keyboard, tty, err := pty.Open()
	must(t, err)
	must(t, pty.Setsize(keyboard, &pty.Winsize{Cols: 80, Rows: 24}))
	t.Cleanup(func() { _, _ = keyboard.Close(), tty.Close() })
	return &console{Terminal: termtest.New(t, 80, 24), t: t, keyboard: keyboard, tty: tty, exited: make(chan error, 1)}
}

func (c *console) launch(cmd *exec.Cmd) {
	c.cmd, cmd.Stdin, cmd.Stdout, cmd.Stderr = cmd, c.tty, c.tty, c.tty
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true}
	must(c.t, cmd.Start())
	go func() { c.exited <- cmd.Wait() }()
}

func (c *console) start(cmd *exec.Cmd) *console {
	c.launch(cmd)
	go func() { _, _ = io.Copy(c.Terminal, c.keyboard) }()
	return c
}

// press types keys, and waits for text.
func (c *console) press(keys, text string) *console {
	c.t.Helper()
	_, err := c.keyboard.WriteString(keys)
	must(c.t, err)
	c.Await(c.t, text)
	return c
}

func (c *console) resize(w, h int) {
	c.Resize(w, h)
	must(c.t, pty.Setsize(c.keyboard, &pty.Winsize{Cols: uint16(w), Rows: uint16(h)}))
}

// startServer runs `optstep serve` on a free loopback port until the test ends.
func startServer(t testing.TB, args ...string) (cmd *exec.Cmd, port string) {
	cmd = command(t, binary, append([]string{"serve", "--listen", "127.0.0.1:0"}, args...)...)
	out, err := cmd.StdoutPipe()
	must(t, err)
	must(t, cmd.Start())
	t.Cleanup(func() { _ = cmd.Wait() }) // the test's context has killed it by then
	for lines := bufio.NewScanner(out); lines.Scan(); {
		if m := regexp.MustCompile(`ssh -p (\d+) 127.0.0.1`).FindStringSubmatch(lines.Text()); m != nil {
			return cmd, m[1]
		}
	}
	t.Fatal("the server printed no ssh line")
	return nil, ""
}
