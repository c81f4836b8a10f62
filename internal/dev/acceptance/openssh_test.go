//go:build unix

package acceptance

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
)

// sshOptions keep the client from touching the user's own keys and settings.
func sshOptions(t *testing.T, port, key string) []string {
	if _, err := exec.LookPath("ssh"); err != nil {
		t.Skip("OpenSSH's client is not installed")
	}
	options := []string{"-F", os.DevNull, "-p", port, "-o", "UserKnownHostsFile=" + os.DevNull, "-o", "StrictHostKeyChecking=no", "-o", "LogLevel=ERROR", "-o", "IdentitiesOnly=yes"}
	if key == "" {
		return append(options, "-o", "PubkeyAuthentication=no")
	}
	return append(options, "-i", key)
}

func makeKey(t *testing.T) string {
	sshOptions(t, "", "")
	path := filepath.Join(t.TempDir(), "key")
	must(t, command(t, "ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", path).Run())
	return path
}

func ssh(t *testing.T, port, key string, args ...string) *exec.Cmd {
	return command(t, "ssh", append(sshOptions(t, port, key), args...)...)
}

func TestOpenSSHStepsResizesAndResumes(t *testing.T) {
	t.Parallel()
	key, state := makeKey(t), t.TempDir()
	server, port := startServer(t, "--state", state, "--authorized-keys", key+".pub")
	c := newConsole(t).start(ssh(t, port, key, "-t", "127.0.0.1", "trust-region", "--example", "well")).press("", "k = 0").press("  ", "-0.1875")
	c.resize(120, 40)
	c.press("", "pseudo-code")
	must(t, c.cmd.Process.Kill())

	c = newConsole(t).start(ssh(t, port, key, "127.0.0.1")).press("", "trust-region  k = 2").press("n", "k = 3")
	must(t, server.Process.Signal(syscall.SIGTERM))
	c.press("", "the server is stopping")
	must(t, server.Wait())

	_, port = startServer(t, "--state", state, "--authorized-keys", key+".pub")
	newConsole(t).start(ssh(t, port, key, "127.0.0.1")).press("", "trust-region  k = 3")
	cmd := ssh(t, port, key, "127.0.0.1", "run", "newton", "--example", "cycle", "--format", "csv")
	if out, _ := cmd.Output(); cmd.ProcessState.ExitCode() != 1 || !strings.HasPrefix(string(out), "method,k,x") || strings.Contains(string(out), "\r") {
		t.Errorf("got status %d and %q", cmd.ProcessState.ExitCode(), out)
	}
}

func TestOpenSSHWithTheClassPassword(t *testing.T) {
	t.Parallel()
	file, key := filepath.Join(t.TempDir(), "password"), makeKey(t)
	must(t, os.WriteFile(file, []byte("open sesame\n"), 0o600))
	_, port := startServer(t, "--state", t.TempDir(), "--password-file", file)
	login := func(key string, args ...string) *console {
		return newConsole(t).start(ssh(t, port, key, append([]string{"-t", "127.0.0.1"}, args...)...)).press("", "password:")
	}
	login("").press("wrong\r", "Permission denied")

	screen := login("").press("open sesame\r", "resume code").press("\r", "k = 0").press("nn", "k = 2").Screen()
	login("", regexp.MustCompile(`resume \S{14}`).FindString(screen)).press("open sesame\r", "k = 2")
	login(key).press("open sesame\r", "k = 0").press("nnn", "k = 3")
	login(key).press("open sesame\r", "k = 3")
}

func TestOpenSSHIsRefused(t *testing.T) {
	t.Parallel()
	key, second, keys := makeKey(t), makeKey(t), filepath.Join(t.TempDir(), "keys")
	must(t, os.WriteFile(keys, output(t, command(t, "cat", key+".pub", second+".pub")), 0o600))
	_, port := startServer(t, "--state", t.TempDir(), "--authorized-keys", keys, "--max-connections", "1")
	refused := func(cmd *exec.Cmd, want string) {
		t.Helper()
		if out, err := cmd.CombinedOutput(); err == nil || !strings.Contains(string(out), want) {
			t.Errorf("%v: got %v and %q, want %q", cmd.Args, err, out, want)
		}
	}
	refused(ssh(t, port, makeKey(t), "127.0.0.1", "list"), "Permission denied")
	refused(ssh(t, port, key, "-W", "127.0.0.1:"+port, "127.0.0.1"), "forwarding failed")
	refused(ssh(t, port, key, "-o", "ExitOnForwardFailure=yes", "-R", "0:127.0.0.1:"+port, "127.0.0.1", "list"), "forwarding failed")
	refused(ssh(t, port, key, "-s", "127.0.0.1", "netconf"), "subsystem request failed")
	refused(ssh(t, port, key, "127.0.0.1", "serve"), "not available here")
	refused(ssh(t, port, key, "127.0.0.1", "run", "--file", key), "not a name in your store")
	newConsole(t).start(ssh(t, port, key, "127.0.0.1")).press("", "k = 0")
	output(t, ssh(t, port, key, "127.0.0.1", "list"))
	refused(ssh(t, port, second, "127.0.0.1", "list"), "the server is full")
}
