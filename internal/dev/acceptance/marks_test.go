//go:build unix

package acceptance

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

const markedSheet = `title = "Marked"
[[exercise]]
name = "roots"
root = "x^2 - a"
x0 = 9
vary = { a = [4, 9, 25] }
[[exercise.question]]
ask = "Where does it end?"
answer = "-x"
points = 2
tries = 2
reveal = false
[[exercise.question]]
ask = "Why?"
points = 3
`

func TestAMarkedHourThroughOpenSSH(t *testing.T) {
	t.Parallel()
	dir, key := t.TempDir(), makeKey(t)
	at := func(name string) string { return filepath.Join(dir, name) }
	put := func(name, text string) { must(t, os.WriteFile(at(name), []byte(text), 0o700)) }
	const list = "N\xb0 \xe9tudiant;Nom;Pr\xe9nom\n007;Durand;Zo\xe9\n"
	put("list.csv", list)
	put("first.csv", string(output(t, command(t, binary, "roster", at("list.csv")))))
	put("list.csv", strings.Replace(list, "\n", "\n008;Durand;Zo\xe9\n", 1))
	data := output(t, command(t, binary, "roster", at("list.csv"), "--keep", at("first.csv")))
	rows, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
	must(t, err)
	put("roster.csv", string(data))
	put("askpass", "#!/bin/sh\necho "+rows[1][1]+"\n")
	put("lab.toml", markedSheet)
	zoe := labStudent{t, "zoe.durand", at("askpass"), "xterm"}
	flags := []string{"--state", at("state"), "--file", at("lab.toml"), "--roster", at("roster.csv"), "--teacher-keys", key + ".pub"}
	server, port := startServer(t, flags...)
	says := func(cmd *exec.Cmd, succeeds bool, want string) {
		t.Helper()
		if out, err := cmd.CombinedOutput(); (err == nil) != succeeds || !strings.Contains(string(out), want) {
			t.Errorf("%v: got %v and %q, want %q", cmd.Args[len(cmd.Args)-2:], err, out, want)
		}
	}
	teacher := func(args ...string) *exec.Cmd { return ssh(t, port, key, append([]string{"127.0.0.1"}, args...)...) }

	screen := zoe.sit(port, "roots", 80, 24)
	a := regexp.MustCompile(`a = (\d+)`).FindSubmatch(output(t, zoe.command("ssh", port, "127.0.0.1", "run", "--exercise", "roots")))[1]
	root := map[string]string{"4": "2", "9": "3", "25": "5"}[string(a)]
	screen.press("A"+root+"\r", "You have 1 try left").press("=1+1 f'' \xe9\r", "noted at try 1")

	put("lab.toml", strings.NewReplacer(`"-x"`, `"x"`, `"roots"`, `"square"`).Replace(markedSheet))
	says(command(t, binary, append([]string{"serve", "--listen", "127.0.0.1:0"}, flags...)...), false, "another server")
	says(command(t, binary, "serve", "--listen", "127.0.0.1:"+port, "--state", at("unmade")), false, "--listen")
	if _, err := os.Stat(at("unmade")); err == nil {
		t.Error("a server that had no port made a state")
	}
	says(teacher("reload"), true, "Marks changed: 1. Unattached tries: 0.")
	says(teacher("mark", "zoe.durand", "square", "2", "1.5"), true, "1.5")
	says(teacher("close"), true, "Closed")
	screen.press("", "right at try 1").press("", "marked 1.5")

	for _, name := range []string{"a", "übung.step", "my file.step", ".refused"} {
		put(name, name)
	}
	says(zoe.command("scp", port, "-O", at("a"), at("übung.step"), "127.0.0.1:name"), false, "not a folder")
	says(zoe.command("scp", port, "-O", at("missing"), at(".refused"), at("übung.step"), "127.0.0.1:"), false, "is not a name")
	says(zoe.command("scp", port, at("my file.step"), "127.0.0.1:"), true, "")
	back := t.TempDir()
	says(zoe.command("scp", port, "-O", "-T", "127.0.0.1:missing *.step", back), false, "there is no missing")
	if got, _ := filepath.Glob(back + "/*"); len(got) != 2 {
		t.Errorf("got back %q", got)
	}

	must(t, server.Process.Kill())
	_ = server.Wait() // it was killed
	_, port = startServer(t, flags...)
	says(zoe.command("ssh", port, "127.0.0.1", "answer", "square", "1", "7"), false, "has closed")
	put("marks.xlsx", string(output(t, teacher("results", "--format", "xlsx"))))
	if _, err := exec.LookPath("ssconvert"); err != nil {
		t.Skip("Gnumeric is not installed")
	}
	output(t, command(t, "ssconvert", "--recalc", "-S", at("marks.xlsx"), at("%s.out.csv")))
	got, err := os.ReadFile(at("results.out.csv"))
	if want := fmt.Sprintf(`,TRUE,1,%s,TRUE,1,"=1+1 f'' é",FALSE,1,zoe.durand,3.5,007,Durand,`, root); err != nil || !strings.Contains(string(got), want) {
		t.Errorf("the spreadsheet has %s, %v", got, err)
	}
}

func TestTheServerSavesThoughItsLogIsGone(t *testing.T) {
	t.Parallel()
	key, state := makeKey(t), t.TempDir()
	server := command(t, binary, "serve", "--listen", "127.0.0.1:0", "--state", state)
	tee, log, err := os.Pipe()
	must(t, err)
	server.Stdout, server.Stderr = log, log
	must(t, errors.Join(server.Start(), log.Close()))
	first, err := bufio.NewReader(tee).ReadString('\n')
	must(t, err)
	port := regexp.MustCompile(`127.0.0.1:(\d+)`).FindStringSubmatch(first)[1]
	newConsole(t).start(ssh(t, port, key, "127.0.0.1")).press("", "k = 0").press(":watch 7001\r", "│ 7001")
	must(t, errors.Join(tee.Close(), server.Process.Signal(os.Interrupt)))
	must(t, server.Wait())
	if saved := output(t, command(t, "sh", "-c", "cat "+state+"/users/*/place.toml")); !bytes.Contains(saved, []byte("7001")) {
		t.Errorf("it saved\n%s", saved)
	}
}
