package cli_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/anmitsu/go-shlex"

	"example.org/optstep/algo"
	"example.org/optstep/internal/cli"
	"example.org/optstep/internal/files"
)

type outcome struct {
	status   int
	out, err string
}

func execute(t *testing.T, line string, more ...string) outcome {
	t.Helper()
	args, err := shlex.Split(line, true)
	if err != nil {
		t.Fatal(err)
	}
	var stdout, stderr bytes.Buffer
	status := cli.Execute(t.Context(), append(args, more...), cli.Host{Methods: algo.All(), Out: &stdout, Err: &stderr, Files: files.Disk{}})
	return outcome{status, stdout.String(), stderr.String()}
}

// TestCases runs testdata/cases. A case is "$ ARGUMENTS" of `optstep run`, then any of:
//
//	exit N            stderr REGEXP         within TOLERANCE
//	PATH = JSON       PATH between LOW HIGH PATH has TEXT        PATH lacks TEXT
//
// A path leads into the JSON of the first run; -1 is a list's last item.
func TestCases(t *testing.T) {
	paths, _ := filepath.Glob("testdata/cases/*.txt")
	cases := 0
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, text := range strings.Split(string(data), "\n$ ")[1:] {
			lines := strings.Split(strings.TrimSpace(text), "\n")
			got, tolerance := execute(t, "run --format json "+lines[0]), 1e-9
			for _, line := range lines[1:] {
				if fault := check(got, line, &tolerance); fault != "" {
					t.Errorf("%s: run %s\n\twant %s, got %s", path, lines[0], line, fault)
				}
			}
			cases++
		}
	}
	if cases < 150 {
		t.Errorf("only %d cases were found", cases)
	}
}

func check(got outcome, line string, tolerance *float64) (fault string) {
	key, rest, _ := strings.Cut(line, " ")
	operator, operand, _ := strings.Cut(rest, " ")
	var value any
	var holds bool
	switch key {
	case "within":
		*tolerance, _ = strconv.ParseFloat(rest, 64)
		return ""
	case "exit":
		value, holds = fmt.Sprint(got.status, " ", got.err), strconv.Itoa(got.status) == rest
	case "stderr":
		value, holds = got.err, regexp.MustCompile("(?i)"+rest).MatchString(got.err)
	default:
		value = lookUp(got.out, "runs.0."+key)
		holds = compare(value, operator, operand, *tolerance)
	}
	if holds {
		return ""
	}
	return fmt.Sprint(value, " ")
}

func lookUp(document, path string) (value any) {
	if json.Unmarshal([]byte(document), &value) != nil {
		return "no JSON"
	}
	for part := range strings.SplitSeq(path, ".") {
		if list, ok := value.([]any); ok {
			if i, _ := strconv.Atoi(part); i < len(list) && len(list) > 0 {
				value = list[(i+len(list))%len(list)]
				continue
			}
		}
		object, _ := value.(map[string]any)
		value = object[part]
	}
	return value
}

func compare(got any, operator, operand string, tolerance float64) bool {
	switch operator {
	case "lacks":
		return got != nil && !strings.Contains(fmt.Sprint(got), operand)
	case "has":
		return strings.Contains(fmt.Sprint(got), operand)
	case "between":
		var low, high float64
		_, err := fmt.Sscan(operand, &low, &high)
		v, ok := got.(float64)
		return err == nil && ok && low <= v && v <= high
	}
	var want any
	return json.Unmarshal([]byte(operand), &want) == nil && near(got, want, tolerance)
}

func near(got, want any, tolerance float64) bool {
	switch want := want.(type) {
	case float64:
		v, ok := got.(float64)
		return ok && math.Abs(v-want) <= tolerance*max(1, math.Abs(want))
	case []any:
		list, _ := got.([]any)
		return slices.EqualFunc(list, want, func(a, b any) bool { return near(a, b, tolerance) })
	}
	return reflect.DeepEqual(got, want)
}
