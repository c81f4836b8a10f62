//go:build unix

package acceptance

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"example.org/optstep/algo"
	"example.org/optstep/functions"
	"example.org/optstep/internal/exercise/lab"
	"example.org/optstep/internal/files"
)

func read(t *testing.T, path string) string {
	data, err := os.ReadFile(filepath.Join(root, path))
	must(t, err)
	return string(data)
}

func blocks(text, language string) (found []string) {
	for _, m := range regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllStringSubmatch(text, -1) {
		found = append(found, m[1])
	}
	return found
}

// TestTheManualsCommandsRun runs each line of the sh blocks that uses optstep or ssh.
// One that stays open is closed once it is up; "# exit N" marks one that is meant to fail.
func TestTheManualsCommandsRun(t *testing.T) {
	t.Parallel()
	pages, _ := filepath.Glob(root + "/docs/*.md")
	ran := 0
	for _, page := range append(pages, root+"/README.md") {
		dir := t.TempDir()
		must(t, os.CopyFS(filepath.Join(dir, "docs"), os.DirFS(root+"/docs")))
		for _, m := range regexp.MustCompile(`(?s)cat > (\S+) <<'END'\n(.*?)END\n`).FindAllStringSubmatch(read(t, strings.TrimPrefix(page, root)), -1) {
			must(t, os.WriteFile(filepath.Join(dir, m[1]), []byte(m[2]), 0o600))
		}
		var options string
		for line := range strings.Lines(strings.Join(blocks(read(t, strings.TrimPrefix(page, root)), "sh"), "")) {
			line = strings.Replace(strings.TrimSpace(line), "go run .", "optstep", 1)
			if strings.HasPrefix(line, "ssh ") && options == "" {
				if _, err := exec.LookPath("ssh"); err != nil {
					continue
				}
				key := makeKey(t)
				_, port := startServer(t, "--state", t.TempDir(), "--file", root+"/docs/labs/one-variable.toml", "--teacher-keys", key+".pub")
				options = strings.Replace(strings.Join(sshOptions(t, port, key), " "), "-p ", "-o Port=", 1)
			}
			if regexp.MustCompile(`^(optstep|ssh|scp|echo|sed|printf)\b`).MatchString(line) {
				runInTerminal(t, dir, strings.NewReplacer("-p 2222", options, "-P 2222", options, "lab.example.org", "127.0.0.1", "--listen :2222", "--listen 127.0.0.1:0").Replace(line))
				ran++
			}
		}
	}
	if ran < 25 {
		t.Errorf("only %d commands were found", ran)
	}
}

func runInTerminal(t *testing.T, dir, line string) {
	cmd := command(t, "sh", "-c", "exec "+line)
	cmd.Dir = dir
	c, isUp := newConsole(t).start(cmd), regexp.MustCompile(`q quit|esc cancel|Hand out`)
	for closing, giveUp := false, time.After(time.Minute); ; {
		select {
		case err := <-c.exited:
			if _, want, _ := strings.Cut(line+"# exit 0", "# exit "); cmd.ProcessState.ExitCode() != int(want[0]-'0') {
				t.Errorf("%s: %v\n%s", line, err, c.Screen())
			}
			return
		case <-giveUp:
			t.Fatalf("%s does not end:\n%s", line, c.Screen())
		case <-time.After(10 * time.Millisecond):
			if !closing && isUp.MatchString(c.Screen()) {
				closing = true
				c.press("\x03", "")
			}
		}
	}
}

func TestTheManualNamesEveryMethodAndExample(t *testing.T) {
	t.Parallel()
	page := read(t, "docs/methods.md")
	for _, m := range algo.All() {
		var defaults []string
		for _, p := range m.Params {
			defaults = append(defaults, p.Name+"="+p.Default)
		}
		if name := "`" + strings.TrimSuffix(m.Name+":"+strings.Join(defaults, ","), ":") + "`"; !strings.Contains(page, name) {
			t.Errorf("docs/methods.md lacks %s", name)
		}
	}
	for _, e := range functions.Examples() {
		if !strings.Contains(page, "`"+e.Name+"`") {
			t.Errorf("docs/methods.md lacks %s", e.Name)
		}
	}
}

func TestTheLabSheetsRun(t *testing.T) {
	t.Parallel()
	sheets, _ := filepath.Glob(root + "/docs/labs/*.toml")
	for _, text := range blocks(read(t, "docs/formats.md"), "toml") {
		sheets = append(sheets, filepath.Join(t.TempDir(), "shown.toml"))
		must(t, os.WriteFile(sheets[len(sheets)-1], []byte(text), 0o600))
	}
	for _, sheet := range sheets {
		s, err := lab.Load(files.Disk{}, sheet, algo.All())
		must(t, err)
		for _, e := range s.Exercises {
			cmd := command(t, binary, "run", "--file", sheet, "--exercise", e.Name, "--last", "1")
			if out, _ := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() > 1 || !strings.Contains(string(out), "iterations: ") {
				t.Errorf("%s, %s: %s", sheet, e.Name, out)
			}
		}
	}
	if len(sheets) < 4 {
		t.Errorf("only %v were found", sheets)
	}
}

func TestAnotherModuleCanAddAMethod(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	here, err := filepath.Abs(root)
	must(t, err)
	// It starts from our requirements, so that nothing needs to be fetched.
	module := strings.Replace(read(t, "go.mod"), "module example.org/optstep", "module mine", 1) +
		"require example.org/optstep v0.0.0\nreplace example.org/optstep => \"" + here + "\"\n"
	for name, text := range map[string]string{"go.mod": module, "go.sum": read(t, "go.sum"), "main.go": blocks(read(t, "docs/adding-a-method.md"), "go")[0]} {
		must(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
	}
	build := exec.CommandContext(t.Context(), "go", "build", quickLink, "-o", "mine", ".")
	build.Dir = dir
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	c := newConsole(t).start(command(t, filepath.Join(dir, "mine"))).press("", "steffensen  k = 0").press("", "newton  k = 0").press("", "finite differences")
	c.press(":break error < 1e-3\rc", "Stopped at the breakpoint").press("C", "steffensen  k = 0").press("s", "Line 1").press(":delete\rc", "converged: ")
	if strings.Contains(c.Raw(), "\x1b]11;?") {
		t.Error("it asked for the background colour")
	}
}
