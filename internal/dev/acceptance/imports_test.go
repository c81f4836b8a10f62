package acceptance

import (
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const module = "example.org/optstep"

// documentedRows reads the table of packages in docs/architecture.md, and gives the row of each import path.
func documentedRows(t *testing.T) map[string]int {
	t.Helper()
	page, err := os.ReadFile(filepath.Join(root, "docs", "architecture.md"))
	if err != nil {
		t.Fatal(err)
	}
	_, table, _ := strings.Cut(string(page), "| Layer | Packages | Job |\n")
	table, _, _ = strings.Cut(table, "\n\n")
	rows := map[string]int{}
	quoted := regexp.MustCompile("`([^`]+)`")
	for row, line := range strings.Split(table, "\n") {
		if cells := strings.Split(line, "|"); len(cells) > 2 {
			for _, name := range quoted.FindAllStringSubmatch(cells[2], -1) {
				rows[path.Join(module, name[1])] = row
			}
		}
	}
	return rows
}

// dependencies gives everything that each package of the module imports, directly or not.
func dependencies(t *testing.T) map[string][]string {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), "go", "list", "-f", `{{.ImportPath}} {{join .Deps " "}}`, module+"/...").Output()
	if err != nil || len(out) == 0 {
		t.Fatal("go list failed: ", err)
	}
	all := map[string][]string{}
	for line := range strings.Lines(string(out)) {
		paths := strings.Fields(line)
		all[paths[0]] = paths[1:]
	}
	return all
}

func TestImportsOnlyPointDown(t *testing.T) {
	t.Parallel()
	rows, packages := documentedRows(t), dependencies(t)
	for name := range rows {
		if _, exists := packages[name]; !exists {
			t.Errorf("the table lists %s, which does not exist", name)
		}
	}
	for from, imports := range packages {
		if _, listed := rows[from]; !listed {
			t.Errorf("the table lacks %s", from)
		}
		for _, to := range imports {
			if row, ours := rows[to]; ours && row <= rows[from] {
				t.Errorf("%s depends on %s, which is not below it", from, to)
			}
		}
		hasNoScreen := rows[from] >= rows[module+"/internal/debugger"] || from == module+"/algo"
		if hasNoScreen && slices.ContainsFunc(imports, func(to string) bool { return strings.Contains(to, "charmbracelet") }) {
			t.Errorf("%s depends on a terminal library", from)
		}
	}
}
