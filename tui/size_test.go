package tui

import (
	"strings"
	"testing"

	"example.org/optstep/algo"
	"example.org/optstep/functions"
)

// Bubble Tea sends the lines that changed, each with a few bytes to erase and move.
func TestAStepSendsLittle(t *testing.T) {
	largest, runs := 0, 0
	for _, problem := range functions.Examples() {
		for i, method := range algo.All() {
			e := example(problem.Name, method.Name)
			if _, err := e.Runs(algo.All()); err != nil {
				continue
			}
			d := openConfig(t, Config{Look: Look{Colors: 256, Light: i%2 == 0}, Session: Session{Exercises: []Exercise{e}}}, small)
			runs++
			for range 12 {
				before, sent := strings.Split(d.View(), "\n"), 12
				for i, line := range strings.Split(d.keys("n").View(), "\n") {
					sent += len("\r\n")
					if line != before[i] {
						sent += len(line) + len("\x1b[K")
					}
				}
				largest = max(largest, sent)
				if sent > 4096 {
					t.Errorf("%s on %s sends %d bytes at step %d", method.Name, problem.Name, sent, d.run().K())
				}
			}
		}
	}
	if runs < 290 {
		t.Errorf("only %d runs would start", runs)
	}
	t.Log("the largest step sends", largest, "bytes")
}
