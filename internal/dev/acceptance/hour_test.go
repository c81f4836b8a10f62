//go:build unix

package acceptance

import (
	"archive/zip"
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
)

const hourSheet = `title = "The hour"
[[exercise]]
name = "refusals"
example = "well"
methods = ["trust-region"]
[[exercise.question]]
ask = "What is the ratio of the second step?"
answer = "ratio"
at = 2
[[exercise.question]]
ask = "Why is it refused?"
choices = ["f rose", "It left the region"]
answer = 1
[[exercise]]
name = "write"
min = "x^2 - 3"
interval = [-1, 2]
methods = ["golden"]
[[exercise.question]]
ask = "Write golden section."
implement = "golden"
`

// labStudent has a login of the roster, and a terminal of their own kind.
type labStudent struct {
	t              *testing.T
	login, askpass string
	term           string
}

// command runs ssh, scp or sftp, which get the password from a script.
func (p labStudent) command(program, port string, args ...string) *exec.Cmd {
	options := sshOptions(p.t, port, "")
	options[slices.Index(options, "-p")], options[slices.Index(options, port)] = "-o", "Port="+port
	cmd := command(p.t, program, slices.Concat(options, []string{"-o", "User=" + p.login}, args)...)
	cmd.Env = append(cmd.Env, "SSH_ASKPASS="+p.askpass, "SSH_ASKPASS_REQUIRE=force", "TERM="+p.term)
	return cmd
}

func (p labStudent) sit(port, exercise string, w, h int) *console {
	c := newConsole(p.t)
	c.resize(w, h)
	return c.start(p.command("ssh", port, "-t", "127.0.0.1", "--", "--exercise", exercise)).press("", "A: questions")
}

func enrol(t *testing.T, dir string) (roster string, class []labStudent) {
	roster, names := filepath.Join(dir, "roster.csv"), filepath.Join(dir, "names.txt")
	must(t, os.WriteFile(names, []byte("Ada\nZoé Durand\nLin\nAbsent\n"), 0o600))
	data := output(t, command(t, binary, "roster", names))
	rows, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
	must(t, errors.Join(err, os.WriteFile(roster, data, 0o600)))
	for i, term := range []string{"xterm-256color", "vt100", "xterm"} {
		p := labStudent{t, rows[i+1][2], filepath.Join(dir, fmt.Sprint("askpass", i)), term}
		must(t, os.WriteFile(p.askpass, []byte("#!/bin/sh\necho "+rows[i+1][1]+"\n"), 0o700))
		class = append(class, p)
	}
	return roster, class
}

func output(t *testing.T, cmd *exec.Cmd) []byte {
	t.Helper()
	var problems bytes.Buffer
	cmd.Stderr = &problems
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v: %v\n%s%s", cmd.Args, err, out, &problems)
	}
	return out
}

// marks lists the answers in the JSON of results, one to a line.
func marks(t *testing.T, data []byte) (lines []string) {
	var results struct {
		Students []struct {
			Name    string
			Answers []struct {
				Exercise, Value string
				Question, Tries int
				Right           bool
			}
		}
	}
	must(t, json.Unmarshal(data, &results))
	for _, s := range results.Students {
		lines = append(lines, s.Name)
		for _, a := range s.Answers {
			lines = append(lines, fmt.Sprint(a.Exercise, " ", a.Question, " ", a.Value, " ", a.Right, " ", a.Tries))
		}
	}
	return lines
}

func TestALabHourThroughOpenSSH(t *testing.T) {
	t.Parallel()
	dir, key := t.TempDir(), makeKey(t)
	sheet, state := filepath.Join(dir, "lab.toml"), filepath.Join(dir, "state")
	must(t, os.WriteFile(sheet, []byte(hourSheet), 0o600))
	roster, class := enrol(t, dir)
	flags := []string{"--state", state, "--file", sheet, "--roster", roster, "--teacher-keys", key + ".pub"}
	server, port := startServer(t, flags...)
	ada, zoe, lin := class[0].sit(port, "refusals", 80, 24), class[1].sit(port, "refusals", 64, 20), class[2].sit(port, "write", 120, 40)
	teacher := newConsole(t).start(ssh(t, port, key, "-t", "127.0.0.1", "teach")).press("", "3 of 4 here")

	ada.press("nnA0.75\r", "That is wrong").press("\x1b[A-0.75\r", "That is right").press("\x1b", "space step")
	zoe.press("n:answer 2 2\r", "That is wrong").press(":hand\r", "hand up")
	teacher.press("", "hand up").press("", "1 right, 0 wrong")

	// A method is handed in by scp, in its new protocol and its old.
	mine := filepath.Join(root, "internal/usermethod/check/testdata/golden.step")
	output(t, class[2].command("scp", port, filepath.Join(root, "docs/labs/almost-golden.step"), "127.0.0.1:mine.step"))
	lin.press(":answer 1 mine.step\r", "That is wrong")
	output(t, class[2].command("scp", port, mine, "127.0.0.1:mine.step"))
	output(t, class[2].command("scp", port, "-O", "127.0.0.1:mine.step", dir))
	output(t, class[0].command("scp", port, "-O", filepath.Join(dir, "mine.step"), "127.0.0.1:"))
	output(t, class[0].command("ssh", port, "127.0.0.1", "answer", "write", "1", "mine.step"))
	lin.press(":answer 1 mine.step\r", "That is right")

	teacher.press(":example cycle\r:present\r", "presenting to 3").press("nn:say Watch the tangents\r", "k = 2")
	for _, c := range []*console{ada, zoe, lin} {
		c.press("", "Teacher: Watch the tangents").press("", "2x + 2").press("", "k = 2")
	}
	zoe.press("\x1b", "trust-region  k = 1")
	teacher.press(":present\r", "is over")
	ada.press("", "trust-region  k = 2")

	lin.press("", "own work").press("n", "k = 1")
	must(t, os.WriteFile(sheet, []byte(strings.Replace(hourSheet, "x^2 - 3", "x^2 - 3x", 1)), 0o600))
	must(t, server.Process.Signal(syscall.SIGHUP))
	lin.press("", "has corrected write").press("", "x² - 3x")

	must(t, zoe.cmd.Process.Kill())
	teacher.press("T", "2 of 4 here")
	class[1].sit(port, "refusals", 80, 24).press("", "k = 1").press(":answer 2 f rose\r", "That is right")
	must(t, server.Process.Kill())

	want := []string{"Absent", "Ada", "refusals 1 -0.75 true 2", "write 1 mine.step true 1", "Lin", "write 1 mine.step true 2", "Zoé Durand", "refusals 2 1 true 2"}
	offline := marks(t, output(t, command(t, binary, "results", "--state", state, "--format", "json")))
	_, port = startServer(t, flags...)
	if online := marks(t, output(t, ssh(t, port, key, "127.0.0.1", "results", "--format", "json"))); !slices.Equal(offline, want) || !slices.Equal(online, want) {
		t.Errorf("the results are %q, and after a restart %q", offline, online)
	}
	data := output(t, command(t, binary, "collect", "--state", state))
	work, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	must(t, err)
	for _, path := range []string{"Lin/mine.step", "Lin/_handed-in-The hour-write-1.step", "Ada/mine.step"} {
		if got, err := fs.ReadFile(work, path); err != nil || string(got) != read(t, "internal/usermethod/check/testdata/golden.step") {
			t.Errorf("%s: %q, %v", path, got, err)
		}
	}
}
