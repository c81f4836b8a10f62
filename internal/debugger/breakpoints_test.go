package debugger_test

import (
	"testing"

	"example.org/optstep/functions"
	"example.org/optstep/internal/exercise/session"
)

func TestDeleteRemovesTheBreakpointOfThatNumber(t *testing.T) {
	d := open(t, session.Exercise{Problem: functions.Spec{Example: "well"}})
	for _, line := range []string{"break k == 1", "break k == 2", "break k == 3"} {
		d.execute(line)
	}
	d.want("delete 2", "1: k == 1;  2: k == 3", 0)
}
